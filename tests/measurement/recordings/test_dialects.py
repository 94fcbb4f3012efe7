"""Whatever is written in any dialect reads back the same."""

from datetime import datetime, timedelta

import numpy as np
import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from pytest import approx
from recorded import lvm_text, read, write_tdms

from toolgauge.files import lines

seeded = settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=120,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
NAMES = ["back", "Front gauge", "Dehnung Rückseite", "cDAQ1Mod1/ai0", "g1"]
STEPS = st.sampled_from([0.00062, 0.00002, 0.001, 0.05])
ENCODINGS = st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252", "cp850"])
LINE_ENDS = st.sampled_from(["\n", "\r\n", "\r"])


@st.composite
def channels(draw):
    names = draw(st.lists(st.sampled_from(NAMES), min_size=1, max_size=3, unique=True))
    random, count = np.random.default_rng(draw(st.integers(0, 99))), draw(st.integers(4, 90))
    size = draw(st.sampled_from([0.01, 1, 3000]))
    return {name: np.round(size * random.normal(size=count), 6) for name in names}


def check(path, written, step, unit="µε"):
    recording = read(path)
    assert [channel.name for channel in recording.channels] == list(written)
    for channel in recording.channels:
        assert channel.series.values == approx(written[channel.name], rel=1e-12, abs=0)
        assert channel.clock.step_s == approx(step, abs=1e-7)  # A date's resolution as a double.
        assert not channel.clock.gaps
        assert channel.unit == unit
    assert all("(cp850), which gives 'Rückseite'" in warning for warning in recording.warnings)


@seeded
@given(
    channels(), STEPS, ENCODINGS, LINE_ENDS,
    st.sampled_from(["One", "No", "Multi"]),
    st.sampled_from([("\t", "."), ("\t", ","), (",", "."), (";", ",")]),
    st.sampled_from([2, 7, 1000]), st.booleans(), st.booleans(), st.booleans(),
)  # fmt: skip
def test_lvm(
    tmp_path, written, step, encoding, end, x_columns, marks, per_write, headings, restarts, closed
):
    text = lvm_text(written, step, x_columns, *marks, per_write, headings, restarts, "µm/m")
    path = tmp_path / "a.lvm"
    path.write_text(text if closed else text[:-1], encoding, newline=end)
    check(path, written, step, "µm/m")


@seeded
@given(
    channels(), STEPS, ENCODINGS, LINE_ENDS,
    st.sampled_from([(s, m) for s in "\t;,|" for m in ".,"]),
    st.sampled_from(["{} [{}]", "{} ({})", "row"]),
    st.sampled_from(["{:.6f}", "{:.9E}", "{!r}"]),
    st.sampled_from(["s", "ms", "date", "clock", "header"]),
    st.sets(st.sampled_from(["title", "comment", "empty", "quoted", "padded", "last", "open"])),
)  # fmt: skip
def test_text(tmp_path, written, step, encoding, end, marks, units, form, time, quirks):
    separator, mark = marks

    def number(value):
        return form.format(float(value)).replace(".", mark)

    def row(cells):
        quoted = "quoted" in quirks
        cells = [f'"{cell}"' if quoted or separator in cell else cell for cell in cells]
        return (separator + " " * ("padded" in quirks)).join(cells)

    columns = [(name, "µm/m", list(map(number, samples))) for name, samples in written.items()]
    seconds = np.arange(len(columns[0][2])) * step
    stamps = [datetime(2024, 3, 1, 23, 59, 59, 990_000) + timedelta(seconds=s) for s in seconds]
    times = {
        "s": [("Time", "s", list(map(number, seconds.round(6))))],
        "ms": [("ZEIT", "ms", list(map(number, (1000 * seconds).round(3))))],
        "date": [("Timestamp", "", [f"{stamp:%Y-%m-%d %H:%M:%S.%f}" for stamp in stamps])],
        "clock": [("time", "", [f"{s:%d/%m/%Y  %I:%M:%S{mark}%f %p}" for s in stamps])],
        "header": [],
    }[time]
    names, labels, cells = zip(
        *(columns + times if "last" in quirks else times + columns), strict=True
    )
    text = ["Shaper, trial 3", "Operator: A. N. Other", ""] * ("title" in quirks)
    text += [row(["delta t", number(step)])] * (time == "header")
    if units == "row":
        text += [row(names), row(labels)]
    else:
        text += [row(units.format(n, u) if u else n for n, u in zip(names, labels, strict=True))]
    data = [row(line) for line in zip(*cells, strict=True)]
    data[2:2] = ["# tool changed, 12 N"] * ("comment" in quirks)
    data[1:1] = ["", separator * (len(names) - 1)] * ("empty" in quirks)
    path = tmp_path / "a.csv"
    path.write_text("\n".join(text + data) + "\n" * ("open" not in quirks), encoding, newline=end)
    check(path, written, step, "µm/m")


@settings(seeded, max_examples=15)
@given(channels(), STEPS, st.booleans(), st.booleans())
def test_workbook(tmp_path, written, step, title, as_text):
    book = openpyxl.Workbook()
    book.active.append(["Notes only"])
    sheet = book.create_sheet("Trial 1")
    for row in [["Shaper"], []] * title + [["Time", *written], ["s", *["µε"] * len(written)]]:
        sheet.append(row)
    for i, samples in enumerate(zip(*written.values(), strict=True)):
        row = [i * step, *map(float, samples)]
        sheet.append([f"{cell:.6f}".replace(".", ",") for cell in row] if as_text else row)
    book.save(tmp_path / "a.xlsx")
    check(tmp_path / "a.xlsx", written, step)


@settings(seeded, max_examples=40)
@given(channels(), STEPS, st.sampled_from([1, 7, 1000]), st.sampled_from(["f8", "f4", "i4"]))
def test_tdms(tmp_path, written, step, per_write, kind):
    written = {name: (1e4 * samples).astype(kind) for name, samples in written.items()}
    path = write_tdms(tmp_path / "a.tdms", written, per_write, wf_increment=step, unit_string="µε")
    check(path, written, step)


@pytest.mark.parametrize("headings", [False, True])
def test_a_file_of_many_pieces_reads_like_one(tmp_path, monkeypatch, headings):
    written = {"back": np.random.default_rng(0).normal(size=3000).round(6)}
    (tmp_path / "a.lvm").write_text(lvm_text(written, per_write=37, headings=headings, unit="µε"))
    for size in range(3000, 3400, 57):
        monkeypatch.setattr(lines, "PIECE", size)
        check(tmp_path / "a.lvm", written, 0.00062)

import re
import zipfile

import numpy as np
import openpyxl
import pytest
from pytest import approx
from recorded import lvm_text, read, values

from toolgauge.errors import InputError
from toolgauge.files import lines
from toolgauge.measurement.recordings import columns, series
from toolgauge.measurement.recordings.overview import overview
from toolgauge.measurement.recordings.reading import open_recording

NOISE = np.random.default_rng(0).normal(size=300).round(6)


@pytest.fixture
def file(tmp_path):
    def write(content):
        path = tmp_path / "a.txt"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.mark.parametrize(
    ("text", "name", "unit", "rate"),
    [
        ("# time_s,back_microstrain\n0,1.5\n0.5,2\n1,3\n", "back", "microstrain", 2),
        (",t [s],back [mV/V]\n0,0,1.5\n1,0.5,2\n2,1,3\n", "back", "mV/V", 2),
        ("time [s]   back [µε]\n  0.0   1.5\n  0.5   2\n  1.0   3\n", "back", "µε", 2),
        ("Time / ms;back / µε\n0;1,5\n500;2\n1000;3\n", "back", "µε", 2),
        ("Sample rate: 2 kHz\nback\n1,5\n2,0\n3,0\n", "back", "", 2000),
        ("sep=;\nT [°C];back\n20;1,5\n21;2\n22;3\n", "back", "", None),
        ("t_s,back,note\n0,1.5,start\n0.5,2,\n1,3,\n", "back", "", 2),
        ("t_s,back\n0,1.5\nt_s,back\n0.5,2\n1,3\n", "back", "", 2),
        ("t_s\tback\t\n0\t1.5\t\n0.5\t2\t\n1\t3\t\n", "back", "", 2),
        ("0,000\t1,500\n0,500\t2,000\n1,000\t3,000\n", "column 2", "", 2),
        ("1.5\n2\n3\n", "column 1", "", None),
        (
            "Time - a\tAmplitude - a\tTime - b\tAmplitude - b\n"
            "0\t7\t0\t1.5\n1\t7\t.5\t2\n2\t7\t1\t3",
            "Amplitude - b", "", 2,
        ),
        (
            "waveform\t[0]\nt0\t01.03.2024  10:00:00,000000\ndelta t\t0,500000\n\ntime[0]\tY[0]\n"
            "01.03.2024  10:00:00,0\t1,5E+0\n01.03.2024  10:00:00,5\t2,0E+0\n"
            "01.03.2024  10:00:01,0\t3,0E+0\n",
            "Y[0]", "", 2,
        ),
    ],
)  # fmt: skip
def test_layouts(file, text, name, unit, rate):
    channel = read(file(text)).channel(name)
    assert (list(channel.series.values), channel.unit) == ([1.5, 2, 3], unit)
    assert channel.clock.rate_hz == rate


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "holds no samples"),
        ("time,back\n", "holds no samples"),
        ("just some words\nand more\n", "holds no samples"),
        (bytes(range(256)) * 9, "no TDMS file, workbook or text"),
        (b"TDSh" + bytes(40), "TDMS index"),
        ("t,back\n0,0,1,5\n0,1,2,5\n", "line 2: the row has more cells"),
        ("t,back\n" + "0.1,2.5\n" * 900 + "0.2,3,5\n", "line 902: the row has more cells"),
        ("t\tback\n1\t1,234\n2\t2,345\n", "could mean 1234 or 1.234"),
        ("t;back\n0,5;1,5\n1,0;2,5\n1,5;1.234\n", "line 4, column 2: '1.234' could mean"),
        ("t,back\n0,1\n1,2\n2,3\n3,4x\n4,5\n", "line 5, column 2: '4x' is not a clear number"),
        ("t,back\nabout 0.0,1.5\n0.1,2\n0.2,3\n0.3,4\n", "line 2, column 1: 'about 0.0'"),
        ("1,5\n2,5\n3,5\n", "could be one number or two"),
        ("t [s],back [µε]\ns,mV/V\n0,1\n1,2\n", "'µε' in its heading and 'mV/V' below"),
        (("\t".join(["0.5"] * 5000) + "\n") * 2, "set 'transpose"),
        ("1.5\t" * 3_000_000, "lines of over"),
        (lvm_text({"back": NOISE}, separator=",", mark=","), "commas stand both"),
        (lvm_text({"back": NOISE}) + lvm_text({"front": NOISE}), "other channels"),
        (lvm_text({"back": NOISE}).replace("\n0.062000", "\nx.062000"), "line 118, column 1"),
    ],
    ids=lambda value: repr(value[:25]),
)
def test_what_is_unclear_is_refused(file, content, message):
    with pytest.raises(InputError, match=message):
        overview(file(content))


@pytest.mark.parametrize("form", ["{:.6f}", "{:.6E}"])
@pytest.mark.parametrize("padding", [0, 4096])
@pytest.mark.parametrize(
    "header", ["t_s\tback\n", lvm_text({"back": [0.0]}).rsplit("\n", 2)[0] + "\n"]
)
def test_a_cut_line_never_gives_a_wrong_number(file, form, padding, header):
    numbers = [form.format(value) for value in 1e-5 * NOISE + ("f" in form)]
    text = header + "".join(f"{i / 100:.6f}\t{number}\n" for i, number in enumerate(numbers))
    for lost in range(2, 9 + len(numbers[-1])):
        recording = read(file(text[:-lost] + "\0" * padding))
        assert list(recording.channel("back").series.values) == list(map(float, numbers[:-1]))
        assert "cut off" in recording.warnings[0]


@pytest.mark.parametrize("x_columns", ["No", "One"])
@pytest.mark.parametrize("restarts", [False, True])
def test_a_pause_between_segments_is_a_gap(file, x_columns, restarts):
    text = lvm_text(
        {"back": NOISE}, 0.01, x_columns, per_write=150, headings=True, restarts=restarts, pause=4.0
    )
    clock = read(file(text)).channel("back").clock
    assert clock.gaps == [approx((1.49, 5.5))]
    assert clock.rate_hz == approx(100)


def test_special_blocks_and_descriptions_are_not_data(file):
    text = lvm_text({"back": NOISE}).replace("Multi_H", "Description\tSynthetic\n2 kg\nMulti_H")
    special = "***Start_Special***\nWfm_Sclr_Meas\n1.5\t2.5\n***End_Special***\n"
    recording = read(file(text.replace("\n0.062000", f"\n{special}0.062000")))
    assert list(recording.channel("back").series.values) == list(NOISE)
    assert recording.synthetic


def test_a_dummy_delta_x_is_no_rate_and_yields_to_the_x_column(file):
    assert read(file(lvm_text({"a": NOISE}, 1.0, "No"))).channels[0].clock.rate_hz is None
    text = lvm_text({"a": NOISE}, 0.002).replace("Delta_X\t0.002", "Delta_X\t1.000")
    assert read(file(text)).channels[0].clock.rate_hz == approx(500)


def test_time_rounded_to_milliseconds_has_no_gaps(file):
    rows = "".join(f"{i * 0.00062:.3f}\t{value}\n" for i, value in enumerate(np.tile(NOISE, 9)))
    clock = read(file(rows)).channels[0].clock
    assert (clock.rate_hz, clock.gaps) == (approx(1612.9, rel=1e-3), [])


def test_a_column_that_is_almost_numbers_is_not_skipped_silently(file):
    warnings = read(file("t_s,back,front\n0,1.5,2 µε\n1,2.5,3 µε\n")).warnings
    assert warnings == [
        "'front' was skipped, since its cells, such as '2 µε', are not plain numbers."
    ]


def test_marks_for_no_value(file):
    text = "t_s;a\n0;1\n1;NOVALUE\n2;9,9E+34\n3;#N/A\n4;\n5;Inf\n6;3\n"
    assert np.nansum(values(file(text))["a"]) == 4
    assert "5 of its samples have no value" in overview(file(text))["warnings"][-1]


def test_an_lvm_saved_by_excel_beside_a_sheet_of_notes(tmp_path):
    book = openpyxl.Workbook()
    for row in [["feed", "depth"], [1, 2], [2, 3], [3, 4], ["see photo", 5], [4, 5]]:
        book.active.append(row)
    sheet = book.create_sheet("log")
    for line in lvm_text({"back": NOISE}, x_columns="No").splitlines():
        sheet.append([float(c) if re.fullmatch(r"-?\d[\d.]*", c) else c for c in line.split("\t")])
    book.save(tmp_path / "a.xlsx")
    with open_recording(tmp_path / "a.xlsx") as recording:
        channel = recording.channel("log/back")
    assert list(channel.series.values) == list(NOISE)
    assert (channel.unit, channel.clock.rate_hz) == ("microstrain", approx(1612.903))
    assert "sheet 'Sheet', row 5, column 1: 'see photo'" in str(recording.channel("feed").refusal)


def test_a_long_table_is_kept_in_blocks_with_their_times(file, monkeypatch):
    monkeypatch.setattr(series, "MOST_KEPT", 2**14)
    monkeypatch.setattr(lines, "PIECE", 50_000)
    rows = "".join(f"{i / 1000 + (i > 50_000)},{i}\n" for i in range(70_001))
    channel = read(file("t_s,a\n" + rows)).channel("a")
    assert (channel.series.block, channel.series.mean) == (8, 35_000)
    assert channel.clock.times(channel.series, 0.001)[:6000] == approx(
        channel.series.values[:6000] / 1000
    )
    assert channel.clock.gaps == [approx((50, 51.001))]


def test_a_workbook_that_expands_hugely_is_refused_unread(tmp_path):
    openpyxl.Workbook().save(tmp_path / "a.xlsx")
    with zipfile.ZipFile(tmp_path / "a.xlsx", "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet2.xml", b" " * 60_000_000)
    with pytest.raises(InputError, match="expands to more than"):
        overview(tmp_path / "a.xlsx")


def test_a_file_beyond_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "a.tdms").open("wb") as sparse:
        sparse.truncate(33 * 10**9)
    with pytest.raises(InputError, match="32 GB"):
        overview(tmp_path / "a.tdms")


ODD_LINES = ["Tare done", "# a remark", "", "# 1.5|2.5", "|", "7.5|#N/A", "7.5", "7.5|NaN", "7.5|-"]


@pytest.mark.parametrize("separator", ["\t", ",", "   "])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r\r\n", "\r"])
def test_odd_lines_among_plain_rows_read_as_they_do_cell_by_cell(file, monkeypatch, separator, end):
    monkeypatch.setattr(lines, "PIECE", 12_000)
    rows = [f"{value}|{i}" for i, value in enumerate(np.tile(NOISE, 12))]
    for i, line in enumerate(ODD_LINES * 2):
        rows.insert(700 + i * 150, line)
    path = file(end.join(["a|b", *rows, ""]).replace("|", separator))
    quick = read(path)
    monkeypatch.setattr(columns, "plain_columns", lambda *_: None)
    slow = read(path)
    assert quick.warnings == slow.warnings
    assert "left out: 4. The first is line 702, 'Tare done'" in quick.warnings[0]
    for one, other in zip(quick.channels, slow.channels, strict=True):
        np.testing.assert_array_equal(one.series.values, other.series.values)
    assert list(quick.channel("b").series.values[np.isfinite(one.series.values)]) == [*range(3600)]


def test_a_special_block_with_no_end_is_announced(file):
    text = lvm_text({"back": NOISE}).replace("\n0.062000", "\n***Start_Special***\n0.062000")
    assert "rows below it were left out" in read(file(text)).warnings[0]

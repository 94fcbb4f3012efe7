"""Files as catman, DynoWare, MATLAB and microcontrollers write them."""

import numpy as np
import pytest
from pytest import approx
from recorded import read, values
from scipy.io import savemat

from toolgauge.errors import InputError
from toolgauge.measurement.recordings.overview import overview
from toolgauge.measurement.recordings.reading import open_recording
from toolgauge.measurement.recordings.strains import on_one_clock

BACK, FRONT = np.random.default_rng(0).normal(size=(2, 200)).round(3)
ROWS = range(200)


@pytest.fixture
def file(tmp_path):
    def write(*lines, encoding="utf-8"):
        (tmp_path / "a.txt").write_text("\n".join(lines) + "\n", encoding)
        return tmp_path / "a.txt"

    return write


def signals(path, name, rate_hz=None):
    with open_recording(path) as recording:
        return on_one_clock(recording, {name: recording.channel(name)}, rate_hz)


def test_catman_with_two_rates_and_a_rounded_time_in_the_last_column(file):
    head = ["HBM_CATMAN_DATAFILE_40", "", "13.11.2019", "14:06", "CHANNELS: 4", ""]
    head += ["Zeit  2 - Langsame Messrate CH=1\tslow CH=2\tback CH=3\tZeit  1 - Standard CH=4"]
    head += ["s\t°C\tµm/m\ts", "dt =100 ms\tdt =100 ms\tdt =5 ms\tdt =5 ms"]
    head += ["\t".join([setting] * 4) for setting in ("Gage factor = 2", "Sensor: None")]
    rows = [f"{i / 10}\t20.5\t{BACK[i]}\t{i // 2 / 100}".replace(".", ",") for i in ROWS]
    recording = read(file(*head, "", *rows, encoding="cp1252"))
    back = recording.channel("back")
    assert (back.name, back.unit, list(back.series.values)) == ("back CH=3", "µm/m", list(BACK))
    assert back.clock.times(back.series, 0.005) == approx(np.arange(200) * 0.005)
    assert (back.clock.rate_hz, recording.channel("slow").clock.rate_hz) == approx((200, 10))


def test_dynoware_with_commas_twice_whole_numbers_and_two_cycles(file):
    fx = np.where(np.arange(200) % 7, BACK, 0)
    rows = [f"{i / 1000:.6f},{fx[i]:g},{FRONT[i]:g}".replace(".", ",") for i in ROWS]
    names = ["Time,Fx,Fy", "s,N,N"]
    head = ["DynoWare,Version 3.2", "Time:,16:57:15", "Cycle No:,1", *names]
    recording = read(file(*head, *rows[:150], "Cycle No:,2", *names, *rows[150:]))
    for channel, true in zip(recording.channels, (fx, FRONT), strict=True):
        known = ~np.isnan(channel.series.values)  # '0,1,5' may be 0 and 1.5, or 0.1 and 5.
        assert known.mean() > 0.9 and list(channel.series.values[known]) == list(true[known])
        assert (channel.unit, channel.clock.rate_hz) == ("N", approx(1000))


@pytest.mark.parametrize("names", ["# t | back | front", "time (s), back, front"])
def test_names_with_a_separator_of_their_own(file, names):
    path = file(names, *(f"{i / 50} {BACK[i]} {FRONT[i]}" for i in ROWS))
    assert list(values(path)["back"]) == list(BACK)


@pytest.mark.parametrize(
    ("head", "form", "name"),
    [
        ("Time,back", "{unix_ms},{value}", "back"),
        ("timestamp,back", "{unix_ms}000,{value}", "back"),
        ("UNIX Timestamp (Milliseconds since 1970-01-01),back ()", "{unix_ms},{value}", "back"),
        ("millis\tback", "{ms}\t{value}", "back"),
        ("millis,p (bar)", "{ms},{value}", "p (bar)"),
        ("micros;back", "{ms}000;{value}", "back"),
        ("Time,back", "{days:.11f},{value}", "back"),
        ("Время [мс];back", "{ms};{value}", "back"),
        ("HX711 ready", "{ms},{value}", "column 2"),
        ("HX711 is ready", "{ms} {value}", "column 2"),
        ("Starting...", "time:{ms},back:{value}", "back"),
        ("Starting...", "10:00:{s:06.3f} -> Load cell 1: {value} g", "Load cell 1"),
        ("stamp,back", "2024-03-05T10:00:{s:06.3f},{value}", "back"),
    ],
)
def test_a_loggers_time_and_labels(file, head, form, name):
    counts = (8_000_000 + 1000 * BACK).astype(int)
    rows = [
        form.format(
            ms=23_680 + 20 * i,
            unix_ms=1_700_000_000_000 + 20 * i,
            s=i / 50,
            days=45_356.4 + i / 50 / 86_400,
            value=counts[i],
        )
        for i in ROWS
    ]
    recording = read(file(head, *rows[:30], "Tare done", *rows[30:]))
    channel = recording.channel(name)
    assert (list(channel.series.values), channel.clock.rate_hz) == (list(counts), approx(50, 1e-4))
    assert "left out: 1. The first is line 32" in recording.warnings[0]


def test_the_end_of_a_row_at_the_start_of_a_log_is_no_sample(file):
    recording = read(file("4,0.5", *(f"{20 * i},{BACK[i]},{FRONT[i]}" for i in ROWS)))
    assert list(recording.channel("column 2").series.values) == list(BACK)
    assert "left out: 1. The first is line 1, '4,0.5'" in recording.warnings[0]


def test_numbers_in_a_title_are_no_samples(file):
    rows = (f"{i};{i / 50};{BACK[i]}" for i in ROWS)
    assert list(values(file("94;1;20;7.0", "Index;Zeit;Kraft", *rows))["Kraft"]) == list(BACK)


def test_a_sample_that_is_commented_out_is_announced(file):
    recording = read(file("t_s,back", "0,1.5", "# 0.1,2.5", "# a remark", "0.2,3.5"))
    assert "left out: 1. The first is line 3" in recording.warnings[0]


def test_a_column_that_nobody_wants_may_hold_anything(file):
    path = file("t_s,back,speed", *(f"{i / 50},{BACK[i]},{i if i != 9 else 'OVER'}" for i in ROWS))
    assert list(signals(path, "back").values[:, 0]) == list(BACK)
    assert "'speed' was skipped (line 11, column 3)" in overview(path)["warnings"][0]
    with pytest.raises(InputError, match="line 11, column 3: 'OVER'"):
        signals(path, "speed")


@pytest.mark.parametrize("step", [1, 0.62, 0.00062 / 86_400, -1])
def test_a_false_time_column_yields_to_the_rate_given(file, step):
    found = signals(file("t_s,a", *(f"{i * step},{BACK[i]}" for i in ROWS)), "a", 1612.9)
    assert found.time_s == approx(np.arange(200) * 0.00062, rel=1e-5)
    assert "given" in found.warnings[0]


def test_whole_seconds_are_spread_over_their_samples_but_not_over_a_gap(file):
    true = np.r_[7:100, 200:307] / 20
    found = signals(file("t_s,a", *(f"{int(t)},{a}" for t, a in zip(true, BACK, strict=True))), "a")
    assert (found.time_s, found.rate_hz) == (approx(true), approx(20))
    assert found.after_gap.sum() == 1


def test_zeros_after_an_early_stop_are_neither_samples_nor_rounding(file):
    force = np.random.default_rng(0).normal(-5, 0.4, 4000).round(2) * (np.arange(4000) < 3000)
    found = signals(file("t_s,F", *(f"{i / 1000},{f}" for i, f in enumerate(force))), "F")
    assert len(found.values) == 3000
    assert len(found.warnings) == 1 and "ends in zeros for 25.00%" in found.warnings[0]


def test_names_in_a_code_page_are_read_and_the_guess_is_stated(file):
    rows = (f"{i / 50};{BACK[i]}" for i in ROWS)
    recording = read(file("Время [с];Деформация [мкм/м]", *rows, encoding="cp1251"))
    assert recording.channel("деформация").clock.rate_hz == approx(50)
    assert "Cyrillic (cp1251)" in recording.warnings[0]


TIME = np.arange(200) / 50


@pytest.mark.parametrize(
    ("variables", "name", "unit"),
    [
        ({"t": TIME, "back": BACK, "note": "text"}, "back", ""),
        ({"Fs": 50, "back_microstrain": BACK[:, None]}, "back", "microstrain"),
        ({"data": np.c_[TIME, FRONT, BACK]}, "column 3", ""),
        ({"data": np.array([FRONT, BACK]), "dt": 0.02}, "data/column 2", ""),
        ({"a": {"time": 2 * TIME, "F": FRONT}, "b": {"time": TIME, "F": BACK}}, "b/F", ""),
        (
            {
                "File_Header": {"SampleFrequency": "50,00"},
                "Channel_1_Header": {"SignalName": "back", "Unit": "µm/m"},
                "Channel_1_Data": BACK,
            },
            "back",
            "µm/m",
        ),
    ],
)
def test_matlab(tmp_path, variables, name, unit):
    savemat(tmp_path / "a.mat", variables, do_compression=True)
    channel = read(tmp_path / "a.mat").channel(name)
    assert (list(channel.series.values), channel.unit) == (list(BACK), unit)
    assert channel.clock.rate_hz == approx(50)


@pytest.mark.parametrize(
    ("name", "start", "message"),
    [
        ("a.mat", b"MATLAB 7.3 MAT-file", "MATLAB 7.3 .* '-v7'"),
        ("a.mat", b"MATLAB 5.0 MAT-file" + b"x" * 200, "not a sound MATLAB file"),
        ("a.bin", b"\x94\x13\x00\x20\x00\x00", "catman binary .*ASCII"),
        ("a.dwd", b"\x01\x02", "DynoWare .* text or CSV"),
        ("a.tdm", b'<?xml version="1.0"?><usi:tdm>', "save it as TDMS"),
        ("a.dxd", b"", "Dewesoft"),
        ("a.MEA", b"\x01\x02", "MGCplus.* text or CSV"),
        ("a.mat", b"# Created by Octave 8", "Octave .* '-v7'"),
        ("a.json", b'{"t": [1, 2, 3]}', "JSON"),
    ],
)
def test_a_format_that_is_not_read_is_named_with_its_export(tmp_path, name, start, message):
    (tmp_path / name).write_bytes(start + bytes(300))
    with pytest.raises(InputError, match=message):
        overview(tmp_path / name)


def test_real_rigs(shared_data):
    # The expected values are pandas's and scipy's.
    catman = read(shared_data / "rigs/catman_ascii_export.asc").channel("FTG1")
    assert (catman.unit, catman.clock.rate_hz) == ("µm/m", approx(50))
    assert (catman.series.samples, catman.series.mean) == (38_730, approx(-59.0059, abs=1e-4))
    logger = read(shared_data / "rigs/load_on_off_8_times.csv").channel("tal")
    assert logger.clock.rate_hz == approx(8.836, abs=1e-3)
    fx = read(shared_data / "dynamometer/dynoware_slotting_f300.csv").channel("Fx")
    assert (fx.unit, fx.series.mean) == ("N", approx(63.02, abs=0.005))


BOOT = ["ets Jun  8 2016 00:22:57", "mode:DIO, clock div:1", "load:0x3fff001c,len:1216", "ready"]
COUNTS = (8_000_000 + 1000 * BACK).astype(int)


@pytest.mark.parametrize(
    ("head", "form", "name"),
    [
        (BOOT, "{ms},{value}", "column 2"),
        (
            [f"10:00:00.0 -> {line}" for line in [*BOOT, "ms,back"]],
            "{at} -> {ms},{value}",
            "back",
        ),
        (["10:00:00.000 -> front\tback"], "{at} -> 7\t{value}", "back"),
        ([], "[2024-03-05 {at}] {ms},{value}", "column 3"),
        ([], "2024-03-05 {at}\t{ms},{value}", "column 3"),
        ([], "{at} > {value}", "column 2"),
        ([], "[{at}] back={value}", "back"),
        ([], '{{"t":{ms},"back":{value}}}', "back"),
        ([], "{ms} ms, {value} counts", "column 2"),
        ([], "{i},{unix_ms},{value}", "column 3"),
        (["ts,back"], "{unix_ms},{value}", "back"),
        (["timeMs,back"], "{ms},{value}", "back"),
        (["Column1,Column2"], "{ms},{value}", "Column2"),
        (["Date;Time;back"], "05.03.2024;{at};{value}", "back"),
    ],
)
def test_a_log_as_a_terminal_saves_it(file, head, form, name):
    rows = [
        form.format(
            i=i, ms=680 + 20 * i, unix_ms=1.7e12 + 20 * i, at=f"10:00:{i / 50:06.3f}", value=value
        )
        for i, value in enumerate(COUNTS)
    ]
    recording = read(file(*head, *rows))
    channel = recording.channel(name)
    assert (list(channel.series.values), channel.clock.rate_hz) == (list(COUNTS), approx(50, 1e-4))
    assert not any("skipped" in warning for warning in recording.warnings)


@pytest.mark.parametrize(
    ("heading", "step", "bits"),
    [("millis", 20, 32), ("t_ms", 20, 16), ("micros", 20_000, 32), ("time", 20_000, 32)],
)
def test_a_counter_that_is_full_starts_again(file, heading, step, bits):
    rows = (f"{step * (i - 90) % 2**bits},{BACK[i]}" for i in ROWS)
    found = signals(file(f"{heading},back", *rows), "back")
    assert np.diff(found.time_s) == approx(0.02)


def test_a_row_that_has_lost_its_start_is_left_out_and_announced(file):
    rows = [f"{20 * i},{COUNTS[i]},{BACK[i]}" for i in ROWS]
    rows[90] = rows[90].partition(",")[2]
    found = signals(file("millis,raw,back", *rows), "raw")
    assert list(found.values[:, 0]) == list(np.delete(COUNTS, 90))
    assert "time is garbled were left out: 1" in found.warnings[0]


@pytest.mark.parametrize(("first", "samples"), [("150,75,500", 200), ("0,0,0", 201)])
def test_settings_below_the_names_are_no_sample(file, first, samples):
    recording = read(file("Fx,Fy,Fz", first, *(f"{BACK[i]},{FRONT[i]},1.5" for i in ROWS)))
    assert recording.channel("Fx").series.samples == samples
    assert any("line 2" in warning for warning in recording.warnings) == (samples == 200)


def test_catman_with_spaces_and_settings_that_are_numbers(file):
    head = ["HBM_CATMAN_DATAFILE_40", "", "Time  1 - default sample rate CH=1 back CH=2", "s µm/m"]
    path = file(*head, "200 200", "", *(f"{i / 50} {BACK[i]}" for i in ROWS))
    assert list(signals(path, "back").values[:, 0]) == list(BACK)


@pytest.mark.parametrize(
    ("heading", "unit"),
    [("Fc / N", "N"), ("Fc in N", "N"), ("Fc, kN", "kN"), ("Fc_kN", "kN"), ("Fc N", "")],
)
def test_a_unit_that_is_not_in_brackets(file, heading, unit):
    recording = read(file(f"t / s;{heading}", *(f"{i / 50};{BACK[i]}" for i in ROWS)))
    assert recording.channel("Fc" if unit else heading).unit == unit


def test_a_graphs_export_has_si_prefixes(file):
    recording = read(file("t_s\tF", "0\t2.5", "1\t942.683m", "2\t-1.2k", "3\t4.5", "4\t3.5"))
    assert recording.channel("F").series.values == approx([2.5, 0.942683, -1200, 4.5, 3.5])
    assert "'942.683m' was read as an SI prefix" in recording.warnings[0]


def test_an_idle_signal_that_is_quieter_than_its_rounding_is_not_frozen(file):
    noise = np.random.default_rng(0).normal(size=3000)
    force = np.where(abs(np.arange(3000) - 1500) < 1000, 300 + 20 * noise, 0.25 * noise).round() + 5
    found = signals(file("t_s,F", *(f"{i / 100},{f}" for i, f in enumerate(force))), "F")
    assert len(found.values) > 2950


def test_matlab_with_names_beside_the_data(tmp_path):
    texts = {"names": ["t", "front", "back"], "units": ["s", "N", "µm/m"]}
    texts = {key: np.array(cells, object) for key, cells in texts.items()}
    dspace = {"X": {"Data": TIME, "Unit": "s"}, "Y": {"Name": "back", "Unit": "µm/m", "Data": BACK}}
    for variables in ({"data": np.c_[TIME, FRONT, BACK], **texts}, {"run": dspace}):
        savemat(tmp_path / "a.mat", variables)
        back = read(tmp_path / "a.mat").channel("back")
        assert (list(back.series.values), back.unit) == (list(BACK), "µm/m")
        assert back.clock.rate_hz == approx(50)


def test_old_rows_above_the_names_are_left_out_and_announced(file):
    rows = [f"{20 * i},{COUNTS[i]}" for i in ROWS]
    recording = read(file("9100,5", rows[0], *BOOT, "millis,back", *rows))
    assert list(recording.channel("back").series.values) == list(COUNTS)
    assert "left out: 2. The first is line 1" in recording.warnings[0]


def test_a_column_of_notes_neither_hides_rows_nor_their_comment_signs(file):
    notes = {20: '"tool', 90: 'changed"'}
    rows = (f"{i / 50},1.5,{notes.get(i, 'on')}" for i in ROWS)
    assert read(file("t_s,back,note", *rows)).channel("back").series.samples == 200
    recording = read(file("note,t_s,back", *(f"{'#' * (i == 90)}on,{i / 50},1.5" for i in ROWS)))
    assert recording.channel("back").series.samples == 199
    assert "left out: 1. The first is line 92" in recording.warnings[0]

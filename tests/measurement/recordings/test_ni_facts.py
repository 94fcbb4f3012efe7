"""What NI's equations and files mean, where a plain reading goes wrong."""

import struct

import numpy as np
import pytest
from nptdms import ChannelObject, GroupObject, TdmsWriter
from pytest import approx
from recorded import lvm_text, write_tdms

from toolgauge.errors import InputError
from toolgauge.measurement.calibration.points import read_points
from toolgauge.measurement.recordings.strains import read_strains
from toolgauge.study.acquisition import Wiring

START = np.datetime64("2024-05-31T11:33:20.000000")
STRAIN = 500e-6 * (np.arange(1000) // 100 % 2)
HALF = Wiring(bridge="half-1", gauge_factor=2.05)


def half_bridge_ratio(strain, nu=0.3):
    """From the bridge's resistances: R4 = R (1 + GF e) and R3 = R (1 - nu GF e)."""
    r4, r3 = 1 + 2.05 * strain, 1 - nu * 2.05 * strain
    return r3 / (r3 + r4) - 0.5


def scale(excitation=2.5, nu=0.3):
    keys = {"Configuration": 10188, "Poisson_Ratio": nu, "Gage_Resistance": 350.0}
    keys |= {"Lead_Wire_Resistance": 0.0, "Initial_Bridge_Voltage": 0.0, "Gage_Factor": 2.05}
    keys |= {"Bridge_Shunt_Calibration_Gain_Adjustment": 1.0, "Voltage_Excitation": excitation}
    keys |= {"Input_Source": 0xFFFFFFFF}
    return {f"NI_Scale[0]_Strain_{key}": value for key, value in keys.items()} | {
        "NI_Scale[0]_Scale_Type": "Strain",
        "NI_Number_Of_Scales": 1,
        "unit_string": "Strain",
        "wf_increment": 0.001,
    }


def write(path, *segments):
    with TdmsWriter(path) as writer:
        for segment in segments:
            writer.write_segment([ChannelObject("Log", *channel) for channel in segment])
    return path


def above_first(path, wiring=HALF):
    found = read_strains(path, {"g": wiring})
    return found.values[:, 0] - found.values[0, 0]


def test_an_offset_is_removed_before_the_equation(tmp_path):
    ratio = half_bridge_ratio(STRAIN) + 5e-3
    in_mv = write_tdms(tmp_path / "a.tdms", {"g": 1000 * ratio}, unit_string="mV/V")
    not_nulled = write_tdms(tmp_path / "b.tdms", {"g": 2.5 * ratio}, **scale())
    assert above_first(in_mv) == approx(STRAIN, rel=1e-9)
    assert above_first(not_nulled) == approx(STRAIN, rel=1e-9)
    rows = [f"{10 * i},{1000 * half_bridge_ratio(i * 1e-4) + 5}" for i in range(4)]
    (tmp_path / "c.csv").write_text("\n".join(["mass_kg,g [mV/V]", *rows]))
    assert np.diff(read_points(tmp_path / "c.csv", {"g": HALF}).strains, axis=0) == approx(1e-4)


def test_a_scale_with_another_poisson_ratio_is_converted_and_named(tmp_path):
    path = write_tdms(tmp_path / "a.tdms", {"g": 2.5 * half_bridge_ratio(STRAIN)}, **scale(nu=0.0))
    assert above_first(path) == approx(STRAIN, rel=1e-9)
    assert "Poisson ratio 0, but the study says 0.3" in read_strains(path, {"g": HALF}).warnings[0]


def test_each_segment_has_its_own_scale(tmp_path):
    parts = [[("g", volts * half_bridge_ratio(STRAIN), scale(volts))] for volts in (2.5, 3.3, 5.0)]
    assert above_first(write(tmp_path / "a.tdms", *parts)) == approx(np.tile(STRAIN, 3), rel=1e-9)


def test_each_segment_has_its_own_rate_and_start(tmp_path):
    def part(start_s, step):
        began = START + np.timedelta64(start_s, "s")
        timing = {"wf_increment": step, "wf_start_time": began, "unit_string": "microstrain"}
        return [("g", start_s + np.arange(0, 1, step), timing)]

    path = write(tmp_path / "a.tdms", part(0, 0.001), part(1, 0.004), part(5, 0.002))
    found = read_strains(path, {"g": Wiring()})
    assert 1e6 * found.values[:, 0] == approx(found.time_s)
    assert (found.rate_hz, found.time_s[-1]) == approx((250, 6), rel=2e-3)
    assert found.after_gap.sum() == 1 and "rate changes" in found.warnings[1]


def test_a_property_set_after_the_last_sample_holds_for_all(tmp_path):
    first = [("g", STRAIN, {"wf_increment": 1.0, "unit_string": "Volts"})]
    later = [("g", STRAIN[:0], {"wf_increment": 0.002, "unit_string": "strain"})]
    assert read_strains(write(tmp_path / "a.tdms", first, later), {"g": Wiring()}).rate_hz == 500


def test_channels_are_aligned_by_their_start_times(tmp_path):
    time, timing = np.arange(1000) / 1000, {"wf_increment": 0.001, "unit_string": "microstrain"}
    late = timing | {"wf_start_time": START + np.timedelta64(250, "ms")}
    tdms = [("a", time, timing | {"wf_start_time": START}), ("b", time + 0.25, late)]
    text = lvm_text({"a": time, "b": time + 0.25}, 0.001, "No")
    (tmp_path / "a.lvm").write_text(text.replace("\t10:00:00.000000\n", "\t10:00:00.250000\n"))
    for path in (write(tmp_path / "a.tdms", tdms), tmp_path / "a.lvm"):
        found = read_strains(path, {"a": Wiring(), "b": Wiring()})
        assert found.values[:, 0] == approx(found.values[:, 1])
        assert "'b' starts 0.25 s after" in found.warnings[0]


def test_the_true_rate_overrules_any_time(tmp_path):
    path = write_tdms(tmp_path / "a.tdms", {"g": 1e6 * STRAIN}, wf_increment=0.001)
    assert read_strains(path, {"g": Wiring(true_rate_hz=1612.9)}).rate_hz == approx(1612.9)


def test_an_unknown_scale_blocks_only_its_channel(tmp_path):
    unknown = {"NI_Scale[0]_Scale_Type": "Reciprocal", "wf_increment": 0.001}
    known = {"wf_increment": 0.001, "unit_string": "strain"}
    path = write(tmp_path / "a.tdms", [("speed", STRAIN, unknown), ("g", STRAIN, known)])
    assert above_first(path) == approx(STRAIN)
    with pytest.raises(InputError, match="channel 'speed': its scale type 'Reciprocal'"):
        read_strains(path, {"speed": Wiring()})


@pytest.mark.parametrize("size", [10, 16])
def test_extended_precision_blocks_only_its_channel(tmp_path, size):
    known = {"wf_increment": 0.001, "unit_string": "strain"}
    filler = ("total", np.ones(100 * size, "u1"), {})
    path = write(tmp_path / "a.tdms", [filler, ("g", STRAIN, known)])
    as_bytes, as_extended = struct.pack("<LLQ", 5, 1, 100 * size), struct.pack("<LLQ", 11, 1, 100)
    path.write_bytes(path.read_bytes().replace(as_bytes, as_extended))
    assert above_first(path) == approx(STRAIN)
    with pytest.raises(InputError, match="extended precision"):
        read_strains(path, {"total": Wiring()})


@pytest.mark.parametrize(
    "keys",
    [
        {"counts_per_mv_v": 2**31 / 1000},  # An HX711's 2^23 counts are 0.5 / 128 V/V.
        {"shunt_ohm": 1e5, "resistance_ohm": 350, "shunt_reading": 2**31 * 350 / 400_700},
    ],
)
def test_raw_counts_with_a_scale(tmp_path, keys):
    counts = (2**31 * half_bridge_ratio(STRAIN) + 400_000).round()
    path = write_tdms(tmp_path / "a.tdms", {"g": counts}, unit_string="counts")
    assert above_first(path, HALF.model_copy(update=keys)) == approx(STRAIN, rel=1e-5)
    with pytest.raises(InputError, match="counts_per_mv_v"):
        above_first(path)


def test_one_channel_cannot_serve_two_gauges(tmp_path):
    path = write_tdms(tmp_path / "a.tdms", {"back": STRAIN})
    with pytest.raises(InputError, match="'back' and 'front' both read the channel 'back'"):
        read_strains(path, {"back": Wiring(), "front": Wiring(channel="Log/BACK")})


@pytest.mark.parametrize("clock", ["1904", "stamps", "unix", "text"])
def test_channels_are_aligned_by_any_dates(tmp_path, clock):
    time, noise = np.arange(400) / 100, np.random.default_rng(0).normal(0, 0.1, 400)
    starts, path = {"back": 0.0, "front": 0.5}, tmp_path / "a"
    strains = {name: noise + 100 * (time + start > 2.005) for name, start in starts.items()}
    objects = []
    for name, start in starts.items():
        since = (1e6 * (time + start)).round().astype("timedelta64[us]")
        stated = {"unit_string": "microstrain"}
        if clock == "1904":
            stated |= {"wf_increment": 0.01, "wf_start_time": np.datetime64("1904") + since[0]}
        else:
            dates = np.datetime64("2024") + since if clock == "stamps" else 1.7e9 + time + start
            objects.append(ChannelObject(name, "time", dates))
        objects.append(ChannelObject(name, name, strains[name], stated))
    with TdmsWriter(path) as writer:
        writer.write_segment(objects)
    if clock == "text":
        rows = zip(time, *strains.values(), strict=True)
        text = "".join(f"9:00:{t:05.2f},{a},9:00:{t + 0.5:05.2f},{b}\n" for t, a, b in rows)
        path.write_text("Time - a,back [ue],Time - b,front [ue]\n" + text, encoding="utf-8")
    found = read_strains(path, dict.fromkeys(starts, Wiring()))
    assert found.values[:, 0] == approx(found.values[:, 1], abs=2e-6)
    assert any("starts 0.5 s after" in warning for warning in found.warnings)


@pytest.mark.parametrize("shared", [False, True])
def test_a_groups_scale_may_change_and_a_late_scale_is_named(tmp_path, shared):
    def scale(slope):
        linear = {"Scale_Type": "Linear", "Linear_Slope": slope, "Linear_Y_Intercept": 0.0}
        return {f"NI_Scale[0]_{key}": value for key, value in linear.items()}

    stated = {"wf_increment": 0.01, "unit_string": "microstrain"}
    values = np.random.default_rng(0).normal(size=100)
    with TdmsWriter(tmp_path / "a") as writer:
        for slope in (1.0, 2.0):
            own = scale(slope) if slope == 2 and not shared else {}
            group = GroupObject("Log", scale(slope) if shared else {})
            writer.write_segment([group, ChannelObject("Log", "back", values, stated | own)])
    found = read_strains(tmp_path / "a", {"back": Wiring()})
    assert 1e6 * found.values[:, 0] == approx(np.r_[(1 if shared else 2) * values, 2 * values])
    assert any("no scale for its first 100" in text for text in found.warnings) != shared


def test_a_time_column_that_nobody_uses_may_hold_anything(tmp_path):
    rows = "".join(f"{i / 50},{i % 7},{i / 50 if i != 9 else 'ERR'},1\n" for i in range(100))
    (tmp_path / "a").write_text("Time - a,back [ue],Time - b,speed\n" + rows, encoding="utf-8")
    assert len(read_strains(tmp_path / "a", {"back": Wiring()}).time_s) == 100

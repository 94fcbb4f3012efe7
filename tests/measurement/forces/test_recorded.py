"""Recordings in which a gauge fails or the tool never idles. Strains are by eq. 49."""

import numpy as np
import pytest
from nptdms import ChannelObject, TdmsWriter
from pytest import approx
from sensors import PAIR, equation_49, sensors

from toolgauge.errors import InputError
from toolgauge.measurement.forces.evaluation import Dynamometer
from toolgauge.measurement.forces.recorded import read_recorded
from toolgauge.study.acquisition import Wiring
from toolgauge.study.trials import Trial

MICROSTRAIN = 1e6 * np.array([equation_49(1), equation_49(-1)]) @ (1000, 400)
TIME = np.arange(0, 22, 0.01)
STROKES = np.outer((TIME % 4 >= 2) & (TIME % 4 < 3) & (TIME < 20), MICROSTRAIN)
"""There are five, from 2, 6, 10, 14 and 18 s."""
WIRING = dict.fromkeys(PAIR, Wiring(gauge_factor=2, bridge="half-2"))


@pytest.fixture
def measured(tmp_path):
    def evaluate(values, unit="microstrain", noise=0.3, **options):
        rows = np.column_stack([TIME, np.random.default_rng(0).normal(values, noise)])
        heading = f"Time [s],back [{unit}],front [{unit}]"
        np.savetxt(tmp_path / "cut.csv", rows, "%.7f", ",", header=heading, comments="")
        recorded, *_ = read_recorded(tmp_path / "cut.csv", WIRING, **options)
        return Dynamometer(sensors()).evaluate(Trial(trial="t", tool="NEU0"), recorded)

    return evaluate


def failing(from_s, gain):
    return STROKES * np.where(TIME[:, None] > from_s, (1, gain), 1)


@pytest.mark.parametrize(
    ("gain", "words"),
    [
        (0, "stops responding after 7 s"),
        (0.5, "0.50 times as much as before from the cut at 10"),
        (0.8, "0.80 times as much as before from the cut at 10"),
        (1.07, "1.07 times as much as before from the cut at 10"),
    ],
)
def test_a_gauge_that_fails_is_named_with_the_time(measured, gain, words):
    result = measured(failing(8, gain))
    (doubt,) = [doubt for doubt in result.doubts if doubt.cause == "failed"]
    assert doubt.gauges == ("front",) and words in doubt.text


def test_the_cuts_before_it_are_not_doubted(measured):
    result = measured(failing(8, 0), windows=[(2.1, 2.9), (6.1, 6.9)])
    assert not result.doubts and "'front' stops responding" in result.warnings[0]
    assert [force.value for force in result.measured] == approx([1000, 400], abs=8)


def test_a_lead_that_breaks_is_named_although_it_hides_the_cuts(measured):
    broken = np.where((TIME[:, None] > 12.5) & [False, True], 24_000, STROKES)
    try:
        said = " ".join(measured(broken).warnings)
    except InputError as error:
        said = str(error)
    assert "'front' stops responding after 12.5" in said


def test_a_deeper_cut_or_a_jump_in_one_gauge_blames_no_other(measured):
    deeper = measured(STROKES * np.where(TIME[:, None] > 8, 2, 1))
    jumped = measured(STROKES + np.outer(TIME > 20.5, (0, 100)))
    assert not [w for w in deeper.warnings + jumped.warnings if "bond and leads" in w]


def test_a_feed_force_that_doubles_blames_no_gauge(measured):
    worn = 1e6 * np.array([equation_49(1), equation_49(-1)]) @ (1000, 800) / MICROSTRAIN
    assert not measured(STROKES * np.where(TIME[:, None] > 8, worn, 1)).doubts


@pytest.mark.parametrize(
    ("gauges", "theirs", "first"),
    [
        (1, (-1000, 400), "The reference dynamometer may have other axes"),
        (1, (1000, 0), "The reference dynamometer shows no cut in its Ff"),
        (-1, (1000, 400), "If the sign of every gauge is reversed"),
    ],
)
def test_the_reference_is_named_first_where_our_forces_are_believable(
    tmp_path, gauges, theirs, first
):
    values = np.column_stack([gauges * STROKES, np.outer(STROKES[:, 0] != 0, theirs)])
    rows = np.column_stack([TIME, np.random.default_rng(0).normal(values, 0.3)])
    heading = "Time [s],back [microstrain],front [microstrain],Fz [N],Fx [N]"
    np.savetxt(tmp_path / "cut.csv", rows, "%.7f", ",", header=heading, comments="")
    reference = {"cutting_n": "Fz", "feed_n": "Fx"}
    recorded, *_ = read_recorded(tmp_path / "cut.csv", WIRING, reference=reference)
    dynamometer = Dynamometer(sensors(uncertainty={"gauge_position_mm": 0.1}))
    (doubt,) = dynamometer.evaluate(Trial(trial="t", tool="NEU0"), recorded).doubts
    assert doubt.text.split(" N. ", 1)[1].startswith(first)


def test_a_slow_reference_costs_the_gauges_no_samples_and_a_short_one_is_named(tmp_path):
    def channel(name, values, step_s, unit):
        noisy = np.random.default_rng(len(name)).normal(values, 0.3)
        return ChannelObject("g", name, noisy, {"wf_increment": step_s, "unit_string": unit})

    with TdmsWriter(tmp_path / "cut.tdms") as file:
        gauges = [channel(name, STROKES[:, i], 0.01, "microstrain") for i, name in enumerate(PAIR)]
        file.write_segment([*gauges, channel("Fz", 1000 * (STROKES[:1700:4, 0] != 0), 0.04, "N")])
    recorded, signals, _ = read_recorded(
        tmp_path / "cut.tdms", WIRING, reference={"cutting_n": "Fz"}
    )
    assert signals.rate_hz == approx(100) and recorded.with_reference.mean[2] == approx(1000, abs=2)
    assert "'Fz' ends at 16.96 s" in " ".join(recorded.warnings)


def test_a_zero_is_given_in_the_files_units(measured):
    # A half bridge with a gauge factor of 2 gives -1 mV/V for 1000 µε.
    always = np.broadcast_to(-1e-3 * MICROSTRAIN, STROKES.shape)
    with pytest.raises(InputError, match="no idle time"):
        measured(always + np.array([0.5, -0.2]), "mV/V", 3e-4)
    given = measured(always + np.array([0.5, -0.2]), "mV/V", 3e-4, zero=[0.5, -0.2])
    plain = measured(always, "mV/V", 3e-4, plain_mean=True)
    for result in (given, plain):
        assert [force.value for force in result.measured] == approx([1000, 400], abs=2)
    assert "not measured ('back' -500 µε, 'front' 200 µε)" in given.assumptions[0]
    with pytest.raises(InputError, match="one for each of: back, front"):
        measured(always, "mV/V", 3e-4, zero=[1, 2, 3])

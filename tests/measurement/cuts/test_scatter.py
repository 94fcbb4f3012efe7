"""What the uncertainty must cover. The truth is what the synthetic signals were made from."""

import numpy as np
import pytest
from pytest import approx
from shaper import Shaper, as_signals

from toolgauge.measurement.cuts.analysis import analyse_cuts

TIME = np.arange(0, 12, 0.001)
NOISE = np.random.default_rng(0).normal(size=len(TIME))
CUTTING = np.interp(TIME, [3, 3.2, 9, 9.2], [0, 1, 1, 0])


def milled(teeth_hz):
    """The mean of the positive half of sin² is 1/4, so the force is 100."""
    tooth = np.maximum(np.cos(2 * np.pi * teeth_hz * TIME), 0) ** 2
    return analyse_cuts(as_signals(TIME, 400 * tooth * CUTTING + NOISE))


@pytest.mark.parametrize("teeth_hz", [1000 / 3, 200, 400, 1000 / 7])
def test_samples_that_keep_step_with_the_teeth_widen_the_uncertainty(teeth_hz):
    average = milled(teeth_hz).average
    assert 1 < abs(average.mean[0] - 100) < 3 * average.uncertainty[0]


def test_two_samples_to_a_tooth_are_doubted():
    assert "keep step" in milled(500).doubts[0] and not milled(317).doubts


@pytest.mark.parametrize("teeth_hz", [317, 207, 41])
def test_other_teeth_do_not(teeth_hz):
    average = milled(teeth_hz).average
    assert average.mean == approx([100], abs=0.3) and average.uncertainty[0] < 1


def test_narrow_pulses_that_beat_with_the_cells_are_no_sags():
    for teeth_hz in np.arange(19, 21, 0.1):
        pulses = 1000 * np.cos(np.pi * teeth_hz * TIME) ** 60
        found = analyse_cuts(as_signals(TIME, pulses * CUTTING + NOISE))
        assert len(found.cuts[0].steady) == 1 and not found.warnings


def test_a_jump_of_the_zero_that_a_drift_the_other_way_hides():
    zero = 8 * (TIME > 3.5) - 8 * TIME / 9
    average = analyse_cuts(as_signals(TIME, 100 * CUTTING + zero + NOISE / 5)).average
    assert 3 < average.mean[0] - 100 < 2 * average.uncertainty[0]


def test_rubbing_that_the_noise_hides_is_covered_or_doubted():
    shaper = Shaper(height=(1.0,), noise=0.6, rate=500, period=1, duty=0.6, seconds=12, drift=0)
    shaper.rub, shaper.rub_span = (0.12,), (0.1, 0.9)
    for seed in range(20):
        found = analyse_cuts(shaper.record(seed)[0])
        assert found.doubts or abs(found.average.mean[0] - 1) < 3 * found.average.uncertainty[0]

"""A synthetic cut of 100 N on a charge amplifier's drift of 1 N/s."""

import numpy as np
import pytest
from pytest import approx
from shaper import as_signals

from toolgauge.measurement.cuts.analysis import analyse_cuts

TIME = np.arange(0, 20, 0.002)
NOISE = np.random.default_rng(0).normal(size=len(TIME))
CUT = np.interp(TIME, [6, 6.2, 13, 13.2], [0, 100, 100, 0])


@pytest.mark.parametrize(("start", "end"), [(2, 17), (0, 17), (0, 15)])
def test_the_time_in_reset_is_not_the_zero(start, end):
    measuring = (start <= TIME) & (end > TIME)
    found = analyse_cuts(as_signals(TIME, measuring * (CUT + TIME - start + NOISE) + NOISE / 50))
    assert found.average.mean == approx([100], abs=0.3)
    assert "amplifier is reset" in found.doubts[-1]


def test_trailing_teeth_that_cut_lightly_after_the_exit_are_not_the_zero():
    trailing = np.interp(TIME, [13, 13.2, 16, 16.2], [0, 10, 10, 0])
    found = analyse_cuts(as_signals(TIME, CUT + trailing + NOISE))
    assert found.average.mean == approx([100], abs=0.3) and not found.doubts


def test_a_machine_that_reads_differently_while_it_runs():
    running = 5 * ((TIME > 4) & (TIME < 15.2))
    found = analyse_cuts(as_signals(TIME, CUT + running + NOISE))
    assert found.average.mean == approx([100], abs=0.3) and "switched off" in found.doubts[0]

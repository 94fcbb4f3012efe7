"""What the ends of synthetic recordings say about their zero."""

import numpy as np
from pytest import approx
from shaper import as_signals

from toolgauge.measurement.cuts.analysis import analyse_cuts

TIME = np.arange(0, 20, 0.002)
NOISE = np.random.default_rng(0).normal(size=len(TIME))


def swinging(unloaded_s, rest_s=0.0):
    """The load swings by 100 to either side of its zero, and so never lets go."""
    is_high = (rest_s < TIME) & ((TIME - unloaded_s - rest_s) % 5 > 2.5)
    load = np.where(is_high, 100 + 3 * NOISE, -100 + NOISE)
    return as_signals(TIME, 500 + np.where(unloaded_s > TIME, NOISE, load))


def test_a_start_between_the_two_levels_puts_the_zero_in_doubt():
    (doubt,) = analyse_cuts(swinging(unloaded_s=0.2)).doubts
    assert "seems never to unload" in doubt and "starts 50 % of a stroke away" in doubt


def test_without_any_rest_the_zero_is_said_to_be_unchecked():
    found = analyse_cuts(swinging(unloaded_s=0))
    assert not found.doubts and "nothing shows that the level" in found.warnings[0]


def test_a_rest_or_a_given_zero_settles_it():
    assert analyse_cuts(swinging(unloaded_s=0, rest_s=3)).warnings == []
    assert analyse_cuts(swinging(unloaded_s=0), zero=[400]).average.mean == approx([200], abs=1)


def test_a_light_cut_at_the_end_of_the_file_is_not_idle():
    load = np.interp(TIME, [3, 3.2, 14, 14.2], [0, 100, 100, 10])
    teeth = 10 * (TIME > 3) * np.sin(200 * TIME)
    found = analyse_cuts(as_signals(TIME, load + teeth + NOISE))
    assert found.average.mean == approx([100], abs=0.3) and "one side only" in found.doubts[0]


def test_a_few_passes_between_two_short_rests_draw_no_warning():
    cutting = (TIME - 1) % 7 < 4.5
    found = analyse_cuts(as_signals(TIME, 500 + cutting * (100 + 5 * NOISE[::-1]) + NOISE))
    assert found.average.mean == approx([100], abs=0.3) and not found.warnings

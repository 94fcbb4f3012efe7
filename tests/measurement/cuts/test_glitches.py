"""Wild samples and blows. The truth is what the synthetic signals were made from."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from pytest import approx
from shaper import Shaper, as_signals

from toolgauge.measurement.cuts.analysis import analyse_cuts
from toolgauge.measurement.cuts.trace import thinned
from toolgauge.report.plots.recordings import recording

SHAPER = Shaper(noise=0.3, seconds=30, rate=1000)
TIME = np.arange(0, 30, 0.001)
NOISE = np.random.default_rng(0).normal(size=len(TIME))


def during(*spans):
    return sum((start < TIME) & (end > TIME) for start, end in spans)


@pytest.mark.parametrize("word", [32767, -9.9e37])
def test_a_wrong_word_is_named_and_changes_no_mean(word):
    signals, _ = SHAPER.record()
    signals.values[[6000, 12_500], [0, 1]] = word
    found = analyse_cuts(signals)
    assert found.average.mean == approx(SHAPER.height, abs=0.02) and not found.doubts
    assert "come at 6, 12.5 s" in found.warnings[0]
    assert found.noise_rms == approx([0.3, 0.3], rel=0.1)
    assert found.average_of(signals).mean == approx(SHAPER.height, abs=0.02)


def test_a_burst_that_outweighs_all_the_cuts_is_not_taken_for_the_only_one():
    signals, spans = SHAPER.record()
    signals.values[14_500:14_550] += 5000
    found = analyse_cuts(signals)
    assert len(found.cuts) == len(spans) and "come at 14.5 s" in found.doubts[0]
    assert found.average.mean == approx(SHAPER.height, abs=0.02)
    assert not analyse_cuts(signals, [(13.2, 14)]).doubts
    burst = analyse_cuts(signals, [(14.505, 14.545)])
    assert burst.average.mean == approx([5000, 5000], abs=0.2)


def test_a_brief_cut_in_a_long_wait_is_averaged_but_doubted_if_as_brief_as_a_blow():
    brief, longer = (
        analyse_cuts(as_signals(TIME, NOISE + 500 * during((10, end)))) for end in (10.08, 10.5)
    )
    assert [*brief.average.mean, *longer.average.mean] == approx([500, 500], abs=0.5)
    assert "The only loads last" in brief.doubts[0] and not longer.warnings


def test_a_short_overload_does_not_silently_stand_for_the_longer_and_lighter_work():
    work = 100 * during((2, 3.5), (6, 7.5), (10, 11.5))
    (doubt,) = analyse_cuts(as_signals(TIME, NOISE + work + 500 * during((20, 20.7)))).doubts
    assert "Loads of about 20 %" in doubt


def test_a_light_pass_after_a_heavy_one_is_said_to_be_left_out():
    found = analyse_cuts(as_signals(TIME, NOISE + 500 * during((3, 11)) + 100 * during((16, 24))))
    assert found.average.mean == approx([500], abs=0.1) and not found.doubts
    assert "Loads of about 20 %" in found.warnings[0]


def test_a_burst_of_wild_samples_runs_off_the_plot():
    signals, _ = Shaper(noise=0.3, seconds=30, rate=1000).record()
    signals.values[14_500:14_550] += 5000
    found, figure = analyse_cuts(signals), Figure()
    rows = [cut.as_row("means", cut.means) for cut in found.cuts]
    recording(figure, thinned(signals, found.zero, 20), ["a", "b"], rows, found.idle, True)
    assert all(np.ptp(axes.get_ylim()) < 40 for axes in figure.axes)

"""Sags, ripple, jumps and given zeros. The truth is what the signals were made from."""

import numpy as np
import pytest
from passes import CLEAN
from pytest import approx
from real_passes import excerpt, played_back
from shaper import Shaper, as_signals

from toolgauge.measurement.cuts.analysis import analyse_cuts

TIME = np.arange(0, 30, 0.002)
NOISE = np.random.default_rng(0).normal(size=(2, len(TIME)))


def force(*corners):
    return np.interp(TIME, *np.transpose(corners))


def recorded(load):
    return as_signals(TIME, 500 + 0.05 * TIME + load * (1 + 0.05 * NOISE[0]) + NOISE[1])


def sagging(to):
    return force(
        (3, 0), (3.4, 100), (13, 100), (13.5, to), (16, to), (16.5, 100), (26, 100), (27, 0)
    )


@pytest.mark.parametrize("to", [8, 20, 35, 60, 85])
def test_a_sag_is_reported_and_is_neither_zero_nor_cut(to):
    found = analyse_cuts(recorded(sagging(to)))
    assert found.average.mean == approx([100], abs=0.3) and not found.doubts
    (note,) = found.warnings
    assert float(note.split("sags to ")[1].split()[0]) == approx(to, abs=1.5)
    assert all(end < 3.1 or start > 26.9 for start, end in found.idle)


@pytest.mark.parametrize("windows", [[(5, 12)], [(5, 12), (18, 24)], [(20, 21)]])
@pytest.mark.parametrize("to", [20, 60])
def test_windows_never_turn_a_part_of_the_cut_into_the_zero(windows, to):
    assert analyse_cuts(recorded(sagging(to)), windows).average.mean == approx([100], abs=0.7)
    within = recorded(sagging(to))
    within = as_signals(within.time_s[2200:12500], within.values[2200:12500])
    assert "no idle time" in analyse_cuts(within, windows).refusal.cause


def test_the_gaps_between_teeth_are_no_pauses_and_a_window_finds_the_quiet_time():
    cutting = force((4, 0), (4.2, 1), (25, 1), (25.2, 0))
    teeth = cutting * 4 * (TIME * 14 % 1 < 0.25)
    found = analyse_cuts(recorded(20 * teeth))
    assert len(found.cuts) == 1 and found.average.mean == approx([20], rel=0.02)
    ripple_alone = recorded(20 * (teeth - cutting))
    assert analyse_cuts(ripple_alone, [(10, 20)]).average.mean == approx([0], abs=0.4)


def test_a_slow_entry_and_an_undershoot_stay_out_of_the_zero():
    exit_and_entry = (12, 100), (13, 0), (13.4, -20), (14, 0), (14.8, 0), (15.5, 15), (17, 100)
    found = analyse_cuts(recorded(force((2, 0), (2.2, 100), *exit_and_entry, (26, 100), (26.3, 0))))
    assert [cut.means[0] for cut in found.cuts] == approx([100, 100], abs=0.4)
    assert all(13.9 < start < end < 14.9 for start, end in found.idle if 3 < start < 26)


@pytest.mark.parametrize("jump", [2, -9, 40])
def test_a_jump_in_mid_record_is_named(jump):
    signals, _ = Shaper(height=(9.0,), noise=0.5, seconds=40, rate=500).record()
    signals.values[signals.time_s > 19.8] += jump
    found = analyse_cuts(signals)
    assert found.doubts and (jump == -9 or "jumps" in found.doubts[0])


def test_channels_that_change_places_are_named_with_the_time():
    signals, _ = Shaper(noise=0.5, seconds=30, rate=500).record()
    signals.values[:, 0] += 200
    signals.values[signals.time_s > 14.9] = signals.values[signals.time_s > 14.9, ::-1]
    found = analyse_cuts(signals)
    assert float(found.doubts[0].split("jumps near ")[1].split()[0]) == approx(14.9, abs=0.05)
    assert found.average.mean == approx([-9, 3.5], abs=0.1)


def test_a_given_zero_is_used_but_doubted_where_the_recording_idles_elsewhere():
    signals = recorded(sagging(100))
    assert not analyse_cuts(signals, zero=[500.7]).doubts
    found = analyse_cuts(signals, zero=[480])
    assert found.average.mean == approx([120.7], abs=0.3) and "idles 21 %" in found.doubts[0]


def test_further_channels_are_averaged_over_the_same_steady_parts_at_their_own_rate():
    found = analyse_cuts(recorded(sagging(40)))
    reference = as_signals(TIME[::5], (7 - 0.3 * TIME - 3 * sagging(40))[::5])
    assert found.average_of(reference).mean == approx([-300], abs=0.01)


@pytest.mark.parametrize("kind", CLEAN)
def test_random_clean_recordings_are_right(kind):
    """benchmarks/cuts.py does this with thousands."""
    for seed in range(8):
        signals, truth = CLEAN[kind](np.random.default_rng(seed))
        average = analyse_cuts(signals).average
        assert (np.abs(average.mean - truth) < np.maximum(3 * average.uncertainty, 0.02)).all()


def test_a_load_that_swings_between_two_levels_and_never_rests_is_doubted():
    swings = np.where((TIME + 2) % 6 < 3, 100, 20) * (1 + 0.05 * NOISE[0])
    assert "which of its two levels" in analyse_cuts(as_signals(TIME, swings)).doubts[0]


def test_a_sag_in_an_excerpt_from_milling_is_not_silently_taken_for_a_cut():
    sag = force((13, 100), (13.5, 50), (16, 50), (16.5, 100))
    milled = analyse_cuts(as_signals(TIME, sag + 5 * np.sin(200 * TIME) + NOISE[0]))
    assert "which of its two levels" in milled.doubts[0]
    # With no teeth, it is a load on a bridge that has an offset.
    assert not analyse_cuts(as_signals(TIME, sag + NOISE[0])).doubts


def by_hand():
    """Six loads of uneven length, with no longer a rest at the ends than between them."""
    changes = [1.5, 4, 6.5, 8.2, 11, 13.9, 15.5, 17.5, 20, 23.3, 25.2, 28.4]
    return 100 * (np.searchsorted(changes, TIME) % 2) + NOISE[0]


def test_loads_put_on_by_hand_lie_within_the_recording():
    found = analyse_cuts(as_signals(TIME, 500 + by_hand()))
    assert found.average.mean == approx([100], abs=0.1) and not found.doubts


def test_a_scale_that_reads_nothing_under_those_loads_leaves_the_sign_in_doubt():
    assert "which of its two levels" in analyse_cuts(as_signals(TIME, by_hand() - 100)).doubts[0]


def test_the_channel_that_jumps_is_named():
    signals, _ = Shaper(noise=0.5, seconds=40, rate=500).record()
    signals.values[signals.time_s > 19.8, 1] += 40
    assert "most of all in 'b'" in analyse_cuts(signals).doubts[0]


def test_real_passes_that_are_played_back_at_random_are_right(shared_data):
    for seed in range(6):
        signals, truth = played_back(shared_data, np.random.default_rng(seed))
        assert analyse_cuts(signals).average.mean == approx(truth, abs=0.03)


@pytest.mark.parametrize("windows", [[], [(20, 28)]])
def test_a_faint_sag_under_the_ripple_of_an_excerpt_gives_no_force(windows):
    sag = force((13, 100), (13.5, 85), (16, 85), (16.5, 100))
    found = analyse_cuts(as_signals(TIME, 900 + sag + 60 * np.sin(200 * TIME) + NOISE[0]), windows)
    assert "no idle time" in found.refusal.cause


def test_the_level_that_the_windows_lie_on_is_never_the_zero():
    sag = force((13, 100), (13.5, 35), (16, 35), (16.5, 100))
    found = analyse_cuts(as_signals(TIME, sag + NOISE[0]), [(1, 12), (18, 28)])
    assert found.refusal or found.doubts


def test_a_window_needs_idle_time_on_one_side_only_even_with_a_knock_in_it():
    load = force((20, 100), (20.5, 0), (25, 0), (25.02, 80), (25.04, 0))
    found = analyse_cuts(recorded(load), [(15, 18)])
    assert found.average.mean == approx([100], abs=1)


@pytest.mark.parametrize(("level", "exit"), [((15, 26), 26.3), ((12, 18), 28)])
def test_ramps_that_last_longer_than_the_level(level, exit):
    load = force((2, 0), (level[0], 100), (level[1], 100), (exit, 0))
    found = analyse_cuts(as_signals(TIME, load + NOISE[0]))
    assert found.average.mean == approx([100], abs=0.5)


def test_a_lone_jump_among_a_few_pauses_is_named():
    signals, _ = Shaper(height=(9.0,), noise=0.1, seconds=14, rate=500).record()
    signals.values[signals.time_s > 6] += 0.9
    assert "The zero jumps by" in analyse_cuts(signals).doubts[0]


def test_a_bridge_that_is_roughly_nulled_shows_which_level_is_idle():
    cutting = (TIME - 1.5) % 3 < 1.2
    found = analyse_cuts(as_signals(TIME[:-250], (20 - 100 * cutting + NOISE[0])[:-250]))
    assert found.doubts  # It ends within a stroke.
    found = analyse_cuts(as_signals(TIME[:-900], (20 - 100 * cutting + NOISE[0])[:-900]))
    assert found.average.mean == approx([-100], abs=0.1) and not found.doubts


@pytest.mark.parametrize("with_window", [False, True])
def test_no_excerpt_of_a_real_record_is_silently_wrong(shared_data, with_window):
    for seed in range(15):
        signals, truth, windows = excerpt(shared_data, np.random.default_rng(seed), with_window)
        found = analyse_cuts(signals, windows)
        if not (found.refusal or found.doubts):
            assert found.average.mean == approx(truth, abs=0.03 * np.abs(truth).max())

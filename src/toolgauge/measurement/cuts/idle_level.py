"""Which of a recording's levels is the idle one.

A bridge has an offset and either sign, so each level is tried as the zero. The idle one is where
the recording rests before or after the work, where it is quietest, and where a nulled amplifier
reads nothing. One of these signs must speak for it and none against, or it is in doubt.
"""

from dataclasses import dataclass, replace

import numpy as np

from toolgauge.arrays import Flags, Floats, Integers
from toolgauge.measurement.cuts.levels import SIGNIFICANT, Levels
from toolgauge.measurement.cuts.loads import (
    FEWEST_SAMPLES,
    SHORTEST_PAUSE_S,
    Loads,
    find_loads,
    typical,
)
from toolgauge.measurement.cuts.ripple import ripple
from toolgauge.measurement.cuts.sums import Cells, Sums, robust_sigma, size
from toolgauge.measurement.cuts.zero_line import through
from toolgauge.measurement.recordings.quality import runs

ROUGHER = 1.5
"""A stretch is plainly rougher than another if its samples scatter so many times as much."""
NULLED = 0.1
"""A nulled amplifier idles within this share of a cut from zero. Where a recording starts and
ends on that level, two and a half times as much will do."""
RINGING_S = 0.5
"""A holder may ring for so long after an edge."""
REST = 1.15
"""An end of a recording may be a rest if it lasts so many usual pauses."""
BY_HAND = 0.05
"""Loads that are put on by hand, and their pauses, differ in length by more than this share."""
FEW = 6
"""Fewer cuts than this show no rhythm."""


@dataclass(frozen=True)
class Reading:
    """The loads that a recording has if one of its levels is taken as idle."""

    loads: Loads
    signs: tuple[float, ...]
    """Each sign is positive if it speaks for this level, and negative if against it."""
    likeness: float
    """Where the signs leave it open, the likelier level is longer, quieter and rubbed on."""
    rivalled: bool = False
    """About as much speaks for the level of its loads."""

    @property
    def sure(self) -> bool:
        return max(self.signs) > 0 and min(self.signs) >= 0 and not self.rivalled


def best_reading(
    sums: Sums, levels: Levels, nothing: Floats, rate_hz: float, cut_at: Integers
) -> Reading | None:
    """`nothing` is the file's own zero. `cut_at` has samples that the user says are cuts."""
    lengths = levels.last - levels.first
    untried, readings = np.ones(len(lengths), bool), []
    in_windows = _holding(cut_at, levels.at[levels.first], levels.at[levels.last])
    # The levels at the two ends are tried, and then the longest stretches of other levels.
    for end in (0, len(lengths) - 1, None, None, None):
        seed = int(np.argmax(lengths * untried)) if end is None else end
        if untried[seed]:
            stretches = levels.follow(seed) & (~in_windows | in_windows[seed])
            untried &= ~stretches
            if reading := _read(sums, levels, levels.places(stretches), nothing, rate_hz, cut_at):
                readings.append(reading)

    def merit(reading: Reading) -> tuple[float, ...]:
        hits, whole = reading.loads.cover(cut_at), reading.loads.whole(sums.count)
        last = float(whole.all()) if reading.sure else reading.likeness
        # The user's word that the windows are cuts counts a little more than one sign.
        return sum(reading.signs) + 1.1 * hits.sum() / max(1, len(hits)), bool(whole.any()), last

    if not readings:
        return None
    best = max(readings, key=merit)
    loaded = levels.at[best.loads.cover(levels.at)]
    rivals = [other for other in readings if other.loads.cover(loaded).sum() < len(loaded) / 2]
    near = [other for other in rivals if sum(other.signs) > max(0, sum(best.signs) - 1 / 2)]
    return replace(best, rivalled=bool(near))


def _read(
    sums: Sums, levels: Levels, idle: Flags, nothing: Floats, rate_hz: float, cut_at: Integers
) -> Reading | None:
    if idle.all():
        return None
    zero = through(levels.at[idle], levels.smooth[idle])
    first, last = runs(~idle)
    if (meant := _holding(cut_at, levels.at[first], levels.at[last - 1])).any():
        first, last = first[meant], last[meant]  # The user's windows show what a load is like.
    height, places = typical(size(levels.smooth - zero(levels.at)), first, last)
    if height < levels.least:
        return None
    loads = find_loads(sums, zero, height, places * levels.at[1], rate_hz)
    loads = find_loads(sums, zero, loads.height, loads.length, rate_hz)
    start, end = np.r_[0, loads.end], np.r_[loads.start, sums.count]
    pauses = end - start
    if not len(loads.start) or pauses.max() < FEWEST_SAMPLES:
        return None
    # A wandering zero makes loads too, but not many of one length.
    lengths = np.log(loads.end - loads.start)
    alike = len(lengths) >= 4 and robust_sigma(lengths) <= 0.1
    if not (levels.distinct or alike or _rests_flat(levels, loads)):
        return None
    whole = loads.whole(sums.count)
    rests = start[pauses > 0], end[pauses > 0]
    ratio, chance = _rougher(sums, loads[whole | ~whole.any()], *rests, rate_hz)
    rougher = [ratio * max(chance, factor) < 1 for factor in (ROUGHER, np.sqrt(ROUGHER))]
    # A short stretch may be rough only because it still rings.
    quiet = ratio > chance and loads.length > RINGING_S * rate_hz
    # One or two loads that take a level with teeth towards nothing may be sags in a cut.
    offset, longest = size(zero(np.zeros(1))[0] - nothing), pauses.argmax()
    left = size(sums.mean(loads.start, loads.end) - nothing).max()
    sags = ratio < chance and len(whole) < 3 and left < 0.75 * offset
    sags = sags and ripple(sums, start[longest], end[longest]) > 0
    nulled = offset < (2.5 if whole.all() else 1) * NULLED * loads.height
    signs = (
        _rests(pauses, loads),
        float(np.select([quiet, *rougher], [1, -1, -0.25], 0)),
        1.0 if nulled else -0.25 * sags,
    )
    lean = np.log(ratio) / np.log(chance)
    few = whole.all() and len(whole) < FEW  # Nobody starts and stops in the middle of a few cuts.
    rubs = (_bump(sums, start, end) - _bump(sums, loads.start, loads.end)) / loads.height
    return Reading(loads, signs, pauses.sum() / sums.count + lean * (abs(lean) > 0.6) + rubs + few)


def _holding(samples: Integers, start: Floats, end: Floats) -> Flags:
    """Flags the stretches that hold one of these samples."""
    return np.searchsorted(samples, end) > np.searchsorted(samples, start)


def _rests_flat(levels: Levels, loads: Loads) -> bool:
    """Slow ramps have no step that stands out, but they start and end on a plain level."""
    ends = levels.at < loads.start[0], levels.at > loads.end[-1]
    before, after = levels.smooth[ends[0]][:12], levels.smooth[ends[1]][-12:]  # Three windows.
    both = np.vstack([before, after])
    return len(both) == 24 and bool(size(np.ptp(both, axis=0)) < loads.height / 20)


def _bump(sums: Sums, start: Integers, end: Integers) -> float:
    """Returns how far the middle of these stretches usually lies from their two ends."""
    eighths = Cells.over(start, end, 8).values(sums)
    return float(size(np.median(eighths[:, 3:5] - eighths[:, [1, 6]], axis=0).mean(axis=0)))


def _rests(pauses: Integers, loads: Loads) -> float:
    """An end that is no longer than the pauses may as well be a cut that the file cuts off. And a
    few swings between two loaded ends may be those of a load that never lets go."""
    if len(pauses) > 2 and pauses[[0, -1]].max() <= np.median(pauses[1:-1]) / 8:
        return -0.25 * (len(pauses) <= FEW + 2)
    if len(pauses) == 2:
        return float(pauses.all())
    if len(pauses) > 3 and pauses[[0, -1]].min() > np.median(pauses) / 4:
        # A machine keeps time, and may have run before the recording. Work by hand does neither.
        uneven = [
            robust_sigma(np.log1p(times)) for times in (pauses[1:-1], loads.end - loads.start)
        ]
        if min(uneven) > BY_HAND:
            return 1.0
    return float(pauses[[0, -1]].max() > REST * np.quantile(pauses[1:-1], 0.85))


def _rougher(
    sums: Sums, loads: Loads, start: Integers, end: Integers, rate_hz: float
) -> tuple[float, float]:
    """Returns how many times rougher the loads are than the pauses, and what chance could give.
    Both are looked at equally long after their edge, so that ringing weighs the same in both."""
    shares = np.linspace(0.3, 0.8, 24)
    kinds = (start, end), (loads.start, loads.end)
    usual = min(np.median(last - first) for first, last in kinds)
    # In a milling pass a cell should hold a tooth, and not just the air between two.
    tooth = SHORTEST_PAUSE_S * rate_hz * (len(loads.start) < 3)
    cell = max(4, usual / 8, min(usual / 3, tooth))
    scatter, cells = [], np.inf
    for first, last in kinds:
        some = slice(None, None, 1 + len(first) // 50)
        at = first[some, None] + np.outer(np.minimum(last - first, usual)[some], shares)
        roughness = sums.roughness(at - cell / 2, at + cell / 2) + loads.height / 1000
        scatter.append(np.quantile(roughness, 0.25))
        cells = min(cells, at.size * min(32, cell), (last - first).sum() / 2)
    # While the loads still ring down, a slight shift of their edges changes the ratio.
    early, late = np.median(np.split(roughness, 2, axis=1), axis=(1, 2))
    chance = 1.02 + SIGNIFICANT / np.sqrt(cells + 1)
    return scatter[1] / scatter[0], max(chance, min(early / late, ROUGHER))

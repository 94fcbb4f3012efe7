"""The stretches in which a signal lies away from its zero line."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from toolgauge.arrays import Flags, Floats, Integers
from toolgauge.measurement.cuts.levels import BACK, SIGNIFICANT
from toolgauge.measurement.cuts.sums import CELLS, Sums, size
from toolgauge.measurement.recordings.quality import runs

SHORTEST_PAUSE_S = 0.1
"""A force that is gone for less time is between two teeth of a cutter, not between two cuts."""
FEWEST_SAMPLES = 10
WEAKEST = 0.4
"""A load below this share of the typical one is no cut."""

Line = Callable[[Floats], Floats]
"""It gives each channel's zero at any samples."""


@dataclass(frozen=True)
class Loads:
    """Each load lasts from `start` to `end`, the samples at which it passes half its height."""

    start: Integers
    end: Integers
    height: float
    length: float
    """The height and the length are those of the typical load."""

    def __getitem__(self, kept: Flags) -> "Loads":
        return replace(self, start=self.start[kept], end=self.end[kept])

    def whole(self, count: int) -> Flags:
        """Flags those that a recording of `count` samples does not cut off."""
        return (self.start > 0) & (self.end < count)

    def cover(self, samples: Floats | Integers) -> Flags:
        """Flags the samples that lie within a load."""
        return np.searchsorted(self.start, samples) > np.searchsorted(self.end, samples)


def typical(distance: Floats, first: Integers, end: Integers) -> tuple[float, float]:
    """Returns the height and the length of the typical one among these runs of places.

    The run with the greatest impulse sets the length. The height is the upper quartile of those
    that are about as long, so that neither one crash nor the rubbing between cuts decides it."""
    impulse, heights = _impulses(distance, first, end)
    lengths = impulse / heights
    whole = (first > 0) & (end < len(distance))
    # Whole runs tell more than those that the file cuts off, unless they are mere knocks.
    length = lengths[np.argmax(impulse * (whole | (lengths[whole].sum() < lengths.sum() / 100)))]
    alike = heights[np.abs(np.log(lengths / length)) < np.log(1.5)]
    return float(np.quantile(alike, 0.75, method="nearest")), float(length)


def find_loads(sums: Sums, zero: Line, height: float, length: float, rate_hz: float) -> Loads:
    """Finds the loads, given about how high and how long they are."""
    # The moving mean is as narrow as the noise allows, which must stay far below the threshold.
    noisy = ((SIGNIFICANT - 2 + np.sqrt(sums.values.shape[1])) / (BACK * height)) ** 2
    width = max(2, min(noisy, length / 3), min(length / CELLS, SHORTEST_PAUSE_S * rate_hz / 4))
    at = np.linspace(0, sums.count, 2 + int(sums.count / max(1, width / 4)))
    distance = size(sums.around(at, width) - zero(at))
    first, end = runs(distance > BACK * height)
    if not len(first):
        return Loads(first, end, height, length)
    first, end = _joined(
        first, end, len(at), max(SHORTEST_PAUSE_S * rate_hz - width, width / 2) / at[1]
    )
    height, places = typical(distance, first, end)
    impulse, heights = _impulses(distance, first, end)
    # What is far lower than the typical load is rubbing, and what is far shorter is a knock.
    long = (impulse / heights > places / 8) | (first == 0) | (end == len(at))
    kept = long & (heights > WEAKEST * height)
    start, stop = at[first[kept]], at[end[kept] - 1]
    reach, third = min(width, SHORTEST_PAUSE_S * rate_hz) / 2, (stop - start) / 3
    top = sums.mean(start + third / 2, stop - third / 2) - zero((start + stop) / 2)
    entry = _half_way(sums, zero, top, start - reach, start + third) * (start > 0)
    exit = np.where(stop < sums.count, _half_way(sums, zero, top, stop + reach, stop - third), stop)
    loads = Loads(entry.astype(int), exit.astype(int), height, places * at[1])
    return loads[loads.end - loads.start >= FEWEST_SAMPLES]


def _half_way(sums: Sums, zero: Line, top: Floats, outside: Floats, inside: Floats) -> Floats:
    """Returns where each load passes half its `top`. The area above that level is least there."""
    outside = outside.clip(0, sums.count)[:, None]
    half = zero(outside) + top[:, None] / 2
    at, reach = (outside + inside[:, None]) / 2, np.abs(outside - inside[:, None]) / 2
    for shrink in (1, 16, 256):
        trials = np.rint(at + reach / shrink * np.linspace(-1, 1, 33))
        trials = trials.clip(
            np.minimum(outside, inside[:, None]), np.maximum(outside, inside[:, None])
        )
        means = sums.mean(np.minimum(outside, trials), np.maximum(outside, trials))
        area = np.einsum("wtg,wg->wt", means - half, top) * np.abs(trials - outside)
        at = np.take_along_axis(trials, area.argmin(axis=1)[:, None], axis=1)
    return np.rint(at[:, 0])


def _impulses(distance: Floats, first: Integers, end: Integers) -> tuple[Floats, Floats]:
    """Returns the area of each run, and its mean height weighted by itself."""
    sums, squares = (np.r_[0, np.cumsum(distance**power)] for power in (1, 2))
    impulse = sums[end] - sums[first] + 1e-30
    return impulse, (squares[end] - squares[first]) / impulse + 1e-30


def _joined(
    first: Integers, end: Integers, count: int, shortest: float
) -> tuple[Integers, Integers]:
    """Joins runs across short gaps. A gap like those at either end is no idle time either."""
    gaps = first[1:] - end[:-1]
    tooth = min(shortest, 2 * gaps[gaps < shortest].max(initial=0))
    first, end = first[np.r_[True, gaps >= shortest]], end[np.r_[gaps >= shortest, True]]
    first[0] *= first[0] > tooth
    end[-1] = end[-1] if count - end[-1] > tooth else count
    return first, end

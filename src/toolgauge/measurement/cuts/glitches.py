"""Wild samples: a lost packet, an overflow, a blow. A few of them can outweigh every cut."""

from dataclasses import dataclass, replace

import numpy as np

from toolgauge.arrays import Flags, Floats, Integers
from toolgauge.measurement.cuts.loads import FEWEST_SAMPLES, SHORTEST_PAUSE_S
from toolgauge.measurement.cuts.sums import size
from toolgauge.measurement.recordings.strains import Signals

RARE = 0.05
"""The usual range of a signal holds all but this share of its samples at either end."""
WILD = 5
"""A wild sample lies outside that range by so many times its width."""
BRIEF_S = 0.2
"""What lasts longer is a load, unless it comes and goes from one sample to the next."""


@dataclass(frozen=True)
class Glitches:
    signals: Signals
    wild: Flags
    """It has a column for each channel."""
    bursts: list[Integers]
    """Each holds the rows of wild samples that follow closely on one another."""

    @classmethod
    def of(cls, signals: Signals) -> "Glitches":
        wild = _wild(signals.values)
        rows = np.unique(np.flatnonzero(wild) // wild.shape[1])
        apart = np.diff(signals.time_s[rows]) > SHORTEST_PAUSE_S
        bursts = np.split(rows, 1 + np.flatnonzero(apart)) if len(rows) else []
        # What keeps time is the work itself: short strokes, or the teeth of a slow cutter.
        intervals = np.diff([own[0] for own in bursts])
        if len(intervals) >= 4 and np.ptp(np.quantile(np.log(intervals), [0.1, 0.9])) < 0.15:
            bursts = []
        return cls(signals, wild, [own for own in bursts if _is_no_load(signals, own)])

    @property
    def may_be_cuts(self) -> bool:
        return any(len(rows) >= FEWEST_SAMPLES for rows in self.bursts)

    @property
    def last_s(self) -> float:
        """The longest lasts so long."""
        return max((float(np.ptp(self.signals.time_s[rows])) for rows in self.bursts), default=0)

    def too_few_for_cuts(self) -> "Glitches":
        """Keeps only those that have too few samples to be cuts."""
        return replace(self, bursts=[rows for rows in self.bursts if len(rows) < FEWEST_SAMPLES])

    def beside(self, windows: Integers) -> "Glitches":
        """What fills most of a window is the cut that the user means."""
        start, end = windows.T

        def fills_one(rows: Integers) -> bool:
            inside = np.minimum(end, rows[-1] + 1) - np.maximum(start, rows[0])
            return bool((inside > (end - start) / 2).any())

        return replace(self, bursts=[rows for rows in self.bursts if not fills_one(rows)])

    def within(self, windows: Integers) -> "Glitches":
        start, end = windows.T
        inside = [own for own in self.bursts if ((start <= own[-1]) & (own[0] < end)).any()]
        return replace(self, bursts=inside)

    def bridged(self) -> Signals:
        """Returns the signals with a straight line across each glitch."""
        if not self.bursts:
            return self.signals
        time, values, rows = self.signals.time_s, self.signals.values.copy(), np.hstack(self.bursts)
        for column, wild in zip(values.T, self.wild.T, strict=True):
            own = rows[wild[rows]]
            column[own] = np.interp(time[own], time[~wild], column[~wild])
        picked = self.signals.picked.copy()
        picked[rows] = values[rows]
        return replace(self.signals, values=values, picked=picked)

    def in_words(self) -> str:
        times = [f"{round(self.signals.time_s[rows[0]], 2):.10g}" for rows in self.bursts[:3]]
        more = f" and at {len(self.bursts) - 3} more places" * (len(self.bursts) > 3)
        return (
            f"Wild samples, far outside the range of the others, come at {', '.join(times)} s"
            f"{more}. They were left out of the means ({sum(map(len, self.bursts))} in all)."
        )


def _is_no_load(signals: Signals, rows: Integers) -> bool:
    first, last = rows[[0, -1]]
    if signals.time_s[last] - signals.time_s[first] < BRIEF_S or len(rows) < FEWEST_SAMPLES:
        return True
    before, after = signals.values.take([first - 1, last + 1], axis=0, mode="clip")
    height = np.median(size(signals.values[rows] - before))
    edges = size(signals.values[[first, last]] - [before, after])
    return bool(len(rows) > (last - first) / 2 and edges.min() > 0.9 * height)


def _wild(values: Floats) -> Flags:
    some = values[:: 1 + len(values) // 20_000]
    low, high = np.quantile(some, [RARE, 1 - RARE], axis=0, method="nearest")
    # A channel that feels little of the cut may still swing at its entry. So each is allowed the
    # widest range of all, in units of its own noise.
    noise = np.abs(np.diff(some.clip(low, high), axis=0)).mean(axis=0)
    alive = noise > 0
    width = np.max((high - low)[alive] / noise[alive], initial=0)
    margin = np.where(alive, WILD * width * noise, np.inf)
    limits = zip(values.T, low - margin, high + margin, strict=True)
    return np.column_stack([(own < lowest) | (own > highest) for own, lowest, highest in limits])

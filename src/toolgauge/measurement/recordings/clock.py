"""When the samples were taken."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from toolgauge.arrays import Floats
from toolgauge.measurement.recordings.series import Collector, Series

DUMMY_STEP_S = 1.0
"""What LabVIEW writes for data that carry no time."""
_CALENDAR_S = 1e8
"""A larger time is a date: seconds since 1904 or 1970."""
_FROM_1970_TO_2000_S = 946_684_800
_WRAPS_S = (86_400, 2**32 / 1e3, 2**32 / 1e6, 2**16 / 1e3)
"""A time of day starts again at midnight, and a count of milli- or microseconds when it is full."""


@dataclass(frozen=True)
class Clock:
    step_s: float | None = None
    """The step is None where the file does not tell it."""
    start_s: float = 0.0
    column: Series | None = None
    """It holds each sample's own time."""
    gaps: list[tuple[float, float]] = field(default_factory=list)
    in_order: bool = True
    warnings: list[str] = field(default_factory=list)
    date_s: float | None = None
    """The clock's zero in seconds since 2000. Channels are aligned by it."""
    uneven: bool = False
    """The rate changes, and `step_s` is the longest step."""

    @property
    def rate_hz(self) -> float | None:
        return float(f"{1 / self.step_s:.10g}") if self.step_s else None

    def times(self, series: Series, step_s: float) -> Floats:
        """Return the time of each entry of the series, or NaN where the time column lacks it."""
        count = len(series.values)
        if self.column is None:
            return self.start_s + step_s * (series.block * (np.arange(count) + 0.5) - 0.5)
        times = self.column.values[:count]
        if len(times) == count:
            return times
        return np.pad(times, (0, count - len(times)), constant_values=np.nan)

    def in_unit(self, seconds: float) -> "Clock":
        """Return the clock of a time column whose unit is really so many of its seconds."""
        column = self.column and replace(self.column, values=self.column.values * seconds)
        gaps = [(start * seconds, end * seconds) for start, end in self.gaps]
        step = (self.step_s or 0) * seconds
        return Clock(step, 0.0, column, gaps, self.in_order, _about_gaps(gaps))


@dataclass(frozen=True)
class Run:
    """Samples in a row for which one header states the time."""

    samples: int
    clock: Clock


def stated_clock(step_s: float | None, start_s: float = 0.0, date_s: float | None = None) -> Clock:
    """Return the clock that a header's time step stands for."""
    if step_s == DUMMY_STEP_S:
        warning = "The time step is exactly 1, LabVIEW's mark for none, so the rate is unknown."
        return Clock(warnings=[warning])
    if step_s is None or not 1e-12 < step_s < 1e9:
        return Clock()
    return Clock(step_s, start_s if abs(start_s) < _CALENDAR_S else 0.0, date_s=date_s)


def joined_clock(runs: Sequence[Run]) -> Clock:
    """Each run follows the one before it, unless its stated start shows a pause."""
    first, steps = runs[0].clock, [run.clock.step_s or 0.0 for run in runs]
    if len(runs) == 1 or not all(steps):
        return runs[-1].clock
    stated = [run.clock.start_s + (run.clock.date_s or 0) - (first.date_s or 0) for run in runs]
    starts, gaps = [first.start_s], []
    for i in range(1, len(runs)):
        end = starts[-1] + runs[i - 1].samples * steps[i - 1]
        # The computer's clock is read a little late, and runs at its own pace.
        pause = stated[i] - stated[i - 1] - runs[i - 1].samples * steps[i - 1]
        paused = pause > max(0.05, steps[i - 1])
        gaps += [(end - steps[i - 1], end + pause)] * paused
        starts.append(end + pause * paused)
    if not gaps and len(set(steps)) == 1:
        return first
    collector = Collector()
    for run, start, step in zip(runs, starts, steps, strict=True):
        for row in range(0, run.samples, 2**20):
            collector.add(start + step * np.arange(row, min(row + 2**20, run.samples)))
    warnings = _about_gaps(gaps)
    if uneven := len(set(steps)) > 1:
        rates = " and ".join(f"{1 / step:.5g}" for step in list(dict.fromkeys(steps))[:4])
        warnings.append(f"The rate changes within the file ({rates} S/s). The lowest is used.")
    return Clock(max(steps), 0.0, collector.finish(), gaps, True, warnings, first.date_s, uneven)


class Timeline:
    """Takes a time column piece by piece, and joins the writes whose time starts again."""

    def __init__(self, columns: int = 1, date_s: float | None = None) -> None:
        """`date_s` is the calendar time from which the column counts, if it does not hold dates."""
        self._date_s = date_s
        self._columns, self._collector = columns, Collector(columns)
        self._first = self._last = np.nan
        self._shift = self._longest = self._span = 0.0
        self._steps = self._repeats = self._restarts = self._backwards = self._strays = 0
        self._gaps: list[tuple[float, float]] = []
        self._pause = 0.0

    def pause(self, seconds: float) -> None:
        """Note the wait before the next piece, should its time start again."""
        self._pause = seconds

    def add(self, times: Floats) -> None:
        known = np.isfinite(times)
        if times.size and known.all():
            times = self._joined(times)
        elif known.any():
            times = times.copy()
            times[known] = self._joined(times[known])
        self._collector.add(times)

    def _joined(self, times: Floats) -> Floats:
        if np.isnan(self._first):
            self._first = self._last = times[0]
            if abs(times[0]) > _CALENDAR_S:
                self._shift, self._date_s = -times[0], float(times[0]) - _FROM_1970_TO_2000_S
            self._steps = self._repeats = -1  # The first sample ends no step.
        written = np.diff(times, prepend=self._last)
        self._repeats += int(np.count_nonzero(written == 0))
        if not self._longest and (forward := written[written > 0][:20_000]).size:
            # Rounded times advance unevenly, and a software clock jitters.
            usual, long = np.percentile(forward, [50, 99], method="lower")
            self._longest = min(1.5 * long, 2.5 * usual)
        if written.min() >= 0 and written.max() <= self._longest:  # Most pieces are regular.
            self._span += times[-1] - self._last
            self._steps, self._last, self._pause = self._steps + len(times), times[-1], 0.0
            return times + self._shift
        # A garbled time lies far from its two neighbours, which follow each other.
        across = written[:-1] + written[1:]
        stray = (np.abs(written[:-1]) > 5 * self._longest) & (across > 0)
        if (stray := np.r_[stray & (across <= 2 * self._longest), False]).any():
            self._strays += int(stray.sum())
            self._repeats -= int(np.count_nonzero(written == 0))
            sound = np.full(len(times), np.nan)
            sound[~stray] = self._joined(times[~stray])
            return sound
        steps = written.copy()
        at_start = np.abs(times - self._first) <= self._longest / 2
        for wrap in _WRAPS_S:
            steps[(written > -wrap) & (written < min(600, wrap / 100) - wrap) & ~at_start] += wrap
        regular = (steps >= 0) & (steps <= self._longest)
        self._span += steps[regular].sum()
        self._steps += int(regular.sum())

        again = (steps < 0) & at_start
        self._restarts += int(again.sum())
        self._backwards += int(((steps < 0) & ~again).sum())
        steps[again] = self._span / max(self._steps, 1)
        steps[0] += self._pause * again[0]
        shifts = self._shift + np.cumsum(steps - written)
        self._last, self._shift, self._pause = times[-1], shifts[-1], 0.0
        joined: Floats = times + shifts
        late = np.flatnonzero(steps > self._longest)[: max(0, 100_000 - len(self._gaps))]
        self._gaps += [(float(joined[i] - steps[i]), float(joined[i])) for i in late]
        return joined

    def finish(self) -> Clock:
        """Return the clock of the times that were added since this was last called."""
        column, self._collector = self._collector.finish(), Collector(self._columns)
        if not self._span:
            return Clock()
        warnings = []
        if self._restarts:
            warnings.append("The time starts again with each write; the writes were joined.")
        if self._strays:
            warnings.append(f"Rows whose time is garbled were left out: {self._strays}.")
        if self._backwards:
            warnings.append(f"The time runs backwards in {self._backwards} of the rows.")
        warnings += _about_gaps(self._gaps)
        step = float(self._span / self._steps)
        if self._repeats > self._steps / 20 and not self._backwards:
            step, column = _spread_out(column, self._longest) or (step, column)
        if step == DUMMY_STEP_S:
            warnings.append("The time advances by exactly 1, so it may only count the samples.")
        return Clock(step, 0.0, column, self._gaps, not self._backwards, warnings, self._date_s)


def _spread_out(column: Series, longest: float) -> tuple[float, Series] | None:
    """A coarse clock gives many samples one time. Spread them evenly from tick to tick, and
    return the step too."""
    times = column.values
    ticks = np.flatnonzero(np.diff(times) > 0) + 1
    lasts, counts = np.diff(times[ticks]), np.diff(ticks)
    if not (regular := lasts <= longest).any():
        return None
    step = lasts[regular].sum() / counts[regular].sum()
    rows, at = np.r_[0, ticks, len(times)], times[ticks]
    at = np.r_[at[0] - step * ticks[0], at, at[-1] + step * (len(times) - ticks[-1])]
    # The samples before a gap keep their pace, and do not stretch across it.
    before = np.flatnonzero(~regular) + 1
    last = rows[before + 1] - 1
    ends = np.minimum(at[before] + step * (last - rows[before]), at[before + 1] - step)
    rows, at = np.insert(rows, before + 1, last), np.insert(at, before + 1, ends)
    spread = np.interp(np.arange(len(times)), rows, at)
    return float(step / column.block), replace(column, values=spread + 0 * times)


def _about_gaps(gaps: list[tuple[float, float]]) -> list[str]:
    lost = sum(end - start for start, end in gaps)
    first = [f"the first at {start:.6g} s" for start, _ in gaps[:1]]
    return [f"The time has gaps: {len(gaps)}, of {lost:.4g} s in all, {text}." for text in first]

"""Bringing channels that arrive portion by portion, and not always together, to one time axis."""

from dataclasses import dataclass, field

import numpy as np

from toolgauge.arrays import Floats
from toolgauge.errors import InputError
from toolgauge.measurement.recordings.clock import Clock
from toolgauge.measurement.recordings.recording import Channel, Recording
from toolgauge.measurement.recordings.strains import (
    FEWEST_SAMPLES,
    UNSTRAINED_ROWS,
    Signals,
    channel_notes,
    gauge_channels,
    longest_step,
    other_bridge,
    strain_of,
)
from toolgauge.measurement.recordings.timing import clock_of, delays
from toolgauge.study.acquisition import Wiring

PATIENCE_S = 3
"""The other channels wait so long for one that lags, or for two of its writes if that is more."""


@dataclass
class _Queue:
    """One gauge's strains that have not been handed on."""

    place: str
    wiring: Wiring
    step_s: float
    delay_s: float
    has_column: bool
    """Whether the file's time column is believed. Otherwise the samples are counted."""
    unstrained: float
    last_s: float
    longest_write_s: float = 0.0
    time_s: Floats = field(default_factory=lambda: np.zeros(0))
    strains: Floats = field(default_factory=lambda: np.zeros(0))

    def add(self, recording: Recording, channel: Channel) -> None:
        series, column = channel.series, channel.clock.column
        if not (count := len(series.values)):
            return
        step = self.step_s * series.block
        times = self.last_s + step * np.arange(1, count + 1)
        if self.has_column and column and len(column.values) == count:
            stated = column.values + self.delay_s
            if np.isfinite(stated[0]) and (np.diff(stated) > 0).all():
                times = stated if stated[0] > self.last_s else stated - stated[0] + times[0]
        strains = strain_of(recording.file, channel, self.wiring, self.unstrained, series.values)
        self.time_s, self.strains = np.r_[self.time_s, times], np.r_[self.strains, strains]
        self.last_s, self.longest_write_s = times[-1], max(self.longest_write_s, count * step)

    def at(self, time_s: Floats) -> Floats:
        """Return the strains at these times, and drop those that later times will not need."""
        own, strains = self.time_s, self.strains
        needed = max(0, int(np.searchsorted(own, time_s[-1], "right")) - 1)
        self.time_s, self.strains = own[needed:], strains[needed:]
        if not len(own):
            return np.full(len(time_s), np.nan)
        near = (time_s > own[0] - self.step_s) & (time_s < own[-1] + self.step_s / 2)
        return np.where(near, np.interp(time_s, own, strains), np.nan)


@dataclass
class Queues:
    by_gauge: dict[str, _Queue]
    warnings: list[str]
    doubts: list[str]
    synthetic: bool
    of_the_file: list[str] = field(default_factory=list)
    """They are the reader's latest warnings, such as on lines that it has left out."""
    taken_s: float = -np.inf

    @classmethod
    def opened(
        cls,
        start: Recording,
        wiring: dict[str, Wiring],
        rate_hz: float | None,
        earlier: "Queues | None",
    ) -> "Queues | None":
        """Begin with a file's start, or return None while that has too few samples.

        What `earlier` queues have handed on of the same file is not handed on again."""
        if not any(_has_begun(channel) for channel in start.channels):
            return None
        channels, warnings = gauge_channels(start, wiring), list[str]()
        if lacking := [channel for channel in channels.values() if not _has_begun(channel)]:
            cause, remedy = "it has no values so far", "Check that the logger records it."
            raise InputError(cause, remedy, file=start.file, place=f"channel '{lacking[0].name}'")
        clocks = {
            name: Clock(1 / true_hz)
            if (true_hz := wiring[name].true_rate_hz)
            else clock_of(start.file, channel, rate_hz, warnings)
            for name, channel in channels.items()
        }
        queues, doubts, late = cls({}, warnings, [], start.synthetic), [], delays(clocks)
        for name, channel in channels.items():
            clock, values, delay = clocks[name], channel.series.values, late.get(name, 0.0)
            step, first = clock.step_s or 0.0, clock.times(channel.series, clock.step_s or 0.0)
            queues.by_gauge[name] = _Queue(
                channel.full_name,
                wiring[name],
                step,
                delay,
                has_column=clock is channel.clock,
                unstrained=float(np.median(values[np.isfinite(values)][:UNSTRAINED_ROWS])),
                last_s=float(np.nan_to_num(first[0])) + delay - step,
            )
            warnings += channel_notes(channel, wiring[name])
            doubts += other_bridge(channel, wiring[name])
        if absent := [repr(name) for name in wiring if name not in channels]:
            warnings.append(f"No channel is named after the gauge {', '.join(absent)}.")
        queues.warnings, queues.doubts = list(dict.fromkeys(warnings)), doubts
        queues.add(start)
        for queue in queues.by_gauge.values():
            queue.longest_write_s = 0.0  # The file's start may hold many writes.
        if earlier and earlier.gauges == queues.gauges:
            queues.taken_s = earlier.taken_s
        return queues

    @property
    def gauges(self) -> list[str]:
        return list(self.by_gauge)

    def add(self, portion: Recording) -> None:
        for queue in self.by_gauge.values():
            if channel := portion.find(queue.place):
                queue.add(portion, channel)
        self.of_the_file = portion.warnings

    def take(self) -> Signals | None:
        """Hand on the rows that all channels have reached, at the slowest one's times."""
        queues = list(self.by_gauge.values())
        newest = max(queue.last_s for queue in queues)
        patience = max(PATIENCE_S, 2 * max(queue.longest_write_s for queue in queues))
        alive = [queue for queue in queues if queue.last_s >= newest - patience]
        slowest, reached = max(alive, key=lambda q: q.step_s), min(q.last_s for q in alive)
        time, margin = slowest.time_s, slowest.step_s / 1000
        time = time[(time > self.taken_s + margin) & (time <= reached + margin)]
        if not len(time):
            return None
        values = np.array([queue.at(time) for queue in queues]).T
        steps, self.taken_s = np.diff(time, prepend=self.taken_s), time[-1]
        return Signals(
            self.gauges,
            time,
            values,
            low=values,
            high=values,
            picked=values,
            block=1,
            rate_hz=1 / slowest.step_s,
            clipped=np.zeros(len(time), bool),
            after_gap=np.isfinite(steps) & (steps > longest_step(slowest.step_s)),
            warnings=[*self.doubts, *self.of_the_file, *self.warnings],
            synthetic=self.synthetic,
            doubts=tuple(self.doubts),
        )


def _has_begun(channel: Channel) -> bool:
    return bool(channel.refusal) or channel.series.samples >= FEWEST_SAMPLES

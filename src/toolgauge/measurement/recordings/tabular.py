"""Recordings as plain tables: CSV, TXT, a workbook's sheets, and LVM files with no header."""

import math
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from toolgauge.arrays import Floats
from toolgauge.files.lines import as_text, first_lines, line_count
from toolgauge.measurement.recordings.clock import Clock, Timeline, stated_clock
from toolgauge.measurement.recordings.columns import Flaws
from toolgauge.measurement.recordings.header import Header
from toolgauge.measurement.recordings.layout import HEAD_LINES, Layout, find_layout
from toolgauge.measurement.recordings.names import is_time_column
from toolgauge.measurement.recordings.recording import Channel, Recording
from toolgauge.measurement.recordings.series import Collector
from toolgauge.measurement.recordings.time_units import advances_evenly, is_calendar, time_unit


def read_tabular(path: Path, pieces: Iterator[bytes], separator: str | None = None) -> Recording:
    first = next(pieces, b"")
    if (layout := layout_of(path, first, separator)) is None:
        return Recording(path, [], synthetic=b"synthetic" in first[:10_000].lower())
    reader = TableReader(layout, first)
    for piece in pieces:
        reader.feed(piece)
    return reader.take()


def layout_of(path: Path, first: bytes, separator: str | None = None) -> Layout | None:
    head = as_text(first_lines(first, HEAD_LINES)).rstrip("\0")
    return find_layout(path, head.split("\n"), separator)


class TableReader:
    """It is given a table in pieces of whole lines, of which the first holds the header."""

    def __init__(self, layout: Layout, first: bytes) -> None:
        head = first_lines(first, layout.header_lines)
        self._layout, self._flaws, self._line = layout, Flaws(), layout.header_lines + 1
        self._synthetic = b"synthetic" in head.lower()
        opening, places = self._parsed(first[len(head) :]), layout.columns.places
        self._warnings = list(layout.warnings)
        self._seconds = _time_columns(layout, opening, self._warnings)
        self._origin = {
            place: float(np.sum(values[np.isfinite(values)][:1]))
            for place, values in zip(places, opening, strict=True)
            if place in layout.columns.stamps
        }
        self._timelines = {
            place: Timeline(len(places), self._origin.get(place)) for place in self._seconds
        }
        self._collectors = self._empty_collectors()
        self._add(opening)

    def feed(self, data: bytes) -> None:
        self._add(self._parsed(data))

    def take(self) -> Recording:
        """Return the rows that have been fed since this was last called."""
        header, flaws = self._layout.header, self._flaws
        clocks = {place: timeline.finish() for place, timeline in self._timelines.items()}
        channels = []
        for place, collector in self._collectors.items():
            time = _time_of(place, clocks, header)
            stated = stated_clock(header.own_step_s(place) or header.step_s)
            clock = stated if time is None else clocks[time]
            needed = [place, *(clocks if time is None else [time])]
            refusal = next(filter(None, map(flaws.refusals.get, needed)), None)
            name, unit = header.name(place), header.unit(place)
            channels.append(Channel(name, unit, collector.finish, clock, refusal=refusal))
        self._collectors = self._empty_collectors()
        warnings = [*flaws.warnings, *self._warnings]
        return Recording(self._layout.columns.file, channels, warnings, self._synthetic)

    def _empty_collectors(self) -> dict[int, Collector]:
        places = self._layout.columns.places
        return {place: Collector(len(places)) for place in places if place not in self._seconds}

    def _parsed(self, data: bytes) -> list[Floats]:
        layout, line = self._layout, self._line
        self._line += line_count(data)
        return layout.columns.parse(layout.dialect.rewrite(data), line, self._flaws)

    def _add(self, parsed: list[Floats]) -> None:
        columns = self._layout.columns
        for place, values in zip(columns.places, parsed, strict=True):
            if place in self._collectors:
                self._collectors[place].add(values)
            elif place in columns.stamps:
                self._timelines[place].add(values - self._origin[place])
            else:
                self._timelines[place].add(values * self._seconds[place])


def _time_columns(layout: Layout, parsed: list[Floats], warnings: list[str]) -> dict[int, float]:
    """Return, by column, the seconds in one of its units."""
    header, numbers, stamps = layout.header, layout.columns.numbers, layout.columns.stamps
    times = [i for i in numbers if is_time_column(header.name(i), header.unit(i))]
    if len(numbers) == 1 and not stamps:
        times = []
    elif not (times or stamps):
        # The samples' numbers may come first.
        at = int(len(numbers) > 2 and bool((np.diff(parsed[0]) == 1).all()))
        if advances_evenly(parsed[at]) and _may_be_time(header, numbers[at], parsed[at]):
            times = [numbers[at]]
            name = header.name(numbers[at])
            warnings.append(f"No column is named as the time, so '{name}' was taken.")
    seconds = dict.fromkeys(stamps, 1.0)
    for i in times:
        seconds[i], guessed = time_unit(header.name(i), header.unit(i), parsed[numbers.index(i)])
        warnings += guessed
    return seconds


def _may_be_time(header: Header, column: int, values: Floats) -> bool:
    """Any name will do for dates or a unit of time. Otherwise it must say nothing."""
    if re.fullmatch(r"(?:col|column|spalte|var) ?\d+", header.name(column).casefold()):
        return True
    return is_time_column("time", header.unit(column) or "none") or is_calendar(values)


def _time_of(column: int, clocks: dict[int, Clock], header: Header) -> int | None:
    """Take the nearest time column to the left, or else the first. One that contradicts the
    column's own stated step belongs to other channels."""
    own = header.own_step_s(column)
    fitting = {
        place: clock
        for place, clock in clocks.items()
        if clock.step_s and math.isclose(clock.step_s, own or clock.step_s, rel_tol=0.05)
    }
    fitting = {place: clock for place, clock in fitting.items() if clock.in_order} or fitting
    left = [place for place in fitting if place < column]
    return max(left) if left else min(fitting, default=None)

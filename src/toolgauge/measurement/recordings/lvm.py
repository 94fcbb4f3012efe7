"""LabVIEW measurement files: a file header, then segments that may each have a header."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from toolgauge.errors import InputError
from toolgauge.files.lines import as_text, first_lines, line_starts
from toolgauge.files.numbers import decimal_mark, parse_number
from toolgauge.files.units import second_factor
from toolgauge.measurement.recordings.cells import kind, stamp_seconds
from toolgauge.measurement.recordings.clock import (
    DUMMY_STEP_S,
    Clock,
    Timeline,
    stated_clock,
)
from toolgauge.measurement.recordings.columns import Columns, Flaws
from toolgauge.measurement.recordings.layout import LIMIT_COLUMNS
from toolgauge.measurement.recordings.names import heading_parts, is_time_column
from toolgauge.measurement.recordings.recording import Channel, Recording
from toolgauge.measurement.recordings.series import Collector

_HEADER_LINE = re.compile(rb'"?(?:\*\*\*|(?!nan\b|inf\b)[a-z])[^\n]*\n?', re.IGNORECASE)
_END = "***end_of_header***"
_ESCAPED = re.compile(r"\\(2C|09|0A|0D|5C|3B)", re.IGNORECASE)


def is_lvm(data: bytes) -> bool:
    start = data[:100_000].lower()
    return _END.encode() in start or start.lstrip(b'" \r\n').startswith(b"labview measurement")


def read_lvm(path: Path, pieces: Iterator[bytes]) -> Recording:
    reader = LvmReader(path, next(pieces, b""))
    for piece in pieces:
        reader.feed(piece)
    return reader.take()


class LvmReader:
    """It is given a file in pieces of whole lines."""

    def __init__(self, path: Path, start: bytes) -> None:
        self.file, self.line, self.synthetic = path, 1, False
        head = as_text(first_lines(start, 100))
        found = re.search(r"(?im)^\"?(?:Separator|Writer_Version|Channels)\"?([\t,;])", head)
        self.separator = found[1] if found else "\t"
        self.fields: dict[str, list[str]] = {}
        """The latest header rows, by their lower-case key. Cell 0 is the key."""
        self.first: dict[str, list[str]] = {}
        """Those of the first segment."""
        self.columns: Columns | None = None
        self.flaws = Flaws()
        self.collectors: dict[int, Collector] = {}
        self.timelines: dict[int, Timeline] = {}
        self.special = self.new_segment = False
        self.rows, self.began = 0, (0.0, 0.0)
        """Of the current segment: its rows so far, and its start by X0 and by the clock."""
        self.pauses: list[tuple[int, float]] = []
        self.total = 0
        self.feed(start)

    def feed(self, piece: bytes) -> None:
        """Headers and runs of data rows take turns."""
        starts, done = line_starts(piece), 0
        # Most lines are rows of numbers, which their first characters show quickly.
        firsts = np.frombuffer(piece, np.uint8)[starts[starts < len(piece)]]
        for i in np.flatnonzero((firsts > ord(";")) | (firsts == ord("*")) | (firsts == ord('"'))):
            if found := _HEADER_LINE.match(piece, starts[i]):
                self.data(piece[starts[done] : starts[i]], self.line + done)
                self.header(as_text(found[0]).rstrip("\n"), self.line + int(i))
                done = int(i) + 1
        if done < len(starts):
            self.data(piece[starts[done] :], self.line + done)
        self.line += len(starts) - 1

    def header(self, text: str, line: int) -> None:
        cells = [cell.strip(' "\0') for cell in text.split(self.separator)]
        if "\\" in text:
            cells = [_ESCAPED.sub(lambda code: chr(int(code[1], 16)), cell) for cell in cells]
        key = cells[0].casefold()
        self.synthetic |= "synthetic" in text.casefold()
        if key in ("***start_special***", "***end_special***"):
            self.special = "start" in key
        elif key.startswith(_END):
            self.new_segment, self.fields["x_value"] = True, []
        elif self.new_segment and not self.special and _is_names(cells, self.fields):
            self.fields["x_value"] = cells
        elif not self.special:
            if self.columns and not self.new_segment and _looks_like_data(cells):
                self.columns.row(cells, line, self.flaws)
                self.flaws.left_out.append((line, text[:40]))
            self.fields[key] = cells

    def data(self, data: bytes, line: int) -> None:
        if self.new_segment and "channels" in self.fields and not self.fields["x_value"]:
            # With no X column, the row of names may start with an empty cell.
            names = as_text(first := first_lines(data, 1)).rstrip("\n")
            if not self.special and "text" in map(kind, names.split(self.separator)[1:2]):
                self.header(names, line)
                data, line = data[len(first) :], line + 1
        # An empty row stands before each header.
        end = data[-10_000:]
        filled = len(data) - len(end) + len(end.rstrip(f"\r\n {self.separator}".encode()))
        data = data[: data.find(b"\n", filled) + 1 or None]
        if self.special or not filled:
            return
        if self.columns is None and not (self.new_segment and "channels" in self.fields):
            return  # A description of several lines.
        if self.columns is None:
            self.columns = self._columns(as_text(first_lines(data, 200)), line)
        elif self.new_segment:
            self._check_same_channels(line)
        parsed = self.columns.parse(data, line, self.flaws)
        if self.new_segment:
            self._start_segment()
        self.rows, self.total = self.rows + len(parsed[0]), self.total + len(parsed[0])
        for place, values in zip(self.columns.numbers, parsed, strict=True):
            if place in self.collectors:
                self.collectors[place].add(values)
            if place in self.timelines:
                self.timelines[place].add(values * self._seconds(place))

    def _columns(self, text: str, line: int) -> Columns:
        self.first, path = dict(self.fields), self.file
        count = self._cell("channels", 1)
        if not (count.isdecimal() and 0 < int(count) <= LIMIT_COLUMNS):
            cause = f"its header gives '{count}' channels, not 1 to {LIMIT_COLUMNS}"
            raise InputError(cause, "Correct the row 'Channels'.", file=path)
        paired = self._cell("x_columns", 1).casefold() == "multi"
        width = 2 * int(count) if paired else 1 + int(count)
        values = range(1, width, 2 if paired else 1)
        cells = [row.split(self.separator)[:width] for row in text.split("\n")]
        filled = {i for row in cells for i, cell in enumerate(row) if cell.strip(' "')}
        times = sorted(filled - set(values))
        self.collectors = {i: Collector(width) for i in values}
        named = [i for i in values if is_time_column(*self._name_and_unit(i))]
        self.timelines = {i: Timeline(width) for i in [*times, *named[:1]]}
        # Excel saves the numbers in its own way, and leaves the header's word for it as it was.
        sample = [*self.first.get("delta_x", []), *(cell for row in cells for cell in row)]
        mark = decimal_mark(sample, self.separator) or self._cell("decimal_separator", 1) or None
        if self.separator == "," and len(cells[0]) == width:
            first_row = text.split("\n", 1)[0].split(",")
            if len(first_row) > width + 1 and all(re.match(r"-?\d", c) for c in first_row[width:]):
                cause = "commas stand both between the cells and within the numbers"
                raise InputError(cause, "Save it with tabs.", file=path, place=f"line {line}")
        return Columns(path, self.separator, mark, sorted([*times, *values]), [], None)

    def _check_same_channels(self, line: int) -> None:
        for key in ("channels", "x_value", "y_unit_label", "delta_x"):
            now, first = (list(filter(None, row.get(key, []))) for row in (self.fields, self.first))
            if now and now != first and not (key == "delta_x" and 0 in self.timelines):
                raise InputError(
                    f"a segment has other channels, units or rates than the first ('{now[0]}')",
                    "Split the file there.",
                    file=self.file,
                    place=f"line {line}",
                )

    def _start_segment(self) -> None:
        """The header's X0, or else its time of day, shows whether the recording was paused."""
        began = (self._number("x0", 1, self.fields) or 0.0, 0.0)
        with suppress(ValueError, LookupError):
            date, time = self.fields.get("date", ["", ""])[1], self.fields["time"][1]
            began = (began[0], stamp_seconds(f"{date} {time}".strip()))
        step = self._number("delta_x", 1, self.first) or DUMMY_STEP_S
        if self.rows and step != DUMMY_STEP_S:
            by_x0, by_clock = np.subtract(began, self.began)
            lasted = self.rows * step
            pause = (by_x0 or by_clock) - lasted
            # Delta_X is rounded, and the computer's clock is read a little late.
            if pause > lasted * 1e-6 / step + (step / 2 if by_x0 else 0.05):
                self.pauses.append((self.total, pause))
                for timeline in self.timelines.values():
                    timeline.pause(pause)
        self.began, self.rows, self.new_segment = began, 0, False

    def take(self) -> Recording:
        """Return the rows that have been fed since this was last called."""
        for place in self.timelines.keys() & self.flaws.refusals.keys():
            raise self.flaws.refusals[place]
        recording = Recording(self.file, [], self.flaws.warnings, self.synthetic)
        if self.special:
            recording.warnings.append(
                "A block that starts with ***Start_Special*** has no end, so the rows below it "
                "were left out."
            )
        clocks = {place: timeline.finish() for place, timeline in self.timelines.items()}
        for place, collector in self.collectors.items():
            name, unit = self._name_and_unit(place)
            clock = self._clock(place, {p: c for p, c in clocks.items() if c.step_s})
            clock, refusal = (
                replace(clock, date_s=clock.date_s or self._date(place)),
                self.flaws.refusals.get(place),
            )
            channel = Channel(name, unit, collector.finish, clock, refusal=refusal)
            recording.channels.append(channel)
        self.collectors = {place: Collector(len(self.collectors)) for place in self.collectors}
        self.pauses, self.total = [], 0
        return recording

    def _date(self, place: int) -> float | None:
        """Return when a waveform's time axis starts, unless X0 already tells the channels apart."""
        starts = {self._number("x0", i, self.first) for i in self.collectors}
        if len(starts) == 1 and self._number("delta_x", place, self.first) != DUMMY_STEP_S:
            with suppress(ValueError):
                return stamp_seconds(f"{self._cell('date', place)} {self._cell('time', place)}")
        return None

    def _clock(self, place: int, clocks: dict[int, Clock]) -> Clock:
        steps = {i: self._number("delta_x", i, self.first) for i in self.collectors}
        step, factor = steps[place], self._seconds(0)
        x_column = place - 1 if place - 1 not in self.collectors else 0
        named = [clock for i, clock in clocks.items() if i in self.collectors]
        if self._cell("x_dimension", place).casefold() == "frequency":
            return Clock()
        if step in (None, DUMMY_STEP_S) and named:
            return named[0]
        if x_column in clocks:
            # A single X column holds for the quickest channels alone.
            quickest = min(filter(None, steps.values()), default=None)
            if x_column or step in (None, DUMMY_STEP_S, quickest):
                return clocks[x_column]
        start = self._number("x0", place, self.first) or 0.0
        clock = stated_clock(step and step * factor, start * factor)
        if step and step < 0.01 and re.fullmatch(r"0[.,]\d{5}[1-9]", self._cell("delta_x", place)):
            warning = f"Delta_X is rounded to {step:f}, so times may be off by {5e-7 / step:.2%}."
            clock = replace(clock, warnings=[warning])
        return self._with_pauses(clock) if self.pauses and clock.step_s else clock

    def _with_pauses(self, clock: Clock) -> Clock:
        timeline, waited = Timeline(len(self.collectors) + 1), clock.start_s
        starts = [0, *(row for row, _ in self.pauses), self.total]
        for i, pause in enumerate([0.0, *(seconds for _, seconds in self.pauses)]):
            waited += pause
            for row in range(starts[i], starts[i + 1], 2**20):
                rows = np.arange(row, min(row + 2**20, starts[i + 1]))
                timeline.add(waited + rows * (clock.step_s or 0.0))
        return timeline.finish()

    def _name_and_unit(self, place: int) -> tuple[str, str]:
        heading = self._cell("x_value", place) or f"column {place + 1}"
        name, unit = heading_parts(heading)
        if label := self._cell("y_unit_label", place):
            return heading, label
        return name, unit

    def _seconds(self, place: int) -> float:
        unit = self._cell("x_unit_label", place + 1)
        return (
            second_factor(self._name_and_unit(place)[1] if place in self.collectors else unit) or 1
        )

    def _cell(self, key: str, place: int) -> str:
        return "".join(self.first.get(key, [])[place : place + 1])

    def _number(self, key: str, place: int, fields: dict[str, list[str]]) -> float | None:
        cell = "".join(fields.get(key, [])[place : place + 1])
        with suppress(ValueError):
            return parse_number(cell, "," if "," in cell else ".")
        return None


def _is_names(cells: list[str], fields: dict[str, list[str]]) -> bool:
    """The row after a segment's header. The file's header is followed by another header."""
    return cells[0].casefold() == "x_value" or (not cells[0] and "channels" in fields)


def _looks_like_data(cells: list[str]) -> bool:
    """A row of numbers that starts with a stray word must not pass for a header."""
    keys = ("channels", "test_", "notes", "uut_", "writer_", "reader_", "samples")
    numbers = [cell for cell in cells[1:] if re.fullmatch(r"-?\d+[.,]\d+(E[-+]\d+)?", cell)]
    return bool(numbers) and not cells[0].casefold().startswith((*keys, "x0", "delta_x"))

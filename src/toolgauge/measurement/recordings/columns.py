"""Turning a text recording's lines into rows of numbers, once its layout is known.

`Columns.parse` takes any run of whole lines, so a file can be read while it grows.
"""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from toolgauge.arrays import Floats
from toolgauge.errors import InputError
from toolgauge.files.lines import as_text
from toolgauge.files.numbers import parse_number
from toolgauge.files.odd_rows import is_statistic
from toolgauge.files.rows import is_comment, refuse_stray_cells, split, uncommented
from toolgauge.measurement.recordings.cells import (
    NO_VALUE,
    has_no_value,
    is_setting,
    kind,
    stamp_seconds,
)
from toolgauge.measurement.recordings.quick_parsing import odd_lines, plain_columns

_PREFIXES = {"n": 1e-9, "u": 1e-6, "µ": 1e-6, "m": 1e-3, "k": 1e3}
_PREFIXED = re.compile(r"(-?[1-9]\d{0,2}(?:[.,]\d+)?)([nuµmk])")
"""A LabVIEW graph exports its numbers as it shows them, such as 942.683m."""


@dataclass
class Flaws:
    """What parsing has met so far."""

    refusals: dict[int, InputError] = field(default_factory=dict)
    """The first unreadable cell of each column. It matters only if that column is wanted."""
    left_out: list[tuple[int, str]] = field(default_factory=list)
    """The number and the text of each line among the data that is no sample."""
    cut_off: bool = False
    prefixed: str = ""
    """The first number that ends in an SI prefix."""

    @property
    def warnings(self) -> list[str]:
        found = []
        if self.cut_off:
            found.append(
                "The file was cut off while it was written. What is sound was read, up to its "
                "last whole line."
            )
        if self.prefixed:
            found.append(f"The letter in cells such as '{self.prefixed}' was read as an SI prefix.")
        if self.left_out:
            line, text = self.left_out[0]
            found.append(
                f"Lines among the data that are no samples were left out: {len(self.left_out)}. "
                f"The first is line {line}, '{text}'."
            )
        return found


@dataclass(frozen=True)
class Columns:
    """How the rows of one file are written."""

    file: Path
    separator: str
    mark: str | None
    numbers: list[int]
    stamps: list[int]
    width: int | None
    """A filled cell beyond it is an error. It is None where a comment may follow."""
    header: frozenset[str] = frozenset()
    """The lines above the data, which may be repeated further down."""

    @property
    def places(self) -> list[int]:
        return [*self.numbers, *self.stamps]

    def parse(self, data: bytes, first_line: int, flaws: Flaws) -> list[Floats]:
        """Return a column for each of `places`, with a value for each line that is a sample."""
        data = self._without_cut_line(data, flaws)
        if columns := self._plain(data):
            return columns
        has_text = len(self.places) <= max(self.places) or self.width is None
        odd, starts = odd_lines(data, self.separator, has_text)
        runs = zip(starts[np.r_[0, odd + 1]], starts[np.r_[odd, -1]], strict=True)
        columns = self._plain(b"".join(memoryview(data)[start:end] for start, end in runs))
        if not columns or len(columns[0]) + len(odd) != len(starts) - 1:
            return list(self._cell_by_cell(data, first_line, flaws).T)
        others = [
            self._cell_by_cell(data[starts[i] : starts[i + 1]], first_line + i, flaws)
            for i in odd.tolist()
        ]
        places = np.repeat(odd - np.arange(len(odd)), [len(other) for other in others])
        if not len(places):
            return columns
        pairs = zip(columns, np.concatenate(others).T, strict=True)
        return [np.insert(column, places, values) for column, values in pairs]

    def _plain(self, data: bytes) -> list[Floats] | None:
        if not self.mark or self.mark == self.separator:
            return None
        return plain_columns(data, self.separator, self.mark, self.numbers, self.stamps, self.width)

    def _cell_by_cell(self, data: bytes, first_line: int, flaws: Flaws) -> Floats:
        rows = []
        for number, line in enumerate(as_text(data).split("\n"), first_line):
            cells = split(line, self.separator)
            if not any(cells) or line in self.header:
                continue
            if is_comment(line):
                if self._is_sample(split(uncommented(line), self.separator)):
                    flaws.left_out.append((number, line[:40]))
            elif self._is_message(cells):
                flaws.left_out.append((number, line[:40]))
            else:
                rows.append(self.row(cells, number, flaws))
        return np.array(rows).reshape(-1, len(self.places))

    def row(self, cells: list[str], line: int, flaws: Flaws) -> list[float]:
        if self.width is not None and any(cells[self.width :]):
            refuse_stray_cells(self.file, line, cells, [True] * self.width, self.separator)
        values = []
        for column in self.places:
            cell = cells[column] if column < len(cells) else ""
            try:
                if has_no_value(cell):
                    values.append(np.nan)
                elif column in self.stamps:
                    values.append(stamp_seconds(cell))
                elif prefixed := _PREFIXED.fullmatch(cell):
                    flaws.prefixed = flaws.prefixed or cell
                    values.append(float(prefixed[1].replace(",", ".")) * _PREFIXES[prefixed[2]])
                else:
                    values.append(parse_number(cell[:100], self.mark))
            except ValueError as reason:
                place = f"line {line}, column {column + 1}"
                remedy = "Write numbers like 1234.5, or remove the row."
                error = InputError(str(reason), remedy, file=self.file, place=place)
                flaws.refusals.setdefault(column, error)
                values.append(np.nan)
        return values

    def _is_sample(self, cells: list[str]) -> bool:
        return all(kind("".join(cells[i : i + 1])) != "text" for i in self.places) and any(cells)

    def _is_message(self, cells: list[str]) -> bool:
        """A logger prints 'Tare done', and DynoWare 'Cycle No: 2'. Other names for the columns
        are no message, since they may stand in another order."""
        if not re.match(r"\W*[^\W\d]", cells[0]) or kind(cells[0]) != "text":
            return False
        if 0 in self.places and (cells[0].endswith(":") or is_statistic(cells[0])):
            return True
        if is_setting(cells):
            return True
        is_names = self.separator != " " and sum(map(bool, cells)) >= max(2, len(self.places))
        return not is_names and all(kind(cell) in ("text", "none") for cell in cells)

    def _without_cut_line(self, data: bytes, flaws: Flaws) -> bytes:
        if data.endswith(b"\n"):
            return data
        *before, last = map(as_text, data.rsplit(b"\n", 21)[-21:])
        if last.endswith("\0") or self._is_cut_short(last, before):
            flaws.cut_off = True
            return data[: data.rfind(b"\n") + 1]
        return data + b"\n"

    def _is_cut_short(self, last: str, before: list[str]) -> bool:
        """Whether a last line that has no line end lacks cells or digits. 4.7E-5, cut to 4.7,
        would pass for a number."""
        cells = split(last, self.separator)
        rows = [split(line, self.separator) for line in before]
        rows = [row for row in rows if "number" in map(kind, row) and kind(row[0]) != "text"]
        if not rows or is_comment(last) or not any(cells):
            return False
        if len(cells) < min(map(len, rows)):
            return True
        column = len(cells) - 1
        above = [row[column] for row in rows if column < len(row)]
        if not above or any(kind(cell) != "number" for cell in above):
            return False
        if kind(cells[-1]) != "number":
            return cells[-1].casefold() not in NO_VALUE - {"", "-"}
        forms = {_form(cell) for cell in above}
        if len(above) >= 5 and len(forms) == 1 and _form(cells[-1]) < min(forms):
            return True
        if "e" in cells[-1].casefold() or not max(forms)[0]:
            return False
        with suppress(ValueError):
            *others, value = (abs(parse_number(c, self.mark or ".")) for c in [*above, cells[-1]])
            return value > 100 * max(others)
        return False


def _form(number: str) -> tuple[bool, int, int]:
    """Return whether it has an exponent, and the digits of that and of the fraction."""
    mantissa, marked, exponent = number.casefold().replace(",", ".").partition("e")
    return bool(marked), len(exponent.lstrip("+-")), len(mantissa.partition(".")[2])

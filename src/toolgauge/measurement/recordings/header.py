"""What the lines above a table's data say: names, units and time steps."""

import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from toolgauge.files.headings import merged_units, units_in_row
from toolgauge.files.numbers import parse_number
from toolgauge.files.rows import SEPARATORS, rows_of_names, split
from toolgauge.files.units import second_factor
from toolgauge.measurement.recordings.cells import Kind, is_setting, kind
from toolgauge.measurement.recordings.names import heading_parts, is_time_column

_STATED = re.compile(
    r"\W*(?:(?P<step>delta[ _]?[tx]|dt|wf_increment|sampl\w+[ _](?:interval|period))"
    r"|(?:sampl\w+|scan)[ _]?(?:rate|frequency)|rate|fs|abtastrate|messrate)(?:_hz|_s)?"
    r"\s*(?:[\[(](?P<before>[^\])]+)[\])])?[\s:=;,|\"]+(?P<value>\d+(?:[.,]\d+)?(?:e[-+]?\d+)?)"
    r"(?![.,]?\d| \d)[\s;,|\"]*(?P<after>[a-zµ][a-z/]*)?",
    re.IGNORECASE,
)
_HERTZ = {"hz": 1, "s/s": 1, "sps": 1, "khz": 1000, "ks/s": 1000}


@dataclass(frozen=True)
class Header:
    names: list[str] = field(default_factory=list)
    """The list is empty for a file with no row of names."""
    units: list[str] = field(default_factory=list)
    step_s: float | None = None
    own_steps_s: list[float | None] = field(default_factory=list)
    """catman states a time step for each column."""

    def name(self, column: int) -> str:
        return "".join(self.names[column : column + 1]) or f"column {column + 1}"

    def own_step_s(self, column: int) -> float | None:
        return next(iter(self.own_steps_s[column : column + 1]), None)

    def unit(self, column: int) -> str:
        return "".join(self.units[column : column + 1])


def read_header(path: Path, lines: list[str], separator: str, kinds: list[Kind]) -> Header:
    headings, in_row = _headings_and_units(lines, separator, kinds)
    parts = [heading_parts(heading) for heading in headings]
    units = merged_units([unit for _, unit in parts], in_row, path, "the header")
    stated = [line for line in lines if states_time_step(line)]
    by_column = ([time_step(cell) for cell in split(line, separator)] for line in stated)
    return Header(
        [name for name, _ in parts],
        units,
        next(filter(None, map(time_step, stated)), None),
        next((steps for steps in by_column if sum(map(bool, steps)) > 1), []),
    )


def states_time_step(line: str) -> bool:
    return bool(_STATED.match(line))


def time_step(text: str) -> float | None:
    """Return the step that a title gives, such as 'delta t 0.00062' or 'Sample rate: 2 kHz'."""
    if found := _STATED.match(text):
        unit = (found["before"] or found["after"] or "").casefold()
        with suppress(ValueError, ZeroDivisionError, KeyError):
            if not found["step"]:
                return 1 / (parse_number(found["value"], None) * _HERTZ[unit or "hz"])
            mark = "," if "," in found["value"] else "."
            return parse_number(found["value"], mark) * (second_factor(unit or "s") or 0) or None
    return None


def _headings_and_units(
    lines: list[str], separator: str, kinds: list[Kind]
) -> tuple[list[str], list[str]]:
    """The names are the last row that is wide enough, unless rows of settings follow them, as
    in catman's export. Then a name for the time or a row of units gives them away."""
    wanted = [i for i, column in enumerate(kinds) if column in ("number", "stamp")]
    for candidates in (list(found.values()) for found in rows_of_names(lines)):
        rows = [_cells(line, separator, len(kinds)) for line in candidates]
        rows = [
            row
            for row, line in zip(rows, candidates, strict=True)
            if re.search(r"\w", line) and not (states_time_step(line) or is_setting(row))
        ]
        units = [units_in_row(row, share=0.51) if i else None for i, row in enumerate(rows)]
        wide = [i for i, row in enumerate(rows) if _is_wide(row, wanted, separator)]
        if wide := [i for i in wide if not units[i]] or wide[:1]:
            above_units = [i for i in wide if any(units[i + 1 : i + 2])]
            with_time = [i for i in wide if _names_the_time(rows[i])]
            best = (with_time or above_units[:1] or wide)[-1]
            return rows[best], next(filter(None, units[best + 1 :]), [])
    return [], []


def _cells(line: str, separator: str, width: int) -> list[str]:
    """Above columns that spaces divide, the names may have a separator of their own."""
    if separator != " ":
        return split(line, separator)
    for other in SEPARATORS:
        if len(cells := split(line.strip(f" {other}"), other)) == width:
            return cells
    for between in (r"(?<=CH=\d) |(?<=CH=\d\d) ", r"\s{2,}"):
        if len(cells := re.split(between, line.strip())) == width:
            return cells
    # A unit in brackets belongs to the name before it.
    return split(re.sub(r"(?<=\w) +(?=[\[(])", "", line), separator)


def _is_wide(row: list[str], wanted: list[int], separator: str) -> bool:
    named = sum(bool(row[i]) for i in wanted if i < len(row))
    if separator == " " and len(row) > wanted[-1] + 1 and not _names_the_time(row):
        return False  # The words of a sentence are no names.
    # pandas leaves its index without a name.
    return named >= max(1, len(wanted) - (not row[0])) or (separator == "," and named > 1)


def _names_the_time(row: list[str]) -> bool:
    """'Time, 10:30:00' tells when the file was made, and is no row of names."""
    has_values = any(kind(cell) in ("number", "stamp") for cell in row)
    return not has_values and any(is_time_column(*heading_parts(cell)) for cell in row)

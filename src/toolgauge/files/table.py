"""Small tables with named columns, as text or as an Excel workbook."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from itertools import product
from pathlib import Path

from toolgauge.errors import InputError, suggest
from toolgauge.files.formats import refuse_known_format
from toolgauge.files.headings import as_key, merged_units, name_and_unit, units_in_row
from toolgauge.files.numbers import MISSING, decimal_mark, parse_number
from toolgauge.files.odd_rows import Line, above_the_names, data_rows
from toolgauge.files.rows import (
    SEPARATORS,
    SPREADSHEET_ERROR,
    is_comment,
    numbered_rows,
    refuse_stray_cells,
    rows_of_names,
    split,
)
from toolgauge.files.text import read_text_with_notes
from toolgauge.files.units import UNITS_OF_KEYS, key_factor
from toolgauge.files.workbook import is_workbook, read_sheets

LIMIT_MB = 20
LIMIT_CELLS = 2_000_000
LIMIT_TITLE_ROWS = 200


class NoHeaderError(InputError):
    """No row of the file names the column by which its table is found."""


@dataclass(frozen=True)
class Row:
    file: Path
    line: int
    cells: dict[str, str]
    """The cells by their column's lower-case name."""
    decimal_mark: str | None = "."
    """The mark of the whole table, or None where that is unclear."""
    factors: Mapping[str, float] = field(default_factory=dict)
    """They turn a column's numbers into the unit of its name."""
    headings: Mapping[str, str] = field(default_factory=dict)
    """The file's own name for each column that was renamed."""

    def text(self, column: str) -> str:
        return self.cells.get(column.casefold(), "")

    def number(self, column: str) -> float | None:
        """Return the cell's number, or None for an absent column, an empty cell or a dash."""
        if (text := self.text(column)).casefold() in MISSING:
            return None
        if SPREADSHEET_ERROR.match(text):
            cause = f"the cell holds the spreadsheet error '{text}'"
            raise self.error(column, cause, "Mend its formula, or remove the row.")
        try:
            return parse_number(text, self.decimal_mark) * self.factors.get(column.casefold(), 1)
        except ValueError as reason:
            raise self.error(column, str(reason), "Write it like 1234.5.") from None

    def error(self, column: str, cause: str, remedy: str) -> InputError:
        place = f"line {self.line}, {self.headings.get(column, column)}"
        return InputError(cause, remedy, file=self.file, place=place)


@dataclass(frozen=True)
class Table:
    file: Path
    columns: list[str]
    """The names as the file spells them, less a unit in brackets."""
    units: dict[str, str]
    """The units by lower-case column name, where a heading or a row of units gives one."""
    rows: list[Row]
    warnings: tuple[str, ...] = ()
    """They name each row that was left out or is doubtful, and an encoding that was assumed."""

    def with_keys(self, keys: Sequence[str], chosen: Mapping[str, str] | None = None) -> "Table":
        """Rename the columns that stand for `keys`, and convert them to the keys' units.

        'Cutting N', 'cutting [kN]' and 'cutting_lbf' all become cutting_n. `chosen` gives the
        column for a key whatever its name.
        """
        found = {key: self.column(name) for key, name in (chosen or {}).items()}
        free = [key for key in keys if key not in found]
        for column in self.columns:
            unit = self.units.get(column.casefold(), "")
            key = next((key for key in free if _stands_for(column, unit, key)), None)
            if key and column not in found.values():
                if key in found:
                    raise self._error(column, f"two columns hold '{key}'", "Remove one.")
                found[key] = column
        factors = {key: self._factor(key, column) for key, column in found.items()}
        kept = [c for c in self.columns if c not in found.values() and c.casefold() not in found]
        sources = {name.casefold(): name for name in kept} | found
        rows = [
            replace(
                row,
                cells={new: row.text(old) for new, old in sources.items()},
                factors=factors,
                headings=found,
            )
            for row in self.rows
        ]
        return replace(self, columns=[*found, *kept], rows=rows)

    def column(self, heading: str) -> str:
        """Return the table's own spelling of a column that the user has named."""
        name = name_and_unit(heading)[0]
        for column in self.columns:
            if column.casefold() == name.casefold():
                return column
        raise InputError(f"it has no column '{name}'", suggest(name, self.columns), file=self.file)

    def misspelt(self, used: Sequence[str], known: Sequence[str]) -> dict[str, str]:
        """Return each column not `used` that is nearly a `known` one which the table lacks."""
        lacking = {name.casefold(): name for name in known if name.casefold() not in _lower(used)}
        return {
            column: lacking[nearest[0]]
            for column in self._others(used)
            if (nearest := get_close_matches(as_key(column), lacking, cutoff=0.8))
        }

    def unused(self, used: Sequence[str], known: Sequence[str]) -> tuple[str, ...]:
        """Return a warning that names the columns not `used`. A misspelt one is refused."""
        for column in self.misspelt(used, known):
            heading = (
                f"{column} [{unit}]" if (unit := self.units.get(column.casefold())) else column
            )
            cause = f"the column '{heading}' is unknown"
            raise InputError(cause, suggest(as_key(column), known), file=self.file)
        others = ", ".join(self._others(used))
        return (f"{self.file.name}: these columns are not used: {others}.",) if others else ()

    def _others(self, used: Sequence[str]) -> list[str]:
        return [column for column in self.columns if column.casefold() not in _lower(used)]

    def _factor(self, key: str, column: str) -> float:
        """A column without a unit has that of its key."""
        suffix = as_key(column).rpartition("_")[2]
        in_name = key_factor(key, suffix) if _stands_for(column, "", key) else None
        if _stem(key) == key or not (unit := self.units.get(column.casefold())):
            return in_name or 1
        if (factor := key_factor(key, unit)) is None:
            remedy = f"Use one of: {', '.join(UNITS_OF_KEYS[key.rpartition('_')[2]])}."
            raise self._error(column, f"'{unit}' is no unit for {key}", remedy)
        if in_name not in (None, factor):
            raise self._error(column, f"it has the units '{suffix}' and '{unit}'", "Remove one.")
        return factor

    def _error(self, column: str, cause: str, remedy: str) -> InputError:
        return InputError(cause, remedy, file=self.file, place=f"column {column}")


@dataclass(frozen=True)
class _Found:
    titles: list[Line]
    rows: list[Line]
    """The first of them has the names."""
    separator: str = ""
    notes: Sequence[str] = ()
    marked: Mapping[int, str] = field(default_factory=dict)


def read_table(path: Path, *key_columns: str) -> Table:
    """Read the table whose header row holds one of `key_columns`, below any title rows."""
    refuse_known_format(path)
    if is_workbook(path):
        found = _in_workbook(path, key_columns)
    else:
        text, notes = read_text_with_notes(path, LIMIT_MB)
        found = _in_text(path, text.split("\n"), key_columns, notes)
    (header_line, headings), *lines = found.rows
    names, units = map(list, zip(*map(name_and_unit, headings), strict=True))
    _check_names(path, header_line, names)
    lines = [(number, cells) for number, cells in lines if any(cells) and cells != headings]
    first = next((line for line in lines if not is_comment(line[1][0])), None)
    if first and (unit_row := units_in_row(first[1])):
        units = merged_units(units, unit_row, path, f"line {first[0]}")
        lines = [line for line in lines if line[1] != first[1]]
    lines, remarks = data_rows(lines, names)
    mark = decimal_mark((cell for _, cells in lines for cell in cells), found.separator)
    rows = []
    for number, cells in lines:
        refuse_stray_cells(path, number, cells, names, found.separator)
        by_name = {name.casefold(): cell for name, cell in zip(names, cells, strict=False) if name}
        rows.append(Row(path, number, by_name, mark))
    given = {name.casefold(): unit for name, unit in zip(names, units, strict=True) if unit}
    notes = [*found.notes, *above_the_names(found.titles, [cells for _, cells in lines]), *remarks]
    notes += [
        f"In line {row.line}, the row is used, although it is {found.marked[row.line]}."
        for row in rows
        if row.line in found.marked
    ][:20]
    warnings = tuple(f"{path.name}: {note[0].lower()}{note[1:]}" for note in notes)
    return Table(path, [name for name in names if name], given, rows, warnings)


def _in_text(path: Path, lines: list[str], keys: Sequence[str], notes: list[str]) -> _Found:
    plain, commented = rows_of_names(lines[:LIMIT_TITLE_ROWS])
    # Of the comments, the last one above the data is the row of names.
    commented = dict(reversed(commented.items()))
    for candidates, separators in ((plain, SEPARATORS), (commented, "\t;,"), (plain, " ")):
        for (number, line), separator in product(candidates.items(), separators):
            if _is_header(split(line[:100_000], separator), keys):
                titles = [(n, split(text, separator)) for n, text in plain.items() if n < number]
                rows = numbered_rows(path, [line, *lines[number:]], number, separator)
                return _Found(titles, list(rows), separator, notes)
    raise _no_header(path, keys, notes)


def _in_workbook(path: Path, keys: Sequence[str]) -> _Found:
    tables = {}
    for name, sheet in read_sheets(path, LIMIT_MB, LIMIT_CELLS).items():
        rows = list(enumerate(sheet.rows, 1))
        starts = (i for i, row in enumerate(sheet.rows[:LIMIT_TITLE_ROWS]) if _is_header(row, keys))
        if (start := next(starts, None)) is not None:
            tables[name] = _Found(rows[:start], rows[start:], marked=sheet.marked)
    if len(tables) > 1:
        cause = f"the sheets {' and '.join(map(repr, tables))} each have a column '{keys[0]}'"
        raise InputError(cause, "Hide or remove all but one.", file=path)
    if not tables:
        raise _no_header(path, keys, [])
    return next(iter(tables.values()))


def _no_header(path: Path, keys: Sequence[str], notes: list[str]) -> NoHeaderError:
    remedy = " ".join(["Add a header row with the name of each column.", *notes])
    return NoHeaderError(f"no row names the column '{keys[0]}'", remedy, file=path)


def _is_header(cells: list[str], keys: Sequence[str]) -> bool:
    headings = [name_and_unit(cell) for cell in cells if cell]
    wanted = [as_key(name_and_unit(key)[0]) for key in keys]
    return len(headings) > 1 and any(_stands_for(*h, key) for h in headings for key in wanted)


def _stands_for(name: str, unit: str, key: str) -> bool:
    """Whether a column is the key itself, or its quantity in any unit that can be converted."""
    spelt = as_key(name)
    if spelt == _stem(key) != key:
        return key_factor(key, unit) is not None
    stem, _, suffix = spelt.rpartition("_")
    return spelt == key or (stem == _stem(key) and key_factor(key, suffix) is not None)


def _stem(key: str) -> str:
    """Return a key without its unit: 'cutting' for cutting_n."""
    stem, _, suffix = key.rpartition("_")
    return stem if stem and suffix in UNITS_OF_KEYS else key


def _lower(names: Sequence[str]) -> set[str]:
    return {name.casefold() for name in names}


def _check_names(path: Path, line: int, names: list[str]) -> None:
    seen = set()
    for name in filter(None, names):
        if name.casefold() in seen:
            cause = f"two columns are named '{name}'"
            raise InputError(cause, "Remove or rename one.", file=path, place=f"line {line}")
        seen.add(name.casefold())

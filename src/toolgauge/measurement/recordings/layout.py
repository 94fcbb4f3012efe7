"""Where the data of a plain table start, and what its columns are."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from toolgauge.errors import InputError
from toolgauge.files.numbers import decimal_mark
from toolgauge.files.rows import is_comment, split
from toolgauge.measurement.recordings.cells import Kind, column_kinds, is_setting, kind
from toolgauge.measurement.recordings.columns import Columns
from toolgauge.measurement.recordings.dialects import Dialect, counts_up, find_dialect
from toolgauge.measurement.recordings.header import Header, read_header, states_time_step

LIMIT_COLUMNS = 256
HEAD_LINES = 600
"""The header may take half of them."""

_DIGIT = re.compile(r"\d")
_DATE = re.compile(r"\d{1,4}([-/.])\d\d?\1\d{1,4}")
_REMARKS = re.compile("comment|komment|note|remark|bemerk|event|status", re.IGNORECASE)


@dataclass(frozen=True)
class Layout:
    dialect: Dialect
    """It rewrites the lines before `columns` parses them."""
    columns: Columns
    header: Header
    header_lines: int
    warnings: list[str]


def find_layout(path: Path, lines: list[str], separator: str | None = None) -> Layout | None:
    """Judge by the first lines. Return None if they hold no columns of numbers."""
    dialect = Dialect() if separator else find_dialect(lines)
    lines = list(map(dialect.rewrite_line or str, lines))
    filled = [i for i, line in enumerate(lines) if _DIGIT.search(line) and not is_comment(line)]
    sampled = filled[len(filled) // 2 :][:100]
    sample = [lines[i] for i in sampled]
    separator = "\t" if dialect.rewrite_line else separator or _separator(path, sample, lines)
    _check_width(path, sample, separator)
    rows = {i: split(lines[i], separator) for i in filled}
    later = [rows[i] for i in sampled]
    kinds = column_kinds(later)
    usual = Counter(map(len, later)).most_common(1)[0][0] if later else 0
    start = _first_data_line(lines, rows, kinds, usual, separator)
    if "number" not in kinds or start is None:
        return None
    above = ["\t".join(dialect.headings)] if dialect.headings else lines[:start]
    header = read_header(path, above, separator, kinds)
    if not header.names and (below := _below_late_names(lines, start, kinds, separator)):
        start, above = below, lines[:below]
        header = read_header(path, above, separator, kinds)

    repeatable = frozenset(line for line in above if not _is_data(split(line, separator), kinds))
    data = [rows[i] for i in filled if i >= start and lines[i] not in repeatable]
    if not data:
        return None
    # A serial monitor starts to listen in the middle of a line.
    is_fragment = not header.names and len(data[0]) < usual == min(map(len, later[:-1] or later))
    titles = [i for i in filled if i < start and set(map(kind, rows[i])) == {"number"}]
    if is_fragment or _is_settings(data[0], data[1:]):
        titles, start, data = [*titles, start], start + 1, data[1:]
    warnings = list(dialect.warnings)
    if titles:
        warnings.append(
            f"Lines of numbers above the data that are no samples were left out: {len(titles)}. "
            f"The first is line {titles[0] + 1}, '{lines[titles[0]][:40]}'."
        )
    width = len(header.names) or usual
    if header.names and _has_unnamed_columns(later, width, separator):
        warnings.append(
            f"The rows have {usual} cells, but the header has {width} names. The names were "
            "given to the first columns."
        )
        width = usual
    kinds = column_kinds(data)
    kinds += ["none"] * (width - len(kinds))
    numbers = [
        i
        for i in range(width)
        if kinds[i] == "number" or (kinds[i] == "none" and _may_fill(i, header.names, later))
    ]
    stamps = [i for i in range(width) if kinds[i] == "stamp"]
    if not numbers:
        return None
    mark = decimal_mark([row[i] for row in data for i in numbers if i < len(row)], separator)
    limit = None if "text" in kinds[:width] and separator != "," else width
    warnings += _skipped_columns(header, kinds[:width], data)
    columns = Columns(path, separator, mark, numbers, stamps, limit, repeatable)
    return Layout(dialect, columns, header, start, warnings)


def _skipped_columns(header: Header, kinds: list[Kind], data: list[list[str]]) -> Iterator[str]:
    """Name the columns of text that start like numbers."""
    for i in (i for i, column in enumerate(kinds) if column == "text"):
        cell = next(cell for row in data for cell in row[i : i + 1] if kind(cell) == "text")
        if re.match(r"\W*\d", cell) and not _DATE.fullmatch(cell):
            yield (
                f"'{header.name(i)}' was skipped, since its cells, such as '{cell[:30]}', are not "
                "plain numbers."
            )


def _separator(path: Path, sample: list[str], lines: list[str]) -> str:
    def in_most(pattern: str) -> bool:
        return 2 * sum(bool(re.search(pattern, line)) for line in sample) > len(sample)

    for separator in "\t;|":
        if in_most(re.escape(separator)):
            return separator
    if in_most(r"^\s*[-+]?\d+,\d+(?:[eE][-+]?\d+)?\s*$"):
        # This is one column with decimal commas, or two of whole numbers.
        titles = [line for line in lines if re.match(r"\W*[^\W\d]", line)]
        if titles and not is_comment(titles[-1]) and "," in titles[-1]:
            return ","
        if any(re.search(r",0\d|-0,|[eE]", line) for line in sample):
            return "\t"
        if counts_up(sample):
            return ","
        if titles and not is_comment(titles[-1]):
            return "\t"
        cause = f"'{sample[0].strip()}' could be one number or two"
        raise InputError(cause, "Add a row that names the columns.", file=path)
    if in_most(r"^\s*[-+\d,eE]*\d +[-+\d][-+\d,eE ]*$") or not in_most(","):
        return " " if in_most(r"\S +\S") else "\t"
    return ","


def _check_width(path: Path, sample: list[str], separator: str) -> None:
    most = LIMIT_COLUMNS * (21 if separator == " " else 1)
    if any(line.count(separator) > most for line in sample):
        cause = f"it has more than the {LIMIT_COLUMNS} columns allowed"
        remedy = "Write a row for each sample: in Write Delimited Spreadsheet, set 'transpose?'."
        raise InputError(cause, remedy, file=path)


def _first_data_line(
    lines: list[str], rows: dict[int, list[str]], kinds: list[Kind], width: int, separator: str
) -> int | None:
    """A title may hold rows of numbers too. They have another width, and the names follow them."""
    data = (i for i, cells in rows.items() if _is_data(cells, kinds))
    first = next(data, None)
    if first is None:
        return None
    if len(rows[first]) != width:
        full = next((i for i in data if len(rows[i]) == width), first)
        between = (split(line, separator) for line in lines[first:full])
        first = full if any(list(map(kind, c)) == ["text"] * width for c in between) else first
    while first - 1 in rows and _is_flawed_data(rows[first - 1], lines[first - 1], kinds):
        first -= 1
    # catman's header ends with an empty line.
    if lines[0].startswith("HBM_CATMAN") and lines[first - 1] and "" in lines[first:-1][:30]:
        return lines.index("", first) + 1
    return first


def _below_late_names(lines: list[str], start: int, kinds: list[Kind], separator: str) -> int:
    """Opening a serial port resets the board, so a few old rows may come before its names."""
    for i, line in enumerate(lines[start : min(start + 50, len(lines) // 3)], start):
        cells = split(line, separator)
        is_words = list(map(kind, cells)) == ["text"] * len(kinds) and not is_setting(cells)
        if is_words and len(cells) > 1 and separator != " " and not is_comment(line):
            return i + 1
    return 0


def _is_data(cells: list[str], kinds: list[Kind]) -> bool:
    pairs = zip(map(kind, [*cells, *[""] * len(kinds)]), kinds, strict=False)
    found = [(cell, column) for cell, column in pairs if column in ("number", "stamp")]
    hits = sum(cell == column for cell, column in found)
    return hits >= min(2, len(found)) and all(cell != "text" for cell, _ in found)


def _is_flawed_data(cells: list[str], line: str, kinds: list[Kind]) -> bool:
    """A row with a stray word must not pass for the names, which are never fractions."""
    fractions = [cell for cell in cells if kind(cell) == "number" and re.search(r"[.,]\d", cell)]
    return len(cells) == len(kinds) and bool(fractions) and not states_time_step(line)


def _is_settings(first: list[str], later: list[list[str]]) -> bool:
    """A logger may note its rate and the like in a first row: whole numbers, of which several are
    far beyond the fractions below them."""
    if len(later) < 20 or not all(re.fullmatch(r"\d*", cell) for cell in first):
        return False
    beyond = 0
    for cell, below in zip(first, zip(*later[:-1], strict=False), strict=False):
        if cell and all(kind(other) == "number" for other in below) and not below[0].isdigit():
            with suppress(ValueError):
                beyond += int(cell) > 5 * max(abs(float(c.replace(",", "."))) for c in below) > 0
    return beyond >= 2


def _has_unnamed_columns(rows: list[list[str]], names: int, separator: str) -> bool:
    """Between commas, only decimal points prove that the further cells are no fractions."""
    has_points = separator != "," or any("." in cell for row in rows for cell in row)
    return has_points and all(any(row[names:]) for row in rows[:-1] or rows)


def _may_fill(column: int, names: list[str], rows: list[list[str]]) -> bool:
    """A column with no value so far is a channel if it has a name, or says NaN."""
    if column < len(names):
        return bool(names[column]) and not _REMARKS.match(names[column])
    return any(any(row[column : column + 1]) for row in rows)

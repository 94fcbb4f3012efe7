"""Lines of text as rows of cells. Small tables and long recordings are both split here."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path

from toolgauge.errors import InputError

SEPARATORS = "\t;|,"
SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NV|N/D|Н/Д|DIV/0!|#+|[^\W\d]+[!?])(?=$|[\s;,|\"])")
"""Such as #N/A, #REF! or #WERT!."""
_COMMENT = re.compile(r"\s*(?:#|//|%|!)")


def is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line)) and not SPREADSHEET_ERROR.match(line.lstrip())


def uncommented(line: str) -> str:
    """Return a comment's text. numpy and MATLAB write their row of names as a comment."""
    return line.lstrip("#/%! ")


def rows_of_names(lines: list[str]) -> tuple[dict[int, str], dict[int, str]]:
    """Return the lines that may name the columns, by their numbers: first the plain ones, then
    the comments. A '#' before a separator is a name itself."""
    plain = {number: line for number, line in enumerate(lines, 1) if not is_comment(line)}
    return plain, {
        number: line if line[1:2] in SEPARATORS else uncommented(line)
        for number, line in enumerate(lines, 1)
        if number not in plain
    }


def refuse_stray_cells(
    path: Path, line: int, cells: list[str], named: Sequence[object], separator: str
) -> None:
    """Each filled cell needs a column that is `named`. A decimal comma between commas moves
    every later cell one column on."""
    remedy = "Name the column, or empty the cell. Remove the row if it is garbled."
    stray = [cell for i, cell in enumerate(cells) if cell and not any(named[i : i + 1])]
    if separator == "," and len(cells) > len(named):
        remedy += " Write numbers like 1234.5, and put quotes round text that holds a comma."
        pairs = map(",".join, pairwise(cells))
        stray += [pair for pair in pairs if re.fullmatch(r"[-+]?\d+,\d+([eE][-+]?\d+)?", pair)]
    if stray:
        cause = f"the row has more cells than there are columns (see '{stray[0][:40]}')"
        raise InputError(cause, remedy, file=path, place=f"line {line}")


def split(line: str, separator: str) -> list[str]:
    """Return the cells of one line. A space as the separator stands for any run of blanks."""
    if '"' in line:
        line = line.strip().replace("\t", " ") if separator == " " else line
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
        except csv.Error:
            cells = line.split(separator)
    else:
        cells = line.split(None if separator == " " else separator)
    return list(map(str.strip, cells))


def numbered_rows(
    path: Path, lines: Iterable[str], first_line: int, separator: str
) -> Iterator[tuple[int, list[str]]]:
    """Yield each row's line number and cells. A cell in quotes may go on over several lines."""
    closed_cell = re.compile(rf'(?:^|(?<=[{separator}])) *"(?:[^"]|"")*"(?!")')
    opening_quote = re.compile(rf'(?:^|[{separator}]) *"')
    row, start = "", first_line
    for number, line in enumerate(lines, first_line):
        row, start = (f"{row}\n{line}", start) if row else (line, number)
        if is_comment(row) or not opening_quote.search(closed_cell.sub("", row)):
            yield start, split(row, separator)
            row = ""
        elif number - start > 100:
            break
    if row:
        cause, remedy = "the row cannot be read, since a quote stays open", 'Close every ".'
        raise InputError(cause, remedy, file=path, place=f"line {start}")

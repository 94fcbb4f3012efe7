"""A table's cells for reading, and its CSV file for computing."""

import csv
import io
import math
import re
from dataclasses import replace
from typing import Any

from toolgauge.files.writing import plain
from toolgauge.report.blocks import Column, Table

NOTHING = "–"
PROSE = 32
"""A cell of more letters than this is a sentence, and may wrap."""

# Spreadsheets of many countries also split a line at semicolons.
_FORMULA = re.compile(r"^(?=\s*[=+\-@])|(?<=[;\t\n\r])(?=[=+\-@])")


def cells(table: Table) -> list[list[str]]:
    """Row by row, as the page and LaTeX show them."""
    columns = [_with_equal_digits(table, column) for column in table.columns]
    return [[shown(row, column) for column in columns] for row in table.rows]


def _with_equal_digits(table: Table, column: Column) -> Column:
    """Among rounded numbers, 11 is written 11.00. Among exact ones it stays 11."""
    values = [plain(row.get(column.key)) for row in table.rows]
    numbers = [value * column.scale for value in values if isinstance(value, float)]
    if re.fullmatch(r"\.\dg", column.format) and any(
        not math.isclose(float(f"{number:.3g}"), number) for number in numbers
    ):
        return replace(column, format=f"#{column.format}")
    return column


def shown(row: dict[str, Any], column: Column) -> str:
    value = plain(row.get(column.words or column.key))
    if value is None:
        return NOTHING
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str):
        return value
    if uncertainty := _uncertainty(row, column):
        return with_uncertainty(value * column.scale, uncertainty * abs(column.scale))
    # z keeps the minus sign off a zero. Its place is after a plus sign.
    text = format(value * column.scale, re.sub(r"^\+?", r"\g<0>z", column.format))
    if column.format.endswith("g") and "e+0" in text:
        text = f"{float(text):.0f}"  # 12350 rather than 1.235e+04.
    return text.removesuffix(".").replace("-", "−")


def column_kind(table: Table, column: Column) -> str:
    """number, word or prose: what decides its alignment and whether it wraps."""
    values = [plain(row.get(column.key)) for row in table.rows]
    if any(isinstance(value, str) and len(value) > PROSE for value in values):
        return "prose"
    kinds = {type(value) for value in values}
    return "word" if kinds & {str, bool} and not kinds & {int, float} else "number"


def with_uncertainty(value: float, uncertainty: float) -> str:
    """Two digits of the uncertainty, and the value to the same place (GUM 7.2.6)."""
    if not 0 < uncertainty < math.inf:
        return f"{value:z.4g}".replace("-", "−")
    places = decimal_places(uncertainty)
    value, uncertainty, digits = round(value, places), round(uncertainty, places), max(places, 0)
    return f"{value:z.{digits}f} ± {uncertainty:.{digits}f}".replace("-", "−")


def decimal_places(uncertainty: float) -> int:
    """That leave it two digits."""
    return 1 - int(f"{uncertainty:.1e}".partition("e")[2])


def _uncertainty(row: dict[str, Any], column: Column) -> float | None:
    return plain(row.get(column.uncertainty)) if column.uncertainty else None


def csv_text(table: Table) -> str:
    keys = [key for column in table.columns for key in (column.key, column.uncertainty) if key]
    keys = list(dict.fromkeys(keys))
    rounded = [_rounded(row, table) for row in table.rows]
    rows: list[list[Any]] = [keys, *([row.get(key) for key in keys] for row in rounded)]
    text = io.StringIO()
    csv.writer(text).writerows([_cell(plain(value)) for value in row] for row in rows)
    return text.getvalue()


def _rounded(row: dict[str, Any], table: Table) -> dict[str, Any]:
    rounded = dict(row)
    for column in table.columns:
        if uncertainty := _uncertainty(row, column):
            for key in filter(None, (column.key, column.uncertainty)):
                if isinstance(value := plain(row.get(key)), float):
                    rounded[key] = round(value, decimal_places(uncertainty))
    return rounded


def _cell(value: Any) -> Any:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, float):
        return f"{value:z.10g}"
    # A spreadsheet would run text that starts like a formula; an apostrophe keeps it text.
    return _FORMULA.sub("'", value) if isinstance(value, str) else value

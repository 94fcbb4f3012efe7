"""Rows of a table that may be no data: comments, rows that are commented out, and totals."""

import math
import re
from collections.abc import Callable
from statistics import fmean

from toolgauge.files.headings import name_and_unit
from toolgauge.files.numbers import is_number, parse_number
from toolgauge.files.rows import SPREADSHEET_ERROR, is_comment, uncommented

Line = tuple[int, list[str]]
"""A row's line number and its cells."""

_LABEL = re.compile(r"#\s?[A-Za-z]{0,2}-?\d+[\w.-]*")
"""'#3', '# 3' and '#B3' are how trials are often named."""
_SUMMARY = re.compile(
    r"(?:(?:grand |sub-?|overall )?totals?|sum(?:me|a)?|gesamt|means?|averages?|avg|median"
    r"|mittel(?:wert)?|durchschnitt|moyenne|m[eé]dia|promedio"
    r"|st(?:an)?d(?:ard)?\.? ?(?:dev(?:iation)?)?|stdev|stabw|sd|σ"
    r"|celkem|průměr|średnia|итого|среднее|合计|合計|总计|平均[值値]?|평균|합계)[.:]?"
)
_LIKE_A_SUMMARY = re.compile(
    rf"(?:.* )?{_SUMMARY.pattern}(?:[ (].*)?|(?:min|max)(?:imum|\.)?",
    re.IGNORECASE,
)
"""'Average (n=3)' may be one, but 'mean feed' and 'max' may also be trials."""
_STATISTIC = re.compile(
    r"rms|range|span|count|variance|peak(?:[- ](?:to[- ])?peak)?|p-?p|(?:max|min|макс|мин)\w*\.?"
    r"|spitze(?:nwert)?|effektivwert|standardabweichung|最[大小][值値]?|최[대소]",
    re.IGNORECASE,
)
_FILE = re.compile(r".+\.[A-Za-z]\w{1,4}")


def data_rows(lines: list[Line], names: list[str]) -> tuple[list[Line], list[str]]:
    """Return the rows that are data, and a remark on each of which that might surprise."""
    plain_names = {_shape(cells[0]) for _, cells in lines if not is_comment(cells[0])}
    kept: list[Line] = []
    remarks = []
    for number, cells in lines:
        label = next(filter(None, cells))
        row = f"In line {number}, the row '{label[:40]}'"
        if is_comment(cells[0]) and not re.match(r"#\d", label):
            if not any(is_number(cell) or _FILE.fullmatch(cell) for cell in cells[1:]):
                continue
            # '# T3' between T2 and T4 is commented out.
            is_name = _LABEL.fullmatch(label) and not any(cells[len(names) :])
            if not is_name or _shape(uncommented(label)) in plain_names:
                remarks.append(f"{row} is left out, as a comment.")
                continue
            remarks.append(f"{row} is used, although it starts like a comment.")
        elif kept and not any(_FILE.fullmatch(c) or SPREADSHEET_ERROR.match(c) for c in cells):
            # Loads of 0, 10, 20 and 30 kg add up too, so a measurement's name must be lacking.
            is_foot = number == lines[-1][0] and len(kept) > 2 and len(cells[0]) != 1
            is_foot &= not re.search(r"\d", cells[0])
            if is_summary(label) or (is_foot and _equals(sum, cells, kept, 1e-6)):
                remarks.append(f"{row} is left out, as a sum or mean of the others.")
                continue
            if _LIKE_A_SUMMARY.fullmatch(label) or (is_foot and _equals(fmean, cells, kept, 1e-3)):
                remarks.append(f"{row} is used, although it looks like a summary of the others.")
        kept.append((number, cells))
    return kept, remarks


def above_the_names(titles: list[Line], rows: list[list[str]]) -> list[str]:
    """Name the titles that have numbers where the data have. Sorting puts the names among them."""
    numbers = {tuple(i for i, cell in enumerate(cells) if is_number(cell)) for cells in rows}
    return [
        f"In line {number}, the row '{next(filter(None, cells))[:40]}' is left out, since it "
        "stands above the names of the columns."
        for number, cells in titles
        if len(cells) >= min(map(len, rows), default=0)
        and tuple(i for i, cell in enumerate(cells) if is_number(cell)) in numbers - {()}
    ]


def is_summary(label: str) -> bool:
    """Whether a row with this first cell is a total, a mean or the like."""
    return bool(_SUMMARY.fullmatch(label.casefold()))


def is_statistic(label: str) -> bool:
    """Whether it names any statistic, such as 'Max'. Where no row has a name, none is data."""
    return bool(_LIKE_A_SUMMARY.fullmatch(label) or _STATISTIC.fullmatch(name_and_unit(label)[0]))


def _shape(name: str) -> str:
    return re.sub(r"[\d.,]+", "0", name)


def _equals(
    summary: Callable[[list[float]], float], cells: list[str], above: list[Line], tolerance: float
) -> bool:
    """Whether each of a row's numbers is the summary of its column, whatever the row is called."""
    try:
        pairs = [
            (_value(cell), summary([_value(row[i]) for _, row in above]))
            for i, cell in enumerate(cells)
            if is_number(cell)
        ]
    except (ValueError, IndexError):
        return False
    return len(pairs) > 1 and all(math.isclose(*pair, rel_tol=tolerance) for pair in pairs)


def _value(cell: str) -> float:
    return parse_number(cell, "," if "," in cell else ".")

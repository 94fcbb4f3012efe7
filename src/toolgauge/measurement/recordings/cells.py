"""What a text recording's cells hold: numbers, time stamps, text or nothing."""

import re
from collections import Counter
from datetime import date
from itertools import zip_longest
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from toolgauge.arrays import Floats
from toolgauge.files.numbers import MISSING, is_number, shapes
from toolgauge.files.rows import SPREADSHEET_ERROR

Kind = Literal["number", "stamp", "text", "none"]

NO_VALUE = MISSING | {"inf", "+inf", "-inf", "-nan", "novalue", "nv", "nat", "ovf"}
_STAMP = re.compile(
    r"(?:(\d{1,4})[-/.](\d\d?)[-/.](\d{1,4})[ T_]+)?(\d\d?):(\d\d):(\d\d(?:[.,]\d+|:\d{3})?)"
    r"\s*([AP]M)?(?:Z|[-+]\d\d:?\d\d)?",
    re.IGNORECASE,
)
_FIRST_DAY = 730_000
"""Days are counted from the year 1999, which keeps a stamp's microseconds within a double."""


def kind(cell: str) -> Kind:
    if has_no_value(cell):
        return "none"
    return "number" if is_number(cell) else "stamp" if _STAMP.fullmatch(cell) else "text"


def is_setting(cells: list[str]) -> bool:
    """A board that starts up prints lines such as 'mode:DIO, clock div:1'."""
    return all(re.search(r"\w: ?\w", cell) for cell in cells) and any(
        re.search(r": ?\d", cell) for cell in cells
    )


def has_no_value(cell: str) -> bool:
    return cell.casefold() in NO_VALUE or (cell[0] == "#" and bool(SPREADSHEET_ERROR.match(cell)))


def column_kinds(rows: list[list[str]]) -> list[Kind]:
    """Return what most of each column's filled cells are."""
    counts: list[Counter[Kind]] = []
    for column in zip_longest(*rows, fillvalue=""):
        counts.append(Counter())
        for cell, count in shapes(column).items():
            counts[-1][kind(cell)] += count
    filled: tuple[Kind, ...] = ("number", "stamp", "text")
    return [max(filled, key=c.__getitem__) if set(c) - {"none"} else "none" for c in counts]


def stamp_seconds(cell: str) -> float:
    """Return the time of day. Only a date that starts with its year is sure, and counts."""
    if not (parts := _STAMP.fullmatch(cell)):
        raise ValueError(f"'{cell[:40]}' is not a time such as 14:05:31.25")
    year, month, day, hours, minutes, seconds, half = parts.groups()
    hour = int(hours) % 12 + 12 * (half.upper() == "PM") if half else int(hours)
    days = 0
    if len(year or "") == 4:
        days = date(int(year), int(month), int(day)).toordinal() - _FIRST_DAY
    return days * 86_400 + hour * 3600 + int(minutes) * 60 + float(re.sub("[,:]", ".", seconds))


def stamps_in_seconds(cells: NDArray[np.uint8]) -> Floats:
    """Each row holds the characters of one time stamp. Only its seconds change quickly, so the
    rest is read once a minute."""
    first = cells[0].tobytes().decode("ascii")
    if not (parts := _STAMP.fullmatch(first)):
        raise ValueError(first)
    places = [i for i in range(*parts.span(6)) if first[i].isdigit()]
    digits = cells[:, places] - np.uint8(ord("0"))
    if digits.max() > 9:
        raise ValueError("the stamps differ in form")
    rest = cells.copy()
    rest[:, places] = ord("0")
    minutes = rest.view(f"S{len(first)}")[:, 0]
    starts = np.flatnonzero(np.r_[True, minutes[1:] != minutes[:-1]])
    began = [stamp_seconds(minute.decode("ascii")) for minute in minutes[starts]]
    seconds = digits @ 10.0 ** np.arange(len(places))[::-1] / 10.0 ** (len(places) - 2)
    return np.asarray(np.repeat(began, np.diff(starts, append=len(cells))) + seconds)

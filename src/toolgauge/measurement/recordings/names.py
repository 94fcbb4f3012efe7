"""What a channel's heading says: its name, its unit, and whether it is the time."""

import re
import unicodedata

from toolgauge.files.headings import is_unit, name_and_unit
from toolgauge.files.units import is_bridge_unit, second_factor

_TIME = re.compile(
    r"(?:(?:relative|rel\.?|elapsed|absolute|unix|epoch|system|sample|test|run) ?)?"
    r"(?:t|times?|time ?stamp|date ?[/&]? ?time|elapsed|epoch|x value|zeit|temps|tempo|tiempo"
    r"|tijd|tid|aika|čas|czas|idő|zaman|χρόνος|время|час|时间|時間|時刻|시간"
    r"|(?:milli|micro)?seconds|millis|micros|ms)"
    r"(?: (?:unix|epoch|utc|vec|vector|axis))?\*?(?: ?\[?\d+\]?)?(?:\s+-\s.*| device \d+)?"
)
_LAST_WORD = re.compile(
    r"(.+?)(?:\s+/\s+|,\s*|\s+in\s+|[_ ]|/(?=m?s$)|(?<=[a-z])(?=(?:Ms|Us|Sec)$))([^\s_]+)"
)
"""It matches 'back / µε', 'back, µε', 'back in µε', 'back_µε' and 'timeMs'."""
_FORCE_UNITS = ("kN", "daN", "lbf", "kgf")
_REMARK = re.compile(r"\s*(?:\([^()]*\))?(?:\s+CH=\d+)?$")
"""catman numbers its channels in their names."""


def same_name(one: str, other: str) -> bool:
    return _plain(one) == _plain(other)


def heading_parts(heading: str) -> tuple[str, str]:
    """Return the name and the unit. A unit that is not in brackets stays in the name too."""
    name, unit = name_and_unit(heading)
    if unit or not (parts := _LAST_WORD.fullmatch(name)):
        return name or heading.strip(), unit
    stem, last = parts.groups()
    if is_time(stem):
        return name, last if second_factor(last) else ""
    # A single letter after a channel's name is more often a label than a unit.
    is_announced = name[len(stem) : -len(last)].strip() in ("/", "in", ",")
    known = is_bridge_unit(last) or (is_unit(last) and (is_announced or last in _FORCE_UNITS))
    return name, last if known and (len(last) > 1 or is_announced) else ""


def bare_name(name: str) -> str:
    """Return a name without its unit, a remark in brackets, or catman's 'CH=2'."""
    parts = _LAST_WORD.fullmatch(name)
    stem = parts[1] if parts and heading_parts(name)[1] else name_and_unit(name)[0]
    return _REMARK.sub("", stem, count=1)


def is_time(name: str) -> bool:
    words = re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", name)
    return any(_TIME.fullmatch(_plain(spelling)) for spelling in (name, words))


def is_time_column(name: str, unit: str) -> bool:
    """'T' in °C is not the time, and neither is 'T1'."""
    stem = bare_name(name)
    if re.fullmatch(r"T|[Tt].?\d+", stem) or unit:
        return is_time(stem) and second_factor(unit) is not None
    return is_time(stem)


def seconds_in_unit(name: str, unit: str) -> float | None:
    """Return the seconds in one unit of a time column, or None if its heading does not tell."""
    in_name = re.search(r"\b(?:(milli|micro)s(?:econds?)?|seconds|ms|x_value)\b", name.casefold())
    if unit or not in_name:
        return second_factor(unit)
    return {"milli": 1e-3, "micro": 1e-6, "ms": 1e-3}.get(in_name[1] or in_name[0], 1.0)


def _plain(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())

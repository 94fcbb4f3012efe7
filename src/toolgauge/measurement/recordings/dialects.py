"""Text that is no plain table, and how each of its lines becomes a row with tabs."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import combinations, dropwhile

from toolgauge.files.headings import is_unit
from toolgauge.files.lines import as_text
from toolgauge.files.rows import SEPARATORS, split
from toolgauge.measurement.recordings.cells import is_setting, kind

_VALUE = r"\d\d:\d\d:\d\d(?:\.\d+)?|[-+]?\d+(?:\.\d+)?(?:[eE][-+]?\d+)?"
_FREE_VALUE = re.compile(rf"(?<![\w.])({_VALUE})(?![\d.]|\s*[:=])")
"""The 1 of 'cell 1: 250' is part of a label."""
_LABEL = re.compile(r"->$|[^\W\d][^,;\t:]*(?<!\d\d)[:=]$")
"""The '58:' of a time such as 58:29.1 is no label."""
_STAMPED = re.compile(
    r"\s*\[?((?:[\d/.-]{8,10}[ T])?\d\d?:\d\d:\d\d(?:[.:]\d+)?)(?:\]|\s+-?>|\t)(.*)"
)
_WHOLE = re.compile(r"-?(?:0|[1-9]\d*)(?:[eE][-+]?\d+)?")
_FRACTION = re.compile(r"-?(?:0|[1-9]\d*)\.\d+(?:[eE][-+]?\d+)?")


@dataclass(frozen=True)
class Dialect:
    rewrite_line: Callable[[str], str] | None = None
    headings: list[str] = field(default_factory=list)
    """They are given where the rows name their own values."""
    warnings: list[str] = field(default_factory=list)

    def rewrite(self, data: bytes) -> bytes:
        """Keep one line for each line, so that messages name the right one."""
        if not self.rewrite_line:
            return data
        return "\n".join(map(self.rewrite_line, as_text(data).split("\n"))).encode()


def find_dialect(lines: list[str]) -> Dialect:
    """Judge by the first lines of a file."""
    filled = [line for line in lines if line.strip()]
    sample = filled[len(filled) // 2 :][:50]
    return _commas_twice(filled, sample) or _stamped(sample) or _labelled(sample) or Dialect()


def _commas_twice(lines: list[str], sample: list[str]) -> Dialect | None:
    """DynoWare puts commas between its columns even where Windows has the decimal comma."""
    sample = list(dropwhile(lambda line: line[0].isalpha(), sample))
    if not all(re.fullmatch(r"[-+\deE,]+", line) for line in sample):
        return None
    titles = [line for line in lines if re.match(r"[^\W\d]", line)]
    count = len(titles[-1].rstrip(",").split(",")) if titles else 0
    # No whole number is written 007 or -0.
    if count < 2 or not any(re.search(r",0\d|-0,", line) for line in sample):
        return None
    if not all(count < line.rstrip(",").count(",") + 1 <= 2 * count for line in sample[:-1]):
        return None
    warning = "Commas stand both between the columns and within the numbers, and were told apart."
    return Dialect(lambda line: _paired(line, count), warnings=[warning])


def _paired(line: str, count: int) -> str:
    """A whole number has no comma. A cell that could be read in two ways is left empty."""
    parts = line.rstrip(",").split(",")
    if not re.match(r"-?\d", line) or not count <= len(parts) <= 2 * count:
        return line.replace(",", "\t")
    if len(parts) == 2 * count:
        return "\t".join(map(".".join, zip(parts[::2], parts[1::2], strict=True)))
    readings = []
    for whole in combinations(range(count), 2 * count - len(parts)) if count <= 12 else ():
        rest = iter(parts)
        cells = [next(rest) + ("" if i in whole else f".{next(rest)}") for i in range(count)]
        if all(_FRACTION.fullmatch(c) or (_WHOLE.fullmatch(c) and c != "-0") for c in cells):
            readings.append(cells)
    # A program that drops the comma of a whole number also drops a fraction's last zeros.
    readings = [r for r in readings if not any(re.search(r"\.\d*0$", c) for c in r[1:])] or readings
    columns = zip(*readings, strict=True) if readings else [()] * count
    return "\t".join(cells[0] if len(set(cells)) == 1 else "nan" for cells in columns)


def _stamped(sample: list[str]) -> Dialect | None:
    """A terminal puts its own time before each line, as in '12:30:01.250 -> 1520,80412'."""
    found = [parts for line in sample if (parts := _STAMPED.fullmatch(line))]
    if 2 * len(found) <= len(sample):
        return None
    middle = found[len(found) // 2]
    separator = next((mark for mark in SEPARATORS if mark in middle[2].strip()), " ")
    if middle[0][middle.end(1)] == "\t":
        # This is a plain table unless commas divide the rest. '12,5' may be one number.
        are_two = re.search(r"\d{5},\d{5}", middle[2]) or counts_up([parts[2] for parts in found])
        if separator != "," or not (kind(middle[2]) == "text" or are_two):
            return None
    rows = [split(parts[2].strip(), separator) for parts in found]
    count = Counter(map(len, rows)).most_common(1)[0][0]
    if 2 * sum(set(map(kind, row)) == {"number"} for row in rows) <= len(sample):
        return None

    def values(line: str) -> str:
        stamp, rest = own.groups() if (own := _STAMPED.fullmatch(line)) else ("", line)
        cells = split(rest.strip(), separator)
        kinds = set(map(kind, cells))
        if len(cells) == count and stamp and "text" not in kinds:
            return "\t".join([stamp, *cells])
        if len(cells) == count > 1 and kinds == {"text"} and not is_setting(cells):
            return "\t".join(["time stamp", *cells])
        return _as_message(rest)

    return Dialect(values)


def counts_up(lines: list[str]) -> bool:
    """Whether whole numbers before a comma rise as a logger's milliseconds do."""
    cells = (line.partition(",")[0] for line in lines)
    values = [int(cell) for cell in cells if cell.strip().isdecimal()]
    return len(values) >= 20 and values == sorted(set(values))


def _as_message(line: str) -> str:
    """Return one cell of text, which is left out with a warning."""
    text = " ".join(line.split())
    return text if not text or (text[0].isalpha() and kind(text) == "text") else f"text {text}"


def _labelled(sample: list[str]) -> Dialect | None:
    """A microcontroller prints lines such as '12:30:01.250 -> Load: 12.5 kg, raw: 80412'."""
    forms = Counter(tuple(map(str.strip, _FREE_VALUE.split(line)[::2])) for line in sample)
    words, lines = forms.most_common(1)[0] if forms else ((), 0)
    has_units = len(words) > 1 and all(is_unit(word.strip(" \t,;|")) for word in words[1:])
    if 2 * lines <= len(sample) or not (has_units or any(map(_LABEL.search, words[:-1]))):
        return None
    if "," in words[1:-1] and not any("." in line for line in sample) and "->" not in words:
        return None  # 'Load: 12,5' may have a decimal comma.
    pattern = re.compile(r"\s*" + rf"\s*({_VALUE})\s*".join(map(re.escape, words)) + r"\s*")
    names: list[str] = []
    units = []
    for between in words:
        first = re.match(r"[^\s,;|]*", between)
        unit = first[0] if names and first and is_unit(first[0]) else ""
        units.append(unit)
        names.append(between.removeprefix(unit).strip(' \t,;|:=->{}"').lstrip("[] "))
    headings = [
        (name or f"column {i}") + (f" [{unit}]" if unit else "")
        for i, (name, unit) in enumerate(zip(names, units[1:], strict=False), 1)
    ]

    def values(line: str) -> str:
        found = pattern.fullmatch(line)
        return "\t".join(found.groups()) if found else _as_message(line)

    return Dialect(values, headings)

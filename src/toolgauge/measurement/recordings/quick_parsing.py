"""Plain rows of numbers, left to Arrow, which is a hundred times quicker than Python.

Whatever is odd is left out here, to be read cell by cell and explained.
"""

from collections import Counter
from string import ascii_letters
from typing import Any

import numpy as np

from toolgauge.arrays import Floats, Integers
from toolgauge.files.lines import line_count, line_starts
from toolgauge.measurement.recordings.cells import stamps_in_seconds


def plain_columns(
    data: bytes, separator: str, mark: str, numbers: list[int], stamps: list[int], width: int | None
) -> list[Floats] | None:
    """Return the columns of rows that all have the same number of cells, or else None."""
    import pyarrow as arrow
    from pyarrow import csv

    arrow.enable_signal_handlers(False)  # It would start a thread for each short piece.
    data = _with_single_spaces(data) if separator == " " else data
    count = data[: 2**14].lstrip(b"\r\n").partition(b"\n")[0].count(separator.encode()) + 1
    places = [*numbers, *stamps]
    if max(places) >= count or (0 not in places and _has_comment(data)):
        return None
    types = dict.fromkeys(numbers, arrow.float64()) | dict.fromkeys(stamps, arrow.binary())
    types |= dict.fromkeys(range(width or count, count), arrow.null())
    names = [str(i) for i in range(count)]
    try:
        table = csv.read_csv(
            arrow.py_buffer(data),
            csv.ReadOptions(use_threads=False, block_size=len(data) + 1, column_names=names),
            csv.ParseOptions(delimiter=separator),
            csv.ConvertOptions(
                column_types={names[i]: kind for i, kind in types.items()},
                include_columns=[names[i] for i in types],
                null_values=[""],
                decimal_point=mark,
            ),
        )
        # A quote that stays open would swallow the rows below it.
        is_whole = b'"' not in data or len(table) == line_count(data)
        if not (len(table) and is_whole and table.column(0).num_chunks == 1):
            return None
        cells = [table[names[i]].chunk(0) for i in places]
        columns = [*map(_numbers, cells[: len(numbers)]), *map(_seconds, cells[len(numbers) :])]
    except ValueError:
        return None
    if all(column.null_count for column in cells) and np.isnan(columns).all(axis=0).any():
        return None  # A row of separators alone is no sample, but a row of NaN is.
    return columns


def odd_lines(data: bytes, separator: str, has_text: bool) -> tuple[Integers, Integers]:
    """Return which lines are unlike most, and where each line starts. Without their numbers,
    plain rows are all the same few separators."""
    of_numbers = "0123456789.,+-eE \r" + (ascii_letters if has_text else "")
    spaced = _with_single_spaces(data) if separator == " " else data
    bare = spaced.translate(None, of_numbers.replace(separator, "").encode())
    usual = Counter(bare[len(bare) // 2 :][:4000].split(b"\n")).most_common(1)[0][0] + b"\n"
    starts, bare_starts = line_starts(data), line_starts(bare)
    is_odd = (np.diff(bare_starts) != len(usual)) | (np.diff(starts) <= len(usual) + 1)
    codes = np.frombuffer(bare, np.uint8)
    for place, code in enumerate(usual):
        is_odd |= codes.take(bare_starts[:-1] + place, mode="clip") != code
    return np.flatnonzero(is_odd), starts


def _has_comment(data: bytes) -> bool:
    """Behind a first column of text, a row that is commented out would pass for a sample."""
    marks = [mark for mark in (b"#", b"//", b"%", b"!") if mark[:1] in data]
    return any(data.startswith(mark) or b"\n" + mark in data for mark in marks)


def _with_single_spaces(data: bytes) -> bytes:
    """A run of spaces is one separator, and those that start a line are none."""
    codes = np.frombuffer(b"\n" + data, np.uint8)
    is_space = codes == ord(" ")
    is_spare = is_space[1:] & (is_space[:-1] | (codes[:-1] == ord("\n")))
    return codes[1:][~is_spare].tobytes() if is_spare.any() else data


def _numbers(column: Any) -> Floats:
    """Read Arrow's buffer directly, since its own conversion takes the time to import pandas."""
    values = np.frombuffer(column.buffers()[1], float, len(column))
    if not column.null_count:
        return values
    bits = np.frombuffer(column.buffers()[0], np.uint8)
    return np.where(np.unpackbits(bits, count=len(column), bitorder="little"), values, np.nan)


def _seconds(column: Any) -> Floats:
    _, offsets, characters = column.buffers()
    starts = np.frombuffer(offsets, np.int32, len(column) + 1)
    codes, widths = np.frombuffer(characters or b"", np.uint8), np.diff(starts)
    seconds = np.empty(len(column))
    for width in np.flatnonzero(np.bincount(widths)).tolist():
        cells = np.lib.stride_tricks.sliding_window_view(codes, width)[starts[:-1][widths == width]]
        seconds[widths == width] = stamps_in_seconds(cells)
    return seconds

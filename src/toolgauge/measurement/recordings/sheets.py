"""Recordings in Excel workbooks. Each sheet is read as the text that it would be saved as."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path

from toolgauge.errors import InputError
from toolgauge.files.workbook import sheet_rows
from toolgauge.measurement.recordings.lvm import is_lvm, read_lvm
from toolgauge.measurement.recordings.recording import Recording
from toolgauge.measurement.recordings.tabular import read_tabular

LIMIT_MB = 500
LIMIT_CELLS = 12_000_000
"""A full sheet of eleven columns."""


def read_workbook(path: Path) -> Recording:
    """Each sheet with columns of numbers is a group. One of notes does not spoil the others."""
    recording, refusals = Recording(path, []), []
    for sheet, rows in sheet_rows(path, LIMIT_MB, LIMIT_CELLS):
        pieces = _as_text(rows)
        first = next(pieces, b"")
        pieces = chain([first], pieces)
        try:
            table = read_lvm(path, pieces) if is_lvm(first) else read_tabular(path, pieces, "\t")
        except InputError as error:
            if error.place is None:  # It concerns the whole workbook.
                raise
            refusals.append(_in_sheet(error, sheet))
            continue
        for channel in table.channels:
            channel.group = sheet
            channel.refusal = channel.refusal and _in_sheet(channel.refusal, sheet)
        recording.channels += table.channels
        recording.warnings += table.warnings
        recording.synthetic |= table.synthetic
    if refusals and not recording.channels:
        raise refusals[0]
    recording.warnings += [f"A sheet was skipped ({e.place}: {e.cause})." for e in refusals]
    return recording


def _in_sheet(error: InputError, sheet: str) -> InputError:
    error.place = f"sheet '{sheet}', {(error.place or '').replace('line', 'row')}"
    return error


def _as_text(rows: Iterable[list[str]]) -> Iterator[bytes]:
    lines = ("\t".join(re.sub(r'[\t\r\n"]', " ", cell) for cell in row) + "\n" for row in rows)
    while piece := "".join(islice(lines, 20_000)):
        yield piece.encode()

"""Opening a recording. Its content, not its suffix, tells the format."""

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from itertools import chain
from pathlib import Path

from toolgauge.errors import InputError
from toolgauge.files.formats import refuse_known_format
from toolgauge.files.lines import Lines
from toolgauge.files.text import first_bytes
from toolgauge.files.workbook import is_workbook
from toolgauge.measurement.recordings.lvm import is_lvm, read_lvm
from toolgauge.measurement.recordings.matlab import read_matlab
from toolgauge.measurement.recordings.recording import Recording
from toolgauge.measurement.recordings.sheets import read_workbook
from toolgauge.measurement.recordings.tabular import read_tabular
from toolgauge.measurement.recordings.tdms_segments import TAG

LIMIT_GB = 32
"""An hour of four channels at 50 kS/s is 6 GB as TDMS and 11 GB as text."""


@contextmanager
def open_recording(path: Path) -> Iterator[Recording]:
    """A channel's samples can be read only within the block."""
    if path.exists() and not path.is_file():
        raise InputError("it is not a file", "Name the recording itself.", file=path)
    refuse_known_format(path)
    if path.stat().st_size > LIMIT_GB * 1e9:
        cause = f"it is larger than the {LIMIT_GB} GB allowed for a recording"
        raise InputError(cause, "Split it, or record at a lower rate.", file=path)
    if is_tdms := first_bytes(path, len(TAG)) == TAG:
        from toolgauge.measurement.recordings.tdms import open_tdms

    with open_tdms(path) if is_tdms else nullcontext(_read_whole(path)) as recording:
        filled = [channel for channel in recording.channels if not channel.empty]
        if not filled:
            remedy = (
                "A recording is a TDMS, LVM or MATLAB file, or a table with a column for each "
                "channel."
            )
            raise InputError("it holds no samples", remedy, file=path)
        if all(channel.refusal for channel in filled) and filled[0].refusal:
            raise filled[0].refusal
        yield recording


def _read_whole(path: Path) -> Recording:
    start = first_bytes(path, 20)
    # Version 4 of MATLAB's format has no signature, and `save -ascii` writes text.
    if start.startswith(b"MATLAB 5") or (path.suffix.lower() == ".mat" and b"\0\0" in start):
        recording = read_matlab(path)
    elif is_workbook(path):
        recording = read_workbook(path)
    else:
        lines = Lines(path)
        pieces = lines.pieces()
        first = next(pieces)
        read = read_lvm if is_lvm(first) else read_tabular
        recording = read(path, chain([first], pieces))
        recording.warnings += lines.notes
    for channel in recording.channels:
        channel.empty = not (channel.refusal or channel.series.samples)
    return recording

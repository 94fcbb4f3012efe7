"""What a file has gained since it was last looked at, read by the usual readers."""

from dataclasses import dataclass
from io import SEEK_END
from pathlib import Path
from typing import BinaryIO

from toolgauge.errors import InputError
from toolgauge.files.formats import refuse_known_format
from toolgauge.files.lines import PIECE, Lines, line_count
from toolgauge.measurement.recordings.layout import HEAD_LINES
from toolgauge.measurement.recordings.lvm import LvmReader, is_lvm
from toolgauge.measurement.recordings.recording import Recording
from toolgauge.measurement.recordings.tabular import TableReader, layout_of
from toolgauge.measurement.recordings.tdms import read_growth
from toolgauge.measurement.recordings.tdms_metadata import GrowthReader
from toolgauge.measurement.recordings.tdms_segments import TAG

HEAD_SEGMENTS = 32
"""A logger that writes each channel on its own has named them all within so many segments."""
_WRITTEN_WHOLE = (b"PK\x03\x04", b"MATLAB")


class TextTail:
    def __init__(self, path: Path) -> None:
        self._path, self._lines = path, Lines(path)
        self._reader: LvmReader | TableReader | None = None
        self._count = self.position = 0

    @property
    def is_settled(self) -> bool:
        """Whether enough has been read to judge the layout as that of the finished file is."""
        return self._count >= HEAD_LINES

    def read_on(self, stream: BinaryIO) -> Recording:
        stream.seek(self.position)
        data = stream.read(PIECE)
        if not self._lines.is_wide:
            data = data.partition(b"\0")[0]  # The disk has made room that is not filled yet.
        self.position += len(data)
        text = self._lines.complete(data)
        self._count += line_count(text)
        if self._reader:
            self._reader.feed(text)
        elif is_lvm(text):
            self._reader = LvmReader(self._path, text)
        elif layout := layout_of(self._path, text):
            self._reader = TableReader(layout, text)
        recording = self._reader.take() if self._reader else Recording(self._path, [])
        recording.warnings += self._lines.notes
        return recording


class TdmsTail:
    def __init__(self, path: Path) -> None:
        self._path, self._reader = path, GrowthReader()

    @property
    def position(self) -> int:
        return self._reader.position

    @property
    def is_settled(self) -> bool:
        return self._reader.segments >= HEAD_SEGMENTS or self.position > PIECE

    def read_on(self, stream: BinaryIO) -> Recording:
        return read_growth(self._path, self._reader, stream, 2 * PIECE)


def tail_of(path: Path, stream: BinaryIO) -> TextTail | TdmsTail:
    stream.seek(0)
    start = stream.read(8)
    if start.startswith(TAG):
        return TdmsTail(path)
    refuse_known_format(path)
    if start.startswith(_WRITTEN_WHOLE):
        cause = "a workbook or a MATLAB file is written all at once, so it cannot be followed"
        raise InputError(cause, "Replay it, or log to a TDMS, LVM or text file.", file=path)
    return TextTail(path)


@dataclass(frozen=True)
class Bookmark:
    """The last bytes that were read. A file that lacks them has been replaced by another."""

    start: int = 0
    content: bytes = b""

    @classmethod
    def before(cls, stream: BinaryIO, end: int) -> "Bookmark":
        start = stream.seek(max(0, end - 4096))
        # A logger goes back to correct the length of its last TDMS segment.
        _, tag, content = stream.read(end - start).rpartition(TAG)
        content = content[24:] if tag else content
        return cls(end - len(content), content)

    def is_in(self, stream: BinaryIO) -> bool:
        if stream.seek(0, SEEK_END) < self.start:
            return False
        stream.seek(self.start)
        return stream.read(len(self.content)) == self.content

"""How much of a TDMS file is sound. Its segments are walked without reading their data."""

import io
import struct
from dataclasses import dataclass, replace
from pathlib import Path
from typing import BinaryIO

from toolgauge.errors import InputError

LIMIT_SEGMENTS = 2_000_000
LIMIT_METADATA_MB = 50
"""This holds for each segment."""

TAG = b"TDSm"
LEAD_IN = 28
_INTERLEAVED, _BIG_ENDIAN = 1 << 5, 1 << 6
_PIECE = 2**20


@dataclass(frozen=True)
class Extent:
    end: int
    """The bytes up to here can be trusted."""
    cut_off: bool
    zeros: int
    """So many zero bytes stand just before the end."""
    interleaved: bool

    def without_zeros(self) -> "Extent":
        """The last byte before them goes too, since its sample may be half written."""
        return replace(self, end=self.end - self.zeros - 1, cut_off=True, zeros=0)


def sound_extent(path: Path) -> Extent:
    """A crash leaves a segment unfinished, and often zeros where the disk had made room."""
    size, position, interleaved = path.stat().st_size, 0, False

    def extent(end: int, cut_off: bool, zeros: int) -> Extent:
        return Extent(end, cut_off, zeros, interleaved)

    with path.open("rb", buffering=0) as stream:
        written = end_of_nonzero(stream, size)
        for _ in range(LIMIT_SEGMENTS + 1):
            stream.seek(position)
            lead_in = stream.read(LEAD_IN)
            if len(lead_in) < LEAD_IN or not lead_in.startswith(TAG):
                _check_nothing_follows(stream, path, position, written)
                # Zeros that run on past a segment's end began within it.
                return extent(position, position < size, max(0, position - written))
            (flags,) = struct.unpack_from("<l", lead_in, 4)
            order = ">" if flags & _BIG_ENDIAN else "<"
            length, metadata = struct.unpack_from(f"{order}QQ", lead_in, 12)
            interleaved |= bool(flags & _INTERLEAVED)
            data, end = position + LEAD_IN + metadata, position + LEAD_IN + length
            if data > size or (data > written and (end != size or data > written + 64)):
                if end >= size or end <= data:
                    return extent(position, True, 0)
            elif end > size:
                return extent(size, True, size - written)
            if metadata > min(length, LIMIT_METADATA_MB * 1e6):
                raise damaged(path, f"the segment at byte {position:,} has an impossible size")
            position = end
    cause = f"it has more than the {LIMIT_SEGMENTS:,} segments allowed"
    raise InputError(cause, "Run LabVIEW's TDMS Defragment on a copy.", file=path)


def damaged(path: Path, reason: str) -> InputError:
    remedy = "Copy it again from the computer that recorded it, or repeat the recording."
    return InputError(f"the TDMS file is damaged ({reason})", remedy, file=path)


def end_of_nonzero(stream: BinaryIO, end: int, earliest: int = 0) -> int:
    while end > earliest:
        start = stream.seek(max(earliest, end - _PIECE))
        if kept := len(stream.read(end - start).rstrip(b"\0")):
            return start + kept
        end = start
    return earliest


def _check_nothing_follows(stream: BinaryIO, path: Path, position: int, end: int) -> None:
    """Segments after a hole show that the file was damaged, not merely cut off."""
    for start in range(position + 1, end, _PIECE):
        stream.seek(start)
        if TAG in stream.read(_PIECE + len(TAG)):
            raise damaged(path, f"no segment starts at byte {position:,}, where one should")


class Shortened(io.BufferedReader):
    """A file that seems to end early."""

    def __init__(self, path: Path, end: int) -> None:
        super().__init__(io.FileIO(path))
        self._end = end

    def seek(self, offset: int, whence: int = io.SEEK_SET, /) -> int:
        if whence == io.SEEK_END:
            return super().seek(self._end + offset)
        return super().seek(offset, whence)

    def read(self, size: int | None = -1, /) -> bytes:
        left = max(0, self._end - self.tell())
        return super().read(left if size is None or size < 0 else min(size, left))

    def readinto(self, buffer: object, /) -> int:
        view = memoryview(buffer).cast("B")  # type: ignore[arg-type]
        return super().readinto(view[: max(0, self._end - self.tell())])

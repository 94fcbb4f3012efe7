"""A text file of any size, in pieces of whole lines.

The pieces are bytes of UTF-8, since decoding rows of digits would take as long as parsing them.
"""

import codecs
import re
from collections.abc import Iterator
from io import BytesIO
from itertools import islice
from pathlib import Path
from typing import BinaryIO

import numpy as np

from toolgauge.arrays import Integers
from toolgauge.errors import InputError
from toolgauge.files.encodings import encoding_notes, encoding_of
from toolgauge.files.text import first_bytes, tidy

PIECE = 2**21
"""So many bytes are read at once. A header has to fit into the first piece, and a line into any."""
_BLOCK = 2**16
_LONE_RETURN = re.compile(rb"\r[^\r\n]")


class Lines:
    """It is given a file's bytes as they come, and hands back the lines that are complete."""

    def __init__(self, path: Path) -> None:
        start = first_bytes(path, _BLOCK).rstrip(b"\0") + b"\0"
        encoding = encoding_of(start)
        self.path, self.notes = path, encoding_notes(start, encoding)
        self.is_wide = encoding.startswith(("utf-16", "utf-32"))
        self._decoder = codecs.getincrementaldecoder(encoding)("replace")
        self._unfinished = b""

    def complete(self, raw: bytes) -> bytes:
        """Each line ends in a line feed, which a carriage return may precede."""
        data = self._as_utf8(raw).removeprefix(codecs.BOM_UTF8)
        if b"\n" not in data or _LONE_RETURN.search(data[:2000] + b"\n" + data[-2000:]):
            data = re.sub(rb"\r\r?\n|\r", b"\n", data)
        end = data.rfind(b"\n") + 1
        whole = self._unfinished + data[:end] if end else b""
        self._unfinished = data[end:] if end else self._unfinished + data
        if len(self._unfinished.rstrip(b"\0")) > PIECE:
            cause = f"it has lines of over {PIECE:,} characters"
            raise InputError(cause, "Write a row for each sample.", file=self.path)
        return whole

    def pieces(self) -> Iterator[bytes]:
        """Yield the whole file. The last piece is not short, and may end within a line. Zeros
        that a crash left at the end come as a single one."""
        piece = b""
        with self.path.open("rb") as stream:
            while raw := stream.read(_size_to_line_end(stream)):
                if b"\0" in (more := self.complete(raw)) or b"\0" in self._unfinished.rstrip(b"\0"):
                    cause = "it is no TDMS file, workbook or text, or is text with a hole of zeros"
                    remedy = "In the program that recorded it, export it as text or CSV."
                    raise InputError(cause, remedy, file=self.path)
                self._unfinished = b"".join(self._unfinished.partition(b"\0")[:2])
                if piece and len(more) > PIECE / 8:
                    yield piece
                    piece = b""
                piece += more
        yield piece + self._unfinished.rstrip(b"\x1a")

    def _as_utf8(self, raw: bytes) -> bytes:
        """Below the header, most files are ASCII, which needs no change."""
        if not (self.is_wide or self._decoder.getstate()[0]) and raw.isascii():
            return raw
        if len(raw) <= _BLOCK:
            return self._decoder.decode(raw).encode()
        return b"".join(self._as_utf8(raw[i : i + _BLOCK]) for i in range(0, len(raw), _BLOCK))


def as_text(data: bytes) -> str:
    return tidy(data.decode(errors="replace"))


def first_lines(data: bytes, count: int) -> bytes:
    return b"".join(islice(BytesIO(data), count))


def line_starts(data: bytes) -> Integers:
    """Return where each line starts, and the place after the last line end."""
    return np.concatenate([[0], np.flatnonzero(np.frombuffer(data, np.uint8) == ord("\n")) + 1])


def line_count(data: bytes) -> int:
    """Count the line ends, five times as quickly as `bytes.count` does."""
    codes = np.frombuffer(data, np.uint8)
    blocks = (codes[i : i + _BLOCK] for i in range(0, len(codes), _BLOCK))
    return sum(int(np.count_nonzero(block == ord("\n"))) for block in blocks)


def _size_to_line_end(stream: BinaryIO) -> int:
    """A piece that ends with its line need not be cut and copied."""
    start = stream.tell()
    stream.seek(start + PIECE)
    rest = stream.readline(_BLOCK)
    stream.seek(start)
    return PIECE + len(rest)

"""Strains as they arrive: from a file that a logger is writing, or from one that is replayed."""

from collections.abc import Callable
from dataclasses import dataclass
from io import SEEK_END
from pathlib import Path
from time import monotonic
from typing import BinaryIO, Protocol

import numpy as np

from toolgauge.errors import InputError
from toolgauge.files.lines import PIECE
from toolgauge.measurement.live.queues import Queues
from toolgauge.measurement.live.tails import Bookmark, TdmsTail, TextTail, tail_of
from toolgauge.measurement.recordings.strains import Signals, read_strains
from toolgauge.study.acquisition import Wiring


@dataclass(frozen=True)
class Arrival:
    strains: Signals | None = None
    """These are the new rows, with NaN where a channel has no value."""
    anew: bool = False
    """What came before belongs to another recording."""
    behind: bool = False
    """More can be read at once."""
    obstacle: str = ""
    """It says why there are no strains, unless merely nothing is new."""


class Feed(Protocol):
    file: Path

    def poll(self) -> Arrival: ...

    @property
    def quiet_s(self) -> float:
        """The time since anything was added. It is infinite once nothing more can be."""


class Follower:
    """It only reads, and keeps the file open only while it does, so the logger may replace it."""

    def __init__(self, file: Path, wiring: dict[str, Wiring], rate_hz: float | None) -> None:
        if file.exists() and not file.is_file():
            raise InputError("it is not a file", "Name the recording itself.", file=file)
        self.file, self._wiring, self._rate_hz = file, wiring, rate_hz
        self._forget()

    def _forget(self) -> None:
        self._tail: TextTail | TdmsTail | None = None
        self._queues: Queues | None = None
        self._bookmark, self._fault, self._size = Bookmark(), "", 0
        self._grew_at: float | None = None

    @property
    def quiet_s(self) -> float:
        """It stays zero while the file is awaited, or has only its header."""
        return monotonic() - self._grew_at if self._grew_at else 0.0

    def poll(self) -> Arrival:
        try:
            with self.file.open("rb") as stream:
                if not self._bookmark.is_in(stream):
                    self._forget()
                    return Arrival(anew=True, behind=True)
                return self._read(stream)
        except FileNotFoundError:
            self._grew_at = None
            return Arrival(obstacle=f"Waiting for '{self.file}', which does not exist yet.")
        except PermissionError:
            return Arrival(obstacle=f"Waiting for '{self.file}', which is locked against reading.")

    def _read(self, stream: BinaryIO) -> Arrival:
        """Until the file's layout is certain, it is read from its start each time, and a fault
        may be only a header that is misjudged without its data."""
        arrival = Arrival(obstacle=self._fault)
        if not self._is_hopeless:
            try:
                arrival, self._fault = self._read_on(stream), ""
            except InputError as error:
                if not self._tail:
                    raise
                arrival, self._fault = Arrival(obstacle=str(error)), str(error)
        assert self._tail
        state = stream.seek(0, SEEK_END), Bookmark.before(stream, self._tail.position)
        has_changed = state != (self._size, self._bookmark)
        self._size, self._bookmark = state
        if (has_changed or not self._grew_at) and (self._queues or self._is_hopeless):
            self._grew_at = monotonic()
        return arrival

    @property
    def _is_hopeless(self) -> bool:
        return bool(self._fault and self._tail and self._tail.is_settled)

    def _read_on(self, stream: BinaryIO) -> Arrival:
        from_start = not (self._tail and self._tail.is_settled and self._queues)
        if from_start or not self._tail:
            self._tail = tail_of(self.file, stream)
        start, known = self._tail.position, self._queues
        recording = self._tail.read_on(stream)
        if from_start:
            self._queues = Queues.opened(recording, self._wiring, self._rate_hz, known)
        elif self._queues:
            self._queues.add(recording)
        if not self._queues:
            return Arrival(obstacle=f"Waiting for the first samples in '{self.file.name}'.")
        anew = bool(known and known.gauges != self._queues.gauges)
        return Arrival(self._queues.take(), anew, self._tail.position - start >= PIECE)


class Replay:
    """It hands out a finished recording at the pace at which that was made."""

    def __init__(
        self,
        file: Path,
        wiring: dict[str, Wiring],
        rate_hz: float | None,
        clock: Callable[[], float] = monotonic,
    ) -> None:
        self.file, self._left, self._clock = file, read_strains(file, wiring, rate_hz), clock
        self._began: float | None = None

    @property
    def quiet_s(self) -> float:
        return 0.0 if len(self._left.time_s) else np.inf

    def poll(self) -> Arrival:
        left, now = self._left, self._clock()
        if self._began is None:
            self._began = now - left.time_s[0]
        due = int(np.searchsorted(left.time_s, now - self._began, "right"))
        self._left = left.rows(slice(due, None))
        return Arrival(left.rows(slice(due)) if due else None)

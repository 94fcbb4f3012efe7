"""What npTDMS's public interface hides: changing properties, extended precision, and growth.

This is the one module that reaches into npTDMS.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from io import BytesIO
from typing import Any, BinaryIO

import numpy as np
from nptdms import TdmsFile, types
from nptdms.common import ObjectPath
from nptdms.reader import TdmsReader

from toolgauge.measurement.recordings.tdms_segments import LEAD_IN, TAG, end_of_nonzero

Properties = dict[str, Any]

UNIT_KEYS = ("unit_string", "ni_unitdescription", "unit", "units")
_SCALES = ("NI_Scal", "NI_Number_Of_Scales")
_EXTENDED = (types.ExtendedFloat, types.ExtendedFloatWithUnit)
_EXTENDED_BYTES = (16, 10, 12)
"""The size of an extended number depends on the computer that wrote it."""


@dataclass
class Stretch:
    """A run of a channel's samples under one set of properties."""

    start: int
    properties: Properties


class _Historian(TdmsReader):  # type: ignore[misc]
    """npTDMS keeps only the last value of each property. This reader notes every change."""

    def __init__(self, stream: BinaryIO) -> None:
        super().__init__(stream)
        self.stretches: dict[str, list[Stretch]] = {}
        self.unscaled: dict[str, int] = {}
        """So many of a channel's samples were written before its first scale."""
        self.sizes_fit = True
        self._before: dict[str, int] = {}
        self._last_stated: Any = None

    def _update_object_metadata(self, segment: Any, *more: Any) -> None:
        self._before = {path: seen.num_values for path, seen in self.object_metadata.items()}
        if segment.final_chunk_lengths_override and not segment.segment_incomplete:
            self.sizes_fit = False
        super()._update_object_metadata(segment, *more)

    def _update_object_properties(self, by_path: Any, *more: Any) -> None:
        if not by_path or by_path == self._last_stated:  # Many programs repeat them all.
            return
        self._last_stated = by_path
        for path, pairs in by_path.items():
            stretches = self.stretches.setdefault(path, [Stretch(0, {})])
            given = {key: value for key, value in pairs if _matters(key)}
            scale = _scale_in(stretches[-1].properties)
            if any(stretches[-1].properties.get(k, v) != v for k, v in given.items()):
                self._start_stretch(path)
                is_shared = not ObjectPath.from_string(path).is_channel
                if is_shared and scale != scale | _scale_in(given):
                    self._hand_down(path, scale)
            if not scale and _scale_in(given):
                self.unscaled[path] = self._before.get(path, 0)
            stretches[-1].properties |= given
        super()._update_object_properties(by_path, *more)

    def _start_stretch(self, path: str) -> None:
        stretches = self.stretches.setdefault(path, [Stretch(0, {})])
        stretches.append(Stretch(self._before.get(path, 0), dict(stretches[-1].properties)))

    def _hand_down(self, owner: str, scale: Properties) -> None:
        """A group's or the file's old scale stays with the samples so far of its channels."""
        for path, count in self._before.items():
            if count and path.startswith(owner.rstrip("/") + "/") and path not in self.unscaled:
                self._start_stretch(path)
                for stretch in self.stretches[path][:-1]:
                    stretch.properties = scale | stretch.properties


class FileWithHistory(TdmsFile):  # type: ignore[misc]
    """An open file that also knows when the properties of its channels change."""

    def __init__(self, stream: BinaryIO) -> None:
        stream.seek(0)
        self._historian = _Historian(stream)
        super().__init__(stream, read_metadata_only=True, keep_open=True)

    def _read_file(self, _: Any, *more: Any) -> None:
        self._reader = self._historian
        super()._read_file(self._historian, *more)

    @property
    def warnings(self) -> list[str]:
        """A scale that is first stated among the samples may or may not be meant for them all."""
        return [
            f"Channel '{channel.name}' has no scale for its first {count:,} samples. The later one "
            "was used."
            for group in self.groups()
            for channel in group.channels()
            if 0 < (count := self._historian.unscaled.get(channel.path, 0)) < len(channel)
        ]

    def stretches(self, channel: Any) -> list[Stretch]:
        stated = self._historian.stretches.get(channel.path, [Stretch(0, {})])
        ends = [*(stretch.start for stretch in stated[1:]), len(channel)]
        filled = [s for s, end in zip(stated, ends, strict=True) if end > s.start] or stated[:1]
        # A value that no samples follow is a correction of the one before it.
        return [
            *(Stretch(s.start, channel.properties | s.properties) for s in filled[:-1]),
            Stretch(filled[-1].start, channel.properties),
        ]


@dataclass
class Appended:
    """What a channel has gained, in the form of npTDMS's own channels."""

    path: str
    name: str
    group_name: str
    properties: Properties
    above: list[Properties]
    """The properties of its group and of the file."""
    data_type: Any
    chunks: list[Any]

    def __len__(self) -> int:
        return sum(map(len, self.chunks))

    def read_data(self, start: int, count: int, scaled: bool) -> Any:
        def joined(parts: list[Any]) -> Any:
            parts = [p.as_datetime64() if hasattr(p, "as_datetime64") else p for p in parts]
            return np.concatenate(parts)[start : start + count]

        if self.chunks[0].data is not None:
            return joined([chunk.data for chunk in self.chunks])
        scalers = [chunk.scaler_data for chunk in self.chunks]
        return {key: joined([chunk[key] for chunk in scalers]) for key in scalers[0]}


class GrowthReader(TdmsReader):  # type: ignore[misc]
    """It goes on from where it stopped, and remembers no segment but the one before.

    A logger may add segments, or add chunks to its last one and correct that one's length later.
    """

    def __init__(self) -> None:
        super().__init__(BytesIO(TAG))
        self.position = self.segments = 0
        """So many bytes and whole segments have been read."""
        self._start, self._previous = 0, None
        self._segments: list[Any] = []

    def read_on(self, stream: BinaryIO, size: int, at_most: int) -> list[Appended]:
        """Read whole chunks, until the file ends or about so many bytes have been read."""
        self._data_file_size, stop = size, self.position + at_most
        chunks: dict[str, list[Any]] = {}
        while self.position < stop and (segment := self._segment(stream)):
            end = segment.next_segment_pos
            is_last = not _starts_segment(stream, end)
            for chunk in self._new_chunks(stream, segment, stop, is_last):
                for path, data in chunk.channel_data.items():
                    chunks.setdefault(path, []).extend([data] if len(data) else [])
            if is_last or self.position < end:
                break
            self._start, self._previous, self.segments = end, segment, self.segments + 1
        return list(self._channels(chunks))

    def _segment(self, stream: BinaryIO) -> Any:
        """Return the present segment as it stands now, or None while its header is unfinished."""
        stream.seek(self._start)
        try:
            segment, properties = self._read_segment_metadata(
                stream, self._start, None, self._previous, False
            )
        except EOFError:
            return None
        self._update_object_metadata(segment)
        self._update_object_properties(properties)
        return segment

    def _new_chunks(self, stream: BinaryIO, segment: Any, stop: int, is_last: bool) -> list[Any]:
        start, size = max(self.position, segment.data_position), segment._get_chunk_size()
        end = min(segment.next_segment_pos, max(stop, start) + size)
        if is_last:  # Room that is not filled yet holds zeros, but so may one number's last bytes.
            end = min(end, end_of_nonzero(stream, end, start) + 7)
        if size and (is_last or end < segment.next_segment_pos):
            end -= (end - start) % size
        if end <= start:
            self.position = start
            return []
        segment.data_position, segment.next_segment_pos = start, end
        segment.final_chunk_lengths_override = None
        segment._calculate_chunks()
        self.position = end
        return list(segment.read_raw_data(stream))

    def _channels(self, chunks: dict[str, list[Any]]) -> Iterator[Appended]:
        seen: dict[str, Any] = self.object_metadata
        for path, own in seen.items():
            if (place := ObjectPath.from_string(path)).is_channel:
                owners = (place.group_path(), "/")
                above: list[Properties] = [seen[p].properties if p in seen else {} for p in owners]
                names = path, place.channel, place.group
                yield Appended(*names, own.properties, above, own.data_type, chunks.get(path, []))


def _starts_segment(stream: BinaryIO, position: int) -> bool:
    stream.seek(position)
    lead_in = stream.read(LEAD_IN)
    return len(lead_in) == LEAD_IN and lead_in.startswith(TAG)


@contextmanager
def stepping_over_extended(stream: BinaryIO) -> Iterator[None]:
    """npTDMS refuses a whole file for one channel of extended precision. Given the size of those
    numbers, it can read the other channels."""
    try:
        for size in _EXTENDED_BYTES:
            for kind in _EXTENDED:
                kind.size = size
            stream.seek(0)
            (reader := _Historian(stream)).read_metadata()
            if reader.sizes_fit:
                break
        else:
            raise ValueError("its numbers of extended precision have no known size")
        yield
    finally:
        for kind in _EXTENDED:
            kind.size = None


def is_extended(channel: Any) -> bool:
    return channel.data_type in _EXTENDED


def _scale_in(properties: Properties) -> Properties:
    return {key: value for key, value in properties.items() if key.startswith(_SCALES)}


def _matters(key: str) -> bool:
    timing = ("wf_increment", "wf_start_time", "wf_start_offset")
    return key.casefold() in (*timing, *UNIT_KEYS) or key.startswith(_SCALES)

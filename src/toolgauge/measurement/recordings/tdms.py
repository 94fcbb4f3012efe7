"""TDMS files, through npTDMS."""

import logging
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from io import SEEK_END
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from nptdms.log import log_manager

from toolgauge.arrays import Floats
from toolgauge.errors import InputError
from toolgauge.files.units import second_factor
from toolgauge.measurement.recordings.clock import Clock, Run, Timeline, joined_clock, stated_clock
from toolgauge.measurement.recordings.names import heading_parts, is_time_column
from toolgauge.measurement.recordings.recording import Channel, Recording
from toolgauge.measurement.recordings.series import Collector, Series
from toolgauge.measurement.recordings.tdms_metadata import (
    UNIT_KEYS,
    FileWithHistory,
    GrowthReader,
    Properties,
    Stretch,
    is_extended,
    stepping_over_extended,
)
from toolgauge.measurement.recordings.tdms_scales import Scales
from toolgauge.measurement.recordings.tdms_segments import Extent, Shortened, damaged, sound_extent
from toolgauge.measurement.recordings.time_units import time_unit

_PIECE = 2**20
_CUT_OFF = "The file was cut off while it was written. What is sound was read."


@contextmanager
def open_tdms(path: Path) -> Iterator[Recording]:
    log_manager.set_level(logging.ERROR)  # We say the same in the recording's warnings.
    extent = sound_extent(path)
    if extent.zeros and (extent.cut_off or _ends_unwritten(path, extent)):
        extent = extent.without_zeros()
    # Given a stream, npTDMS ignores the index file, which a crash leaves out of date.
    with (
        Shortened(path, extent.end) if extent.cut_off else path.open("rb") as stream,
        _opened(path, stream, extent) as (file, groups),
    ):
        with _as_damage(path):
            channels = [channel for columns in groups for channel in _channels(columns)]
        owners = [file, *file.groups(), *(c for group in file.groups() for c in group.channels())]
        warnings = [_CUT_OFF] * extent.cut_off + file.warnings
        yield Recording(path, channels, warnings, _says_synthetic(owners))


def read_growth(path: Path, reader: GrowthReader, stream: BinaryIO, at_most: int) -> Recording:
    """Return the samples that a file has gained since this reader last looked."""
    log_manager.set_level(logging.ERROR)
    size = stream.seek(0, SEEK_END)
    # As with an interleaved file, the samples are asked for by their numbers, and unscaled.
    extent = Extent(size, cut_off=False, zeros=0, interleaved=True)
    groups: dict[str, list[_Column]] = {}
    with _as_damage(path):
        for new in filter(_holds_numbers, reader.read_on(stream, size, at_most)):
            column = _Column(path, new, new.above, extent, [Stretch(0, new.properties)])
            groups.setdefault(new.group_name, []).append(column)
        channels = [channel for columns in groups.values() for channel in _channels(columns)]
    return Recording(path, channels, [], _says_synthetic(reader.object_metadata.values()))


@contextmanager
def _opened(
    path: Path, stream: BinaryIO, extent: Extent
) -> Iterator[tuple[Any, list[list["_Column"]]]]:
    """Yield npTDMS's file, and the channels of each group that hold numbers."""
    with ExitStack() as stack:
        with _as_damage(path):
            try:
                file = FileWithHistory(stream)
            except ValueError as error:
                if "ExtendedFloat" not in str(error):
                    raise
                stack.enter_context(stepping_over_extended(stream))
                file = FileWithHistory(stream)
            groups = [
                [
                    _Column(path, c, [group.properties, file.properties], extent, file.stretches(c))
                    for c in group.channels()
                    if _holds_numbers(c)
                ]
                for group in file.groups()
            ]
        yield file, groups


def _holds_numbers(channel: Any) -> bool:
    return not len(channel) or channel.data_type.__name__.casefold() not in (
        "string",
        "complexsinglefloat",
        "complexdoublefloat",
    )


def _ends_unwritten(path: Path, extent: Extent) -> bool:
    """A segment may have been given its length before a crash kept its data from the disk."""
    if extent.zeros < 8:
        return False
    try:
        with (
            path.open("rb") as stream,
            _as_damage(path),
            _opened(path, stream, extent) as (_, groups),
        ):
            return any(column.falls_silent() for columns in groups for column in columns)
    except InputError:  # The zeros may begin within the metadata. Any other fault will recur.
        return True


@contextmanager
def _as_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # npTDMS raises anything from KeyError to a bare Exception.
        raise damaged(path, f"{type(error).__name__}: {str(error)[:120]}") from None


def _says_synthetic(owners: Iterable[Any]) -> bool:
    return any(
        "synthetic" in f"{key} {value}".casefold()
        and str(value).casefold() not in ("false", "no", "0")
        for owner in owners
        for key, value in owner.properties.items()
    )


class _Column:
    """One of npTDMS's channels, with the checks that it lacks."""

    def __init__(
        self,
        path: Path,
        channel: Any,
        above: list[Properties],
        extent: Extent,
        stretches: list[Stretch],
    ) -> None:
        self.path, self.channel, self.extent, self.length = path, channel, extent, len(channel)
        self.is_stamp = bool(self.length) and channel.data_type.__name__ == "TimeStamp"
        self.stretches = stretches
        self.ends = [*(stretch.start for stretch in self.stretches[1:]), self.length]
        self.scales: list[Scales] = []
        self.refusal: InputError | None = None
        try:
            with _as_damage(path):
                self.scales = [Scales([stretch.properties, *above]) for stretch in self.stretches]
            self._check()
        except InputError as error:
            place = f"channel '{channel.name}'"
            self.refusal = InputError(error.cause, error.remedy, file=path, place=place)

    def _check(self) -> None:
        if is_extended(self.channel):
            cause = "its numbers have extended precision (EXT), which cannot be read"
            raise InputError(cause, "In LabVIEW, write it as DBL.")
        units = {_unit(stretch.properties) for stretch in self.stretches}
        bridges = {(s.bridge.bridge, s.bridge.poisson_ratio) for s in self.scales if s.bridge}
        if len(units) > 1 or len(bridges) > 1:
            cause = "its unit, bridge type or Poisson ratio changes within the file"
            raise InputError(cause, "Save each part as a file of its own.")

    @property
    def unit(self) -> str:
        if unit := _unit(self.channel.properties):
            return unit
        if self.scales and self.scales[0].ends_in_strain:
            return "strain"
        return heading_parts(self.channel.name)[1]

    @property
    def clock(self) -> Clock:
        pairs = zip(self.stretches, self.ends, strict=True)
        return joined_clock([Run(end - s.start, _stated_clock(s.properties)) for s, end in pairs])

    def series(self) -> Series:
        collector = Collector()
        for piece in self.pieces():
            collector.add(piece)
        return collector.finish()

    def pieces(self) -> Iterator[Floats]:
        channel = self.channel
        with _as_damage(self.path), np.errstate(all="ignore"):
            # Of an interleaved file, npTDMS would read a whole segment at once.
            if self.extent.interleaved or len(self.stretches) > 1:
                pieces = (
                    scales.apply(channel.read_data(i, min(_PIECE, end - i), scaled=False))
                    for s, end, scales in zip(self.stretches, self.ends, self.scales, strict=True)
                    for i in range(s.start, end, _PIECE)
                )
            else:
                pieces = (chunk[:] for chunk in channel.data_chunks())
            start = None
            for piece in pieces if self.length else ():
                if self.is_stamp and len(piece):
                    start = piece[0] if start is None else start
                    piece = (piece - start) / np.timedelta64(1, "s")
                for i in range(0, len(piece), _PIECE):
                    yield np.asarray(piece[i : i + _PIECE], float)

    def falls_silent(self) -> bool:
        """A measured signal never rests at exactly zero, though a switch or a set point does."""
        for end in range(0 if self.is_stamp or self.refusal else self.length, 0, -_PIECE):
            start = max(0, end - _PIECE)
            raw = self.channel.read_data(start, end - start, scaled=False)
            raw = next(iter(raw.values())) if isinstance(raw, dict) else raw
            if live := len(np.trim_zeros(raw, "b")):
                before, zeros = raw[:live][-64:].astype(float), self.length - start - live
                slopes = np.sign(np.diff(before))
                noisy = (slopes[1:] * slopes[:-1] < 0).any() and len(np.unique(before)) > 3
                return bool(noisy and (np.mean(before == 0) + 1e-4) ** zeros < 1e-7)
        return False


def _unit(properties: Properties) -> str:
    stated = {key.casefold(): str(value).strip() for key, value in properties.items()}
    return next(filter(None, map(stated.get, UNIT_KEYS)), "")


def _seconds_since_2000(stamps: Any) -> Any:
    return (stamps - np.datetime64("2000-01-01")) / np.timedelta64(1, "s")


def _stated_clock(properties: Properties) -> Clock:
    stated = {key.casefold(): value for key, value in properties.items()}
    factor = second_factor(str(stated.get("wf_xunit_string") or "s"))
    try:
        step, start = float(stated["wf_increment"]), float(stated.get("wf_start_offset", 0))
    except (KeyError, TypeError, ValueError):
        return Clock()
    date_s = None
    with suppress(KeyError, TypeError, ValueError, OverflowError):
        began = stated["wf_start_time"]
        began = began.as_datetime64() if hasattr(began, "as_datetime64") else began
        date_s = float(_seconds_since_2000(began))
    return stated_clock(step * factor, start * factor, date_s) if factor else Clock()


def _channels(columns: list[_Column]) -> list[Channel]:
    """Within a group, a channel with no time step of its own takes the time channel."""
    clocks = [column.clock for column in columns]
    times = [c for c in columns if c.is_stamp or is_time_column(c.channel.name, c.unit)]
    time = next((column for column in times if column.length > 1 and not column.refusal), None)
    if time and not all(clock.step_s for clock in clocks):
        unit = "s" if time.is_stamp else time.unit
        seconds, guessed = time_unit(time.channel.name, unit, next(time.pieces()))
        first = time.channel.read_data(0, 1, scaled=False) if time.is_stamp else None
        timeline = Timeline(date_s=None if first is None else float(_seconds_since_2000(first[0])))
        for piece in time.pieces():
            timeline.add(piece * seconds)
        shared = timeline.finish()
        shared.warnings.extend(guessed)
        for i, column in enumerate(columns):
            if not clocks[i].step_s and abs(column.length - time.length) <= time.length / 10:
                clocks[i] = shared
    return [
        Channel(
            column.channel.name,
            column.unit,
            column.series,
            clock,
            column.channel.group_name,
            column.scales[0].bridge if column.scales else None,
            empty=not column.length,
            refusal=column.refusal,
        )
        for column, clock in zip(columns, clocks, strict=True)
        if not column.is_stamp
    ]

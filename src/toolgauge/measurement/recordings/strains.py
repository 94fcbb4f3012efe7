"""Channels on one time axis, and gauges' channels as unit strain."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from toolgauge.arrays import Flags, Floats
from toolgauge.errors import InputError
from toolgauge.files.units import is_counts, ratio_factor, strain_factor, volt_factor
from toolgauge.measurement.recordings.bridges import rescaled, to_strain
from toolgauge.measurement.recordings.clock import Clock
from toolgauge.measurement.recordings.quality import Faults, find_faults
from toolgauge.measurement.recordings.reading import open_recording
from toolgauge.measurement.recordings.recording import Channel, Recording
from toolgauge.measurement.recordings.reference import reference_channel
from toolgauge.measurement.recordings.series import Series
from toolgauge.measurement.recordings.timing import clock_of, delays
from toolgauge.study.acquisition import Wiring

FEWEST_SAMPLES = 10
UNSTRAINED_ROWS = 51
PLAUSIBLE_STRAIN = 0.03
"""Beyond the NI 9237's range, and ten times the strain at which tool steel yields."""
PLAUSIBLE_SPREAD = 1e-8
"""No bridge is this quiet."""
_BY_ROW = ("time_s", "values", "low", "high", "picked", "clipped", "after_gap")


@dataclass(frozen=True)
class Signals:
    """Arrays have a row for each time and a column for each gauge. Rows that lack a value are
    left out, so the time may have gaps."""

    gauges: list[str]
    time_s: Floats
    values: Floats
    low: Floats
    high: Floats
    picked: Floats
    """The extremes and the first of the `block` samples that each row stands for."""
    block: int
    rate_hz: float
    """This is the rate of the file's samples, not of the rows."""
    clipped: Flags
    after_gap: Flags
    warnings: list[str]
    synthetic: bool
    doubts: tuple[str, ...] = ()
    """Those of the warnings by which a strain may be wrong by a whole factor."""
    zero: tuple[float, ...] = ()
    """Each gauge's strain with no load, if its reading with no load was given."""

    @property
    def span_s(self) -> tuple[float, float]:
        """The window that holds every row."""
        return self.time_s[0], self.time_s[-1] + self.block / self.rate_hz / 2

    def first(self, count: int) -> "Signals":
        """Return the first so many columns."""
        arrays = {key: getattr(self, key)[:, :count] for key in ("values", "low", "high", "picked")}
        return replace(self, gauges=self.gauges[:count], **arrays)

    def rows(self, which: slice | Flags) -> "Signals":
        return replace(self, **{key: getattr(self, key)[which] for key in _BY_ROW})

    def after(self, earlier: "Signals") -> "Signals":
        """Return the earlier rows, followed by these."""
        pairs = {key: (getattr(earlier, key), getattr(self, key)) for key in _BY_ROW}
        joined: dict[str, Any] = {key: np.concatenate(pair) for key, pair in pairs.items()}
        return replace(self, **joined)


def read_strains(
    file: Path,
    wiring: dict[str, Wiring],
    rate_hz: float | None = None,
    reference: Mapping[str, str] | None = None,
    zero: Sequence[float] = (),
) -> Signals:
    """Return the gauges that the file holds, in unit strain and with their offsets.

    `reference` names channels of force by keys such as cutting_n. They follow the gauges.
    `zero` is what all gauges, or each, read with no load, in the file's units.
    """
    with open_recording(file) as recording:
        channels = gauge_channels(recording, wiring)
        loads = {key: reference_channel(recording, key, n) for key, n in (reference or {}).items()}
        wanted = channels | {key: load.channel for key, load in loads.items()}
        for name, channel in wanted.items():
            if rate := wiring[name if name in channels else next(iter(channels))].true_rate_hz:
                channel.clock = Clock(1 / rate)
        signals = on_one_clock(recording, wanted, rate_hz, leading=list(channels))
    warnings = [*signals.warnings, *(text for load in loads.values() for text in load.warnings)]
    if absent := [name for name in wiring if name not in channels]:
        warnings.append(f"No channel is named after the gauge {', '.join(map(repr, absent))}.")
    arrays = [signals.values, signals.low, signals.high, signals.picked][
        : 4 if signals.block > 1 else 1
    ]
    if len(zero) not in (0, 1, len(channels)) or not np.isfinite(zero).all():
        cause = f"the zero {', '.join(map(str, zero))} does not suit its gauges"
        remedy = f"Give one number for all, or one for each of: {', '.join(channels)}."
        raise InputError(cause, remedy, file=file)
    doubts: list[str] = []
    levels: list[float] = []
    for column, (name, channel) in enumerate(channels.items()):
        # A recording starts unloaded. If it does not, the error is of the second order.
        unstrained = float(np.median(signals.values[:UNSTRAINED_ROWS, column]))
        if zero:
            unstrained = zero[column % len(zero)]
            levels += list(strain_of(file, channel, wiring[name], unstrained, np.r_[unstrained]))
        for array in arrays:
            array[:, column] = strain_of(file, channel, wiring[name], unstrained, array[:, column])
        doubts += _doubts(channel, wiring[name], signals.values[:, column])
        warnings += channel_notes(channel, wiring[name])
    for array in arrays:
        array[:, len(channels) :] *= [load.factor for load in loads.values()]
    if not np.isfinite(signals.values).all():
        cause = "it holds values that no bridge can give"
        raise InputError(cause, "Check acquisition.unit.", file=file)
    if signals.block > 1:  # A bridge's equation may turn the highest into the lowest.
        low, high = np.minimum(signals.low, signals.high), np.maximum(signals.low, signals.high)
        signals = replace(signals, low=low, high=high)
    return replace(signals, warnings=doubts + warnings, doubts=tuple(doubts), zero=tuple(levels))


def strain_of(
    file: Path, channel: Channel, wiring: Wiring, unstrained: float, values: Floats
) -> Floats:
    """Convert values of this channel, which reads `unstrained` under no load."""
    unit, scale = wiring.unit or channel.unit, channel.scaled_as
    in_strain = strain_factor(unit) == 1
    try:
        with np.errstate(divide="ignore"):
            if scale and scale.gauge_factor and scale.bridge == wiring.bridge and in_strain:
                values = rescaled(values, scale, wiring.poisson_ratio, unstrained)
            return to_strain(values, unit, wiring, unstrained)
    except InputError as error:
        place = f"channel '{channel.name}'"
        raise InputError(error.cause, error.remedy, file=file, place=place) from None


def gauge_channels(recording: Recording, wiring: dict[str, Wiring]) -> dict[str, Channel]:
    found = {
        name: recording.channel(wired.channel) if wired.channel else recording.find(name)
        for name, wired in wiring.items()
    }
    if not (channels := {name: channel for name, channel in found.items() if channel}):
        held = ", ".join([repr(c.name) for c in recording.channels if not c.empty][:20])
        cause = f"none of its channels ({held}) is named after a gauge ({', '.join(wiring)})"
        remedy = " ".join(["Give each gauge its `channel:`.", *recording.warnings])
        raise InputError(cause, remedy, file=recording.file)
    return channels


def _doubts(channel: Channel, wiring: Wiring, strain: Floats) -> list[str]:
    unit, doubts = wiring.unit or channel.unit, []
    low, high = strain.min(), strain.max()
    if max(-low, high) > PLAUSIBLE_STRAIN:  # A few glitches say nothing of the unit.
        low, high = np.percentile(strain, [1, 99])
    # A converter's counts may start anywhere.
    largest, spread = high - low if is_counts(unit) else max(-low, high), high - low
    if largest > PLAUSIBLE_STRAIN:
        doubts.append(
            f"reaches an implausible {largest * 1e6:.3g} microstrain if its unit is '{unit}'. "
            "Check the unit, and that the bridge is not open."
        )
    elif spread < PLAUSIBLE_SPREAD:
        doubts.append(
            f"varies by an implausible {spread * 1e6:.2g} microstrain if its unit is '{unit}'. "
            "Check the unit, and that the gauge is connected."
        )
    return [f"Channel '{channel.name}' {doubt}" for doubt in doubts] + other_bridge(channel, wiring)


def other_bridge(channel: Channel, wiring: Wiring) -> list[str]:
    if not (scale := channel.scaled_as) or scale.bridge == wiring.bridge:
        return []
    return [
        f"Channel '{channel.name}' was scaled as a {scale.bridge} bridge, but the study says "
        f"{wiring.bridge}."
    ]


def channel_notes(channel: Channel, wiring: Wiring) -> list[str]:
    unit, notes = wiring.unit or channel.unit, []
    kinds = (strain_factor, ratio_factor, volt_factor, is_counts)
    meanings = [(kind(unit), kind(channel.unit)) for kind in kinds]
    if channel.unit and any(study != file for study, file in meanings):
        notes.append(f"is in '{channel.unit}' by the file, but was read as '{unit}' by the study.")
    if channel.scaled_as:
        scale = channel.scaled_as
        bridge, factor, nu = scale.bridge, scale.gauge_factor or 0.0, scale.poisson_ratio
        feels_poisson = bridge == wiring.bridge and bridge in ("half-1", "full-2", "full-3")
        if feels_poisson and abs(nu - wiring.poisson_ratio) > 0.001:
            notes.append(
                f"was scaled with the Poisson ratio {nu:g}, but the study says "
                f"{wiring.poisson_ratio:g}."
                + " It was converted to the study's."
                * (strain_factor(unit) == 1)
            )
        if wiring.gauge_factor and abs(factor / wiring.gauge_factor - 1) > 0.001:
            notes.append(
                f"was scaled with the gauge factor {factor:g}, but the study says "
                f"{wiring.gauge_factor:g}. The file's strain was used as it is."
            )
    if wiring.lead_resistance_ohm and (strain_factor(unit) or wiring.bridge.startswith("full")):
        notes.append(
            "was not corrected for lead_resistance_ohm, which applies only to the output of a "
            "quarter or half bridge. A shunt calibration corrects any channel."
        )
    return [f"Channel '{channel.name}' {note}" for note in notes]


def on_one_clock(
    recording: Recording,
    channels: dict[str, Channel],
    rate_hz: float | None,
    leading: Sequence[str] = (),
) -> Signals:
    """Return the channels in their own units, at the slowest one's times that all cover. If some
    are `leading`, it is the slowest of those."""
    warnings = list(recording.warnings)
    _check_differ(recording, channels)
    clocks = {name: clock_of(recording.file, c, rate_hz, warnings) for name, c in channels.items()}
    steps = {name: clock.step_s or 0.0 for name, clock in clocks.items()}
    times = {name: clocks[name].times(c.series, steps[name]) for name, c in channels.items()}
    for name, delay in delays(clocks).items():
        times[name] = times[name] + delay
        warnings.append(
            f"Channel '{channels[name].name}' starts {delay:.4g} s after the earliest by the "
            "file's start times, and was aligned so."
        )
    faults = {name: find_faults(channel, times[name]) for name, channel in channels.items()}
    warnings += [warning for found in faults.values() for warning in found.warnings]
    slowest = max(leading or channels, key=lambda name: steps[name] * channels[name].series.block)
    time, block = times[slowest], channels[slowest].series.block
    if clocks[slowest].uneven:
        time = np.arange(time[0], time[-1], steps[slowest] * block)
    # Values, where they are clipped, and for blocks of samples their lowest, highest and first.
    columns = [
        _at(time, channel.series, times[name], steps[name], faults[name], block > 1)
        for name, channel in channels.items()
    ]
    arrays = [np.array(rows).T for rows in zip(*columns, strict=True)]

    kept = ~np.isnan(arrays[0].sum(axis=1) + time)
    if kept.sum() < FEWEST_SAMPLES:
        cause = f"only {kept.sum()} of its rows have a value for each of {', '.join(channels)}"
        remedy = " ".join(["See what it holds with `toolgauge inspect`.", *dict.fromkeys(warnings)])
        raise InputError(cause, remedy, file=recording.file)
    last_s = {name: np.nanmax(own) for name, own in times.items()}
    short = min(last_s, key=lambda name: last_s[name])
    if max(last_s.values()) - last_s[short] > 0.05 * np.ptp(time[kept]):
        warnings.append(
            f"Channel '{channels[short].name}' ends at {last_s[short]:.4g} s, so the rest of the "
            "other channels was left out."
        )
    if not kept.all():
        time, arrays = time[kept], [array[kept] for array in arrays]
    values, at_limit, *extremes = arrays
    low, high, picked = extremes or [values] * 3
    return Signals(
        gauges=list(channels),
        time_s=time,
        values=values,
        low=low,
        high=high,
        picked=picked,
        block=block,
        rate_hz=1 / steps[slowest],
        clipped=np.logical_or.reduce([column > 0 for column in at_limit.T]),
        after_gap=np.diff(time, prepend=time[0]) > longest_step(block * steps[slowest]),
        warnings=list(dict.fromkeys(warnings)),
        synthetic=recording.synthetic,
    )


def _at(
    time: Floats, series: Series, own: Floats, step_s: float, faults: Faults, in_blocks: bool
) -> list[Any]:
    """Return the channel's rows at `time`, with NaN where it has no value."""
    rows: list[Any] = [series.values, faults.clipped]
    if faults.frozen.any():
        rows[0] = np.where(faults.frozen, np.nan, series.values)
    if in_blocks:
        rows += [series.low, series.high, series.picked]
    if own is time or np.array_equal(own, time) or np.array_equal(own, time, equal_nan=True):
        return rows
    timed = ~np.isnan(own)
    own = own[timed]
    rows = [np.interp(time, own, row[timed], left=np.nan, right=np.nan) for row in rows]
    for i in np.flatnonzero(np.diff(own) > longest_step(series.block * step_s)):
        rows[0][np.searchsorted(time, own[i], "right") : np.searchsorted(time, own[i + 1])] = np.nan
    return rows


def longest_step(step_s: float) -> float:
    """A few lost samples are no gap, since they do a stroke's mean no harm."""
    return max(0.02, 5 * step_s)


def _check_differ(recording: Recording, channels: dict[str, Channel]) -> None:
    readers: dict[int, str] = {}
    for name, channel in channels.items():
        if (other := readers.setdefault(id(channel), name)) != name:
            cause = f"'{other}' and '{name}' both read the channel '{channel.name}'"
            raise InputError(cause, "Give each its own channel.", file=recording.file)

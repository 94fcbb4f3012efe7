"""The cuts of one file in its own units, with no study."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from toolgauge.errors import InputError
from toolgauge.files.units import key_factor
from toolgauge.measurement.cuts.analysis import Analysis, analyse_cuts
from toolgauge.measurement.cuts.idle_level import ROUGHER
from toolgauge.measurement.cuts.sums import size
from toolgauge.measurement.recordings.reading import open_recording
from toolgauge.measurement.recordings.recording import Channel, Recording
from toolgauge.measurement.recordings.strains import Signals, on_one_clock
from toolgauge.study.acquisition import Window


@dataclass(frozen=True)
class Listing:
    names: list[str]
    units: list[str]
    signals: Signals
    analysis: Analysis

    @property
    def labels(self) -> list[str]:
        return [
            f"{n}, {unit}" if unit else n for n, unit in zip(self.names, self.units, strict=True)
        ]

    @property
    def warnings(self) -> list[str]:
        return [*self.signals.warnings, *self.analysis.warnings]

    def as_json(self) -> dict[str, Any]:
        """A stroke's `mean` is of the first channel, and its `means` are of each."""
        found, average = self.analysis, self.analysis.average
        nothing = [None] * len(self.names)
        means = (average.mean, average.uncertainty) if average else (nothing, nothing)
        return {
            "channels": [
                {"name": name, "unit": unit or None, "mean": mean, "u_mean": u}
                for name, unit, mean, u in zip(self.names, self.units, *means, strict=True)
            ],
            "strokes": [c.as_row("mean", c.means[0]) | {"means": c.means} for c in found.cuts],
            "idle": found.idle,
            "rubbing": found.rubbing,
            "warnings": self.warnings + [f"No mean is stated: {found.refusal}"] * (not average),
            "doubts": found.doubts,
            "synthetic": self.signals.synthetic,
        }


def list_strokes(
    file: Path,
    names: Sequence[str],
    windows: Sequence[Window] = (),
    idle: Sequence[Window] = (),
    rate_hz: float | None = None,
    zero: Sequence[float] = (),
    plain: bool = False,
) -> Listing:
    """`zero` has one level for all channels, or one for each. The `plain` mean takes nothing off,
    and is of the whole recording if there are no windows."""
    with open_recording(file) as recording:
        channels = {name: recording.channel(name) for name in names} or _only_channel(recording)
        signals = on_one_clock(recording, channels, rate_hz)
    if plain:
        zero, windows = [0.0], windows or [signals.span_s]
    if len(zero) not in (0, 1, len(channels)):
        cause = f"there are {len(zero)} zeros for {len(channels)} channels"
        raise InputError(cause, "Give one for all channels, or one for each.", place="--zero")
    try:
        levels = np.broadcast_to(zero, len(channels)) if zero else None
        found = analyse_cuts(signals, windows, idle, zero=levels)
        if windows and found.refusal:
            raise found.refusal
    except InputError as error:
        raise InputError(error.cause, error.remedy, file=file) from None
    held = channels.values()
    if not (zero or idle) and all(key_factor("force_n", channel.unit) for channel in held):
        found = _doubted_if_never_unloaded(signals, found)
    return Listing([c.name for c in held], [c.unit for c in held], signals, found)


def _doubted_if_never_unloaded(signals: Signals, found: Analysis) -> Analysis:
    """A bridge may have any offset, but a channel that is scaled to a force is mostly nulled."""
    if not (found.average and found.zero):
        return found
    idle, (start, end) = found.zero.level.mean(axis=0), found.cuts[len(found.cuts) // 2].steady[0]
    cut = signals.picked[(start <= signals.time_s) & (signals.time_s <= end)]
    rough = size(cut.std(axis=0)) > ROUGHER * size(found.noise_rms)
    if rough or size(idle + found.average.mean) > 0.75 * size(idle):
        return found
    return found.doubted(
        "The channels read less force during the cuts than between them. If the load never lets "
        "go, these are its sags: give --zero, or else --idle."
    )


def _only_channel(recording: Recording) -> dict[str, Channel]:
    filled = [channel for channel in recording.channels if not channel.empty]
    if len(filled) > 1:
        remedy = f"Choose with --channel: {', '.join(c.name for c in filled[:20])}."
        raise InputError(f"it has {len(filled)} channels", remedy, file=recording.file)
    return {filled[0].name: filled[0]}

"""Faults in a channel's samples: missing values, clipping, a frozen signal, coarse rounding."""

from dataclasses import dataclass

import numpy as np

from toolgauge.arrays import Flags, Floats, Integers
from toolgauge.measurement.recordings.recording import Channel
from toolgauge.measurement.recordings.series import Series

_LOOKED_AT = 20_000
"""Samples that suffice to tell the noise and the rounding."""
_FROZEN_RUN = 20


@dataclass(frozen=True)
class Faults:
    frozen: Flags
    clipped: Flags
    warnings: list[str]


def find_faults(channel: Channel, time_s: Floats | None = None) -> Faults:
    """The channel must have samples. With its rows' times, the warnings say when a fault starts."""
    series, called = channel.series, f"Channel '{channel.name}'"

    def onset(flags: Flags) -> str:
        return "" if time_s is None else f" It starts at {time_s[flags.argmax()]:.4g} s."

    found = []
    absent = np.isnan(series.values)
    inner = absent[absent.argmin() : len(absent) - absent[::-1].argmin()]
    if missing := np.count_nonzero(inner) * series.block:
        found.append(f"{called} has gaps: {missing:,} of its samples have no value.")
    still = frozen(series)
    if (at_limit := clipped(series, still) & ~still).any():
        found.append(
            f"{called} is clipped: {at_limit.mean():.2%} of it rests at its highest or lowest "
            f"value.{onset(at_limit)} Record with a wider range."
        )
    if still.any():
        padded = still[still.argmax() :].all() and series.values[-1] == 0
        found.append(
            f"{called} ends in zeros for {still.mean():.2%} of its length, as when a recording is "
            "stopped early. They are no samples."
            if padded
            else f"{called} is frozen for {still.mean():.2%} of its length, which is a gap."
            + onset(still)
        )
    if step := coarse_step(series.picked[~still] if still.any() else series.picked):
        size = f"{step:.3g} {channel.unit}".strip()
        found.append(
            f"{called} is coarsely rounded, to steps of {size}. Write more digits or a smaller "
            "unit, or null the offset."
        )
    return Faults(still, at_limit, found)


def clipped(series: Series, still: Flags) -> Flags:
    """Noise makes values ever rarer towards the extremes. A limit piles them up there."""
    flags = np.zeros(len(series.values), bool)
    low, high = np.fmin.reduce(series.low), np.fmax.reduce(series.high)
    for values, limit in ((series.low, low), (series.high, high)):
        at_limit = values == limit
        if 5 <= (count := np.count_nonzero(at_limit)) < len(values):
            others = values[~at_limit & ~np.isnan(values)]
            nearest = others[np.abs(others - limit).argmin()] if others.size else limit
            piled_up = count > 4 * (others == nearest).sum()
            between = series.picked[(series.low > low) & (series.high < high)]
            if piled_up and _is_noisy(between) and not (limit == 0 and still.any()):
                flags |= at_limit
    return flags


def frozen(series: Series) -> Flags:
    """Mark where a signal that is otherwise noisy holds one value: zeros for lost data, or a
    stalled input. Resting at an extreme other than zero is clipping."""
    values = series.values
    flags = np.zeros(len(values), bool)
    same = values[1:] == values[:-1]
    if np.count_nonzero(same) < _FROZEN_RUN:
        return flags
    starts, ends = runs(same)
    long = ends - starts >= _FROZEN_RUN
    extremes = {np.nanmin(values), np.nanmax(values)} - {0}
    held = flags.copy()
    for start, end in zip(starts[long], ends[long], strict=True):
        held[start : end + 1] = True
        is_quiet = _rests_within_a_step(values, start, end + 1)
        flags[start : end + 1] = values[start] not in extremes and not is_quiet
    # A signal that keeps coming back to exactly zero is resting there, as with a dead band.
    at_zero = long & (values[starts] == 0)
    if at_zero.sum() >= 2 and (ends - starts)[at_zero].sum() > len(values) / 5:
        flags &= values != 0
    # A hammer's force is set to zero outside a short window round the blow.
    if np.count_nonzero(values) < len(values) / 100:
        flags &= values != 0
    # In a coarsely rounded signal, equal neighbours are common and long runs no surprise.
    rest = values[~held]
    return flags & (_is_noisy(rest) and np.mean(rest[1:] == rest[:-1]) < 0.3)


def _rests_within_a_step(values: Floats, start: int, end: int) -> bool:
    """Where the noise is smaller than the rounding, a signal holds its value without any fault.
    It then comes and goes by single steps, and lingers on its way."""
    sides = [values[max(0, start - _FROZEN_RUN) : start + 1][::-1], values[end - 1 :][:_FROZEN_RUN]]
    changes = [np.abs(np.diff(side)) for side in sides if len(side) > 1]
    if not changes or np.mean(np.concatenate(changes) == 0) < 0.3:
        return False
    step = np.fmin.reduce(np.diff(np.unique(values[max(0, start - 1000) : end + 1000])))
    return all(change[0] < 2.5 * step for change in changes)


def coarse_step(values: Floats) -> float | None:
    """Return the step between neighbouring values, if it is not small beside noise and signal."""
    sample = values[:: 1 + len(values) // _LOOKED_AT]
    sample = sample[~np.isnan(sample)]
    levels, counts = np.unique(sample, return_counts=True)
    often = counts >= 10
    if often.sum() < 3 or counts[often].sum() < 0.05 * len(sample):
        return None
    apart = np.diff(levels, prepend=-np.inf, append=np.inf)
    nearest = np.minimum(apart[:-1], apart[1:])
    # LabVIEW's six decimals round only the larger values, so the coarsest twentieth counts.
    step = np.percentile(np.repeat(nearest * often, counts), 95)
    noise = np.median(np.abs(np.diff(values[np.flatnonzero(~np.isnan(values))[:_LOOKED_AT]])))
    spread = np.ptp(np.percentile(sample, [1, 99]))
    return float(step) if step > max(0.2 * noise, 0.002 * spread) else None


def runs(flags: Flags) -> tuple[Integers, Integers]:
    """Return where each run of True starts, and the place after its end."""
    changes = np.flatnonzero(np.diff(np.concatenate([[False], flags, [False]])))
    return changes[::2], changes[1::2]


def _is_noisy(values: Floats) -> bool:
    """A computed or digital signal rests, or moves smoothly. A measured one keeps turning."""
    slopes = np.diff(values[:_LOOKED_AT])
    return len(slopes) > 20 and bool(np.mean(slopes[1:] * slopes[:-1] < 0) > 0.1)

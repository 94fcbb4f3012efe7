"""Which time to believe: the file's or the user's, and that of channels that start apart."""

import math
from pathlib import Path

from toolgauge.errors import InputError
from toolgauge.measurement.recordings.clock import Clock
from toolgauge.measurement.recordings.recording import Channel
from toolgauge.measurement.recordings.time_units import SECONDS_IN

FALSE_BEYOND = 2
"""No device misses the rate that it was asked for by this factor, but for the NI 9237."""
_YEAR_S = 365 * 86_400


def clock_of(file: Path, channel: Channel, rate_hz: float | None, warnings: list[str]) -> Clock:
    """Return a clock with a step. The rate given serves where the file's time is missing, and
    where a time column cannot be that of a device which was asked for this rate."""
    clock, place = channel.clock, f"channel '{channel.name}'"
    if channel.refusal:
        raise channel.refusal
    if channel.empty:
        raise InputError("it has no samples", "Name another channel.", file=file, place=place)
    if clock.step_s is None or not clock.in_order:
        fault = "does not tell its time" if clock.in_order else "has a time that runs backwards"
        if rate_hz is None:
            remedy = "Give the true rate: acquisition.rate_hz in a study, or --rate-hz."
            remedy += "" if clock.in_order else " If the rows are out of order, sort them."
            raise InputError(f"the file {fault}", remedy, file=file, place=place)
        warnings.append(f"The file {fault}, so {rate_hz:g} S/s was taken as given.")
        return Clock(1 / rate_hz)
    actual = 1 / clock.step_s
    ratio = actual / (rate_hz or actual)
    is_false = not 1 / FALSE_BEYOND < ratio < FALSE_BEYOND and not _is_9237s(actual)
    if rate_hz and clock.column and not clock.uneven and is_false:
        # A column in another unit still knows the jitter and the gaps better than the user does.
        units = [unit**sign for unit in (*SECONDS_IN.values(), 60) for sign in (1, -1)]
        clock = clock.in_unit(next((u for u in units if abs(u / ratio - 1) < 0.2), ratio))
        warnings.append(
            f"The time column gives {actual:.5g} S/s, far from the {rate_hz:g} S/s given. It was "
            f"taken as false, and stretched to {clock.rate_hz:.5g} S/s."
        )
    elif abs(ratio - 1) > 0.002:
        warning = f"The file's rate of {actual:.5g} S/s was used, not the {rate_hz:g} S/s given."
        if _is_9237s(actual):
            warning += " An NI 9237 samples only at 50,000/n S/s, with n from 1 to 31."
        else:
            warning += " If the file is wrong, set acquisition.true_rate_hz in the study."
        warnings.append(warning)
    warnings += clock.warnings
    return clock


def delays(clocks: dict[str, Clock]) -> dict[str, float]:
    """Return how long after the earliest each later channel starts, if all of them tell."""
    dates = {name: clock.date_s for name, clock in clocks.items() if clock.date_s is not None}
    # LabVIEW writes the year 1904 for a date that it lacks, and counts from there.
    if len(dates) < len(clocks) or max(dates.values()) - min(dates.values()) > _YEAR_S:
        return {}
    late = {name: date - min(dates.values()) for name, date in dates.items()}
    return {name: wait for name, wait in late.items() if wait > (clocks[name].step_s or 0) / 2}


def _is_9237s(rate_hz: float) -> bool:
    divisor = 50_000 / rate_hz
    return math.isclose(divisor, round(divisor), abs_tol=0.01) and 1 <= round(divisor) <= 31

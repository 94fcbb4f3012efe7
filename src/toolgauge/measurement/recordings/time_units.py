"""The unit of a time column that does not state one, judged by its values."""

import numpy as np

from toolgauge.arrays import Floats
from toolgauge.measurement.recordings.names import seconds_in_unit

SECONDS_IN = {
    "seconds": 1.0,
    "milliseconds": 1e-3,
    "microseconds": 1e-6,
    "nanoseconds": 1e-9,
    "days": 86_400.0,
}
_UNIX_YEARS_S = (1e9, 5e9)
"""This century, counted from 1970 or, by LabVIEW, from 1904."""
_SPREADSHEET_DAYS = (3e4, 8e5)
"""Excel counts its days from 1900, and MATLAB from the year 0."""


def time_unit(name: str, unit: str, values: Floats) -> tuple[float, list[str]]:
    """Return the seconds in one unit of a time column, and a warning if that is a guess."""
    if stated := seconds_in_unit(name, unit):
        return stated, []
    guess = _likely_unit(values[np.isfinite(values)])
    return SECONDS_IN[guess], [f"'{name}' has no unit, and was taken as {guess}."]


def _likely_unit(times: Floats) -> str:
    if len(times) < 2:
        return "seconds"
    for unit, seconds in SECONDS_IN.items():
        if seconds <= 1 and _are_dates(times * seconds):
            return unit
    step = np.ptp(times) / len(times)
    if _SPREADSHEET_DAYS[0] < times[0] < _SPREADSHEET_DAYS[1] and step < 2e-5:
        return "days"
    # A microcontroller counts whole milliseconds or microseconds.
    if (usual := np.median(np.diff(times))) >= 2 and (times == times.round()).all():
        return "milliseconds" if usual <= 2000 else "microseconds"
    return "seconds"


def is_calendar(column: Floats) -> bool:
    """Whether a column holds UNIX time, in any unit."""
    return any(_are_dates(column * seconds) for seconds in (1, 1e-3, 1e-6, 1e-9))


def _are_dates(seconds: Floats) -> bool:
    """A microcontroller's count may be as large, but then it advances by minutes or wraps."""
    earliest, latest = _UNIX_YEARS_S
    return bool(earliest < np.nanmin(seconds) < latest and np.nanmedian(np.diff(seconds)) < 60)


def advances_evenly(column: Floats) -> bool:
    """Whether a column with no name is the time, which may start again with each write. Counting
    0, 1, 2 is no time."""
    steps = np.diff(column)
    forward = steps[steps > 0]
    # One step back may be a counter that is full, or a board that was reset.
    if not forward.size or (column[1:][steps < 0] != column[0]).sum() > (len(steps) > 100):
        return False
    usual = np.median(forward)
    return bool(np.mean(np.abs(forward - usual) < usual / 2) > 0.75 and (forward != 1).any())

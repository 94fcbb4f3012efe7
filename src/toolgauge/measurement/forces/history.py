"""A recording's forces against time."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from toolgauge.arrays import Floats
from toolgauge.errors import InputError
from toolgauge.files.writing import whole
from toolgauge.measurement.forces.results import TrialResult
from toolgauge.study.load_axes import key_of

FILTER_ORDER = 4
_ROWS_AT_ONCE = 50_000


@dataclass(frozen=True)
class History:
    time_s: Floats
    forces: dict[str, Floats]
    """Each has its key, such as `cutting_n`."""
    doubted: bool = False
    warnings: tuple[str, ...] = ()
    """They say where a row is not one sample of the recording."""

    def with_active_force(self) -> "History":
        if not {"cutting_n", "feed_n"} <= self.forces.keys():
            return self
        active = np.hypot(self.forces["cutting_n"], self.forces["feed_n"])
        return replace(self, forces=self.forces | {"active_n": active})

    def write_csv(self, path: Path) -> None:
        """A file is passed on without its warnings, so doubted forces get a column that says so."""
        columns = np.column_stack([self.time_s, *self.forces.values()])
        row = "%.6f" + ",%.6g" * len(self.forces) + ",1" * self.doubted + "\n"
        with whole(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
            file.write(",".join(["time_s", *self.forces, *["doubted"] * self.doubted]) + "\n")
            for rows in np.array_split(columns, 1 + len(columns) // _ROWS_AT_ONCE):
                file.write(row * len(rows) % tuple(rows.ravel().tolist()))


def force_history(result: TrialResult, time_s: Floats, strains: Floats) -> History:
    """The trial's loads for (times, gauges) of strain above the zero line."""
    loads = strains @ np.transpose(result.per_strain)
    forces = {
        key_of(force.name): load for force, load in zip(result.measured, loads.T, strict=True)
    }
    return History(time_s, forces, bool(result.doubts))


def low_pass(values: Floats, rate_hz: float, cut_off_hz: float) -> Floats:
    """A Butterworth filter run forwards and backwards, which delays nothing.

    It halves the amplitude at the cut-off. `values` has a row for each sample.
    """
    from scipy.signal import butter, sosfiltfilt

    if not 1e-5 * rate_hz <= cut_off_hz < rate_hz / 2:
        raise InputError(
            f"a low-pass at {cut_off_hz:g} Hz does not suit a recording at {rate_hz:.5g} S/s",
            f"Give a cut-off from {1e-5 * rate_hz:.2g} Hz to below {rate_hz / 2:.5g} Hz.",
        )
    sections = butter(FILTER_ORDER, cut_off_hz, fs=rate_hz, output="sos")
    # A mirror image keeps the level at each end, where a point reflection would keep one sample.
    padding = min(len(values) - 1, round(3 * rate_hz / cut_off_hz))
    return np.asarray(sosfiltfilt(sections, values, axis=0, padtype="even", padlen=padding))

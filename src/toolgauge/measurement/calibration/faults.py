"""A fault that dead weights reveal, and the faults that spoil a whole file.

Weights that were given the wrong direction make every gauge look faulty. So each file is first
compared as a whole with what the FEM gives for the other directions.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from toolgauge.arrays import Floats
from toolgauge.measurement.calibration.line import Line
from toolgauge.measurement.uncertainty.sensor import IdealSensor
from toolgauge.study.calibration import DIRECTIONS

FITS, MISSES = 0.3, 0.6
"""Slopes fit a direction if they are this near the FEM's, as a share of it, and miss it beyond."""
WHOLE_FACTOR = 0.05
"""How near a gain must be to that of a wiring fault."""
OF_THE_WIRING = {"sign", "bridge", "unit"}
"""These scale all that a gauge reads, so its gain corrects them."""


@dataclass(frozen=True)
class Fault:
    gauge: str | None
    """It is None where all gauges share the fault."""
    gain: float | None
    causes: list[str]
    calibrations: list[str]
    text: str

    @property
    def of_the_wiring(self) -> bool:
        """Whether nothing but the wiring can be the cause."""
        return bool(self.causes) and set(self.causes) <= OF_THE_WIRING


def is_near(gain: float, factor: float) -> bool:
    return abs(abs(gain) / factor - 1) < WHOLE_FACTOR


def sign_and_unit(gain: float) -> float:
    """Return the part of a gain that only the wiring can cause: its sign and a power of 1000."""
    unit = next((factor for factor in (1e-6, 1e-3, 1e3, 1e6) if is_near(gain, factor)), 1.0)
    return -unit if gain < 0 else unit


def wrong_directions(lines: Sequence[Line], sensors: Mapping[str, IdealSensor]) -> list[Fault]:
    """A fault for each calibration whose weights pulled another way than the study says."""
    misfits = {line.name: _misfit(line, sensors[line.tool], line.load) for line in lines}
    # If all files are reversed, it may as well be the leads, and those reverse the trials too.
    leads_are_right = min(misfits.values()) < FITS
    faults = []
    for line in (line for line in lines if misfits[line.name] > MISSES):
        sensor = sensors[line.tool]
        rivals = dict(_other_directions(line, sensor))
        if leads_are_right:
            rivals = {"reversed": -line.load} | rivals
        best = min(rivals, key=lambda name: _misfit(line, sensor, rivals[name]))
        if _misfit(line, sensor, rivals[best]) > FITS:
            continue
        cause, text = "direction", f"are those of {best}, not of {line.direction}. Set `direction:`"
        if best == "reversed":
            cause = "reversed"
            text = (
                f"all have the opposite sign to that of {line.direction}, while another "
                "calibration's are right. The weights pulled the other way, or the readings were "
                "reversed. Give the loads as negative"
            )
        text = f"The readings in '{line.name}' {text}. Until then this calibration is not applied."
        faults.append(Fault(None, None, [cause], [line.name], text))
    return faults


def _other_directions(line: Line, sensor: IdealSensor) -> Iterator[tuple[str, Floats]]:
    names = (
        DIRECTIONS
        if sensor.axes.directions
        else ("a pull along X", "a pull along Y", "a pull along Z")
    )
    for name, load in zip(names, np.eye(len(line.load)), strict=False):
        if not np.allclose(load, np.abs(line.load)):
            yield name, load
            yield f"{name} with negative loads", -load


def _misfit(line: Line, sensor: IdealSensor, load: Floats) -> float:
    """How far the slopes are from the FEM's under this load, as a share of the FEM's."""
    rows = sensor.rows(line.points.gauges)
    if not sensor.responds(load)[rows].any():
        return np.inf
    expected = sensor.nominal.fem[rows] @ load
    return float(np.linalg.norm(line.slope - expected) / np.linalg.norm(expected))

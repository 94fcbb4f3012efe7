"""Strain per unit load, corrected by dead weights.

In a direction that was calibrated, a gauge's measured slope replaces the model's; the model adds
only the difference between the calibrated tool and the tool in hand. In any other direction, the
model's value is multiplied by the gauge's gain.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from toolgauge.arrays import Floats
from toolgauge.measurement.calibration.line import Line
from toolgauge.measurement.uncertainty.propagation import Errors
from toolgauge.measurement.uncertainty.sensor import IdealSensor

Theory = Literal["fem", "beam"]

STRONG_RESPONSE = 0.2
"""A gain is carried over to other loads only from a load that gives the gauge this share of
its largest response. Compression gives a few per cent, mostly through the edge's offset."""
PARALLEL = 0.02
"""Directions that differ by less than this, in radians, count as one."""


def slope_on_edge(line: Line, sensor: IdealSensor, x: Errors) -> Floats:
    """The slopes that exact weights would have given, as (evaluations, the line's gauges)."""
    error = sensor.load_error(x, line.load, f"calibration {line.name}")
    return line.slope_with(x) - error[:, sensor.rows(line.points.gauges)]


@dataclass(frozen=True)
class Correction:
    sensors: Mapping[str, IdealSensor]
    lines: Sequence[Line] = ()
    """The calibrations to apply."""
    weights_factor: float = 1
    """How many times heavier the weights were than the study says."""
    known_gains: Mapping[str, float] = field(default_factory=dict)
    """In the directions that were not calibrated, these gauges get this gain and not their own."""
    gains_only: bool = False
    """Whether each gauge is only scaled, so that its cross-talk stays the model's."""

    def gauges(self) -> set[str]:
        return {gauge for line in self.lines for gauge in line.points.gauges}

    def matrix(self, tool: str, x: Errors, theory: Theory = "fem") -> Floats:
        """The tool's strain per unit load, as (evaluations, gauges, loads)."""
        tools = {tool, *(line.tool for line in self.lines)}
        model: dict[str, Floats] = {t: getattr(self.sensors[t], theory)(x) for t in sorted(tools)}
        slopes = {
            line.name: slope_on_edge(line, self.sensors[line.tool], x) / self.weights_factor
            for line in self.lines
        }
        corrected, newtons = model[tool].copy(), self.sensors[tool].newtons
        for row, gauge in enumerate(self.sensors[tool].gauges):
            lines = [line for line in self.lines if gauge in line.points.gauges]
            if not lines:
                continue
            measured = {c.name: slopes[c.name][:, c.points.gauges.index(gauge)] for c in lines}
            modelled = {c.name: model[c.tool][:, row] @ c.load for c in lines}

            gain = np.full(len(corrected), self.known_gains.get(gauge, 1.0))
            strong = [
                c for c in lines if self.sensors[c.tool].responds(c.load, STRONG_RESPONSE)[row]
            ]
            strong = [line for line in strong if line.tool == tool] or strong
            if strong and gauge not in self.known_gains:
                gain = np.sum([c.weight * modelled[c.name] * measured[c.name] for c in strong], 0)
                gain /= np.sum([c.weight * modelled[c.name] ** 2 for c in strong], 0)
            corrected[:, row] *= gain[:, None]
            if self.gains_only:
                continue

            # The smallest change to the gauge's row that gives it the measured slopes.
            lines = preferring([line for line in lines if line.tool == tool], lines, newtons)
            left_over = np.array([measured[c.name] - gain * modelled[c.name] for c in lines])
            corrected[:, row] += (_spreading(lines, newtons) @ left_over).T
        return corrected


def preferring(first: Sequence[Line], others: Sequence[Line], newtons: Floats) -> list[Line]:
    """The `first` calibrations, and those of the others that add a new direction to them."""
    known = _directions_in(first, newtons)
    return [*first, *(line for line in others if _directions_in([*first, line], newtons) > known)]


def _directions_in(lines: Sequence[Line], newtons: Floats) -> int:
    loads = np.reshape([line.load * newtons for line in lines], (-1, len(newtons)))
    return int(np.linalg.matrix_rank(loads, PARALLEL)) if lines else 0


def _spreading(lines: Sequence[Line], newtons: Floats) -> Floats:
    """The weighted least squares from slopes to strain per unit load, as (loads, lines)."""
    loads = np.array([line.load * newtons for line in lines])
    calibrated = np.linalg.svd(loads).Vh[: _directions_in(lines, newtons)].T
    weights = np.sqrt([line.weight for line in lines])
    solution = calibrated @ np.linalg.pinv(weights[:, None] * loads @ calibrated) * weights
    return np.asarray(newtons[:, None] * solution)

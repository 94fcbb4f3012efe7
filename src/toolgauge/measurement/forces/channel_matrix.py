"""The matrix from channels to loads, in the units that an amplifier's software works in."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from toolgauge.errors import InputError
from toolgauge.files.units import is_counts
from toolgauge.measurement.calibration.correction import Correction
from toolgauge.measurement.recordings.bridges import to_strain
from toolgauge.measurement.uncertainty.propagation import no_errors
from toolgauge.study.acquisition import Wiring

_SMALL = 1e-6


@dataclass(frozen=True)
class MatrixRow:
    """load = Σ coefficient × channel + offset"""

    tool: str
    load: str
    channel_unit: str
    coefficients: dict[str, float]
    """They are by gauge."""
    offset: float
    calibrated: bool


def channel_matrix(
    correction: Correction, tool: str, wiring: Mapping[str, Wiring], zeros: Mapping[str, float]
) -> Iterator[MatrixRow]:
    """The rows for channels in the study's own units, in microstrain and in mV/V.

    `zeros` has the strain that each gauge reads with no load, and may be empty.
    """
    sensor = correction.sensors[tool]
    readout = sensor.readout(sensor.rows(sensor.gauges), correction.matrix(tool, no_errors)[0])
    wired = [wiring[gauge] for gauge in sensor.gauges]
    unloaded = [zeros.get(gauge, 0) for gauge in sensor.gauges]
    for units, slopes in _strains_per_unit(wired).items():
        readings = list(map(_reading_of, unloaded, units, wired))
        for load in readout.measured:
            coefficients = readout.matrix[load] * slopes
            yield MatrixRow(
                tool,
                sensor.axes.names[load],
                units[0] if len(set(units)) == 1 else ", ".join(units),
                dict(zip(sensor.gauges, coefficients.tolist(), strict=True)),
                offset=-float(coefficients @ readings),
                calibrated=bool(correction.lines),
            )


def _strains_per_unit(wiring: list[Wiring]) -> dict[tuple[str, ...], list[float]]:
    own, found = [wired.unit or "" for wired in wiring], {}
    # The scale and sign of raw counts say nothing of what another amplifier would show.
    usual = [] if any(map(is_counts, own)) else ["microstrain", "mV/V"]
    for units in [own, *([unit] * len(wiring) for unit in usual)]:
        with suppress(InputError):  # The study may lack the unit, or a gauge factor.
            found[tuple(units)] = list(map(_strain_per, units, wiring))
    return found


def _reading_of(offset: float, unit: str, wiring: Wiring) -> float:
    """Return what the channel reads at this strain. A quarter bridge is not linear, and 0.1 % of a
    large offset would be many newtons of feed force."""
    slope, reading = _strain_per(unit, wiring), 0.0
    for _ in range(6):
        reading += (offset - float(to_strain(np.array(reading), unit, wiring))) / slope
    return reading


def _strain_per(unit: str, wiring: Wiring) -> float:
    """The slope of the bridge's equation at balance, with its sign, leads and shunt calibration."""
    return float(np.diff(to_strain(np.array([-_SMALL, _SMALL]), unit, wiring))[0] / (2 * _SMALL))

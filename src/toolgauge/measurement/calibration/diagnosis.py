"""What a calibration's departure from the FEM looks like.

A wrong sign or unit can only be the wiring's, and is taken out first. The rest is a χ² test with
the full covariance of all slopes. A wrong modulus moves every gauge alike, so it does not hide one
gauge that is out of step with the others. A gain like that of a wrong bridge type rules out no
other cause, since a wrong lever arm can give any gain.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import get_args

import numpy as np
from scipy.special import chdtrc

from toolgauge.arrays import Flags, Floats
from toolgauge.measurement.calibration.correction import STRONG_RESPONSE
from toolgauge.measurement.calibration.faults import WHOLE_FACTOR, Fault, is_near, sign_and_unit
from toolgauge.measurement.calibration.gains import simulated_minus_measured
from toolgauge.measurement.calibration.line import Line
from toolgauge.measurement.uncertainty.propagation import SIGNIFICANCE, propagate
from toolgauge.measurement.uncertainty.sensor import NO_RESPONSE, UncertainSensor
from toolgauge.sensor.bridges import bridge_factor
from toolgauge.study.gauges import BridgeType, Gauge

_COMMON = "a wrong overhang, section, place of the gauges, modulus, gauge factor or set of weights"
_FAR_MM = np.geomspace(15.5, 300, 100)
_MOVES = {
    "at_mm": ("misplaced", np.r_[-_FAR_MM, np.linspace(-15, 15, 61), _FAR_MM]),
    "offset_mm": ("misplaced", np.linspace(-8, 8, 65)),
    "angle_deg": ("rotated", np.linspace(-45, 45, 91)),
}


@dataclass(frozen=True)
class _Slopes:
    """Every gauge's slope in every calibration, as one vector."""

    gauge: list[str]
    line: list[Line]
    measured: Floats
    fem: Floats
    strong: Flags
    covariance: Floats
    rewired: Collection[str] = ()
    """The gauges whose wrong sign or unit has been taken out."""

    def of(self, gauges: Sequence[str]) -> Flags:
        return np.isin(self.gauge, gauges)

    def chi_squared(self, gauges: Sequence[str], expected: Floats | None = None) -> float:
        rows = self.of(gauges)
        residual = (self.measured - (self.fem if expected is None else expected))[rows]
        return float(residual @ np.linalg.solve(self.covariance[np.ix_(rows, rows)], residual))

    def fits(self, chi_squared: float, gauges: Sequence[str]) -> bool:
        return not gauges or bool(chdtrc(self.of(gauges).sum(), chi_squared) > SIGNIFICANCE)

    def gain(self, gauges: Sequence[str]) -> float | None:
        rows = self.of(gauges) & self.strong
        fem = self.fem[rows]
        return float(fem @ self.measured[rows] / (fem @ fem)) if rows.any() else None

    def fault(self, gauge: str | None, gain: float | None, causes: dict[str, str]) -> Fault:
        """`causes` has the words for each. The files named are those that depart from the FEM."""
        departs = np.abs(self.measured - self.fem) > 2 * np.sqrt(np.diag(self.covariance))
        rows = self.of([gauge] if gauge else self.gauge)
        rows = rows & departs if (rows & departs).any() else rows
        files = list(dict.fromkeys(self.line[row].name for row in np.flatnonzero(rows)))
        who = f"the gauge '{gauge}' reads" if gauge else "all gauges read"
        what = "otherwise than the FEM predicts"
        if gain is not None:
            what = f"{gain:.3g} times the FEM's strain"
        if gauge in self.rewired or (self.rewired and not gauge):
            what += ", apart from the sign or unit"
        # The other causes in a list exclude each other; a wrong sign comes on top of them.
        looks = (", and " if "sign" in causes else ", or ").join(causes.values())
        why = f"That looks like {looks}." if causes else "No one fault explains it."
        text = f"Under the dead weights of {', '.join(map(repr, files))}, {who} {what}. {why}"
        return Fault(gauge, gain, list(causes), files, text)


def diagnose(lines: Sequence[Line], sensors: Mapping[str, UncertainSensor]) -> list[Fault]:
    """A fault for each suspect gauge, or one for all of them together."""
    slopes = _slopes(lines, sensors)
    found, factors, alive = [], {}, list(dict.fromkeys(slopes.gauge))
    for gauge in list(alive):
        gain = slopes.gain([gauge])
        if gain is not None and (causes := dict(_wiring_faults(gain))):
            found.append(slopes.fault(gauge, gain, causes))
            if "dead" in causes:
                alive.remove(gauge)
            else:
                factors[gauge] = sign_and_unit(gain)
    if factors:
        slopes = _slopes([line.divided(factors) for line in lines], sensors)
    return [*found, *_departures(replace(slopes, rewired=factors), alive, sensors)]


def _departures(
    slopes: _Slopes, gauges: list[str], sensors: Mapping[str, UncertainSensor]
) -> Iterator[Fault]:
    sensor = sensors[slopes.line[0].tool]
    bridges = {gauge: _wrong_bridge(slopes.gain([gauge]), gauge, sensor) for gauge in gauges}
    if len(gauges) > 1 and (common := slopes.gain(gauges)):
        as_is, scaled = slopes.chi_squared(gauges), slopes.chi_squared(gauges, common * slopes.fem)
        # Larger strains scatter more about their common factor.
        alike = slopes.fits(scaled / max(common, 1) ** 2, gauges)
        if alike and chdtrc(1, max(as_is - scaled, 0)) < SIGNIFICANCE:
            bridge = next(filter(None, bridges.values()), {})
            yield slopes.fault(None, common, {"common": _COMMON} | bridge)
            return

    suspects = [gauge for gauge in gauges if bridges[gauge]]
    sound = [gauge for gauge in gauges if not bridges[gauge]]
    while sound:
        without = {g: slopes.chi_squared([other for other in sound if other != g]) for g in sound}
        worst = min(without, key=lambda gauge: without[gauge])
        if slopes.fits(slopes.chi_squared(sound) - without[worst], [worst]):
            break
        sound.remove(worst)
        suspects.append(worst)
    for gauge in suspects:
        causes = dict(_single_faults(gauge, sound, slopes, sensors))
        if bridges[gauge]:  # It is the likeliest of the causes that only scale the gauge.
            causes = bridges[gauge] | {c: causes[c] for c in causes if c == "misplaced"}
        if slopes.gain(sound) is None:  # No other gauge vouches for the body and the weights.
            causes["common"] = _COMMON
        yield slopes.fault(gauge, slopes.gain([gauge]), causes)


def _slopes(lines: Sequence[Line], sensors: Mapping[str, UncertainSensor]) -> _Slopes:
    cells = [
        (line, sensors[line.tool], row)
        for line in lines
        for row in sensors[line.tool].rows(line.points.gauges)
    ]
    budget = propagate(
        lambda x: np.hstack([simulated_minus_measured(c, sensors[c.tool], x) for c in lines])
    )
    # The FEM is not trusted below its noise, whatever the study says of the uncertainties.
    floor = [
        NO_RESPONSE / 2 * np.linalg.norm(sensor.nominal.fem[row] / sensor.newtons)
        for _, sensor, row in cells
    ]
    return _Slopes(
        gauge=[sensor.gauges[row] for _, sensor, row in cells],
        line=[line for line, _, _ in cells],
        measured=np.concatenate([line.slope for line in lines]),
        fem=np.array([sensor.nominal.fem[row] @ line.load for line, sensor, row in cells]),
        strong=np.array([s.responds(c.load, STRONG_RESPONSE)[r] for c, s, r in cells]),
        covariance=budget.covariance + np.diag(floor) ** 2,
    )


def _wiring_faults(gain: float) -> Iterator[tuple[str, str]]:
    if abs(sign_and_unit(gain)) != 1:
        yield "unit", "a wrong unit"
    elif abs(gain) < WHOLE_FACTOR:
        yield "dead", "a loose gauge, a broken lead or the wrong channel"
        return
    if gain < 0:
        yield "sign", "swapped leads, swapped channels, or weights that pulled the other way"


def _wrong_bridge(gain: float | None, gauge: str, sensor: UncertainSensor) -> dict[str, str]:
    """Return this cause with its words, if the gain is a ratio of two bridge factors."""
    if gain is None:
        return {}
    stated, nu = sensor.gauging.gauges[gauge].bridge, sensor.gauging.material.poisson_ratio
    ratios = {b: bridge_factor(stated, nu) / bridge_factor(b, nu) for b in get_args(BridgeType)}
    ratios = {bridge: ratio for bridge, ratio in ratios.items() if abs(ratio - 1) > 0.15}
    ways = [f"the software set to {b}" for b, ratio in ratios.items() if is_near(gain, ratio)]
    ways += [f"the gauge wired as {b}" for b, ratio in ratios.items() if is_near(gain, 1 / ratio)]
    return {"bridge": f"a wrong bridge type ({' or '.join(ways)}, not {stated})"} if ways else {}


def _single_faults(
    gauge: str, sound: list[str], slopes: _Slopes, sensors: Mapping[str, UncertainSensor]
) -> Iterator[tuple[str, str]]:
    """Each fault that alone would explain the gauge, given what the sound gauges read."""
    rows, base = np.flatnonzero(slopes.of([gauge])), slopes.chi_squared(sound)
    lines = [slopes.line[row] for row in rows]

    def best(candidates: Floats, expected: Floats) -> float | None:
        """The candidate that fits best, if it fits. `expected` has the slopes under each."""
        vectors = np.tile(slopes.fem, (len(candidates), 1))
        vectors[:, rows] = expected
        misfit = np.array([slopes.chi_squared([*sound, gauge], v) - base for v in vectors])
        misfit[np.isnan(misfit)] = np.inf
        return float(candidates[misfit.argmin()]) if slopes.fits(misfit.min(), [gauge]) else None

    found: dict[str, list[str]] = {}
    for key, (cause, steps) in _MOVES.items():
        moved = {
            tool: np.array([sensors[tool].misplaced(gauge, key, step) for step in steps])
            for tool in {line.tool for line in lines}
        }
        if by := best(steps, np.transpose([moved[c.tool] @ c.load for c in lines])):
            placed = sensors[lines[0].tool].gauging.gauges[gauge]
            found.setdefault(cause, []).append(_move_in_words(placed, key, by))
    yield from ((cause, f"a {cause} gauge ({' or '.join(ways)})") for cause, ways in found.items())

    factors = np.geomspace(0.2, 5, 1001)
    if best(factors, np.outer(factors, slopes.fem[rows])):
        yield "gain", "a wrong gauge factor, long leads or a poor bond"


def _move_in_words(gauge: Gauge, key: str, by: float) -> str:
    if key == "angle_deg":
        return f"by about {abs(by):g}°"
    if gauge.face:
        return f"{key} about {getattr(gauge, key) + by:.3g}, not {getattr(gauge, key):g}"
    return f"by about {by:+g} mm {'along' if key == 'at_mm' else 'across'} its direction"

"""The second opinions on a trial's strains: the known load, spare gauges, the directions in which
a cut can push, and the study's own loads."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import nnls
from scipy.special import fdtrc

from toolgauge.arrays import Floats
from toolgauge.measurement.forces.doubts import quoted
from toolgauge.measurement.forces.measurement import Measurement
from toolgauge.measurement.uncertainty.propagation import Errors, least_squares, propagate
from toolgauge.measurement.validation.loads import LoadComparison
from toolgauge.study.load_axes import symbol_of, unit_of

STEEPEST = 10
"""No cut pushes sideways with more than this many times its cutting force. Ploughing gives 7."""
PULLING_IN = 0.3
"""A large rake draws the tool into the work, but by less than this share of the cutting force."""
NOTABLE_SIGN = 0.02
"""Below this share of the cutting force, the feed or passive force may have either sign."""
ALIKE = np.sin(np.radians(25))
"""A load this near in direction to the study's, or to a sum of them, is believed in any case."""
MODEL_FLOOR = 0.01
"""Gauges are not asked to agree to better than this share of their root mean square."""
CHANCE = 0.0005
"""A sound trial's gauges disagree this seldom, so that a whole campaign raises no false alarm."""


@dataclass(frozen=True)
class Opinions:
    measurement: Measurement
    known: Sequence[LoadComparison]

    def objections(self, strains: Floats, margin: Floats, undone: bool = False) -> dict[str, str]:
        """A sentence for each second opinion that these strains fail, by its cause."""
        loads, objections = self.measurement.inverse @ strains, {}
        if self._disagree(strains):
            odd = self.odd_ones(strains)
            objections["disagreement"] = (
                "The gauges disagree: no load gives all their readings."
                + (f" Without {quoted(odd, 'or')}, the others agree." if odd else "")
            )
        if self.known and (missed := self._missed(loads, undone)):
            objections["known load"] = f"The result misses the {self.known[0].source}: {missed}."
        if self.all_known or "known load" in objections:
            return objections
        if not (self._like_a_cut(loads, margin) or self._among_the_studys(loads)):
            objections["implausible"] = (
                f"The result, {self.in_words(strains)}, is unlike any cut and any of the study's "
                "loads."
            )
        elif force := self._reversed_force(strains, margin):
            objections["implausible"] = (
                f"In the result, {self.in_words(strains)}, the {force} force points the other way "
                "than in all of the study's loads."
            )
        return objections

    @property
    def all_known(self) -> bool:
        return len(self.known) == len(self.measurement.measured)

    def like_the_studys(self, strains: Floats, margin: Floats | float = 0) -> bool:
        """A study that lists no passive force is not taken to say that there is none."""
        loads, names = self.measurement.inverse @ strains, self.measurement.names
        if "passive" in names and not self.measurement.sensor.expected[:, 2].any():
            loads[names.index("passive")] = 0
        return self._among_the_studys(loads, margin)

    def in_words(self, strains: Floats) -> str:
        loads = zip(self.measurement.names, self.measurement.inverse @ strains, strict=False)
        return ", ".join(f"{symbol_of(name)} = {amount(load, name)}" for name, load in loads)

    def odd_ones(self, strains: Floats) -> tuple[str, ...]:
        """The gauges without any one of which the others would agree."""
        if not self._disagree(strains):
            return ()
        spare, precision, _ = self._redundancy
        misfit, odd = strains @ spare, []
        for gauge, own in zip(self.measurement.reading.gauges, spare, strict=True):
            if np.linalg.norm(own) > 0.05:
                rest = misfit - own * (own @ precision @ misfit) / (own @ precision @ own)
                odd += [gauge] * self._by_chance(float(rest @ precision @ rest), len(misfit) - 1)
        return tuple(odd)

    def _missed(self, loads: Floats, undone: bool) -> str:
        """A slip that is `undone` must take away most of each miss, and may leave smaller ones."""
        found = dict(zip(self.measurement.names, loads, strict=False))
        slack, missed = 0.1 * max(abs(entry.known) for entry in self.known), []
        for entry in self.known:
            name, load = entry.load, found[entry.load]
            allowed = abs(entry.error) / 4 if entry.significant else slack + 3 * entry.u_error
            if abs(load - entry.known) > allowed if undone else entry.significant:
                known = amount(entry.known, name)
                missed.append(f"{symbol_of(name)} is {amount(load, name)}, not {known}")
        return "; ".join(missed)

    def _like_a_cut(self, loads: Floats, margin: Floats) -> bool:
        names = self.measurement.names
        if "cutting" not in names:
            return True
        cutting = loads[0] + margin[0]
        others = [i for i, name in enumerate(names) if name in ("feed", "passive")]
        steep = np.any(np.abs(loads[others]) - margin[others] > STEEPEST * cutting)
        pulls = "feed" in names and loads[1] + margin[1] < -PULLING_IN * cutting
        return bool(cutting >= 0 and not steep and not pulls)

    def _among_the_studys(self, loads: Floats, margin: Floats | float = 0) -> bool:
        sensor, measured = self.measurement.sensor, self.measurement.measured
        newtons = sensor.newtons[measured]
        found, expected = loads * newtons, (sensor.expected[:, measured] * newtons).T
        nearest = expected @ nnls(expected, found)[0]
        beyond = (np.abs(found - nearest) - margin * newtons).clip(0)
        return bool(np.linalg.norm(beyond) <= ALIKE * np.linalg.norm(found))

    def _reversed_force(self, strains: Floats, margin: Floats) -> str | None:
        """The passive force's sign depends on the tool's hand, so only the study can tell it.

        A feed force may pull by right, so it counts only if one gauge's sign would turn it."""
        names, inverse = self.measurement.names, self.measurement.inverse
        if names[:2] != ["cutting", "feed"]:
            return None
        loads, signs = inverse @ strains, np.sign(self.measurement.sensor.expected)
        opposed = [
            name
            for i, name in enumerate(names[:3])
            if name in ("feed", "passive")
            and np.all(signs[:, i] * loads[i] < -margin[i] - NOTABLE_SIGN * abs(loads[0]))
        ]
        if "feed" in opposed and any(
            inverse[1] @ turned * loads[1] < 0 and self.like_the_studys(turned)
            for turned in strains - 2 * np.diag(strains)
        ):
            return "feed"
        return "passive" if "passive" in opposed else None

    def _disagree(self, strains: Floats) -> bool:
        if len(strains) == len(self.measurement.measured) or not strains.any():
            return False
        spare, precision, _ = self._redundancy
        misfit = strains @ spare
        return not self._by_chance(float(misfit @ precision @ misfit), len(misfit))

    def _by_chance(self, chi_squared: float, dof: int) -> bool:
        return not dof or bool(fdtrc(dof, self._redundancy[2], chi_squared / dof) > CHANCE)

    @cached_property
    def _redundancy(self) -> tuple[Floats, Floats, float]:
        """The patterns of strain that no measured load gives, as (gauges, patterns), the inverse
        covariance of their amounts, and its degrees of freedom."""
        trial = self.measurement
        spare = np.linalg.svd(trial.readout.sensitivities[:, trial.measured]).U
        spare = spare[:, len(trial.measured) :]

        def misfit(x: Errors) -> Floats:
            strains, matrix = (
                trial.reading.strains(x),
                trial.seen(trial.correction.matrix(trial.tool, x)),
            )
            return np.asarray(
                (strains - (matrix @ least_squares(matrix, strains)[..., None])[..., 0]) @ spare
            )

        budget = propagate(misfit)
        floor = MODEL_FLOOR**2 * np.mean(trial.reading.mean**2)
        unmeasured = spare.T @ trial.readout.sensitivities * trial.unmeasured
        covariance = budget.covariance + floor * np.eye(spare.shape[1]) + unmeasured @ unmeasured.T
        # What was added is not estimated from readings, so it adds degrees of freedom (GUM G.4).
        dof = budget.dof * (np.diag(covariance) / (budget.standard**2).clip(1e-60)) ** 2
        return spare, np.linalg.inv(covariance), float(dof.min().clip(max=1e6))


def amount(load: float, name: str) -> str:
    return f"{load:z.3g} {unit_of(name)}" if abs(load) < 999 else f"{load:.0f} {unit_of(name)}"

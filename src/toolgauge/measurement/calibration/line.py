"""The straight line through a calibration's points."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from toolgauge.arrays import Floats
from toolgauge.measurement.calibration.points import Points
from toolgauge.measurement.uncertainty import sources
from toolgauge.measurement.uncertainty.propagation import Errors, Input, square_root


@dataclass(frozen=True)
class Line:
    """strain = offset + slope × load, by least squares. Each result has a value per gauge."""

    name: str
    tool: str
    direction: str
    """How the weights pull, in words."""
    per_newton: tuple[float, ...]
    """How many of each unit load one newton of weight gives."""
    applied: bool
    points: Points

    def divided(self, factors: Mapping[str, float]) -> "Line":
        """Return the line with the named gauges' readings divided by these factors."""
        by = np.array([factors.get(gauge, 1) for gauge in self.points.gauges])
        changes = {"strains": (self.strains / by).tolist()}
        if drift := self.points.drift_covariance:
            changes["drift_covariance"] = (np.array(drift) / np.outer(by, by)).tolist()
        return replace(self, points=self.points.model_copy(update=changes))

    @property
    def load(self) -> Floats:
        return np.array(self.per_newton)

    @property
    def loads(self) -> Floats:
        return np.array(self.points.loads_n)

    @property
    def strains(self) -> Floats:
        return np.array(self.points.strains)

    @property
    def weight(self) -> float:
        """Σ (load − mean)²: how firmly the points fix the slope."""
        return float(self.loads.var() * len(self.loads))

    @property
    def slope(self) -> Floats:
        return np.asarray((self.loads - self.loads.mean()) @ self._centred / self.weight)

    @property
    def offset(self) -> Floats:
        return np.asarray(self.strains.mean(axis=0) - self.slope * self.loads.mean())

    @property
    def residuals(self) -> Floats:
        return self.strains - self.offset - np.outer(self.loads, self.slope)

    @property
    def held_out_residuals(self) -> Floats:
        """Each point's distance from the line through the points that have other loads."""
        residuals = np.full_like(self.strains, np.nan)
        for load in np.unique(self.loads):
            held_out = self.loads == load
            if np.ptp(self.loads[~held_out]):
                slope, offset = np.polyfit(self.loads[~held_out], self.strains[~held_out], 1)
                residuals[held_out] = self.strains[held_out] - offset - slope * load
        return residuals

    @property
    def r_squared(self) -> Floats:
        return 1 - _share((self.residuals**2).sum(axis=0), (self._centred**2).sum(axis=0))

    @property
    def nonlinearity(self) -> Floats:
        """The largest residual, as a share of the line's span."""
        return _share(np.abs(self.residuals).max(axis=0), self._span)

    @property
    def hysteresis(self) -> Floats:
        """The largest difference between a load reached from below and the same load reached
        from above, as a share of the span. NaN where no load was reached both ways."""
        rising = np.sign(np.diff(self.loads))
        rising = np.append(rising[0], rising)
        gaps = [
            np.abs(self.strains[up].mean(axis=0) - self.strains[down].mean(axis=0))
            for load in np.unique(self.loads)
            for up, down in [[(self.loads == load) & (rising == way) for way in (1, -1)]]
            if up.any() and down.any()
        ]
        return _share(np.max(gaps, axis=0), self._span) if gaps else np.nan * self.slope

    def slope_with(self, x: Errors) -> Floats:
        """(evaluations, gauges). Drift and a wrong weight reach all gauges, so the residuals'
        covariance is kept."""
        dof = len(self.loads) - 2
        covariance = self.residuals.T @ self.residuals / dof / self.weight
        covariance += np.array(self.points.drift_covariance or 0)
        errors = x(Input(sources.CALIBRATION, self.name, len(covariance), dof))
        return self.slope + errors @ square_root(covariance)

    @property
    def _centred(self) -> Floats:
        return np.asarray(self.strains - self.strains.mean(axis=0))

    @property
    def _span(self) -> Floats:
        return np.asarray(np.abs(self.slope) * np.ptp(self.loads))


def _share(part: Floats, whole: Floats) -> Floats:
    return np.asarray(part / np.where(whole > 0, whole, np.nan))

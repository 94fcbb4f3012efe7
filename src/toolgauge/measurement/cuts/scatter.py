"""The mean over the cuts, and how well it is known."""

from dataclasses import dataclass

import numpy as np

from toolgauge.arrays import Floats
from toolgauge.measurement.cuts.aliasing import in_step
from toolgauge.measurement.cuts.sums import Cells, Sums
from toolgauge.measurement.cuts.zero_line import ZeroLine

BATCHES = 6
"""The scatter among so many parts of each cut stands in where cuts are too few to show theirs."""


@dataclass(frozen=True)
class Average:
    mean: Floats
    covariance_scatter: Floats
    scatter_dof: int
    covariance_drift: Floats
    """Both covariances are of the mean, and they add."""
    aliasing: Floats
    """What one cut's mean may be off by if the samples keep step with the teeth. The scatter
    already holds it."""

    @property
    def uncertainty(self) -> Floats:
        """The standard uncertainty of each channel's mean."""
        return np.sqrt(np.diag(self.covariance_scatter + self.covariance_drift))


def above_zero(sums: Sums, time_s: Floats, steady: Cells, zero: ZeroLine) -> Floats:
    """Returns each cut's mean above the zero line."""
    return steady.means(sums) - zero.at(_moments(time_s, steady.middles))


def average(
    sums: Sums, time_s: Floats, steady: Cells, zero: ZeroLine, unsure: Floats | float = 0.0
) -> Average:
    """Averages the cuts. `unsure` is the covariance of an error in the zero under all alike."""
    means = above_zero(sums, time_s, steady, zero)
    count, mean = len(means), means.mean(axis=0)
    between = (means - mean).T @ (means - mean) / (count * max(1, count - 1))
    drift = zero.covariance(_moments(time_s, steady.middles), scattered=count >= 3)
    drift = drift + unsure
    values = steady.values(sums) - zero.at(_moments(time_s, steady.bounds[:, 1:]))
    per_sample = np.sum(1 / steady.samples.sum(axis=1)) / count**2
    # A few values may agree by chance, but a cut is never quieter than the idle signal.
    within = _at_least(steady.noise(values, BATCHES), zero.noise) * per_sample
    aliasing = in_step(sums, steady)
    within += np.diag(aliasing**2) / count
    if count >= 3:
        return Average(mean, _at_least(between, within), count - 1, drift, aliasing)
    if (np.diag(between) > 4 * np.diag(within + drift)).any():  # Two cuts that plainly differ.
        return Average(mean, between + within, 1, drift, aliasing)
    return Average(mean, within, count * (BATCHES - 1), drift, aliasing)


def _moments(time_s: Floats, rows: Floats) -> Floats:
    return time_s.take(np.rint(rows).astype(int), mode="clip")


def _at_least(covariance: Floats, floor: Floats) -> Floats:
    raised: Floats = covariance + np.diag(np.maximum(np.diag(floor - covariance), 0))
    return raised

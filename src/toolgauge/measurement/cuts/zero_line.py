"""The zero line, which runs straight from the idle level of one pause to that of the next."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from toolgauge.arrays import Floats
from toolgauge.measurement.cuts.sums import Cells, Sums


def through(at: Floats, level: Floats) -> Callable[[Floats], Floats]:
    """Returns the line through these levels, which stays level beyond the first and the last."""
    return lambda places: np.stack([np.interp(places, at, own) for own in level.T], axis=-1)


def _step(sums: Sums, idle: Cells, noise: Floats) -> Floats:
    """The line takes the drift to be even. The heat of a cut instead moves the zero during the
    cut, at the same unknown moment in each, and the pauses are then flatter than the line."""
    level, middles = idle.means(sums), idle.middles
    offset = (idle.bounds[:, 1:] + idle.bounds[:, :-1] - 1) / 2 - middles[:, None]
    spreads = np.sum(idle.samples * offset**2, axis=1, keepdims=True) + 1e-9
    spread = spreads.sum()
    if len(level) < 2 or spread < 1:
        return np.zeros(level.shape[1])
    slopes = np.einsum("pc,pcg->pg", idle.samples * offset, idle.values(sums) - level[:, None])
    # A drift shows in most pauses, and the slow tail after a single cut in only one of two.
    most = np.quantile(np.abs(slopes) / spreads, 0.5, axis=0, method="lower")
    within = np.clip(slopes.sum(axis=0) / spread, -most, most)
    between = np.einsum(
        "pc,pg->g", idle.samples * offset**2 / spread, np.gradient(level, middles, axis=0)
    )
    uneven = np.abs(between - within) > 3 * np.sqrt(np.diag(noise) / spread)
    return np.asarray(uneven * (between - within) * np.median(np.diff(middles)))


@dataclass(frozen=True)
class ZeroLine:
    time_s: Floats
    level: Floats
    """It has a row for each pause and a column for each channel."""
    samples: Floats
    """So many went into each pause's level."""
    noise: Floats
    """The covariance of one sample, as white noise of the same effect on those levels."""
    step: Floats
    """What the zero gains from pause to pause that no drift within the pauses accounts for."""

    @classmethod
    def fitted(cls, sums: Sums, time_s: Floats, idle: Cells) -> "ZeroLine":
        level, middles = idle.means(sums), idle.middles
        slope = np.gradient(level, middles, axis=0) if len(level) > 2 else 0 * level
        noise = idle.noise(idle.values(sums) - slope[:, None] * idle.bounds[:, 1:, None], 6)
        if np.trace(if_level := idle.noise(idle.values(sums), 6)) < np.trace(noise) / 2:
            noise = if_level  # The zero moves in steps, and the pauses do not have that slope.
        at = np.interp(middles, np.arange(len(time_s)), time_s)
        return cls(at, level, idle.samples.sum(axis=1), noise, _step(sums, idle, noise))

    @classmethod
    def given(cls, level: Floats) -> "ZeroLine":
        noise = np.zeros((len(level), len(level)))
        return cls(np.zeros(1), level[None], np.ones(1), noise, np.zeros(len(level)))

    def at(self, time_s: Floats) -> Floats:
        return through(self.time_s, self.level)(time_s)

    def covariance(self, time_s: Floats, scattered: bool) -> Floats:
        """Returns that of the line's mean at these times. If `scattered`, the cuts' scatter is
        counted elsewhere, and already holds each cut's own share of the line's noise."""
        count, pauses = len(time_s), len(self.time_s)
        place = np.interp(time_s, self.time_s, np.arange(pauses))
        before, share = place.astype(int), place % 1
        rows, weights = np.r_[before, np.minimum(before + 1, pauses - 1)], np.r_[1 - share, share]
        squares = np.bincount(rows, weights, pauses) ** 2
        if scattered:
            squares -= np.bincount(rows, weights**2, pauses)
        noise: Floats = self.noise * np.sum(squares / self.samples) / count**2
        if pauses < 2:
            return noise
        if scattered and pauses > 3:
            # Creep also slopes the pauses, so no more counts than the zero really gains.
            bend, gain = self._bend(time_s), np.diff(self.level, axis=0).mean(axis=0)
            step = np.clip(self.step, np.minimum(gain, 0), np.maximum(gain, 0))
            noise += np.outer(bend, bend) + np.outer(step, step) / 12
            return noise
        # The zero may have moved at any moment of the cut: a rectangular distribution.
        moves = self.level[rows[count:]] - self.level[before]
        # A drift the other way hides a part of that move.
        moves = np.where(np.abs(self.step) > np.abs(moves), self.step, moves)
        noise += moves.T @ moves / (12 * count**2)
        return noise

    def _bend(self, time_s: Floats) -> Floats:
        """Returns what a curved drift, as in warming up, puts between line and truth."""
        spacing = np.diff(self.time_s)
        slopes = np.diff(self.level, axis=0) / spacing[:, None]
        curvature = 2 * np.diff(slopes, axis=0) / (spacing[1:] + spacing[:-1])[:, None]
        pause = np.clip(np.searchsorted(self.time_s, time_s) - 1, 0, len(spacing) - 1)
        lever = (time_s - self.time_s[pause]) * (self.time_s[pause + 1] - time_s) / 2
        nearby = curvature[np.clip([pause - 1, pause], 0, len(curvature) - 1)].mean(axis=0)
        bend: Floats = np.mean(nearby * np.maximum(lever, 0)[:, None], axis=0)
        return bend

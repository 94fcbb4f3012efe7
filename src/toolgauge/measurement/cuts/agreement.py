"""Whether the idle stretches agree with one another, and with the recording's start and end."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import median_filter

from toolgauge.arrays import Flags, Floats
from toolgauge.measurement.cuts.idle_level import FEW, REST, ROUGHER
from toolgauge.measurement.cuts.levels import SIGNIFICANT
from toolgauge.measurement.cuts.sums import Cells, Sums, size
from toolgauge.measurement.cuts.zero_line import through

NOTABLE = 0.02
"""A zero that may be wrong by this share of a cut deserves a word."""
HIDDEN = 0.015
"""Rubbing that the noise may hide counts as an uncertainty from this share of a cut on."""
JUMP = 0.15
"""A few pauses cannot tell drift from a jump, so they may differ by this share of a cut."""

Jump = tuple[float, float, Floats]
"""Between these two samples the zero moves by so much."""


@dataclass(frozen=True)
class Agreement:
    sound: Flags
    """An idle stretch that is not sound lies off the line of the others, as a sag in a cut does."""
    jumps: list[Jump]
    apart: Floats
    """The pauses lie so far from where the recording rests, if that seems more than noise."""
    contradicted: bool
    """That is surely more than noise."""
    hidden: Floats
    """The noise could hide so much rubbing in the pauses, where that is enough to matter."""
    blurred: bool
    """Ramps, rubbing and noise leave too little of the pauses to show that it is idle."""

    @property
    def covariance(self) -> Floats:
        """What may be wrong with the zero under all cuts alike."""
        covariance: Floats = np.outer(self.apart, self.apart) + np.diag(self.hidden**2)
        return covariance


def agreement(sums: Sums, idle: Cells, drift: Floats, height: float) -> Agreement:
    """`drift` is the signal's usual change from one sample to the next, and `height` a cut's."""
    at, level = idle.middles, idle.means(sums)
    noise = np.sqrt(np.diag(idle.noise(idle.values(sums), FEW))) + 1e-9
    error = noise.max() / np.sqrt(idle.samples.sum(axis=1))
    cells = sums.roughness(idle.bounds[:, :-1], idle.bounds[:, 1:])
    roughness = np.average(cells, axis=1, weights=idle.kept)
    sound = ~_sags(at, level - np.outer(at, drift), roughness, error, height)
    at, level, error = at[sound], level[sound], error[sound]
    lengths = np.ptp(idle.bounds[sound], axis=1)
    rests = (lengths > REST * np.median(lengths)) | (len(at) < FEW)
    rests[1:-1] = False
    # Rubbing is found against the last eighth of the pauses, and none is seen below its noise.
    hidden = noise / np.sqrt(lengths[~rests].sum() / 8) if len(at) > 3 else 0 * noise
    blur = max(hidden.max() / 2, np.median(error) * (1 - idle.kept.mean()) * (len(at) > 3))
    apart, score = _from_rest(at, level, error, rests)
    # Pauses that are plainly level throughout leave less room for an error than others.
    least = 2 if idle.kept.mean() > 1 / 2 and hidden.max() < NOTABLE * height / 2 else 1
    apart *= score > least and size(apart) > NOTABLE * height / 2
    contradicted = bool(score > SIGNIFICANT and size(apart) > 2 * NOTABLE * height)
    return Agreement(
        sound,
        _jumps(at, level, error, drift, height),
        apart,
        contradicted,
        hidden * (hidden.max() > HIDDEN * height),
        blurred=bool(blur > NOTABLE * height),
    )


def _jumps(at: Floats, level: Floats, error: Floats, drift: Floats, height: float) -> list[Jump]:
    """Lists the moves from one pause to the next that neither noise nor drift accounts for."""
    moves, spacing = np.diff(level, axis=0), np.diff(at)[:, None]
    scatter = np.hypot(error[1:], error[:-1])[:, None]
    if len(at) < FEW:
        drifted, least = moves - spacing * drift, JUMP
        moves = np.where(np.abs(drifted) < np.abs(moves), drifted, moves)
        if len(at) > 3:  # One move that is far larger than all the others is no drift.
            *_, second, largest = np.sort(size(moves))
            least = max(NOTABLE, 2 * second / height) if largest > 5 * second else JUMP
    else:
        slopes, least = moves / spacing, NOTABLE
        moves = moves - median_filter(slopes, (5, 1), mode="mirror") * spacing
        # A zero that wanders or warms up changes its slope all the time.
        bends = np.abs(np.diff(slopes, axis=0, append=slopes[-2:-1]))
        scatter = np.maximum(scatter, median_filter(bends, (9, 1), mode="mirror") * spacing)
    large = (size(moves / scatter) > SIGNIFICANT + 1) & (size(moves) > least * height)
    return [(at[move], at[move + 1], moves[move]) for move in np.flatnonzero(large)]


def _sags(at: Floats, level: Floats, roughness: Floats, error: Floats, height: float) -> Flags:
    """Flags the pauses that lie off the line of the others, and are rough or stand alone."""
    # A file that ends in a sag or a slow exit has a light cut where its last pause should be.
    notable = 2 * NOTABLE * height
    cutting = roughness > max(2 * ROUGHER * roughness.min(), notable)
    cutting &= size(level - level[roughness.argmin()]) > notable
    cutting[1:-1] = False
    if len(at) < 3:
        return cutting
    rough = roughness > ROUGHER * np.quantile(roughness, 0.25) + 1e-3 * height
    if len(at) < 2 * FEW and size(level[-1] - level[0]) < JUMP * height:
        rough |= size(level - level[0]) > JUMP * height  # The start and the end outvote them.
    rough[[0, -1]] = cutting[[0, -1]]
    rough[roughness.argmin()] &= not rough.all()
    off = size(level - through(at[~rough], level[~rough])(at))
    sags = off > np.maximum(NOTABLE * height / 2, SIGNIFICANT * error)
    # With many pauses, a smooth one must lie further off: the zero itself may wander.
    least = height * (NOTABLE if len(at) < FEW else JUMP / 2)
    there, back = level[1:-1] - level[:-2], level[1:-1] - level[2:]
    noise = SIGNIFICANT * np.sqrt(error[:-2] ** 2 + error[1:-1] ** 2 + error[2:] ** 2)
    off = np.minimum(size(there), size(back))
    alone = np.flatnonzero(off > np.maximum(np.maximum(noise, least), size(there - back)))
    for pause in 1 + alone[np.argsort(-size(level[1 + alone] - level[0]))]:
        sags[pause] |= not sags[pause - 1 : pause + 2].any()
    return sags


def _from_rest(at: Floats, level: Floats, error: Floats, rests: Flags) -> tuple[Floats, float]:
    """Returns how far the pauses lie from the `rests` before and after the work, and that in
    standard errors. A tool that rubs through its whole return puts every pause off alike."""
    near = slice(2 * FEW)
    at, level, error, rests = at[near], level[near], error[near], rests[near]
    if len(at) < 3 or not rests[0]:
        return 0 * level[0], 0.0
    fits = []
    for terms in range(2, max(3, min(5, len(at) - 3))):  # A zero that is warming up needs a curve.
        model = np.c_[np.vander((at - at[0]) / at[-1], terms), ~rests] / error[:, None]
        solver = np.linalg.pinv(model)
        fit = solver @ (level / error[:, None])
        misfit = np.sum((level / error[:, None] - model @ fit) ** 2, axis=0).max()
        scatter = max(1, misfit / max(1, len(at) - terms - 1))
        fits.append((scatter * solver[-1] @ solver[-1], fit[-1]))
    variance, apart = min(fits, key=lambda fit: fit[0])
    return apart, np.abs(apart).max() / np.sqrt(variance)

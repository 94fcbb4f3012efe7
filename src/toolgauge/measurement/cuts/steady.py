"""The steady part of each cut: all but its entry, its exit and its sags."""

from dataclasses import dataclass

import numpy as np

from toolgauge.arrays import Flags, Floats
from toolgauge.measurement.cuts.levels import SIGNIFICANT
from toolgauge.measurement.cuts.loads import Line, Loads
from toolgauge.measurement.cuts.pauses import NEGLIGIBLE
from toolgauge.measurement.cuts.sums import CELLS, Cells, Sums, size, widened
from toolgauge.measurement.recordings.quality import runs

TRIM = 6
"""So many of a cut's cells are always left out at its entry and at its exit."""
SAG = 0.1
"""A force that leaves its level by this share is not steady."""


@dataclass(frozen=True)
class Sag:
    cut: int
    start: int
    end: int
    share: float
    """The force at its furthest, as a share of the steady one. Above 1, it is a rise."""


@dataclass(frozen=True)
class Steady:
    cells: Cells
    level: Flags
    """These cells keep near their cut's level. Those that are averaged must also have settled."""
    sags: list[Sag]
    sway: Floats
    """How far each cut's force strays from its level, noise apart, as a share of that level."""
    shapeless: Flags
    """These loads have no level at all: they ring, or swell and fade as a push by hand does."""


def steady_parts(sums: Sums, loads: Loads, zero: Line) -> Steady:
    """`sums` is of channels in units of their noise."""
    cells = Cells.over(loads.start, loads.end)
    values = cells.values(sums) - zero(cells.bounds[:, 1:])
    centres = (cells.bounds[:, 1:] + cells.bounds[:, :-1]) / 2
    reach = np.multiply.outer([1, 2], (loads.end - loads.start)[:, None] / CELLS)
    fine, smooth = sums.tapered(centres, reach) - zero(centres)
    whole, places = loads.whole(sums.count), np.arange(CELLS)
    middle = (places >= TRIM * (loads.start > 0)[:, None]) & (
        places < CELLS - TRIM * (loads.end < sums.count)[:, None]
    )
    white = CELLS / np.diff(cells.bounds[:, [0, -1]])
    strays, level, sway = _strays(fine, smooth, SAG / 2, white)
    strays[sway > SAG] = False  # With no level to keep to, the whole middle is averaged.
    kept = middle & ~strays & cells.kept
    near = kept & _settled(fine[whole], smooth[whole], SAG / 2)
    kept &= _settled(fine[whole], smooth[whole], NEGLIGIBLE)
    kept[~kept.any(axis=1)] = cells.kept[~kept.any(axis=1)]

    shares = np.einsum("wcg,wg->wc", values, level) / (size(level)[:, None] ** 2 + 1e-30)
    sags = []
    for cut in np.flatnonzero((strays & middle).any(axis=1)):
        for first, end in zip(*runs(strays[cut]), strict=True):
            share = max(shares[cut, first:end], key=lambda share: abs(share - 1))
            if first > 0 and end < CELLS and abs(share - 1) > SAG / 2:
                start, stop = cells.bounds[cut, [first, end]].astype(int)
                sags.append(Sag(int(cut), start, stop, float(share)))
    return Steady(Cells(cells.bounds, kept), near, sags, sway, _shapeless(values[:, 3:-3]))


def _settled(fine: Floats, smooth: Floats, least: float) -> Flags:
    """Flags the cells between the entry and the exit of the average cut, which shows transients
    that are too faint in any one."""
    if len(fine) < 3:
        return np.ones(CELLS, bool)
    usual_fine, usual_smooth = np.median([fine, smooth], axis=1, keepdims=True)
    level = ~_strays(usual_fine, usual_smooth, least, 0.0)[0][0]
    between: Flags = np.maximum.accumulate(level) & np.maximum.accumulate(level[::-1])[::-1]
    return between


def _shapeless(values: Floats) -> Flags:
    """Flags the loads that swing about zero, and those that one smooth, steep arc describes."""
    mean = values.mean(axis=1)
    shares = np.einsum("wcg,wg->cw", values, mean) / (size(mean) ** 2 + 1e-30)
    powers = np.vander(np.linspace(-1, 1, len(shares)), 3)
    arc = powers @ np.linalg.pinv(powers) @ shares
    rounded = (np.ptp(arc, axis=0) > 3 * SAG) & (arc.var(axis=0) > 0.9 * shares.var(axis=0))
    # A slow entry makes an arc too, but then a level fits the top half better.
    top = shares >= np.median(shares, axis=0)
    level, arched = np.var(shares, axis=0, where=top), np.mean((shares - arc) ** 2, 0, where=top)
    rounded &= level > arched / 2
    shapeless: Flags = rounded | (shares.std(axis=0) > 1.5)
    return shapeless


def _strays(
    fine: Floats, smooth: Floats, least: float, white: Floats | float
) -> tuple[Flags, Floats, Floats]:
    """Flags the cells that leave their cut's level, and returns that level and the sway about it.

    The level is that of the half of the cells that lie closest together. `fine` and `smooth`
    are tapered over one and two cells. `white` is the variance that noise gives a cell."""
    inner = smooth[:, TRIM:-TRIM]
    half = inner.shape[1] // 2
    reach = np.array(
        [np.sort(size(inner - cell[:, None]))[:, half] for cell in inner.swapaxes(0, 1)]
    ).T
    centre = inner[np.arange(len(inner)), reach.argmin(axis=1)]
    close = size(inner - centre[:, None]) <= reach.min(axis=1)[:, None]
    level = np.einsum("wc,wcg->wg", close / close.sum(axis=1, keepdims=True), inner)
    height = size(level) + 1e-30
    # Ripple and noise change from cell to cell, which a sag does not.
    bends = size(np.diff(fine[:, TRIM:-TRIM], 2, axis=1))
    bends = np.sort(bends, axis=1)[:, :-4]  # Less the corners of a sag.
    noise = 1.35 * np.sqrt(np.mean(bends**2, axis=1) / (8 / 3))  # As that of a plain cell.
    apart = size(smooth - level[:, None])
    spread = np.quantile(apart[:, TRIM:-TRIM], 1 / 3, axis=1) / 0.43  # For normal noise.
    scatter = np.maximum(noise / np.sqrt(2), spread / np.sqrt(fine.shape[2]))[:, None]
    scatter = np.maximum(scatter, np.sqrt(white * fine.shape[2] / 2))
    strays = apart > np.maximum(SIGNIFICANT * scatter, least * height[:, None])
    for _ in range(CELLS // 4):  # A sag begins before it stands out.
        strays |= widened(strays) & (apart > np.maximum(scatter, least * height[:, None] / 3))
    sway = np.sqrt(np.maximum(spread**2 - noise**2, 0)) / height
    return strays, level, sway

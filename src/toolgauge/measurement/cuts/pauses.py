"""The idle part of each pause.

A pause also holds the end of one cut, the start of the next, and any rubbing on the return.
Rubbing may be too faint to see in one return and still shift the zero by a tenth of the signal.
It recurs at the same place in each, so pauses of about the same length are laid over each other.
"""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import median_filter

from toolgauge.arrays import Flags, Floats
from toolgauge.measurement.cuts.agreement import NOTABLE
from toolgauge.measurement.cuts.idle_level import ROUGHER
from toolgauge.measurement.cuts.levels import SIGNIFICANT
from toolgauge.measurement.cuts.loads import Loads
from toolgauge.measurement.cuts.reset import beside_the_cuts
from toolgauge.measurement.cuts.sums import CELLS, MAD_TO_SIGMA, Cells, Sums, size, widened

NEGLIGIBLE = 0.002
"""Levels that differ by less than this share of a cut are the same."""


@dataclass(frozen=True)
class Pauses:
    idle: Cells
    rubbing: float
    """The height of what recurs in the returns, as a share of a cut's."""
    other_level: float
    """An end of the recording settles so far from the line beside the cuts, in the same measure."""


def find_pauses(sums: Sums, loads: Loads) -> Pauses:
    """`sums` is of channels in units of their noise."""
    first, last, alike = _windows(loads, sums.count)
    cells = Cells.over(first, last, int(np.clip(np.median(last - first) // 2, 1, CELLS)))
    bounds, values = cells.bounds, cells.values(sums)
    inside = cells.kept & (bounds[:, :-1] >= 0) & (bounds[:, 1:] <= sums.count)
    quiet = inside & _quiet(sums, cells, inside)
    values = _less_drift(values, bounds, quiet)
    # No cell's mean is known better than white noise allows, and none need be known exactly.
    white = 1 / np.sqrt(np.diff(bounds).mean(axis=1))
    floor, idle, rubbing = NEGLIGIBLE * loads.height / SIGNIFICANT, quiet.copy(), 0.0
    if (stacked := alike & inside.all(axis=1)).sum() >= 2:
        shape = values[stacked].mean(axis=0)
        least = max(floor, white[stacked].mean() / np.sqrt(stacked.sum()))
        usual = _settled(shape, quiet[stacked].mean(axis=0) >= 0.5, least, stacked.sum() >= 4)
        idle[alike] &= usual
        apart = size(shape - shape[usual].mean(axis=0)) * ~usual
        rubbing = float(np.median(apart[len(apart) // 3 : -len(apart) // 3]) / loads.height)
    else:
        alike[:] = False
    for row in np.flatnonzero(~alike & quiet.any(axis=1)):
        idle[row] = _settled(values[row], quiet[row], max(floor, white[row]))
        # Drift is far slower than a ramp, which covers the height within the length of a cut.
        ramp = loads.height * cells.samples[row, idle[row]].sum() / 2 / loads.length
        idle[row] &= not _climbs(values[row, idle[row]], max(ramp, NOTABLE * loads.height))
    other_level = 0.0
    if loads.whole(sums.count).all():
        idle, other_level = beside_the_cuts(sums, Cells(bounds, idle), loads.height)
    return Pauses(Cells(bounds, idle)[idle.sum(axis=1) > 0], rubbing, other_level)


def _windows(loads: Loads, count: int) -> tuple[Floats, Floats, Flags]:
    """Returns the pauses, and which are alike. Of a long wait only the part next to a cut counts,
    since the zero further off says little about it."""
    start, end = np.r_[0, loads.end], np.r_[loads.start, count]
    gaps = (end - start)[1:-1]
    usual = float(np.median(gaps)) if gaps.size else 0.0
    reach = usual + max(usual, float(np.median(loads.end - loads.start)))
    windows: list[tuple[float, float, bool]] = []
    for first, last in zip(start[start < end], end[start < end], strict=True):
        if first > 0 and last < count and last - first <= 2 * reach:
            windows.append((first, last, bool(usual / 1.5 < last - first < usual * 1.5)))
        elif len(gaps) >= 2 and last - first < usual:  # The file cuts off a pause like the others.
            windows.append((first, first + usual, True) if first else (last - usual, last, True))
        else:
            windows += [(first, min(first + reach, last), False)] * bool(first > 0)
            windows += [(max(last - reach, first), last, False)] * bool(last < count)
    table = np.array(windows, float)
    return table[:, 0], table[:, 1], table[:, 2] > 0


def _quiet(sums: Sums, cells: Cells, inside: Flags) -> Flags:
    """Flags the cells that are about as quiet as the quietest of their pause."""
    bounds = cells.bounds
    middles, reach = (bounds[:, 1:] + bounds[:, :-1]) / 2, np.maximum(np.diff(bounds) / 2, 8)
    roughness = np.where(inside, sums.roughness(middles - reach, middles + reach), np.inf)
    lowest = np.sort(roughness, axis=1)[np.arange(len(cells)), inside.sum(axis=1) // 8]
    quiet: Flags = roughness <= 2 * ROUGHER * lowest[:, None] + 1e-3
    return quiet


def _less_drift(values: Floats, bounds: Floats, quiet: Flags) -> Floats:
    """Takes off the slope that the neighbouring pauses show, if the pauses themselves have it."""
    if len(values) < 2 or not quiet.any() or values.shape[1] < 2:
        return values
    at = (bounds[:, 1:] + bounds[:, :-1]) / 2
    weights = (quiet + 1e-9) / (quiet + 1e-9).sum(axis=1, keepdims=True)
    level, centre = np.einsum("pc,pcg->pg", weights, values), (weights * at).sum(axis=1)
    if len(values) >= 4:
        slopes = median_filter(np.gradient(level, centre, axis=0), (7, 1), mode="mirror")
    else:  # Too few to show each other's drift, they count as far as all of them slope alike.
        lag = max(1, values.shape[1] // 4)
        own = (values[:, lag:] - values[:, :-lag]) / (at[:, lag:] - at[:, :-lag] + 1e-9)[..., None]
        own = np.median(own, axis=1)
        slopes = np.clip(0 * level, own.min(axis=0), own.max(axis=0))
    rest: Floats = values - level[:, None] - slopes[:, None] * (at - centre[:, None])[..., None]
    # The heat of a cut moves the zero in steps, and leaves each pause level.
    flat: Floats = values - level[:, None]
    return flat if np.median(size(flat)[quiet]) < np.median(size(rest)[quiet]) / 2 else rest


def _climbs(cells: Floats, least: float) -> bool:
    """Tells whether the cells that seem idle still climb or fall, as where a file ends early."""
    if len(cells) < 4:
        return False
    early, late = cells[: len(cells) // 2], cells[len(cells) // 2 :]
    noise = size(np.diff(cells, axis=0).std(axis=0)) * np.sqrt(2 / len(cells))
    rise = size(late.mean(axis=0) - early.mean(axis=0))
    return bool(rise > max(SIGNIFICANT * noise, least))


def _settled(values: Floats, quiet: Flags, floor: float, returns: bool = False) -> Flags:
    """Flags the cells at the level on which a pause settles last, or first if more agree with that.

    In `returns` the last level always counts: whatever the tool rubs on as it comes back, it is
    clear of the work just before it enters."""
    if quiet.sum() < 6:
        return quiet if quiet.any() else ~quiet
    places = np.flatnonzero(quiet)
    cells = values[places]
    noise = MAD_TO_SIGMA * np.median(np.abs(np.diff(cells, axis=0)), axis=0) / np.sqrt(2)
    cells = cells / np.maximum(noise, floor)
    limit = SIGNIFICANT - 2 + np.sqrt(cells.shape[1])
    threes = (cells[:-2] + cells[1:-1] + cells[2:]) / 3
    slope = np.maximum(size(cells[2:] - cells[:-2]), size(cells[1:-1] - threes))
    level = threes[slope <= max(limit, slope.min())]
    choices = []
    for reference in level[[-1] if returns else [-1, 0]]:
        for _ in range(2):
            apart = size(cells - reference)
            agree = apart <= max(limit, apart.min())
            reference = cells[agree].mean(axis=0)
        choices.append(agree)
    settled = np.zeros(len(quiet), bool)
    agree = max(choices, key=np.sum)
    settled[places[agree][~(_faint_rub(cells[agree]) & returns)]] = True
    # A transient goes on for a while after it has sunk into the noise.
    inner = ~widened(~settled)
    return inner if inner.sum() >= 2 else settled


def _faint_rub(cells: Floats) -> Flags:
    """Flags a stretch, short of the last cells, that stands out only as a whole."""
    count = len(cells)
    if count < 8:
        return np.zeros(count, bool)
    sums = np.cumsum(np.vstack([0 * cells[:1], cells - cells.mean(axis=0)]), axis=0)
    first, end = np.triu_indices(count - 4, 1)
    scores = size(sums[end] - sums[first]) * np.sqrt(count / (end - first) / (count - end + first))
    best, places = scores.argmax(), np.arange(count)
    stands_out = bool(scores[best] > SIGNIFICANT - 1 + np.sqrt(cells.shape[1]) / 2)
    inside: Flags = (places >= first[best]) & (places < end[best]) & stands_out
    return inside

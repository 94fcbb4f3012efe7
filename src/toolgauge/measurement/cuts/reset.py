"""A recording whose ends rest on another level than the one beside its cuts.

A charge amplifier that is held in reset reads nothing, and nothing is quieter than that. But it
drifts while it measures, and the cuts stand on that drift. The drift shows as one straight line
through the time just before the first cut, the pauses, and the time just after the last.
"""

import numpy as np

from toolgauge.arrays import Flags, Floats
from toolgauge.measurement.cuts.agreement import NOTABLE
from toolgauge.measurement.cuts.levels import SIGNIFICANT
from toolgauge.measurement.cuts.sums import Cells, Sums, size

STRETCH = 6
"""So many cells on either side must lie on the line."""


def beside_the_cuts(sums: Sums, idle: Cells, height: float) -> tuple[Flags, float]:
    """Returns the idle cells, and how far the ends had settled from the line, as a share of a cut.

    If there is no such line, or the ends lie on it, the cells stay as they are and that is 0."""
    if np.diff(idle.bounds[[0, -1]]).min() < 2 or idle.kept.shape[1] < 2 * STRETCH:
        return idle.kept, 0.0
    values, at = idle.values(sums), (idle.bounds[:, 1:] + idle.bounds[:, :-1]) / 2
    outwards = np.stack([values[0, ::-1], values[-1]])
    bends = np.median(size(np.diff(outwards, 2, axis=1)), axis=1)
    noise = max(bends.max() / 2, NOTABLE * height / 20)
    least = max(1.5 * NOTABLE * height, SIGNIFICANT * noise)
    threes = (outwards[:, :-2] + outwards[:, 1:-1] + outwards[:, 2:]) / 3
    steps = size(threes[:, 4:] - threes[:, :-4]).max(axis=0)

    powers = np.stack([np.ones_like(at), at / sums.count], axis=-1)
    settled = [end for end in (0, -1) if idle.kept[end].any()]
    for gap in range(at.shape[1] - STRETCH):  # The entry and the exit take some cells.
        # A reset is sudden, which the slow tail after a cut is not.
        if (step := steps[gap + STRETCH - 3 :].max(initial=0)) < least:
            break
        near = idle.kept.copy()
        near[[0, -1]] = False
        near[0, ::-1][gap : gap + STRETCH] = near[-1, gap : gap + STRETCH] = True
        if idle.bounds[:, :-1][near].min() < 0 or idle.bounds[:, 1:][near].max() > sums.count:
            break
        off = values - powers @ np.linalg.lstsq(powers[near], values[near])[0]
        apart = max((size(off[end, idle.kept[end]].mean(axis=0)) for end in settled), default=0)
        misfit = np.sqrt(np.mean(size(off[near]) ** 2))
        if least < apart < step / 0.7 and misfit < max(1.5 * noise, apart / 8):
            # Trailing teeth that cut lightly make a level stretch, which has not the line's slope.
            sloping, level = (_scatter_within(cells, near) for cells in (off, values))
            if sloping < level + SIGNIFICANT * noise**2:
                return near, float(apart / height)
    return idle.kept, 0.0


def _scatter_within(values: Floats, near: Flags) -> float:
    """Returns the sum of squares of the first and the last stretch about their own means."""
    return float(sum(STRETCH * values[end, near[end]].var(axis=0).sum() for end in (0, -1)))

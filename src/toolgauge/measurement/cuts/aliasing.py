"""The error of a mean whose samples keep step with the teeth of a cutter.

If a tooth lasts just three samples, the same three points of its pulse are met again and again, and
their mean is not the pulse's. The difference is the pulse's third harmonic, which the samples
cannot show. The harmonics of a pulse fall at least as 1/n, so the highest one that they do show
bounds it.
"""

import numpy as np

from toolgauge.arrays import Floats
from toolgauge.measurement.cuts.levels import SIGNIFICANT
from toolgauge.measurement.cuts.sums import Cells, Sums

LONGEST = 8
"""A pulse of more samples than this is averaged well enough."""
IN_STEP = (
    "The samples keep step with a ripple in the force, and meet only a few points of each tooth, "
    "so their mean may be far off. Sample faster, or change the spindle speed a little."
)


def in_step(sums: Sums, steady: Cells) -> Floats:
    """Returns each channel's standard uncertainty from this, for the longest of these cuts."""
    cut = steady[np.arange(len(steady)) == steady.samples.sum(axis=1).argmax()]
    first, end = cut.longest_spans()[0]
    values = sums.values[first:end]
    worst = np.zeros(values.shape[1])
    noise = values.std(axis=0) * np.sqrt(2 / len(values))
    for period in range(2, min(LONGEST, len(values) // 10) + 1):
        pattern = values[: len(values) // period * period].reshape(-1, period, len(worst))
        harmonics = 2 * np.abs(np.fft.rfft(pattern.mean(axis=0), axis=0)[1:]) / period
        # They come in any order if the period holds several teeth. The weakest is the highest.
        highest = harmonics.min(axis=0) * (harmonics.max(axis=0) > SIGNIFICANT * noise)
        worst = np.maximum(worst, highest * len(harmonics) / period / np.sqrt(2))
    return worst

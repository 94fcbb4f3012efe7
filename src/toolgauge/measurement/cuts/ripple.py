"""The ripple of a cutter's teeth, which shows that a stretch is cut whatever its level."""

import numpy as np
from scipy.ndimage import median_filter

from toolgauge.measurement.cuts.sums import Sums, size

MOST_SAMPLES, FEWEST_SAMPLES = 4096, 128
LINE = 30
"""A line in the spectrum has so many times the power beside it, which noise never has."""


def ripple(sums: Sums, start: int, end: int) -> float:
    """Returns the root mean square of all that is periodic, in the middle of this stretch."""
    spare = max(0, end - start - MOST_SAMPLES) // 2
    values = sums.values[start + spare : end - spare]
    if len(values) < FEWEST_SAMPLES:
        return 0.0
    taper = np.hanning(len(values))[:, None]
    spectrum = np.abs(np.fft.rfft((values - values.mean(axis=0)) * taper, axis=0))
    power = size(spectrum[8:]) ** 2  # Less the drift.
    lines = power > LINE * median_filter(power, 31, mode="mirror")
    # By Parseval's theorem, with both halves of the spectrum.
    return float(np.sqrt(2 * power[lines].sum() / (len(values) * np.sum(taper**2))))

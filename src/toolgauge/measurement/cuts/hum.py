"""Taking out mains hum. A window of any but a whole number of cycles keeps a part of it."""

import numpy as np

from toolgauge.arrays import Floats

MAINS_HZ = (50, 60)
HARMONICS = (1, 2, 3)
BLOCK_S = 0.4
"""Whole cycles of both frequencies, and too short for the mains to change its phase."""


def without_hum(values: Floats, rate_hz: float) -> Floats:
    """A sine of each mains frequency that stands out is fitted block by block. No level changes."""
    size = round(BLOCK_S * rate_hz)
    hertz = np.outer(MAINS_HZ, HARMONICS).ravel().astype(float)
    hertz = hertz[hertz < 0.45 * rate_hz]
    if not hertz.size or len(values) < 4 * size:
        return values
    blocks = values[: len(values) // size * size].reshape(-1, size, values.shape[1])
    some = blocks[:: 1 + len(blocks) // 40]
    at, beside = (_amplitudes(some, hertz + shift, rate_hz) for shift in (0, 2 / BLOCK_S))
    if not (hertz := hertz[(at > 3 * beside + 1e-9 * np.ptp(some)).any(axis=1)]).size:
        return values
    waves = _waves(size, hertz, rate_hz)
    fit = np.linalg.pinv(np.column_stack([waves, np.ones(size), np.arange(size)]))[:-2]
    hum = (waves @ (fit @ blocks)).reshape(-1, values.shape[1])
    tail = (waves @ (fit @ values[-size:]))[size - (len(values) - len(hum)) :]
    cleaned: Floats = values - np.vstack([hum, tail])
    return cleaned


def _waves(size: int, hertz: Floats, rate_hz: float) -> Floats:
    phase = np.outer(np.arange(size), 2 * np.pi * hertz / rate_hz)
    return np.hstack([np.cos(phase), np.sin(phase)])


def _amplitudes(blocks: Floats, hertz: Floats, rate_hz: float) -> Floats:
    """Of the quieter blocks, by frequency and channel. Hum is in them too, and ringing is not."""
    size = blocks.shape[1]
    tapered = _waves(size, hertz, rate_hz).T * np.hanning(size)
    cosine, sine = np.split(tapered @ (blocks - blocks.mean(axis=1, keepdims=True)), 2, axis=1)
    amplitudes: Floats = np.quantile(np.hypot(cosine, sine), 0.25, axis=0)
    return amplitudes

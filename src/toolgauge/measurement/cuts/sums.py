"""Means over any windows at once, from running sums."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from toolgauge.arrays import Flags, Floats, Integers
from toolgauge.measurement.recordings.quality import runs

MAD_TO_SIGMA = 1.4826
CELLS = 40
"""A cut or a pause is judged in so many equal parts."""


class Sums:
    """The running sums of samples. A window runs from `start` up to, not including, `end`."""

    def __init__(self, values: Floats) -> None:
        # NumPy's `take` would copy an array of any other order at each call.
        self.values, self.count = np.ascontiguousarray(values), len(values)
        self._sums = np.zeros((len(values) + 1, *values.shape[1:]))
        np.cumsum(values, axis=0, out=self._sums[1:])

    def mean(self, start: Floats | Integers, end: Floats | Integers) -> Floats:
        """Windows are cut to the recording, and hold at least one sample."""
        first = np.clip(np.rint(start), 0, self.count - 1).astype(int)
        last = np.clip(np.rint(end), first + 1, self.count).astype(int)
        count = (last - first).reshape(*last.shape, *[1] * (self._sums.ndim - 1))
        means: Floats = (self._sums.take(last, axis=0) - self._sums.take(first, axis=0)) / count
        return means

    def around(self, at: Floats, width: float) -> Floats:
        return self.mean(at - width / 2, at + width / 2)

    def tapered(self, at: Floats, reach: Floats) -> Floats:
        """Returns means whose weight falls evenly to nothing at `reach` to either side. A window
        with sharp edges holds now one tooth more and now one less, which looks like a sag."""
        half = np.clip(np.rint(reach), 1, self.count // 2).astype(int)
        middle = np.clip(np.rint(at), half, self.count + 1 - half).astype(int)
        # The mean of a moving mean is the second difference of the twice summed samples.
        twice = np.cumsum(np.vstack([self._sums[:1], self._sums]), axis=0)
        bend = twice[middle + half] - 2 * twice[middle] + twice[middle - half]
        means: Floats = bend / half[..., None] ** 2
        return means

    def step(self, at: Floats, width: float) -> Floats:
        """Returns the mean after each place, less the mean before it."""
        return np.subtract(self.mean(at, at + width), self.mean(at - width, at))

    def roughness(self, start: Floats | Integers, end: Floats | Integers) -> Floats:
        """Returns the scatter of the samples in each window, from up to 32 of them."""
        # Uneven places, which no tooth of a cutter can keep step with.
        total, squares = np.zeros((2, *start.shape, self.values.shape[1]))
        for share in np.arange(32) * (np.sqrt(5) - 1) / 2 % 1:
            rows = (start + (end - start) * share).astype(int)
            samples = self.values.take(rows, axis=0, mode="clip")
            total += samples
            squares += samples**2
        scatter: Floats = np.sqrt(np.abs(squares / 32 - (total / 32) ** 2).sum(axis=-1))
        return scatter


@dataclass(frozen=True)
class Cells:
    """Windows, each divided into equal cells of which some are kept. Each has a row."""

    bounds: Floats
    kept: Flags

    @classmethod
    def over(cls, start: Floats | Integers, end: Floats | Integers, count: int = CELLS) -> Self:
        bounds = np.rint(start[:, None] + np.outer(end - start, np.linspace(0, 1, count + 1)))
        return cls(bounds, np.diff(bounds) > 0)

    def __len__(self) -> int:
        return len(self.bounds)

    def __getitem__(self, rows: Flags) -> "Cells":
        return Cells(self.bounds[rows], self.kept[rows])

    @property
    def samples(self) -> Floats:
        samples: Floats = np.diff(self.bounds) * self.kept
        return samples

    @property
    def middles(self) -> Floats:
        """The middle of what is kept of each window."""
        centres = (self.bounds[:, 1:] + self.bounds[:, :-1] - 1) / 2
        middles: Floats = np.average(centres, axis=1, weights=self.samples)
        return middles

    def values(self, sums: Sums) -> Floats:
        return sums.mean(self.bounds[:, :-1], self.bounds[:, 1:])

    def means(self, sums: Sums) -> Floats:
        shares = self.samples / self.samples.sum(axis=1, keepdims=True)
        means: Floats = np.einsum("wc,wcg->wg", shares, self.values(sums))
        return means

    def noise(self, values: Floats, batches: int) -> Floats:
        """Returns the covariance of white noise that would scatter the cells' `values` as much.

        It is taken from a few batches of each window, which hold the slow noise too."""
        samples = self.samples
        total = samples.sum(axis=1, keepdims=True)
        batch = batches * (np.cumsum(samples, axis=1) - samples / 2) // total
        weights = samples[:, None] * (batch[:, None] == np.arange(batches)[:, None])
        sizes = weights.sum(axis=2)
        rest = values - np.einsum("wc,wcg->wg", samples / total, values)[:, None]
        scaled = (weights @ rest)[sizes > 0] / np.sqrt(sizes[sizes > 0, None])
        noise: Floats = scaled.T @ scaled / max(1, len(scaled) - len(self))
        return noise

    def spans(self) -> list[Integers]:
        """Returns the first and last sample of each stretch that is kept, window by window."""
        # A window of few samples has cells with none, which go with the cell before them.
        filled = np.maximum.accumulate(
            np.arange(self.kept.shape[1]) * (np.diff(self.bounds) > 0), 1
        )
        kept = np.pad(np.take_along_axis(self.kept, filled, axis=1), ((0, 0), (0, 1)))
        places = np.column_stack(runs(kept.ravel()))
        starts = np.searchsorted(places[:, 0], kept.shape[1] * np.arange(1, len(self)))
        return np.split(self.bounds.ravel()[places].astype(int), starts)[: len(self)]

    def longest_spans(self) -> Integers:
        """Returns a row with the first and last sample of each window's longest kept stretch."""
        return np.array([max(own, key=np.ptp) for own in self.spans()])


def size(values: Floats) -> Floats:
    """Returns the length of each vector of channels."""
    length: Floats = np.sqrt(np.einsum("...g,...g->...", values, values))
    return length


def robust_sigma(values: Floats) -> Floats:
    """Returns the standard deviation along the first axis, unmoved by a few wild values."""
    sigma: Floats = MAD_TO_SIGMA * np.median(np.abs(values - np.median(values, axis=0)), axis=0)
    return sigma


def quiet_sigma(values: Floats) -> Floats:
    """Returns the same from the quietest quarter of the values, of which most may then be wild."""
    sigma: Floats = np.quantile(np.abs(values - np.median(values, axis=0)), 0.25, axis=0) / 0.3186
    return sigma


def widened(flags: Flags) -> Flags:
    """Also flags the neighbours of each flagged cell."""
    wider = flags.copy()
    wider[..., 1:] |= flags[..., :-1]
    wider[..., :-1] |= flags[..., 1:]
    return wider

"""A column of samples of any length, in bounded memory."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

import numpy as np

from toolgauge.arrays import Floats

MOST_KEPT = 2**20
"""Of one column: 11 minutes at the NI 9237's lowest rate, 21 s at its highest."""
MOST_KEPT_IN_ALL = 2**24
MOST_ON_REQUEST = 2**24
"""Of one column within `keeping_every_sample`: 5.5 minutes at 50 kS/s, in 134 MB."""
MOST_ON_REQUEST_IN_ALL = 2**27
_ON_REQUEST = ContextVar("every sample is wanted", default=False)
_UNIT = 2**14
"""Values are merged in multiples of this, so that blocks pair up however often they have to."""


@dataclass(frozen=True)
class Series:
    """Beyond `MOST_KEPT` samples, each entry stands for a block of them. NaN is no value."""

    values: Floats
    low: Floats
    high: Floats
    picked: Floats
    """Each block's first sample, which shows the file's rounding as no mean does."""
    block: int
    samples: int
    """Those that have a value."""
    mean: float | None
    """Of every sample."""


@contextmanager
def keeping_every_sample() -> Iterator[None]:
    """Whatever reader runs within this keeps longer columns whole, before it turns to blocks."""
    token = _ON_REQUEST.set(True)
    try:
        yield
    finally:
        _ON_REQUEST.reset(token)


class Collector:
    """Takes a column piece by piece. Whenever it is full, it merges its blocks in pairs."""

    def __init__(self, columns: int = 1) -> None:
        self._room = self._whole = min(MOST_KEPT, MOST_KEPT_IN_ALL // columns)
        if _ON_REQUEST.get():
            self._whole = min(MOST_ON_REQUEST, MOST_ON_REQUEST_IN_ALL // columns)
        self._store, self._waiting = np.empty(self._whole + _UNIT), 0
        """The values that are not in blocks yet. Memory is used only as they come."""
        self._blocks: list[list[Floats]] = []
        """Rows of mean, lowest, highest and first value."""
        self._block, self._length, self._samples, self._sum = 1, 0, 0, 0.0

    def add(self, values: Floats) -> None:
        while len(values) > (free := len(self._store) - self._waiting):
            self._store[self._waiting :], values = values[:free], values[free:]
            self._waiting += free
            self._merge(self._waiting - self._waiting % _UNIT)
        self._store[self._waiting : self._waiting + len(values)] = values
        self._waiting += len(values)

    def finish(self) -> Series:
        if self._blocks or self._waiting > self._whole:
            self._merge(self._waiting)
            kept = [np.concatenate(rows) for rows in zip(*self._blocks, strict=True)]
        else:
            kept = [self._counted(self._store[: self._waiting])] * 4
        mean = self._sum / self._samples if self._samples else None
        values, low, high, picked = kept
        return Series(values, low, high, picked, self._block, self._samples, mean)

    def _counted(self, values: Floats) -> Floats:
        """DIAdem marks a missing value as 9.9e34, and instruments an overload as 9.9e37."""
        present = values
        if not -9e34 < values.min(initial=0) <= values.max(initial=0) < 9e34:
            valid = np.abs(values) < 9e34
            present, values = values[valid], np.where(valid, values, np.nan)
        self._samples += len(present)
        self._sum += float(present.sum())
        return values

    def _merge(self, count: int) -> None:
        self._length += count
        while self._length > self._room * self._block:
            self._block *= 2
            self._blocks = [_in_blocks(rows, 2) for rows in self._blocks]
        rows = [self._counted(self._store[:count])] * 4
        self._blocks.append(_in_blocks(rows, self._block))
        self._waiting -= count
        self._store[: self._waiting] = self._store[count : count + self._waiting]


def _in_blocks(rows: list[Floats], size: int) -> list[Floats]:
    means, low, high, first = rows
    if np.isnan(means.sum()) or len(means) % size:
        counts = _reduced(np.add, 1.0 - np.isnan(means), size)
        with np.errstate(invalid="ignore"):
            mean = _reduced(np.add, np.nan_to_num(means), size) / counts
    else:
        mean = _reduced(np.add, means, size) / size
    return [mean, _reduced(np.fmin, low, size), _reduced(np.fmax, high, size), first[::size].copy()]


def _reduced(operation: np.ufunc, values: Floats, size: int) -> Floats:
    """For short blocks, halving is several times quicker than `reduceat`."""
    if 1 < size <= 16 and not len(values) % size:
        for _ in range(size.bit_length() - 1):
            values = operation(values[::2], values[1::2])
        return values
    return operation.reduceat(values, np.arange(0, len(values), size))

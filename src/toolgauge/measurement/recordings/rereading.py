"""A long recording's cuts are found in blocks of samples. For every sample, it is read again."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from toolgauge.measurement.recordings import series
from toolgauge.measurement.recordings.strains import Signals, read_strains
from toolgauge.study.acquisition import Wiring


@dataclass(frozen=True)
class RecordedFile:
    """A file, with all that `read_strains` was told about it."""

    path: Path
    wiring: dict[str, Wiring]
    rate_hz: float | None
    zero: Sequence[float]
    stamp: tuple[int, int] | None

    @classmethod
    def of(
        cls, path: Path, wiring: dict[str, Wiring], rate_hz: float | None, zero: Sequence[float]
    ) -> "RecordedFile":
        return cls(path.absolute(), wiring, rate_hz, zero, _stamp(path))

    def every_sample(self, blocks: Signals) -> tuple[Signals, tuple[str, ...]]:
        """Return the samples that the blocks stand for, or else the blocks and a warning."""
        if blocks.block == 1:
            return blocks, ()
        why = (
            f"the recording has over {series.MOST_ON_REQUEST:,} samples a channel, or as text over "
            f"{series.MOST_ON_REQUEST_IN_ALL:,} in all. Split it"
        )
        if _stamp(self.path) != self.stamp:
            why = "the file has changed since it was evaluated. Evaluate it again"
        elif len(blocks.time_s) * blocks.block <= series.MOST_ON_REQUEST:
            with series.keeping_every_sample():
                signals = read_strains(self.path, self.wiring, self.rate_hz, zero=self.zero)
            if signals.block == 1:
                # A reference that ends early has shortened the time for which a zero is known.
                half_s = blocks.block / blocks.rate_hz / 2
                ends = signals.time_s.searchsorted(blocks.time_s[[0, -1]] + [-half_s, half_s])
                return signals.rows(slice(*ends)), ()
        rows = f"Each row of the forces against time is the mean of {blocks.block} samples"
        return blocks, (f"{rows}, since {why} to get every sample.",)


def _stamp(path: Path) -> tuple[int, int] | None:
    return (path.stat().st_size, path.stat().st_mtime_ns) if path.is_file() else None

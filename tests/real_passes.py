"""Random recordings made from real ones, which are read in place from the folder of other people's
files. docs/cuts.md credits them.

Each draw plays a real pass back at another speed, up to three times, with less idle time, some of
its channels, other signs, and a synthetic offset, drift and noise.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np
from passes import between, recorded
from scipy.signal import resample_poly

from toolgauge.measurement.recordings.reading import open_recording
from toolgauge.measurement.recordings.strains import on_one_clock


@dataclass(frozen=True)
class Record:
    file: str
    steady_n: tuple
    """Numpy's means over the level parts of a plot, less the zero line (model-labelled)."""
    entry_s: float
    exit_s: float
    """The tool is surely clear of the work before the entry and after the exit."""


RECORDS = [
    Record("dynamometer/dynoware_milling_1.csv", (-6.02, -7.86, 0.08), 4.0, 51.0),
    Record("dynamometer/dynoware_milling_2.csv", (-7.25, -11.16, -3.86), 3.5, 50.5),
    Record("dynamometer/dynoware_milling_4.csv", (-14.62, -28.00, -9.12), 1.6, 25.0),
    Record("dynamometer/dynoware_milling_7.csv", (-22.81, -56.73, -25.60), 1.0, 16.8),
    Record("cutting/turning_f416_a100.lvm", (240.8, 283.4, 729.8), 0.85, 5.7),
]


@cache
def _read(folder, record):
    """Returns the times and the forces, at 1000 samples a second."""
    with open_recording(folder / record.file) as recording:
        channels = {name: recording.channel(name) for name in ("Fx", "Fy", "Fz")}
        signals = on_one_clock(recording, channels, None)
    forces = signals.values - signals.values[:100].mean(axis=0)
    forces = resample_poly(forces, 1, round(signals.rate_hz / 1000), padtype="mean")
    return np.arange(len(forces)) / 1000, forces


def played_back(folder, random):
    record = RECORDS[random.integers(len(RECORDS))]
    time, forces = _read(folder, record)
    lead, tail = random.uniform(0.3, 1, 2) * [record.entry_s, time[-1] - record.exit_s]
    one = forces[(time > record.entry_s - lead) & (time < record.exit_s + tail)]
    # Each pass starts from the zero at which the one before it ended.
    moved = one[-200:].mean(axis=0) - one[:200].mean(axis=0)
    forces = np.vstack([one + number * moved for number in range(random.choice([1, 1, 2, 3]))])

    steady = np.array(record.steady_n)
    order = np.argsort(-np.abs(steady))
    channels = order[[True, *(random.random(2) < 0.6)]]
    gains = random.choice([-1, 1], len(channels)) / np.abs(steady).max()
    time = np.arange(len(forces)) / 1000 * between(random, 0.5, 2)
    noise = between(random, 0.001, 0.1)
    signals = recorded(random, time, gains * forces[:, channels], noise, 0.05)
    return signals, gains * steady[channels]

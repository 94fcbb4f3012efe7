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
from shaper import as_signals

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
    level_s: tuple
    """The force is level in this window."""


RECORDS = [
    Record("dynamometer/dynoware_milling_1.csv", (-6.02, -7.86, 0.08), 4.0, 51.0, (31, 45)),
    Record("dynamometer/dynoware_milling_2.csv", (-7.25, -11.16, -3.86), 3.5, 50.5, (10, 45)),
    Record("dynamometer/dynoware_milling_4.csv", (-14.62, -28.00, -9.12), 1.6, 25.0, (4, 10)),
    Record("dynamometer/dynoware_milling_7.csv", (-22.81, -56.73, -25.60), 1.0, 16.8, (3, 6.5)),
    Record("cutting/turning_f416_a100.lvm", (240.8, 283.4, 729.8), 0.85, 5.7, (1.4, 3.9)),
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


def excerpt(folder, random, with_window=False):
    """Any stretch of a real record, as it is. Returns the signals, the truth and the windows.

    A window's truth is numpy's mean, less the line through the whole record's two idle ends."""
    record = RECORDS[random.integers(len(RECORDS))]
    time, forces = _read(folder, record)
    start, end = np.sort(random.uniform(-0.3, 1.3, 2)) * time[-1]
    truth, windows = np.array(record.steady_n), []
    if with_window:
        first = random.uniform(record.level_s[0], record.level_s[1] - 1)
        windows = [(first, random.uniform(first + 1, record.level_s[1]))]
        start, end = min(start, first), max(end, windows[0][1])
        parts = [(0, record.entry_s), (record.exit_s + 0.3, time[-1]), *windows]
        before, after, cut = (forces[(a < time) & (time < b)].mean(axis=0) for a, b in parts)
        at = np.mean(parts, axis=1)
        truth = cut - before - (after - before) * (at[2] - at[0]) / (at[1] - at[0])
    start = np.clip(start, 0, time[-1] - 1)
    rows = (start - 0.01 <= time) & (time <= max(end, start + 1) + 0.01)
    channels = np.argsort(-np.abs(truth))[[True, *(random.random(2) < 0.6)]]
    offset = random.uniform(-3, 3, 3) * np.abs(truth).max() * random.integers(2)
    return as_signals(time[rows], (forces + offset)[rows][:, channels]), truth[channels], windows

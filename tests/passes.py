"""Random synthetic recordings. Each kind returns signals and their true mean, if they have one.

The milling passes have what public Kistler records show: a pulse for each tooth, run-out, slow
entries in which one component overshoots, and an exit on which it changes its sign. The turning
passes have a restless force, a zero that moves during the cut, and a slow tail.
"""

import numpy as np
from scipy.signal import lfilter
from shaper import Shaper, as_signals


def between(random, low, high):
    return float(np.exp(random.uniform(np.log(low), np.log(high))))


def _forces(random):
    """One to three channels of either sign, of which the first is 1."""
    forces = random.uniform(-1, 1, random.integers(1, 4))
    forces[0] = random.choice([-1, 1])
    return forces


def _slow(random, count, samples):
    """Noise of unit size that stays alike for about so many samples."""
    keep = np.exp(-1 / samples)
    return lfilter([np.sqrt(1 - keep**2)], [1, -keep], random.normal(size=count))


def recorded(random, time, force, noise, drift):
    """Adds noise, a drift over the whole record, and in most records an offset."""
    channels = force.shape[1]
    offset = random.uniform(-20, 20, channels) * random.choice([0, 0.005, 1])
    slope = random.uniform(-drift, drift, channels) / time[-1]
    white = noise * random.normal(size=force.shape)
    return as_signals(time, force + offset + np.outer(time, slope) + white)


def milling(random, sag=None, lead=None, tail=None):
    forces, length, ramp = _forces(random), between(random, 4, 25), random.uniform(0.02, 0.15)
    period = length * (1 + random.uniform(0.08, 0.6))
    starts = (lead or random.uniform(1, 5)) + period * np.arange(random.choice([1, 1, 2, 3]))
    time = np.arange(0, starts[-1] + length + (tail or random.uniform(1.5, 8)), 0.002)
    load, turning = np.zeros(len(time)), np.zeros(len(time))
    for start in starts:
        phase = (time - start) / length
        depth = np.clip(np.minimum(phase, 1 - phase) / ramp, 0, 1)
        own = np.sin(np.pi / 2 * depth) ** random.uniform(1, 2)
        if sag:
            middle, half = random.uniform(0.35, 0.65), random.uniform(0.04, 0.13)
            dip = np.clip((half - np.abs(phase - middle)) / half * random.uniform(1, 5), 0, 1)
            own *= 1 - sag * np.sin(np.pi / 2 * dip) ** 2
        load += own
        turning += np.sin(np.pi * depth) * np.sign(0.5 - phase)
    turns, teeth = time * random.uniform(12, 90), random.integers(1, 5)
    force = np.outer(load, forces) + np.outer(turning, random.uniform(-0.4, 0.4, len(forces)))
    for column in force.T:
        tooth = np.maximum(np.sin(2 * np.pi * (teeth * turns + random.random())), 0) ** 2 - 0.25
        ripple = random.uniform(0.5, 4) * tooth + random.uniform(0, 0.4) * np.sin(2 * np.pi * turns)
        column += np.sqrt(load) * (ripple + 0.15 * random.normal(size=len(time)))
    return recorded(random, time, force, between(random, 0.005, 0.1), 0.08), forces


def turning(random):
    forces, length, lead = _forces(random), between(random, 2, 20), random.uniform(0.5, 4)
    time = np.arange(0, lead + length + random.uniform(1.2, 5), 0.002)
    since, after = np.clip(time - lead, 0, length), np.clip(time - lead - length, 0, None)
    load = 1 - np.exp(-since / (length * random.uniform(0.003, 0.04)))
    load *= 0.92 * np.exp(-after / 0.02) + 0.08 * np.exp(-after / 0.25)
    load *= 1 + random.uniform(0, 0.03) * _slow(random, len(time), 30)
    moved = np.outer(since / length, random.uniform(-0.04, 0.04, len(forces)))
    force = np.outer(load, forces) + moved
    return recorded(random, time, force, between(random, 0.001, 0.03), 0.02), forces


def weights(random):
    """A load is put on and taken off by hand, and swings a little."""
    forces, changes = _forces(random), np.cumsum(random.uniform(5, 25, 2 * random.integers(1, 9)))
    changes += 30
    time = np.arange(0, changes[-1] + random.uniform(5, 40), 1 / random.choice([10, 80]))
    load = np.zeros(len(time))
    for number, change in enumerate(changes):
        since = np.clip(time - change, 0, None)
        swing = 0.1 * random.random() * np.exp(-since / 0.6) * np.sin(9 * since)
        load += (-1) ** number * (np.minimum(since / random.uniform(0.1, 1), 1) + swing)
    force = np.outer(load, forces)
    return recorded(random, time, force, between(random, 0.0002, 0.02), 0.03), forces


def shaping(random, **changes):
    period, forces = between(random, 0.8, 4), _forces(random)
    first = period * random.uniform(1.2, 3)
    settings = {
        "height": tuple(forces),
        "seconds": first + period * random.uniform(4, 25),
        "rate": 500,
        "period": period,
        "duty": random.uniform(0.2, 0.6),
        "first": first,
        "last": random.choice([0, 2]) * period,
        "ramp": random.uniform(0, 0.1),
        "noise": between(random, 0.005, 0.3),
        "offset": random.uniform(-200, 200),
        "drift": random.uniform(-0.02, 0.02) / period,
        "rub": tuple(random.uniform(-0.15, 0.15, 3) * random.choice([0, 1])),
        "ringing": random.uniform(0, 0.5),
        "roughness": random.uniform(0, 0.1),
        "scatter": random.uniform(0, 0.01),
    }
    return Shaper(**settings | changes).record(random.integers(2**32))[0], forces


def rough_shaping(random):
    """Slow ramps and rubbing nearly fill short pauses, under heavy noise."""
    changes = {"duty": random.uniform(0.4, 0.8), "ramp": random.uniform(0.05, 0.25)}
    changes |= {"noise": random.uniform(0.2, 0.8), "colour": random.uniform(0, 0.5)}
    span = random.uniform(0, 0.4), random.uniform(0.6, 1)
    return shaping(random, rub=tuple(random.uniform(-0.4, 0.4, 3)), rub_span=span, **changes)


def running(random):
    """The machine is running when the record starts and when it ends."""
    return shaping(random, first=-random.uniform(0, 1), last=0, duty=random.uniform(0.2, 0.8))


def jumping(random):
    signals, forces = (shaping if random.random() < 0.7 else milling)(random)
    jump = random.choice([-1, 1], len(forces)) * between(random, 0.05, 3)
    signals.values[int(len(signals.time_s) * random.uniform(0.1, 0.9)) :] += jump
    return signals, forces


def reset(random):
    """A charge amplifier drifts while it measures, and reads nothing at one end or both."""
    signals, forces = (turning if random.random() < 0.5 else milling)(random)
    time, values = signals.time_s, signals.values
    values -= values[:50].mean(axis=0)
    values += np.outer(time / time[-1], random.uniform(-0.3, 0.3, len(forces)))
    start, end = random.uniform(0.1, 0.4), time[-1] - random.uniform(0.2, 0.7)
    held = (time < start * random.integers(2)) | (time > end)
    values[held] = 0.0005 * random.normal(size=values[held].shape)
    return signals, forces


def glitching(random):
    """Up to five runs of wrong words, each of one sample to a tenth of a second."""
    signals, forces = random.choice([shaping, turning, milling, weights])(random)
    for start in random.integers(len(signals.time_s), size=random.integers(1, 6)):
        count = round(between(random, 1, max(1, signals.rate_hz / 10)))
        wrong = random.choice([-1, 1]) * between(random, 2, 1e5)
        signals.values[start : start + count, random.integers(len(forces))] += wrong
    return signals, forces


def never_idle(random):
    """An excerpt from within a milling pass, which may sag."""
    signals, _ = milling(random, sag=random.choice([0, random.uniform(0.1, 0.8)]), lead=1, tail=1)
    # The shortest pass is steady from 1.6 to 4.4 s.
    rows = slice(800, 800 + round(between(random, 100, 1400)))
    return as_signals(signals.time_s[rows], signals.values[rows]), None


CLEAN = {
    "Shaping": shaping,
    "Turning": turning,
    "Milling": milling,
    "Milling with a sag": lambda random: milling(random, sag=random.uniform(0.15, 0.95)),
    "Loads put on and off": weights,
}
"""A doubt or a refusal of one of these is a false alarm."""
HOSTILE = {
    "Short pauses, rubbing and heavy noise": rough_shaping,
    "No rest at either end": running,
    "Milling that the file cuts off": lambda random: milling(random, tail=-random.uniform(0, 2)),
    "A zero that jumps": jumping,
    "An amplifier that is reset": reset,
    "Wild samples": glitching,
    "No idle time": never_idle,
}

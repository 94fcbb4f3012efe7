"""A gauge that fails in mid-record: it changes for good, while the others go on as before."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from toolgauge.arrays import Floats
from toolgauge.measurement.cuts import selection
from toolgauge.measurement.cuts.analysis import Analysis
from toolgauge.measurement.recordings.strains import Signals

BLOCKS = 400
STILL = 0.1
"""A gauge has stopped if it moves less than this share of what the others lead one to expect."""
WEAK = 0.1
"""A gauge that reads less than this share of the others may vary by right, as on a neutral axis."""
NOTABLE_STEP = 0.2
"""It is a share of what the gauge read before. Few cuts hide their scatter, so they need more."""
SMALLEST_STEP = 0.05
"""A smaller step counts down to this share, if the cuts are enough to rule out chance."""
CHANCE = 0.002
CLEAR = 6
"""A step is this many times the scatter before and after it."""


@dataclass(frozen=True)
class Failure:
    gauge: str
    text: str
    averaged: bool
    """Whether any time after it is in the mean."""


def failures(signals: Signals, found: Analysis) -> list[Failure]:
    """At most one for each gauge. The analysis may have been refused."""
    if len(signals.gauges) < 2:
        return []
    used_until = max((cut.steady_end_s for cut in found.cuts if not cut.reason), default=np.inf)
    first: dict[str, Failure] = {}
    for gauge, from_s, words in [*_stopped(signals), *_stepped(signals, found)]:
        averaged = bool(used_until > from_s)
        text = (
            f"The gauge '{gauge}' {words}. Unless the load changed so, check its bond and leads. "
        )
        text += "Give windows for the time before." if averaged else "That time was left out."
        first.setdefault(gauge, Failure(gauge, text, averaged))
    return list(first.values())


def _stopped(signals: Signals) -> Iterator[tuple[str, float, str]]:
    """This needs no cuts and no zero, since a lead that breaks often hides both."""
    rows = max(1, len(signals.time_s) // BLOCKS)
    count = len(signals.time_s) // rows
    levels = signals.values[: count * rows].reshape(count, rows, -1).mean(axis=1)
    moves = np.abs(levels[2:] - levels[:-2])
    to_come = np.maximum.accumulate(moves[::-1])[::-1]
    for i, gauge in enumerate(signals.gauges):
        others = np.delete(moves, i, axis=1).max(axis=1)
        edges = np.flatnonzero(others > others.max() / 3)
        # The others must show a clear load and come back from it, or the fault may be theirs.
        left_over = np.delete(np.abs(levels[-1] - levels[0]), i).max()
        if others.max() / 3 <= max(CLEAR * np.median(others), left_over):
            continue
        share = moves[edges[0], i] / others[edges[0]]
        still = to_come[:, i] < STILL * share * others[edges[-1]]
        if share <= WEAK or not still[edges[-1]]:
            continue
        last, missed = still.argmax(), edges[still[edges]][0]
        # On a cutter's slow exit one component may fade first, so most of a load must be missed.
        spans = np.ptp(levels[last:], axis=0) / np.ptp(levels, axis=0).clip(1e-20)
        if np.delete(spans, i).max() > 2 / 3 and spans[i] < 2 * STILL:
            from_s, by_s = signals.time_s[rows * np.array([last, missed + 1])]
            words = f"stops responding after {from_s:.4g} s: from {by_s:.4g} s on, only the others"
            yield gauge, from_s, f"{words} show the load"


def _stepped(signals: Signals, found: Analysis) -> Iterator[tuple[str, float, str]]:
    """Cut by cut, for a gauge that comes partly loose, or that is too weak for `_stopped`."""
    spoilt = (selection.CUT_OFF, selection.GAP, selection.CLIPPED, selection.ODD_LENGTH)
    cuts = [cut for cut in found.cuts if cut.reason not in spoilt]
    if len(cuts) < 2:
        return
    means = np.array([cut.means for cut in cuts])
    samples = signals.rate_hz * min(cut.steady_end_s - cut.steady_start_s for cut in cuts)
    for i, gauge in enumerate(signals.gauges):
        others = np.linalg.norm(np.delete(means, i, axis=1), axis=1).clip(1e-20)
        shares, counts = means[:, i] / others, np.arange(1, len(cuts))
        # Of all places for one step, this one leaves the least scatter.
        excess = np.cumsum(shares - shares.mean())[:-1]
        split = counts[np.argmax(excess**2 / (counts * counts[::-1]))]
        before, after = np.median(shares[:split]), np.median(shares[split:])
        # The median passes over the one cut in which it failed.
        scatter = 1.48 * np.median(np.abs(np.r_[shares[:split] - before, shares[split:] - after]))
        noise = found.noise_rms[i] / np.sqrt(max(samples, 1)) / others.min()
        step, notable = abs(after - before), NOTABLE_STEP * (1 + 2 / len(cuts)) * abs(before)
        if _beyond_chance(shares, split):
            notable = SMALLEST_STEP * abs(before)
        if (
            step > max(notable, CLEAR * scatter, CLEAR * noise)
            and _change(others, split) < _change(means[:, i], split) / 3
            and (abs(before) > 3 * WEAK or (split > 2 and abs(after) < STILL * abs(before)))
        ):
            words = (
                f"reads {after / before:z.2f} times as much as before from the cut at "
                f"{cuts[split].start_s:.4g} s on, while the others go on as they were"
            )
            yield gauge, cuts[split].start_s, words


def _beyond_chance(shares: Floats, split: int) -> bool:
    """Student's t for the step, allowing for the many places where it was looked for."""
    sides = [shares[:split], shares[split:]]
    # The cut in which the gauge failed lies between the two levels.
    choices = [sides, [sides[0][:-1], sides[1]], [sides[0], sides[1][1:]]]
    for before, after in (pair for pair in choices if min(map(len, pair)) > 1):
        dof = len(before) + len(after) - 2
        variance = (len(before) * before.var() + len(after) * after.var()) / dof
        u = np.sqrt(variance * (1 / len(before) + 1 / len(after)))
        if abs(after.mean() - before.mean()) > u * stdtrit(dof, 1 - CHANCE / 2 / (len(shares) - 3)):
            return True
    return False


def _change(means: Floats, split: int) -> float:
    """The step between the earlier and the later cuts, as a share of the larger."""
    before, after = np.median(means[:split]), np.median(means[split:])
    return float(abs(after - before) / max(abs(before), abs(after)))

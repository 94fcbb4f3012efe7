"""The part of each cut or window that is averaged, and whether their mean stands for them all."""

from dataclasses import dataclass, replace

import numpy as np

from toolgauge.arrays import Flags, Integers
from toolgauge.measurement.cuts import selection
from toolgauge.measurement.cuts.levels import SIGNIFICANT
from toolgauge.measurement.cuts.loads import SHORTEST_PAUSE_S, WEAKEST, Loads
from toolgauge.measurement.cuts.search import Found, Search
from toolgauge.measurement.cuts.steady import SAG, Steady, steady_parts
from toolgauge.measurement.cuts.sums import Cells, size
from toolgauge.measurement.recordings.quality import runs
from toolgauge.measurement.recordings.strains import Signals


@dataclass(frozen=True)
class Parts:
    """The cuts or the windows, with the part of each that is averaged."""

    steady: Cells
    reasons: list[str]
    notes: list[str]
    doubts: list[str]


def given_parts(signals: Signals, search: Search, found: Found, given: Integers) -> Parts:
    start, end = given.T
    faults = selection.faults(signals, start, end, np.zeros(len(given), bool))
    doubts = [
        f"Window {faults.index(fault) + 1} was used despite this: {fault}."
        for fault in (selection.GAP, selection.CLIPPED)
        if fault in faults
    ]
    sags = steady_parts(search.sums, replace(found.loads, start=start, end=end), found.zero).sags
    notes = [
        f"Window {sag.cut + 1} was averaged as given, although the force is not steady from "
        f"{search.seconds(sag.start)} to {search.seconds(sag.end)} s."
        for sag in sags[:3]
    ]
    return Parts(Cells.over(start, end), [""] * len(given), notes, doubts)


def found_parts(signals: Signals, search: Search, found: Found, middle: int | None) -> Parts:
    sums, loads = search.sums, found.loads
    steady = steady_parts(sums, loads, found.zero)
    whole, pulses = loads.whole(sums.count), _pulses(search, steady.cells) / loads.height
    shapeless = steady.shapeless[whole | ~whole.any()]
    if shapeless.sum() > len(shapeless) / 2 or pulses > WEAKEST:
        return Parts(steady.cells[np.zeros(len(whole), bool)], [], [], [])
    means = steady.cells.means(sums) - found.zero(steady.cells.middles)
    # Above a given zero, a cut need not end within the file.
    cut_off = ~whole & (bool(found.idle) or whole.any())
    reasons = selection.faults(signals, loads.start, loads.end, cut_off)
    sound = np.equal(reasons, "")
    reasons = selection.judge(reasons, means, loads.end - loads.start, middle)
    used = np.array([not reason for reason in reasons], bool)
    notes = _sag_notes(search, steady, used)
    doubts: list[str] = []
    if 0 < used.sum() < (middle or 0):
        notes.append(f"Only {used.sum()} strokes are steady, not {middle}.")
    if not used.any():
        return Parts(steady.cells, reasons, notes, doubts)

    height = size(means[used].mean(axis=0))
    noise = SIGNIFICANT * np.sqrt(2 / steady.cells.samples.sum(axis=1))
    odd = size(means - means[used].mean(axis=0)) > np.hypot(SAG * height, noise)
    if odd[sound].mean() > 1 / 4 or (means @ means[used].mean(axis=0) < 0).any():
        doubts.append(
            "The cuts are not alike, so their mean may stand for none of them. Check each one, "
            "and give windows for those that belong together."
        )
    kept = steady.level[used]
    ends = np.mean(kept.argmax(axis=1) + kept[:, ::-1].argmax(axis=1)) / kept.shape[1]
    short = kept.mean() < 1 / 4 or ends > 0.55
    if short or max(np.median(steady.sway[used]), pulses) > SAG:
        doubts.append(
            "The force does not keep to one level during a cut, so the mean depends on the part "
            "that is averaged. Look at the plot, and give windows."
        )
    if not found.rubbing and (weaker := _weaker_loads(search, found)) is not None:
        text = (
            f"Loads of about {100 * weaker.height / loads.height:.0f} % of the cuts', the first "
            f"from {search.seconds(weaker.start[0])} to {search.seconds(weaker.end[0])} s, were "
            "left out. If they are cuts too, give windows."
        )
        # A few blows may be higher than the work, but the work lasts longer.
        lasts = [(own.end - own.start).sum() for own in (weaker, loads)]
        (doubts if lasts[0] > 2 * lasts[1] and used.sum() < 3 else notes).append(text)
    return Parts(steady.cells, reasons, notes, doubts)


def _weaker_loads(search: Search, found: Found) -> Loads | None:
    """Finds what leaves the zero line between the cuts, lasts about as long, and comes back."""
    levels, cuts = search.levels, found.loads
    distance = size(levels.smooth - found.zero(levels.at))
    first, end = runs(distance > max(levels.least, SAG / 2 * cuts.height))
    start, stop = levels.at[first].astype(int), levels.at[end - 1].astype(int)
    weaker = Loads(start, stop, cuts.height, cuts.length)
    clear = np.searchsorted(cuts.start, stop) == np.searchsorted(cuts.end, start)
    weaker = weaker[clear & weaker.whole(search.sums.count) & (stop - start > cuts.length / 2)]
    if not len(weaker.start):
        return None
    middles = (weaker.start + weaker.end) / 2
    heights = size(search.sums.around(middles, cuts.length / 4) - found.zero(middles))
    return replace(weaker, height=float(np.median(heights)))


def _pulses(search: Search, steady: Cells) -> float:
    """Returns the slow swing within a cut, as of strokes too faint to be found one by one."""
    width, samples = 2 * SHORTEST_PAUSE_S * search.rate_hz, steady.samples.sum(axis=1)
    if samples.max(initial=0) < 10 * width:
        return 0.0
    cut = samples.argmax()
    at = np.linspace(steady.bounds[cut, :-1], steady.bounds[cut, 1:], 10)[:, steady.kept[cut]]
    slow, quick = (search.sums.around(at.ravel(), w).var(axis=0).sum() for w in (width, width / 4))
    # Noise and ripple grow as the window shrinks, and strokes do not.
    return float(np.sqrt(max(slow - quick / 4, 0)))


def _sag_notes(search: Search, steady: Steady, used: Flags) -> list[str]:
    shortest = 2 * SHORTEST_PAUSE_S * search.rate_hz
    sags = [sag for sag in steady.sags if used[sag.cut] and sag.end - sag.start > shortest]
    notes = [
        f"From {search.seconds(sag.start)} to {search.seconds(sag.end)} s the force "
        f"{'sags' if sag.share < 1 else 'rises'} to {100 * sag.share:.0f} % of its steady level. "
        "That was left out."
        for sag in sags[:3]
    ]
    return notes + [f"So were {len(sags) - 3} more such stretches."] * (len(sags) > 3)

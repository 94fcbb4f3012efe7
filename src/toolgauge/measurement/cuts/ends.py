"""Whether the start and the end of a recording bear out the zero that was found between them."""

from dataclasses import replace

import numpy as np

from toolgauge.arrays import Floats
from toolgauge.measurement.cuts.agreement import JUMP
from toolgauge.measurement.cuts.idle_level import BY_HAND, FEW, NULLED, REST, ROUGHER
from toolgauge.measurement.cuts.loads import FEWEST_SAMPLES, SHORTEST_PAUSE_S
from toolgauge.measurement.cuts.search import Found, Search
from toolgauge.measurement.cuts.sums import robust_sigma, size

LONG_REST = 1.5
"""An end of a recording plainly is a rest if it lasts so many usual pauses."""
_START_UNLOADED = "Record some seconds before the machine starts, or give the zero."


def checked_at_the_ends(search: Search, found: Found, nothing: Floats | None) -> Found:
    """`nothing` is the file's own zero, or None if the unloaded level is known."""
    doubts = _never_back(search, found) or _quieter_end(search, found)
    found = replace(found, doubts=[*doubts, *found.doubts])
    return found if nothing is None else _checked_for_rest(search, found, nothing)


def _never_back(search: Search, found: Found) -> list[str]:
    """Names the jump behind a load at either end that outlasts the cuts by far."""
    sums, loads, width = search.sums, found.loads, search.levels.width
    whole, lengths = loads.whole(sums.count), loads.end - loads.start
    longest, doubts = lengths[whole].max(initial=0), []
    for load in np.flatnonzero(~whole & (lengths > 2 * longest) & whole.any()):
        edge = loads.start[load] or loads.end[load] - longest
        at = np.linspace(edge - width, edge + longest + width, 400)
        jump = at[size(sums.step(at, width)).argmax()]
        away = sums.mean(loads.start, loads.end)[load] - found.zero(np.array([jump]))[0]
        doubts.append(
            f"The signal jumps near {search.seconds(jump)} s{search.most_in(away)}, and does not "
            f"come back. So the time from {search.seconds(loads.start[load])} to "
            f"{search.seconds(loads.end[load])} s has no zero. Check for channels that were "
            "swapped or zeroed anew, and for a loose wire."
        )
    return doubts


def _quieter_end(search: Search, found: Found) -> list[str]:
    """Idle is the quietest state, so an end that is far quieter must lie on the zero line."""
    sums, idle = search.sums, found.idle
    if idle is None:
        return []
    width = max(2 * FEWEST_SAMPLES, 3 * SHORTEST_PAUSE_S * search.rate_hz)
    some = idle[np.arange(len(idle)) % (1 + len(idle) // FEW) == 0]
    spans = some.longest_spans()
    usual = np.median(sums.roughness(np.maximum(spans[:, 0], spans[:, 1] - width), spans[:, 1]))
    at = np.array([width / 2, sums.count - width / 2])
    roughness = sums.roughness(at - width / 2, at + width / 2) + found.loads.height / 1000
    shares = size(sums.around(at, width) - found.zero(at)) / found.loads.height
    return [
        f"The recording is far quieter at its {end} than in the time that was taken as idle, and "
        f"lies {100 * share:.0f} % of a cut away there. If it is idle there, give idle windows."
        for end, own, share in zip(("start", "end"), roughness, shares, strict=True)
        if 2 * ROUGHER * own < usual and share > JUMP
    ][:1]


def _checked_for_rest(search: Search, found: Found, nothing: Floats) -> Found:
    """Only a machine that stands still shows that the level between its strokes is no load."""
    sums, loads = search.sums, found.loads
    pauses = np.r_[loads.start, sums.count] - np.r_[0, loads.end]
    if len(loads.start) < 3 or found.idle is None:
        return found
    usual, rest = np.median(pauses[1:-1]), pauses[[0, -1]].max()
    zero = found.zero(np.zeros(1))[0]
    start = sums.values[: max(FEWEST_SAMPLES, int(usual / 50))].mean(axis=0)
    share = size(start - zero) / loads.height
    # A file that starts as a stroke fades has no more than the usual pause before the next.
    if rest < LONG_REST * usual and pauses[0] > 1.05 * usual and share > 0.2:
        doubt = (
            "The recording seems never to unload: it has no rest at either end, and it starts "
            f"{100 * share:.0f} % of a stroke away from the level between the strokes. The "
            f"means are measured from that level, and may be far off. {_START_UNLOADED}"
        )
        return replace(found, doubts=[*found.doubts, doubt])
    # Passes that are few, or started by hand, lie between two rests however short those are.
    keeps_time = len(loads.start) > FEW and robust_sigma(np.log1p(pauses[1:-1])) < BY_HAND
    if rest > REST * usual or (loads.whole(sums.count).all() and not keeps_time):
        return found
    if found.rubbing or size(zero - nothing) > NULLED * loads.height:
        text = (
            "The strokes run from the start of the recording to its end, so nothing shows that "
            f"the level between them is unloaded. It was taken as zero. {_START_UNLOADED}"
        )
        # Ramps fill so much of the pauses that rubbing could not be told from idle time.
        if found.idle.kept.mean() < 1 / 2 and not found.rubbing:
            return replace(found, doubts=[*found.doubts, text])
        return replace(found, notes=[*found.notes, text])
    return found

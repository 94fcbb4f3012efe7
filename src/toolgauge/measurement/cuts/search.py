"""The search for the loads and the idle time of one recording, with all that it doubts."""

from dataclasses import dataclass, field, replace

import numpy as np

from toolgauge.arrays import Floats, Integers
from toolgauge.measurement.cuts import selection
from toolgauge.measurement.cuts.agreement import NOTABLE, agreement
from toolgauge.measurement.cuts.idle_level import FEW, ROUGHER, best_reading
from toolgauge.measurement.cuts.levels import SIGNIFICANT, Levels, clearest_width
from toolgauge.measurement.cuts.loads import (
    SHORTEST_PAUSE_S,
    Line,
    Loads,
    find_loads,
    typical,
)
from toolgauge.measurement.cuts.pauses import find_pauses
from toolgauge.measurement.cuts.ripple import ripple
from toolgauge.measurement.cuts.scatter import Average
from toolgauge.measurement.cuts.sums import Cells, Sums, size
from toolgauge.measurement.cuts.windows import with_windows
from toolgauge.measurement.cuts.zero_line import through
from toolgauge.measurement.recordings.quality import runs
from toolgauge.measurement.recordings.strains import Signals


@dataclass(frozen=True)
class Found:
    """Heights and levels are in units of the noise."""

    loads: Loads
    zero: Line
    idle: Cells | None = None
    rubbing: float = 0.0
    unsure: Floats | float = 0.0
    """The covariance of what may be wrong with the zero under all cuts alike."""
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


class Search:
    """Holds the signal in units of its noise, in which each channel counts as much as it tells."""

    def __init__(self, raw: Sums, signals: Signals) -> None:
        self.time_s, self.names = signals.time_s, signals.gauges
        self.rate_hz = signals.rate_hz / signals.block
        width, self.noise, unrest = clearest_width(raw, self.rate_hz)
        self.sums = Sums(raw.values / self.noise)
        self.levels = Levels.of(self.sums, width, unrest)

    def seconds(self, row: float) -> str:
        return f"{round(self.time_s[min(int(row), len(self.time_s) - 1)], 2):.10g}"

    def most_in(self, change: Floats) -> str:
        """Names the channel that has most of a change, where there are several."""
        return f", most of all in '{self.names[np.abs(change).argmax()]}'" * (len(self.names) > 1)

    def above(self, zero: Line, windows: Integers, idle: Cells | None = None) -> Found:
        """Finds the loads above a zero line that is known."""
        at, width = self.levels.at, self.levels.width
        distance = size(self.levels.smooth - zero(at))
        first, end = runs(distance > self.levels.least)
        if not len(first):
            return Found(Loads(first, end, 1.0, width), zero, idle)
        height, places = typical(distance, first, end)
        loads = find_loads(self.sums, zero, height, places * at[1], self.rate_hz)
        return self._refound(Found(loads, zero, idle), windows)

    def above_given(self, zero: Floats, windows: Integers) -> Found:
        """Finds the loads above a given zero, which is held against any idle time that shows."""
        found = self.above(through(np.zeros(1), zero[None]), windows)
        own = self.with_own_zero(zero, windows)
        if own and own.idle and len(own.idle) > 1 and not own.doubts:
            share = size(own.idle.means(self.sums).mean(axis=0) - zero) / own.loads.height
            if share > NOTABLE:
                doubt = (
                    f"The recording idles {100 * share:.0f} % of a cut away from the zero that "
                    "was given. Leave that out, and the zero is taken from the idle time."
                )
                return replace(own, zero=found.zero, idle=None, unsure=0.0, doubts=[doubt])
        return found

    def with_own_zero(self, nothing: Floats, windows: Integers) -> Found | None:
        """Finds the idle time and the loads. Returns None if the recording shows no idle time."""
        cut_at = windows.sum(axis=1) // 2
        reading = best_reading(self.sums, self.levels, nothing, self.rate_hz, cut_at)
        if reading is None:
            return self._beside(windows) if len(windows) else None
        loads = reading.loads
        if loads.start[0] == 0 and loads.end[-1] == self.sums.count and len(loads.start) < 4:
            return None  # One or two dips in a cut that never ends are no proof of idle time.
        if not (reading.sure or len(windows) or loads.whole(self.sums.count).any()):
            return None
        # The first zero line is rough, so the loads are sought again above the better one.
        if found := self._between(with_windows(loads, windows)):
            again = self._refound(found, windows)
            found = self._between(again.loads) if len(again.loads.start) else None
        if found is None or self._has_teeth(found, found.loads.height):
            return None
        doubts = [*found.doubts, *again.doubts]
        if not reading.sure and not (len(windows) and min(reading.signs) == 0):
            doubts.append(
                "The signal does not show for sure which of its two levels is the cut. If the "
                "strokes are marked on the pauses, every sign is reversed: give idle windows, or "
                "record some seconds before the machine starts."
            )
        return replace(found, doubts=doubts)

    def _has_teeth(self, found: Found, height: float) -> bool:
        """Between a few loads, time that ripples much as they do is a sag and is not idle."""
        assert found.idle
        loads = found.loads
        if len(loads.start) >= FEW:
            return False
        idle = min(ripple(self.sums, start, end) for start, end in found.idle.longest_spans())
        cut = max(ripple(self.sums, *span) for span in zip(loads.start, loads.end, strict=True))
        return idle > max(height / 5, cut / 4)

    def on_the_zero(self, windows: Integers, found: Found, average: Average) -> bool:
        """The user says that the windows are cuts, so a level that they lie on is not idle,
        unless it is far quieter than they are."""
        if found.idle is None:
            return False
        unsure = 3 * np.sqrt(np.diag(average.covariance_drift))
        least = np.maximum(unsure, NOTABLE * found.loads.height * self.noise)
        level = (np.abs(average.mean) < least).all()
        return bool(level and self._rougher(windows, found) < 2 * ROUGHER)

    def _rougher(self, windows: Integers, found: Found) -> float:
        """Returns how many times rougher the windows are than the idle time."""
        assert found.idle
        rough, quiet = (
            np.median(self.sums.roughness(cells.bounds[:, :-1], cells.bounds[:, 1:])[cells.kept])
            for cells in (Cells.over(*windows.T), found.idle)
        )
        return float(rough / (quiet + 1e-9))

    def _refound(self, found: Found, windows: Integers) -> Found:
        """Seeks the loads once more, and leaves out those that are rubbing on the return."""
        known = found.loads
        loads = find_loads(self.sums, found.zero, known.height, known.length, self.rate_hz)
        # Far from its pauses the zero line says nothing, and drift there is no load.
        loads = loads[
            np.searchsorted(known.start, loads.end) > np.searchsorted(known.end, loads.start)
        ]
        middles = (loads.start + loads.end) / 2
        heights = size(self.sums.mean(loads.start, loads.end) - found.zero(middles))
        whole = loads.whole(self.sums.count)
        rubs, doubts = np.zeros(len(whole), bool), []
        rubs[whole] = selection.rubs(heights[whole])
        if rubs.any():
            share = np.median(heights[rubs]) / np.median(heights[~rubs])
            rubs |= ~whole & (heights < 1.2 * np.median(heights[rubs]))
            doubts.append(
                f"Between the cuts come loads of {100 * share:.0f} % of theirs. They were taken "
                "for rubbing on the return and left out. If they are cuts, give windows."
            )
        loads = with_windows(loads[~rubs], windows) if len(windows) else loads[~rubs]
        return replace(found, loads=loads, doubts=[] if len(windows) else doubts)

    def _between(self, loads: Loads) -> Found | None:
        """Takes the zero from those pauses between the loads that agree with one another."""
        if (loads.end - loads.start).sum() > self.sums.count - 4:
            return None
        pauses = find_pauses(self.sums, loads)
        if not len(idle := pauses.idle):
            return None
        at, level = idle.middles, idle.means(self.sums)
        agreed = agreement(self.sums, idle, self.levels.drift / self.levels.at[1], loads.height)
        zero = through(at[agreed.sound], level[agreed.sound])
        shares = size(level - zero(at)) / loads.height
        notes = [
            f"From {self.seconds(bounds[0])} to {self.seconds(bounds[-1])} s the force sags to "
            f"{100 * share:.0f} % of a cut. That was kept out of the zero and of the mean."
            for bounds, share in zip(idle.bounds, shares, strict=True)
            if share > 2 * NOTABLE
        ][:3]
        doubts = [
            f"The zero jumps by {100 * size(jump) / loads.height:.0f} % of a cut between "
            f"{self.seconds(before)} and {self.seconds(after)} s{self.most_in(jump)}."
            for before, after, jump in agreed.jumps[:3]
        ]
        if agreed.contradicted:
            share = size(agreed.apart) / loads.height
            rubs = (
                f"The level between the strokes is {100 * share:.0f} % of a stroke away from that "
                "before the first. If the tool rubs through its whole return, the means are wrong "
                "by as much: give idle windows."
            )
            doubts.insert(0, rubs)
        if agreed.blurred:
            doubts.append(
                "The pauses are too short and noisy to show whether the tool is idle in them, or "
                "rubs. Check the idle marks in the plot, or give idle windows."
            )
        if pauses.other_level:
            doubts.append(
                f"Further from the cuts the signal rests {100 * pauses.other_level:.0f} % of a cut "
                "away from the zero line, as when an amplifier is reset or a machine is switched "
                "off. That was left out. If it is the true zero, give idle windows."
            )
        rubbing = pauses.rubbing * (pauses.rubbing > NOTABLE)
        return Found(loads, zero, idle[agreed.sound], rubbing, agreed.covariance, notes, doubts)

    def _beside(self, windows: Integers) -> Found | None:
        """No load stands out, so what lies beside the windows may well be more of the same cut.
        It counts as idle only if it is plainly quieter, or on another level."""
        loads = Loads(windows[:, 0], windows[:, 1], SIGNIFICANT, float(np.diff(windows).mean()))
        found = self._between(with_windows(loads, windows))
        if found is None or found.idle is None:
            return None
        if np.diff(found.idle.longest_spans()).min() < SHORTEST_PAUSE_S * self.rate_hz:
            return None
        cuts = Cells.over(loads.start, loads.end)
        height = size(np.mean(cuts.means(self.sums) - found.zero(cuts.middles), axis=0))
        error = np.sqrt(1 / cuts.samples.sum() + 1 / found.idle.samples.sum())
        if self._has_teeth(found, float(height)):
            return None
        if self._rougher(windows, found) > ROUGHER:
            return replace(found, doubts=[])
        if height < 2 * SIGNIFICANT * error:
            return None
        doubt = (
            "No cut stands out in the signal, so it is not sure that the time beside the windows "
            "is idle. Give idle windows too."
        )
        return replace(found, doubts=[doubt])

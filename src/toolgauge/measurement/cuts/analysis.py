"""From signals to their cuts, the zero line under them, and the mean above it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from toolgauge.arrays import Floats, Integers
from toolgauge.errors import InputError
from toolgauge.measurement.cuts import selection
from toolgauge.measurement.cuts.aliasing import IN_STEP
from toolgauge.measurement.cuts.ends import checked_at_the_ends
from toolgauge.measurement.cuts.glitches import BRIEF_S, Glitches
from toolgauge.measurement.cuts.hum import without_hum
from toolgauge.measurement.cuts.parts import Parts, found_parts, given_parts
from toolgauge.measurement.cuts.scatter import Average, above_zero, average
from toolgauge.measurement.cuts.search import Found, Search
from toolgauge.measurement.cuts.steady import SAG
from toolgauge.measurement.cuts.sums import Cells, Sums, size
from toolgauge.measurement.cuts.windows import as_samples, check_apart
from toolgauge.measurement.cuts.zero_line import ZeroLine, through
from toolgauge.measurement.recordings.strains import Signals
from toolgauge.study.acquisition import Window

NO_IDLE_TIME = (
    "no stroke was found, and no idle time from which to take the zero: the signal never leaves a "
    "level at which it rests and comes back",
    "Record some seconds before and after the cut, or give windows for both. Or give the "
    "zero: --zero or --plain-mean with `toolgauge strokes` and `toolgauge forces`, or "
    "zero_microstrain in a study or its trials.",
)


@dataclass(frozen=True)
class Cut:
    start_s: float
    end_s: float
    steady: list[Window]
    """These windows were averaged. A sag splits the steady part in two."""
    means: Floats
    """Each channel's mean over the steady part, above the zero line."""
    reason: str
    """It says why the cut is left out, and is empty if the cut is used."""

    @property
    def steady_start_s(self) -> float:
        return self.steady[0][0]

    @property
    def steady_end_s(self) -> float:
        return self.steady[-1][1]

    def as_row(self, key: str, means: Floats | float) -> dict[str, Any]:
        names = ("start_s", "end_s", "steady_start_s", "steady_end_s", "steady")
        times = {name: getattr(self, name) for name in names}
        return times | {key: means, "used": not self.reason, "reason": self.reason}


@dataclass(frozen=True)
class Analysis:
    """What a recording shows, in the units of its signals."""

    cuts: list[Cut] = field(default_factory=list)
    idle: list[Window] = field(default_factory=list)
    zero: ZeroLine | None = None
    average: Average | None = None
    """It is None if no mean can be stated, and `refusal` then says why."""
    refusal: InputError | None = None
    noise_rms: Floats = field(default_factory=lambda: np.zeros(0))
    """The noise of each channel's samples while the tool is idle, or 0 with no idle time."""
    rubbing: float = 0.0
    """What recurs on the return and was kept out of the zero, as a share of a cut."""
    warnings: list[str] = field(default_factory=list)
    """All that is worth knowing, the signals' own warnings apart."""
    doubts: list[str] = field(default_factory=list)
    """Those of the warnings that put the mean in doubt."""
    _cells: tuple[Cells, Cells | None] | None = None
    """The steady parts that were used and the idle time, with their bounds in seconds."""
    _given: dict[str, float] = field(default_factory=dict)

    def doubted(self, doubt: str) -> "Analysis":
        return replace(self, warnings=[doubt, *self.warnings], doubts=[doubt, *self.doubts])

    def average_of(self, others: Signals) -> Average:
        """Averages further channels of the recording over the same cuts and idle time.

        If the zero was given, channels that it does not name are taken as nulled."""
        if self._cells is None:
            raise self.refusal or InputError(*NO_IDLE_TIME)
        time, (steady, idle) = others.time_s, self._cells
        cuts = np.searchsorted(time, steady.bounds[:, [0, -1]])
        sums, offset = _sums_of(Glitches.of(others).beside(cuts).bridged())

        def in_rows(cells: Cells) -> Cells:
            bounds = np.searchsorted(time, cells.bounds).astype(float)
            kept = cells.kept & (np.diff(bounds) > 0)
            if not kept.any(axis=1).all():
                cause = f"{', '.join(others.gauges)} did not record each cut and pause"
                raise InputError(cause, "Record all channels for the same time.")
            return Cells(bounds, kept)

        given = np.array([self._given.get(name, 0.0) for name in others.gauges])
        zero = (
            ZeroLine.fitted(sums, time, in_rows(idle)) if idle else ZeroLine.given(given - offset)
        )
        return average(sums, time, in_rows(steady), zero)


def analyse_cuts(
    signals: Signals,
    windows: Sequence[Window] = (),
    idle: Sequence[Window] = (),
    middle_strokes: int | None = None,
    zero: Sequence[float] | Floats | None = None,
    nulled_at: Floats | None = None,
) -> Analysis:
    """Finds the cuts and the zero line, and averages the cuts above it.

    `windows` are averaged as they are given. The zero is taken from the `idle` windows if there
    are any, or else is the `zero` given for each channel, or else is found. In that
    search it speaks for a level if it is near zero, or near a `nulled_at` known to be unloaded."""
    time = signals.time_s
    given, given_idle = as_samples(time, windows), as_samples(time, idle)
    check_apart(np.vstack([given, given_idle]), time)

    def without(glitches: Glitches) -> Analysis:
        found = _analyse(glitches.bridged(), given, given_idle, middle_strokes, zero, nulled_at)
        if found.refusal or not glitches.bursts:
            return found
        if glitches.may_be_cuts and not windows:
            return found.doubted(f"{glitches.in_words()} If they are the cuts, give windows.")
        return replace(found, warnings=[*found.warnings, glitches.in_words()])

    glitches = Glitches.of(signals).beside(given)
    if windows and idle:  # Nothing else is looked at.
        glitches = glitches.within(np.vstack([given, given_idle]))
    analysis = without(glitches)
    if analysis.refusal and glitches.may_be_cuts:  # Nothing else is cut, so perhaps they are.
        analysis = without(glitches.too_few_for_cuts())
        if analysis.average and glitches.last_s < BRIEF_S:
            return analysis.doubted(
                f"The only loads last {glitches.last_s:.2g} s or less, as a glitch or a blow does. "
                "Look at the plot, and give windows."
            )
    return analysis


def _analyse(
    signals: Signals,
    given: Integers,
    given_idle: Integers,
    middle_strokes: int | None,
    zero: Sequence[float] | Floats | None,
    nulled_at: Floats | None,
) -> Analysis:
    time, (sums, offset) = signals.time_s, _sums_of(signals)
    search = Search(sums, signals)
    nothing = -offset if nulled_at is None else nulled_at - offset
    found: Found | None
    if len(given_idle):
        rests = Cells.over(given_idle[:, 0], given_idle[:, 1])
        found = search.above(through(rests.middles, rests.means(search.sums)), given, rests)
    elif zero is not None:
        found = search.above_given((zero - offset) / search.noise, given)
    elif not (found := search.with_own_zero(nothing / search.noise, given)):
        return Analysis(refusal=InputError(*NO_IDLE_TIME))
    else:
        unknown = nothing / search.noise if nulled_at is None else None
        found = checked_at_the_ends(search, found, unknown)
    if found.idle:
        line = ZeroLine.fitted(sums, time, found.idle)
    else:
        line = ZeroLine.given(np.asarray(zero) - offset)

    if len(given):
        parts = given_parts(signals, search, found, given)
    else:
        parts = found_parts(signals, search, found, middle_strokes)
    used = np.array([not reason for reason in parts.reasons], bool)
    doubts = [*found.doubts, *parts.doubts]
    if found.idle and used.any():
        cuts, pauses = parts.steady[used].middles, found.idle.middles
        if np.mean((cuts < pauses[0]) | (cuts > pauses[-1])) > 1 / 3:
            doubts.append("There is idle time on one side only, so the drift was not removed.")
    in_units = replace(line, level=line.level + offset)
    analysis = Analysis(
        cuts=_cuts(time, parts, above_zero(sums, time, parts.steady, line)),
        idle=[span for spans in _in_seconds(time, found.idle) for span in spans],
        zero=in_units,
        noise_rms=_idle_noise(signals, in_units, found.idle),
        rubbing=found.rubbing,
        warnings=[*doubts, *found.notes, *parts.notes] if used.any() else doubts,
        doubts=doubts,
    )
    if not used.any():
        return replace(analysis, refusal=_none_usable(analysis.cuts))
    steady, unsure = parts.steady[used], found.unsure * np.outer(search.noise, search.noise)
    mean = average(sums, time, steady, line, unsure)
    if len(given) and not len(given_idle) and search.on_the_zero(given, found, mean):
        return Analysis(refusal=InputError(*NO_IDLE_TIME))
    if size(mean.aliasing) > SAG * max(size(mean.mean), size(analysis.noise_rms)):
        analysis = analysis.doubted(IN_STEP)
    return replace(
        analysis,
        average=mean,
        _given=dict(zip(signals.gauges, in_units.level[0], strict=True)),
        _cells=(_timed(time, steady), _timed(time, found.idle) if found.idle else None),
    )


def _sums_of(signals: Signals) -> tuple[Sums, Floats]:
    """The first sample is taken off, so that a large offset costs the sums no digits."""
    values = without_hum(signals.values, signals.rate_hz / signals.block)
    return Sums(values - values[0]), values[0]


def _cuts(time: Floats, parts: Parts, means: Floats) -> list[Cut]:
    ends = _timed(time, parts.steady).bounds[:, [0, -1]].tolist()
    rows = zip(ends, _in_seconds(time, parts.steady), means, parts.reasons, strict=True)
    return [Cut(start, end, steady, mean, reason) for (start, end), steady, mean, reason in rows]


def _timed(time: Floats, cells: Cells) -> Cells:
    return Cells(time.take(cells.bounds.astype(int), mode="clip"), cells.kept)


def _in_seconds(time: Floats, cells: Cells | None) -> list[list[Window]]:
    spans = cells.spans() if cells else []
    return [[(a, b) for a, b in time.take(rows, mode="clip").tolist()] for rows in spans]


def _idle_noise(signals: Signals, zero: ZeroLine, idle: Cells | None) -> Floats:
    """Returns that of single samples, also where they were read in blocks."""
    if not idle:
        return np.zeros(len(signals.gauges))
    first, samples = idle.bounds[:, :-1][idle.kept], idle.samples[idle.kept]
    rows = (first[:, None] + np.outer(samples, np.arange(32) / 32)).astype(int).ravel()
    rows = rows[:: 1 + len(rows) // 20_000]
    rest = signals.picked[rows] - zero.at(signals.time_s[rows])
    noise: Floats = np.sqrt(np.mean(rest**2, axis=0))
    return noise


def _none_usable(cuts: list[Cut]) -> InputError:
    cause = "no stroke was found: the signal never steps to a steady level and back"
    if cuts:
        reasons = Counter(cut.reason for cut in cuts)
        listed = ", ".join(f"{reason} ({count})" for reason, count in reasons.items())
        cause = f"none of its strokes can be used: {listed}"
    if len(cuts) == 1 and cuts[0].reason == selection.CUT_OFF:
        cause += (
            f", or else the zero jumps at an end of {cuts[0].start_s:.4g}-{cuts[0].end_s:.4g} s"
        )
    return InputError(cause, "Check the channels, or give the windows to average.")

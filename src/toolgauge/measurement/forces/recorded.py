"""A trial's recording, reduced to the mean strains of its cuts."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from toolgauge.errors import InputError
from toolgauge.measurement.cuts.analysis import Analysis, analyse_cuts
from toolgauge.measurement.cuts.scatter import Average
from toolgauge.measurement.forces.failing import Failure, failures
from toolgauge.measurement.recordings.strains import Signals, read_strains
from toolgauge.study.acquisition import Window, Wiring


@dataclass(frozen=True)
class Means:
    """The means of some channels over the cuts, with the two covariances of those means."""

    gauges: list[str]
    mean: list[float]
    covariance_scatter: list[list[float]]
    scatter_dof: float
    covariance_drift: list[list[float]]

    @staticmethod
    def of(channels: list[str], average: Average) -> "Means":
        scatter, drift = average.covariance_scatter.tolist(), average.covariance_drift.tolist()
        return Means(channels, average.mean.tolist(), scatter, average.scatter_dof, drift)


@dataclass(frozen=True)
class Stroke:
    start_s: float
    end_s: float
    strains: list[float | None]
    used: bool
    reason: str


@dataclass(frozen=True)
class Recorded(Means):
    """Strains are unit strain above the zero line, but for `offset`, which is its start."""

    file: str
    strokes: list[Stroke]
    noise_rms: list[float]
    offset: list[float]
    synthetic: bool
    warnings: list[str]
    doubts: list[str]
    """Those of the warnings that put the means in doubt."""
    with_reference: Means | None = None
    """The gauges again, followed by a reference dynamometer's loads under their keys."""
    zero_given: bool = False
    failures: list[Failure] = field(default_factory=list)


def read_recorded(
    file: Path,
    wiring: dict[str, Wiring],
    rate_hz: float | None = None,
    windows: Sequence[Window] = (),
    idle: Sequence[Window] = (),
    middle_strokes: int | None = None,
    reference: Mapping[str, str] | None = None,
    zero: Sequence[float] = (),
    plain_mean: bool = False,
) -> tuple[Recorded, Signals, Analysis]:
    """Reads the gauges' channels and averages their cuts. `reference` has channels by load key.

    `zero` is what all channels, or each, read with no load, in the file's units. The plain mean
    takes nothing off, and is of the whole recording if there are no windows."""
    zero = [0.0] if plain_mean else zero
    try:
        both = read_strains(file, wiring, rate_hz, reference, zero)
    except InputError as error:
        if not reference:
            raise
        both = read_strains(file, wiring, rate_hz, zero=zero)
        both.warnings.append(f"The reference is left out, since {error.cause}. {error.remedy}")
    signals = both.first(sum(name in wiring for name in both.gauges))
    if plain_mean and not windows:
        windows = [signals.span_s]
    try:
        levels = signals.zero or given_zero(wiring, signals.gauges)
        found = analyse_cuts(signals, windows, idle, middle_strokes, levels)
    except InputError as error:
        raise InputError(error.cause, error.remedy, file=file) from None
    if found.refusal:
        failed = [failure.text for failure in failures(signals, found)]
        remedy = " ".join([*failed, found.refusal.remedy, *signals.warnings])
        raise InputError(found.refusal.cause, remedy, file=file)
    with_reference = (
        Means.of(both.gauges, found.average_of(both)) if both.gauges != signals.gauges else None
    )
    return replace(recorded_of(file, signals, found), with_reference=with_reference), signals, found


def recorded_of(file: Path, signals: Signals, found: Analysis) -> Recorded:
    """Reduces an analysis that was not refused."""
    assert found.average and found.zero
    return Recorded(
        **vars(Means.of(signals.gauges, found.average)),
        file=file.name,
        strokes=[
            Stroke(cut.start_s, cut.end_s, cut.means.tolist(), not cut.reason, cut.reason)
            for cut in found.cuts
        ],
        noise_rms=found.noise_rms.tolist(),
        offset=found.zero.level[0].tolist(),
        synthetic=signals.synthetic,
        warnings=[*signals.warnings, *found.warnings],
        doubts=[*signals.doubts, *found.doubts],
        zero_given=not found.idle,
        failures=failures(signals, found),
    )


def given_zero(wiring: dict[str, Wiring], gauges: list[str]) -> list[float] | None:
    microstrain = {name: wiring[name].zero_microstrain for name in gauges}
    zero = [1e-6 * level for level in microstrain.values() if level is not None]
    if 0 < len(zero) < len(microstrain):
        names = ", ".join(f"'{name}'" for name, level in microstrain.items() if level is None)
        raise InputError(f"zero_microstrain is missing for {names}", "Give it for all gauges.")
    return zero or None

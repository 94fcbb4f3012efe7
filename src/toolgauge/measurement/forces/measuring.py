"""From a study and one recording to forces, in memory."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from toolgauge.errors import InputError
from toolgauge.measurement.calibration.calibrating import calibrate
from toolgauge.measurement.calibration.count_scales import with_scaled_counts
from toolgauge.measurement.calibration.weights import points_of, weights_of
from toolgauge.measurement.cuts.zero_line import ZeroLine
from toolgauge.measurement.forces.compensated import compensated, compensation_for
from toolgauge.measurement.forces.doubts import study_doubts
from toolgauge.measurement.forces.evaluation import Dynamometer
from toolgauge.measurement.forces.history import History, force_history, low_pass
from toolgauge.measurement.forces.recorded import read_recorded
from toolgauge.measurement.forces.results import TrialResult
from toolgauge.measurement.mounting import with_fitted_bed
from toolgauge.measurement.recordings.rereading import RecordedFile
from toolgauge.measurement.recordings.strains import Signals
from toolgauge.measurement.recordings.wiring import reference_of, wiring_of
from toolgauge.measurement.taps.analysis import read_taps
from toolgauge.measurement.taps.compensation import Compensation
from toolgauge.measurement.uncertainty.sensor import UncertainSensor
from toolgauge.measurement.uncertainty.tolerances import slopes_of
from toolgauge.model.fields.physics import Physics
from toolgauge.sensor.solving import solve_study
from toolgauge.study.acquisition import Window, Wiring
from toolgauge.study.load_axes import key_of
from toolgauge.study.reading import StudyFile, open_study
from toolgauge.study.study import Study
from toolgauge.study.trials import Trial


@dataclass(frozen=True, repr=False)
class Evaluation:
    """What `toolgauge.evaluate` returns. Its public members are `forces`, `uncertainties`,
    `doubted`, `warnings` and `against_time`."""

    result: TrialResult
    warnings: list[str]
    """The reasons to doubt the forces come first."""
    signals: Signals
    zero: ZeroLine
    compensation: Compensation | None = None
    file: RecordedFile | None = None

    def __repr__(self) -> str:
        forces = ", ".join(f"{key}={value:.4g}" for key, value in self.forces.items())
        return f"<Evaluation{', doubted' * self.doubted}: {forces}>"

    @property
    def forces(self) -> dict[str, float]:
        """The mean over the cuts of each load that the gauges measure, by keys like `cutting_n`."""
        return {key_of(force.name): force.value for force in self.result.measured}

    @property
    def uncertainties(self) -> dict[str, float]:
        """Their standard uncertainties."""
        return {key_of(force.name): force.u for force in self.result.measured}

    @property
    def doubted(self) -> bool:
        """Whether a check of the measurement failed. `warnings` then says which."""
        return bool(self.result.doubts)

    def against_time(self, low_pass_hz: float | None = None) -> History:
        """Return the loads at the recording's rate, as `time_s` and the dictionary `forces`.

        `low_pass_hz` is the cut-off of a filter that delays nothing. If the study has a tap test
        with a hammer, the loads are compensated, and `uncompensated_cutting_n` and so on are added.

        Beyond 2²⁴ samples a channel, each row is the mean of several, and `warnings` says so.

        Example: `history = evaluation.against_time(50)`, `plot(history.time_s,
        history.forces["cutting_n"])`
        """
        signals, warnings = self.every_sample
        strains = signals.values - self.zero.at(signals.time_s)
        if low_pass_hz is not None:
            rate_hz = signals.rate_hz / signals.block
            pieces = np.split(strains, np.flatnonzero(signals.after_gap))
            strains = np.vstack([low_pass(piece, rate_hz, low_pass_hz) for piece in pieces])
        history = replace(force_history(self.result, signals.time_s, strains), warnings=warnings)
        if self.compensation is None:
            return history
        return compensated(history, self.compensation, signals)

    @cached_property
    def every_sample(self) -> tuple[Signals, tuple[str, ...]]:
        """The signals sample by sample, or else in blocks and with a warning that says why."""
        return self.file.every_sample(self.signals) if self.file else (self.signals, ())


def evaluate(
    study: Path | str,
    recording: Path | str,
    tool: str | None = None,
    changes: Mapping[str, Any] | None = None,
    *,
    windows_s: Sequence[Window] = (),
    idle_s: Sequence[Window] = (),
    zero: float | Sequence[float] = (),
    plain_mean: bool = False,
) -> Evaluation:
    """Read a recording, and return its forces with their uncertainty. Nothing is written.

    The study is solved in memory, and its calibration is applied. Its trials are not read.

    Parameters
    ----------
    study
        A study file, or its folder.
    recording
        A file with a channel for each gauge.
    tool
        The tool that cut. It may be left out where the study has only one.
    changes
        Other values by dotted key, such as `{"acquisition.unit": "mV/V"}`.
    windows_s, idle_s
        The times to average and the times to take the zero from, such as `[(1.5, 4), (7, 9)]`.
        Left out, they are found.
    zero
        The reading with no load, in the file's own units, for a recording that has no idle time.
        Give one number for all channels, or one for each gauge in the study's order.
    plain_mean
        Take no zero off, and average the windows or else the whole recording.

    Examples
    --------
    >>> cut = toolgauge.evaluate("study.yaml", "cut.tdms", tool="NEU0")
    >>> cut.forces["cutting_n"], cut.uncertainties["cutting_n"], cut.warnings
    >>> history = cut.against_time(low_pass_hz=50)
    """
    instrument, zeros = Instrument.of(study, tool, changes), np.ravel(zero).tolist()
    return instrument.evaluate(Path(recording), windows_s, idle_s, zeros, plain_mean)


@dataclass(frozen=True)
class Instrument:
    """A study's sensor with one tool in it. It is solved once, for any number of recordings."""

    source: StudyFile
    study: Study
    tool: str
    warnings: list[str]

    @classmethod
    def of(
        cls, study: Path | str, tool: str | None = None, changes: Mapping[str, Any] | None = None
    ) -> "Instrument":
        source = open_study(study).changed(changes or {})
        # A body's moments are solved only if it has trials. Here, the recordings are its trials.
        keys = source.study().model_copy(update={"trials": source.path})
        with _located(source):
            if tool is None and len(keys.setups) > 1:
                remedy = f"Name it, as in --tool {next(iter(keys.tools))}. The study has: "
                remedy += f"{', '.join(keys.tools)}."
                raise InputError("the tool that cut is missing", remedy)
            name = keys.tool_named(tool)
            keys, about_counts = with_scaled_counts(keys)
        return cls(source, keys, name, about_counts)

    @cached_property
    def wiring(self) -> dict[str, Wiring]:
        with _located(self.source):
            return wiring_of(self.study)

    @cached_property
    def dynamometer(self) -> Dynamometer:
        with _located(self.source):
            return dynamometer_of(with_fitted_bed(self.source, self.study), self.tool)

    def solved(self) -> "Instrument":
        """Solve the sensor now, and not when it is first needed."""
        _ = self.dynamometer
        return self

    def evaluate(
        self,
        file: Path,
        windows_s: Sequence[Window] = (),
        idle_s: Sequence[Window] = (),
        zero: Sequence[float] = (),
        plain_mean: bool = False,
    ) -> Evaluation:
        """The file is read before the sensor is solved, so that a bad one is refused at once."""
        if bool(idle_s) + bool(zero) + plain_mean > 1:
            cause = "the idle time, a given zero and the plain mean each set the zero"
            raise InputError(cause, "Give one of them.")
        settings, wiring = self.study.acquisition, self.wiring
        with _located(self.source):
            recorded, signals, cuts = read_recorded(
                file,
                wiring,
                settings.rate_hz,
                windows_s,
                idle_s,
                settings.middle_strokes,
                reference_of(self.study),
                zero,
                plain_mean,
            )
        again = RecordedFile.of(file, wiring, settings.rate_hz, [0.0] if plain_mean else zero)
        dynamometer = self.dynamometer
        with _located(self.source):
            result = dynamometer.evaluate(Trial(trial=file.stem, tool=self.tool), recorded)
            compensation, about_taps = _compensation(self.study, result, signals)
        calibration = dynamometer.calibration
        warnings = [*result.warnings, *(fault.text for fault in calibration.diagnosis)]
        warnings += [*recorded.warnings, *calibration.warnings, *dynamometer.mixed_data([result])]
        warnings += [*self.warnings, *about_taps]
        assert cuts.zero
        warnings = list(dict.fromkeys(warnings))
        return Evaluation(result, warnings, signals, cuts.zero, compensation, again)


@contextmanager
def _located(source: StudyFile) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise source.locate(error) from None


def _compensation(
    study: Study, result: TrialResult, signals: Signals
) -> tuple[Compensation | None, list[str]]:
    if not (study.mounting and (tap := study.mounting.tap) and tap.hammer):
        return None, []
    if result.trial.tool != study.tapped_tool:
        tapped = f"the tap test was made with the tool '{study.tapped_tool}'"
        return None, [f"Force against time is not compensated, since {tapped}."]
    test = read_taps(tap, wiring_of(study), study.acquisition.rate_hz)
    compensation, warnings = compensation_for(test, result, signals)
    return compensation, [*(f"In the tap test: {text}" for text in test.warnings), *warnings]


def dynamometer_of(study: Study, tool: str) -> Dynamometer:
    """Solves the tool and those that bore dead weights, and calibrates them."""
    lines, warnings = [], []
    for weights, entry in weights_of(study):
        try:
            lines.append(weights.line(points_of(study, entry)))
        except InputError as error:
            if not entry.steps_n:
                raise
            warnings.append(weights.left_out(str(error)))
    sensors = {}
    for name in dict.fromkeys([tool, *(line.tool for line in lines)]):
        sensor = solve_study(study, name)
        warnings += sensor.warnings
        sensors[name] = UncertainSensor(
            sensor.gauging,
            sensor.sensitivities,
            name,
            study.uncertainty,
            sensor.fields.surface,
            slopes_of(sensor, Physics.of(study)),
            is_holder=bool(study.holder),
        )
    calibration = calibrate(lines, sensors, warnings)
    return Dynamometer(sensors, calibration, study.limits, study_doubts(study))

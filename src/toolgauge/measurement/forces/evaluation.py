"""A trial from its mean strains to checked forces. A run and `toolgauge.evaluate` both end here."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from toolgauge.errors import InputError
from toolgauge.measurement.calibration.calibrating import Calibrated
from toolgauge.measurement.forces.budget import forces_with_budgets
from toolgauge.measurement.forces.doubts import (
    Doubt,
    overstrained,
    quoted,
    silent_channels,
    twin_channels,
)
from toolgauge.measurement.forces.measurement import Measurement
from toolgauge.measurement.forces.plausibility import implausible, unchecked
from toolgauge.measurement.forces.reading import Reading
from toolgauge.measurement.forces.recorded import Recorded
from toolgauge.measurement.forces.results import StrokeForces, TrialResult
from toolgauge.measurement.uncertainty import sources
from toolgauge.measurement.uncertainty.propagation import Budget, RandomErrors, propagate
from toolgauge.measurement.uncertainty.sensor import UncertainSensor
from toolgauge.measurement.validation.loads import KnownLoad, compare_loads, known_load
from toolgauge.measurement.validation.trial import POOR_CONDITION, validate
from toolgauge.study.design import DesignSettings
from toolgauge.study.load_axes import in_words, unit_of
from toolgauge.study.trials import Trial

NOTABLE_CROSS_TALK, STRONG_CROSS_TALK = 0.1, 5
"""They are in newtons per newton."""
NOTABLE_ERROR = 0.02
"""It is a share of the load that is read."""
NOTABLE_WIDENING = 0.3
"""It is a share of a force's standard uncertainty."""
REAL_NOISE = 1e-10
"""A recording with less noise than this was computed."""


@dataclass(frozen=True)
class Dynamometer:
    """The sensors of a study's tools, their calibration, and what is doubted about the study."""

    sensors: Mapping[str, UncertainSensor]
    calibration: Calibrated = field(default_factory=Calibrated)
    design: DesignSettings = field(default_factory=DesignSettings)
    doubts: Sequence[Doubt] = ()

    def evaluate(self, trial: Trial, recorded: Recorded | None = None) -> TrialResult:
        """The trial's forces from its recording or else from its strains, checked and validated.

        Gauges that measure no load are refused, unless a known load lets them be validated.
        """
        uncertainty = self.sensors[trial.tool].uncertainty
        drift = 1e-6 * uncertainty.of("drift_microstrain")
        if recorded:
            strains = dict(zip(recorded.gauges, recorded.mean, strict=True))
            strokes = sum(stroke.used for stroke in recorded.strokes)
            trial = trial.model_copy(update={"strains": strains, "strokes": strokes})
            reading = Reading.of_recording(trial.trial, recorded, drift)
        else:
            reading = Reading.of_table(trial, drift)
        rivals = self.calibration.rivals(self.sensors, reading.gauges)
        correction = self.calibration.correction(self.sensors)
        measurement = Measurement(trial.tool, reading, correction, rivals)
        known = known_load(measurement, trial, recorded, uncertainty)
        if not (measurement.measured or known):
            raise measurement.refusal()

        result = TrialResult(
            trial,
            loads=measurement.sensor.axes.names,
            uncertainty_complete=reading.scatter_known,
            synthetic=bool(recorded and recorded.synthetic),
            strains=validate(measurement, known),
        )
        if not measurement.measured:
            return result
        budget = propagate(measurement.forces)
        compared = compare_loads(measurement, known) if known else []
        margin = budget.expanded[: len(measurement.measured)]
        doubts = self._doubts_of_the_channels(measurement, recorded, known)
        doubts += self._doubts_of_the_calibration(reading.gauges, budget)
        taken = list(_taken_as_zero(measurement))
        taken += [(f.text, True) for f in (recorded.failures if recorded else ()) if not f.averaged]
        taken += [(text, False) for text in self._unsure_gains(reading.gauges, budget)]
        if recorded and recorded.zero_given:
            taken.append((_about_the_given_zero(measurement, recorded), False))
        # A dead or doubled channel spoils every further test, which would only mislead.
        if not {"dead", "failed", "same data"} & {doubt.cause for doubt in doubts}:
            doubts += (objections := list(implausible(measurement, margin, compared)))
            taken += [] if objections else unchecked(measurement, margin, compared)
        return replace(
            result,
            forces=forces_with_budgets(measurement, budget, self._random),
            correlation=_correlation(budget) if measurement.has_active_force else None,
            condition_number=measurement.readout.condition_number,
            per_strain=measurement.inverse.tolist(),
            calibrated=bool(correction.gauges() & set(reading.gauges)),
            notes=[*_notes(measurement, budget), *(text for text, warns in taken if warns)],
            assumptions=[text for text, warns in taken if not warns],
            strokes=list(_stroke_forces(measurement, recorded)) if recorded else [],
            known_loads=compared,
            doubts=doubts,
        )

    def evaluate_all(
        self, trials: Sequence[Trial], recordings: Mapping[str, Recorded | InputError]
    ) -> list[TrialResult]:
        """A trial that fails costs no other its result. Where all fail, the first is raised."""
        results, failures = [], []
        for trial in trials:
            try:
                if isinstance(recorded := recordings.get(trial.trial), InputError):
                    raise recorded
                results.append(self.evaluate(trial, recorded))
            except InputError as error:
                failures.append(error)
                loads = self.sensors[trial.tool].axes.names
                results.append(TrialResult(trial, loads, error=str(error).strip()))
        if len(failures) == len(trials):
            raise failures[0]
        return results

    def mixed_data(self, results: Sequence[TrialResult]) -> list[str]:
        """A warning for each synthetic calibration that corrects a real trial."""
        real = any(result.calibrated and not result.synthetic for result in results)
        return [
            f"The calibration '{line.name}' is synthetic, yet it corrects trials that are not. "
            "Remove it from the study."
            for line in self.calibration.lines
            if real and line.applied and line.points.synthetic
        ]

    def _doubts_of_the_channels(
        self, measurement: Measurement, recorded: Recorded | None, known: KnownLoad | None
    ) -> list[Doubt]:
        gauges = measurement.reading.gauges
        loads = known.load[None] if known and known.complete else measurement.sensor.expected
        noisy = bool(recorded and min(recorded.noise_rms) > REAL_NOISE)
        failures = recorded.failures if recorded else []
        return [
            *(Doubt("failed", f.text, (f.gauge,)) for f in failures if f.averaged),
            *overstrained(measurement, self.design),
            *twin_channels(measurement, loads, noisy),
            *silent_channels(measurement, loads, bool(known and known.complete)),
            *(Doubt("recording", text) for text in (recorded.doubts if recorded else ())),
            *(d for d in self.doubts if not d.gauges or set(d.gauges) & set(gauges)),
        ]

    def _doubts_of_the_calibration(self, gauges: list[str], budget: Budget) -> Iterator[Doubt]:
        """A gauge's odd gain does no harm where every load that it measures was calibrated."""
        for fault in self.calibration.contradictions(gauges):
            if _is_widened(budget) or "dead" in fault.causes:
                text = (
                    f"The calibration by {quoted(fault.calibrations)} contradicts the model or "
                    "the other weights, so the intervals are widened to cover both."
                )
                yield Doubt("calibration", text, (fault.gauge,) if fault.gauge else ())

    def _unsure_gains(self, gauges: list[str], budget: Budget) -> Iterator[str]:
        if _is_widened(budget) and not self.calibration.contradictions(gauges):
            gains = self.calibration.unsure_gains(self.sensors)
            yield (
                "The dead weights give gains of "
                + ", ".join(f"{gain:.3f} for '{gauge}'" for gauge, gain in gains.items())
                + ". That may be the modulus, but also a wrong overhang, section or place of a "
                "gauge, so the intervals of the loads that were not calibrated cover both."
            )

    @cached_property
    def _random(self) -> RandomErrors:
        return RandomErrors()


def _is_widened(budget: Budget) -> bool:
    widening = budget.by_source().get(sources.CONTRADICTION, 0)
    return bool(np.any(widening > NOTABLE_WIDENING * budget.standard))


def _correlation(budget: Budget) -> float | None:
    product = budget.standard[0] * budget.standard[1]
    return float(np.clip(budget.covariance[0, 1] / product, -1, 1)) if product else None


def _notes(measurement: Measurement, budget: Budget) -> Iterator[str]:
    """What the reader should know, although it is no sign of a mistake."""
    sensor, measured = measurement.sensor, measurement.measured
    if measurement.names[0] == "cutting" and 0 < -budget.value[0] <= budget.expanded[0]:
        yield (
            f"The cutting force is negative, {budget.value[0]:.3g} N. That is zero within its "
            "uncertainty."
        )
    per_newton = (measurement.readout.sensitivities / sensor.newtons)[:, measured]
    if np.linalg.cond(per_newton) > POOR_CONDITION:
        yield (
            "The gauges barely tell the loads apart, so a small error in a strain is a large one "
            "in a force. Gauges on opposite faces do better."
        )


def _taken_as_zero(measurement: Measurement) -> Iterator[tuple[str, bool]]:
    """A sentence for each load that is felt but not measured, and whether it is a warning.

    It is one if the study's loads hold enough of it to matter, or if a trace of it would.
    """
    sensor, measured = measurement.sensor, measurement.measured
    size = np.linalg.norm(measurement.inverse @ measurement.reading.mean * sensor.newtons[measured])
    for load, cross_talk in enumerate(np.abs(measurement.readout.cross_talk[measured]).T):
        worst = int((cross_talk * sensor.newtons[measured]).argmax())
        newtons = cross_talk[worst] * sensor.newtons[measured[worst]]
        felt, read = sensor.axes.names[load], measurement.names[worst]
        does_act = newtons * measurement.unmeasured[load] > NOTABLE_ERROR * size
        # A moment that the study never applies is the load point's uncertainty, in the budget.
        per_newton = newtons if unit_of(felt) == "N" else 0
        if load not in measured and (does_act or per_newton > NOTABLE_CROSS_TALK):
            text = (
                f"The gauges feel the {in_words(felt)} but cannot measure it, so it is taken as "
                f"zero. Each {unit_of(felt)} of it reads as {cross_talk[worst]:.2g} "
                f"{unit_of(read)} of the {in_words(read)}."
            )
            yield text, bool(does_act or per_newton > STRONG_CROSS_TALK)


def _about_the_given_zero(measurement: Measurement, recorded: Recorded) -> str:
    pairs = zip(recorded.gauges, recorded.offset, strict=True)
    levels = ", ".join(f"'{gauge}' {1e6 * level:z.5g} µε" for gauge, level in pairs)
    per_microstrain = 1e-6 * np.abs(measurement.inverse).max(axis=1)
    load = (per_microstrain * measurement.sensor.newtons[measurement.measured]).argmax()
    name = measurement.names[load]
    return (
        f"The zero was given and not measured ({levels}), so its error is not in the uncertainty. "
        f"1 µε on one gauge moves the {in_words(name)} by {per_microstrain[load]:.2g} "
        f"{unit_of(name)}."
    ) + " The reference's channels are taken as nulled." * bool(recorded.with_reference)


def _stroke_forces(measurement: Measurement, recorded: Recorded) -> Iterator[StrokeForces]:
    strains = np.array([stroke.strains for stroke in recorded.strokes], dtype=float)
    forces = measurement.with_active(strains @ measurement.inverse.T).tolist()
    for stroke, own in zip(recorded.strokes, forces, strict=True):
        yield StrokeForces(stroke.start_s, stroke.end_s, stroke.used, stroke.reason, own)

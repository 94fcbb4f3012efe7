"""All that a study's dead weights say, and what follows from it for the trials."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean

from toolgauge.measurement.calibration.accuracy import Accuracy, accuracy
from toolgauge.measurement.calibration.correction import STRONG_RESPONSE, Correction, preferring
from toolgauge.measurement.calibration.diagnosis import diagnose
from toolgauge.measurement.calibration.faults import Fault, sign_and_unit, wrong_directions
from toolgauge.measurement.calibration.gains import Gain, flaws, gains
from toolgauge.measurement.calibration.line import Line
from toolgauge.measurement.uncertainty.sensor import IdealSensor, UncertainSensor

Sensors = Mapping[str, IdealSensor]

_SPOILS_THE_FILE = {"direction", "reversed"}
TRUSTED_GAIN = 0.02
"""A gain further from 1 may be a lever arm's error that hides in the modulus's uncertainty. It
would then be wrong for the other loads, and by more than their intervals allow."""


@dataclass(frozen=True)
class Calibrated:
    lines: list[Line] = field(default_factory=list)
    gains: list[Gain] = field(default_factory=list)
    accuracy: list[Accuracy] = field(default_factory=list)
    diagnosis: list[Fault] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def correction(self, sensors: Sensors) -> Correction:
        return Correction(sensors, [line for line in self.lines if line.applied])

    def contradictions(self, gauges: Sequence[str]) -> list[Fault]:
        """The faults that put these gauges' forces in doubt, since no gain makes up for them."""
        corrected = {g for line in self.lines if line.applied for g in line.points.gauges}
        return [
            fault
            for fault in self.diagnosis
            if fault.gauge in (None, *gauges)
            and not _SPOILS_THE_FILE.intersection(fault.causes)
            and not (fault.of_the_wiring and fault.gauge in corrected)
        ]

    def rivals(self, sensors: Sensors, gauges: Sequence[str]) -> list[Correction]:
        """The corrections that may be the right one instead, given the contradictions.

        A factor that all gauges share may be the weights' fault. A gauge's own gain is real, but
        it may not hold for loads that were not calibrated.
        """
        faults, ours, rivals = self.contradictions(gauges), self.correction(sensors), []
        wiring = self._wiring_gains()
        suspects = {fault.gauge for fault in faults if fault.gauge}
        if unsure := ours.gauges() if not faults and self.unsure_gains(sensors) else suspects:
            rivals.append(replace(ours, known_gains={g: wiring.get(g, 1.0) for g in unsure}))
        if not faults:
            return rivals
        none_sound = ours.gauges() <= suspects
        shared = [abs(f.gain) for f in faults if f.gain and (none_sound or f.gauge is None)]
        if shared:
            rivals.append(replace(ours, weights_factor=fmean(shared)))
        if held_out := [line for line in self.sound_lines if not line.applied]:
            newtons = sensors[held_out[0].tool].newtons
            rivals.append(replace(ours, lines=preferring(held_out, ours.lines, newtons)))
        return rivals

    def unsure_gains(self, sensors: Sensors) -> dict[str, float]:
        """The gains that are far from 1 without contradicting the model, less the wiring's part."""
        wiring, found = self._wiring_gains(), {}
        for line in (line for line in self.lines if line.applied):
            sensor = sensors[line.tool]
            strong = sensor.responds(line.load, STRONG_RESPONSE)
            for row, slope in zip(sensor.rows(line.points.gauges), line.slope, strict=True):
                if strong[row]:
                    gauge, modelled = sensor.gauges[row], sensor.nominal.fem[row] @ line.load
                    if abs((gain := slope / modelled / wiring.get(gauge, 1)) - 1) > TRUSTED_GAIN:
                        found[gauge] = float(gain)
        return found

    def _wiring_gains(self) -> dict[str, float]:
        """The part of each gauge's gain that can only be the wiring's."""
        gains: dict[str, float] = {}
        for fault in self.diagnosis:
            if fault.of_the_wiring and fault.gauge and fault.gain:
                part = fault.gain if "bridge" in fault.causes else sign_and_unit(fault.gain)
                gains[fault.gauge] = gains.get(fault.gauge, 1) * part
        return gains

    @property
    def sound_lines(self) -> list[Line]:
        """The calibrations whose weights pulled the way that the study says."""
        spoilt = [f.calibrations[0] for f in self.diagnosis if _SPOILS_THE_FILE & set(f.causes)]
        return [line for line in self.lines if line.name not in spoilt]


def calibrate(
    lines: Sequence[Line], sensors: Mapping[str, UncertainSensor], warnings: Sequence[str] = ()
) -> Calibrated:
    """Compares the lines with the FEM and with each other. `warnings` are those so far."""
    if not lines:
        return Calibrated(warnings=list(warnings))
    faults = wrong_directions(lines, sensors)
    spoilt = [fault.calibrations[0] for fault in faults]
    lines = [replace(line, applied=line.applied and line.name not in spoilt) for line in lines]
    sound = [line for line in lines if line.name not in spoilt]
    faults += diagnose(sound, sensors) if sound else []

    correction = Correction(sensors, [line for line in lines if line.applied])
    judged = [accuracy(line, correction) for line in sound] if correction.lines else []
    faults += [_missed(entry) for entry in judged if entry and entry.consistent is False]

    warnings = list(warnings)
    for line in lines:
        warnings += line.points.warnings
        warnings += flaws(line, sensors[line.tool]) if line.name not in spoilt else []
    covered = {gauge for line in lines for gauge in line.points.gauges}
    if left_out := [gauge for gauge in sensors[lines[0].tool].gauges if gauge not in covered]:
        warnings.append(f"No calibration has readings of: {', '.join(left_out)}.")
    all_gains = [gain for line in lines for gain in gains(line, sensors[line.tool])]
    return Calibrated(lines, all_gains, list(filter(None, judged)), faults, warnings)


def _missed(held_out: Accuracy) -> Fault:
    worst = max(held_out.error_percent or 0, held_out.cross_talk_percent or 0)
    text = (
        f"The calibrated matrix misses the held-out loads of '{held_out.calibration}' by up to "
        f"{worst:.2g} % of the largest, which is more than its uncertainty allows. The clamp or "
        "the weights' line of action may have changed between the calibrations."
    )
    return Fault(None, None, ["held out"], [held_out.calibration], text)

"""The matrix from channels to forces, to type into an amplifier's software."""

from typing import Any

from toolgauge.files.stored import read_as
from toolgauge.measurement.calibration.calibrating import Calibrated
from toolgauge.measurement.forces.channel_matrix import channel_matrix
from toolgauge.measurement.forces.doubts import study_doubts
from toolgauge.measurement.forces.recorded import Recorded
from toolgauge.measurement.recordings.wiring import wiring_of
from toolgauge.measurement.uncertainty.sensor import IdealSensor
from toolgauge.report.blocks import Block, Column, Note, Section, Table, Text
from toolgauge.report.run import Run
from toolgauge.report.sections.calibration import calibration_of
from toolgauge.report.sections.forces import campaign_of
from toolgauge.report.wording import capitalised
from toolgauge.sensor.sensitivity import Sensitivities
from toolgauge.sensor.sensor import Gauging
from toolgauge.study.load_axes import in_words, key_of, unit_of

TEXT = (
    "Each load is the sum of every channel times its coefficient, plus the offset. Take the rows "
    "for the unit that your channels are in. The coefficients include reversed leads and a shunt "
    "calibration. Those for mV/V also include the leads' resistance, have NI's sign, and leave out "
    "that a quarter bridge is not linear, by 0.1 % at 1000 µε."
)


def section(run: Run) -> Section | None:
    study, calibration = run.study, calibration_of(run) or Calibrated()
    if not study.gauges:
        return None
    sensors = {
        tool: IdealSensor(Gauging.of(study, tool), Sensitivities.load(folder))
        for tool, folder in run.jobs["gauges"].items()
    }
    correction, (zeros, source) = calibration.correction(sensors), _zeros(run, calibration)
    doubts = [doubt.text for doubt in study_doubts(study)]
    # A fault that spoils every trial, such as a reversed gauge, spoils these forces too.
    trials = campaign.with_forces if (campaign := campaign_of(run)) else []
    always = bool(trials) and all(result.doubts for result in trials)
    doubted = bool(doubts or always or calibration.contradictions(list(study.gauges)))
    synthetic = any(line.points.synthetic for line in correction.lines)
    entries: list[dict[str, Any]] = [
        vars(row)
        | {"load": key_of(row.load), "unit": unit_of(row.load)}
        | {"doubted": doubted, "synthetic": synthetic}
        for tool in sensors
        for row in channel_matrix(correction, tool, wiring_of(study), zeros)
    ]
    # With trials, the forces' section has said these already.
    warnings = [] if "forces" in run.jobs else doubts
    blocks: list[Block] = [Note(text) for text in warnings]
    if not entries:
        return (
            Section("channel-matrix", "From channels to forces", blocks, [], warnings)
            if blocks
            else None
        )
    columns = [
        *[Column("tool", "Tool")] * bool(study.tools),
        Column("load", "Load", words="name"),
        Column("channel_unit", "Channels in"),
        *(Column(f"per {gauge}", f"× {gauge}", ".7g") for gauge in study.gauges),
        Column("offset", "Offset", ".7g"),
        Column("unit", "Result in"),
        Column("calibrated", "Calibrated"),
        *[Column("doubted", "Doubted")] * doubted,
        *[Column("synthetic", "Synthetic")] * synthetic,
    ]
    names = {key_of(name): capitalised(in_words(name)) for name in study.axes.names}
    rows = [
        entry
        | {"name": names[entry["load"]]}
        | {f"per {g}": k for g, k in entry["coefficients"].items()}
        for entry in entries
    ]
    offsets = "The offsets are 0, so zero every channel before a cut."
    if source:
        offsets = f"The offsets cancel what the channels read without load in '{source}'. Zeros "
        offsets += "drift, so it is better to zero the channels before a cut and leave them out."
    caption = "The loads per unit of each channel."
    caption += " The calibration is synthetic." * synthetic + " They are doubted." * doubted
    blocks += [Text(f"{TEXT} {offsets}"), Table("channel-matrix", caption, columns, rows)]
    summary = {"channel_matrix": entries}
    return Section("channel-matrix", "From channels to forces", blocks, [], warnings, summary)


def _zeros(run: Run, calibration: Calibrated) -> tuple[dict[str, float], str]:
    """Each gauge's strain without load, from the last file that has them all, and its name."""
    for label, folder in reversed(run.jobs.get("recording", {}).items()):
        if run.result("recording", label).get("gauges") == list(run.study.gauges):
            recorded = read_as(Recorded, folder)
            return dict(zip(recorded.gauges, recorded.offset, strict=True)), recorded.file
    for line in reversed(calibration.lines):
        if line.applied and set(line.points.gauges) == set(run.study.gauges):
            return dict(zip(line.points.gauges, line.offset.tolist(), strict=True)), line.name
    return {}, ""

"""`toolgauge forces`."""

from contextlib import nullcontext
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from toolgauge.cli.options import AsJson, CutWindows, IdleWindows, parse_changes, windows_given
from toolgauge.cli.tables import print_notes, print_table, print_warnings
from toolgauge.errors import InputError
from toolgauge.files.writing import json_text

if TYPE_CHECKING:
    from toolgauge.measurement.forces.results import TrialResult


def forces(
    study: Annotated[Path, typer.Argument(help="A study file, or its folder.")],
    recording: Annotated[Path, typer.Argument(help="A file with a channel for each gauge.")],
    tool: Annotated[
        str | None, typer.Option(metavar="NAME", help="The tool that cut, if there are several.")
    ] = None,
    csv: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write the forces against time here.")
    ] = None,
    low_pass_hz: Annotated[
        float | None, typer.Option(help="Filter the CSV file's forces, without delaying them.")
    ] = None,
    windows: CutWindows = "",
    idle: IdleWindows = "",
    zero: Annotated[
        list[float] | None,
        typer.Option(
            help="The reading with no load, in the file's units. Give one, or one for each gauge."
        ),
    ] = None,
    plain_mean: Annotated[
        bool, typer.Option("--plain-mean", help="Average the file as it is, with no zero.")
    ] = False,
    assignments: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="KEY=VALUE", help="Such as acquisition.unit=mV/V."),
    ] = None,
    follow: Annotated[
        bool, typer.Option("--follow", help="Show the forces while a logger writes the file.")
    ] = False,
    replay: Annotated[
        bool, typer.Option("--replay", help="Show a finished recording so, at its own pace.")
    ] = False,
    wait_s: Annotated[
        float, typer.Option(min=0, help="Stop following once the file has not grown for so long.")
    ] = 10,
    as_json: AsJson = False,
) -> None:
    """Turn one recording into forces, with their uncertainty and any reason to doubt them."""
    from toolgauge.files.guard import guarded
    from toolgauge.measurement.forces.compensated import band_of
    from toolgauge.measurement.forces.measuring import Instrument

    if low_pass_hz is not None and not csv:
        cause = "it filters only the forces against time, and none are written"
        raise InputError(cause, "Add --csv FILE.", place="--low-pass-hz")
    if (zero or plain_mean) and (follow or replay):
        cause = "--zero and --plain-mean are for a finished recording"
        raise InputError(cause, "While following one, press Enter to set the zero.")
    changes = parse_changes(assignments or [])
    windows_s, idle_s = windows_given(windows, "--windows"), windows_given(idle, "--idle")
    with guarded(csv, [study, recording]) if csv else nullcontext():
        instrument = Instrument.of(study, tool, changes)
        if follow or replay:
            from toolgauge.cli.following import show_live

            show_live(instrument, recording, replay, 0 if replay else wait_s)
        found = instrument.evaluate(recording, windows_s, idle_s, zero or [], plain_mean)
        warnings = list(found.warnings)
        if csv:
            history = found.against_time(low_pass_hz)
            history.write_csv(csv)
            warnings += history.warnings
    band = band_of(found.compensation, found.every_sample[0]) if found.compensation else None
    if as_json:
        about_band = {"compensation": asdict(band)} if band else {}
        print(
            json_text({"forces": [found.result.row()], "warnings": warnings} | about_band), end=""
        )
        return
    _print_forces(found.result)
    if csv:
        print(f"The forces against time are in {csv}.")
        print_warnings([str(band)] if band else [], start="")
    print_notes(warnings, found.result.synthetic)


def _print_forces(result: "TrialResult") -> None:
    from toolgauge.report.tables import with_uncertainty
    from toolgauge.report.wording import counted
    from toolgauge.study.load_axes import in_words, unit_of

    def shown(name: str, value: float, u: float) -> str:
        return f"{with_uncertainty(value, u)} {unit_of(name)}"

    known = {entry.load: entry for entry in result.known_loads}
    rows = []
    for force in result.measured:
        half = force.coverage_factor * force.u
        row = [in_words(force.name), shown(force.name, force.value, half), force.dominant]
        if entry := known.get(force.name):
            error = shown(force.name, entry.error, entry.coverage_factor * entry.u_error)
            row += [f"{entry.known:z.4g} {unit_of(force.name)}", error]
        row += [None, None] * bool(known and not entry)
        rows.append(row + ["DOUBTED"] * bool(result.doubts))
    headings = ["Load", "Mean", "Largest uncertainty", *["Reference", "Difference"] * bool(known)]
    print_table(headings + [""] * bool(result.doubts), rows)
    cuts = f"{result.trial.strokes} of {counted(len(result.strokes), 'cut')}"
    matrix = "is calibrated" if result.calibrated else "is the FEM's, without calibration"
    print(f"\n± is the 95 % interval. The mean is over {cuts}. The sensitivity {matrix}.")
    print_warnings(result.assumptions, start="")

"""`toolgauge strokes`."""

import math
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from toolgauge.cli.options import AsJson, CutWindows, IdleWindows, windows_given
from toolgauge.cli.recordings import File
from toolgauge.cli.tables import Cell, print_notes, print_table, shown
from toolgauge.errors import InputError
from toolgauge.files.writing import json_text

if TYPE_CHECKING:
    from toolgauge.measurement.cuts.listing import Listing


def strokes(
    file: File,
    picture: Annotated[
        Path | None, typer.Argument(help="With --plot, the PNG, PDF or SVG file to write.")
    ] = None,
    channels: Annotated[
        list[str] | None,
        typer.Option(
            "--channel",
            metavar="NAME",
            help="Its name, or group/name. Repeat it to search jointly.",
        ),
    ] = None,
    windows: CutWindows = "",
    idle: IdleWindows = "",
    zero: Annotated[
        list[float] | None,
        typer.Option(help="The reading with no load. Give one, or one for each channel."),
    ] = None,
    plain_mean: Annotated[
        bool, typer.Option("--plain-mean", help="Average the file as it is, with no zero.")
    ] = False,
    plot: Annotated[
        bool, typer.Option("--plot", help="Draw the signal, its cuts and the zero line.")
    ] = False,
    rate_hz: Annotated[
        float | None, typer.Option(help="For a file that does not tell its time.")
    ] = None,
    as_json: AsJson = False,
) -> None:
    """Find the strokes in a recording, and their means above the idle level."""
    from toolgauge.measurement.cuts.listing import list_strokes

    if rate_hz is not None and not 1e-6 <= rate_hz <= 1e8:
        raise InputError(f"{rate_hz:g} is no rate", "Give samples per second.", place="--rate-hz")
    if bool(idle) + bool(zero) + plain_mean > 1:
        raise InputError("--idle, --zero and --plain-mean each set the zero", "Give one of them.")
    if not all(map(math.isfinite, zero or [])):
        raise InputError(
            "a zero must be a number", "Give the reading with no load.", place="--zero"
        )
    if picture and not (plot and picture.suffix.lower() in (".png", ".pdf", ".svg")):
        remedy = "Give one recording. To name its picture, write --plot NAME.png."
        raise InputError("this is one file too many", remedy, file=picture)
    given = windows_given(windows, "--windows"), windows_given(idle, "--idle")
    found = list_strokes(file, channels or [], *given, rate_hz, zero or [], plain_mean)
    drawn = picture or Path(f"{file.stem}-strokes.png")
    if plot:
        _draw(found, drawn, file)
    if as_json:
        print(json_text(found.as_json()), end="")
        return
    _print(found)
    if plot:
        print(shown(f"The plot is in {drawn}."))
        if picture is None and sys.stdout.isatty():
            typer.launch(str(drawn))
    print_notes(found.warnings, found.signals.synthetic)


def _print(found: "Listing") -> None:
    cuts, average = found.analysis.cuts, found.analysis.average
    rows: list[list[Cell]] = [
        [number, cut.start_s, cut.end_s, *cut.means, f"no: {cut.reason}" if cut.reason else "yes"]
        for number, cut in enumerate(cuts, 1)
    ]
    if rows:
        print_table(["Stroke", "From, s", "To, s", *found.labels, "Used"], rows)
        print(f"\nUsed: {sum(not cut.reason for cut in cuts)} of {len(cuts)}.")
    if found.analysis.rubbing:
        share = f"{100 * found.analysis.rubbing:.0f} % of a stroke"
        print(f"The tool seems to rub on its return ({share}). That was kept out of the zero.")
    if average is None:
        print(f"No mean is stated: {found.analysis.refusal}")
        return
    mark = " (in doubt: see the warning)" * bool(found.analysis.doubts)
    for label, mean, u in zip(found.labels, average.mean, average.uncertainty, strict=True):
        print(shown(f"Mean of {label}: {mean:.6g}, standard uncertainty {u:.2g}{mark}"))
    if idle := found.analysis.idle:
        # No signal shows whether a quiet level is unloaded, so the user must be told to check.
        times = ", ".join(f"{start:.4g}-{end:.4g}" for start, end in idle[:3])
        more = f" and {len(idle) - 3} more stretches" * (len(idle) > 3)
        print(f"\nThe zero is the level at {times} s{more}.")
        print("The means are wrong if the tool bore a load then, or if the machine's running moves")
        print("that level. The signal alone cannot show either: give --idle or --zero if so.")


def _draw(found: "Listing", picture: Path, file: Path) -> None:
    from toolgauge.files.guard import guarded
    from toolgauge.measurement.cuts.trace import smoothing, thinned
    from toolgauge.report.plots.recordings import save_recording

    signals, analysis = found.signals, found.analysis
    trace = thinned(signals, analysis.zero, smoothing(signals, analysis.cuts))
    rows = [cut.as_row("means", cut.means) for cut in analysis.cuts]
    with guarded(picture, reads=[file]):
        save_recording(picture, trace, found.labels, rows, analysis.idle, signals.synthetic)

"""The tables and figures of the forces' section: by trial, by stroke and against time."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from toolgauge.measurement.forces.budget import Force
from toolgauge.measurement.forces.results import Campaign, TrialResult
from toolgauge.report.blocks import (
    Block,
    Column,
    Details,
    Figure,
    Heading,
    Html,
    Table,
    Text,
)
from toolgauge.report.force_viewer import history_of, viewer
from toolgauge.report.plots.forces import Series, draw_force_against_time, draw_forces
from toolgauge.report.synthetic import marked_table
from toolgauge.study.load_axes import key_of, symbol_of, unit_of


def measured_loads(results: Sequence[TrialResult]) -> list[str]:
    return [name for name in results[0].loads if forces_named(results, name)]


def forces_named(results: Sequence[TrialResult], name: str) -> list[tuple[TrialResult, Force]]:
    return [(result, force) for result in results if (force := result.force(name))]


def _force_columns(results: list[TrialResult], uncertain: bool = False) -> list[Column]:
    return [
        Column(key_of(name), _heading(name), uncertainty=f"u_{key_of(name)}" if uncertain else None)
        for name in measured_loads(results) + ["active"] * bool(forces_named(results, "active"))
    ]


def _heading(name: str) -> str:
    return f"{'Fa' if name == 'active' else symbol_of(name)}, {unit_of(name)}"


def forces_table(found: list[TrialResult], rows: list[dict[str, Any]]) -> Table:
    by_beam = [
        name
        for name in measured_loads(found)[:2]
        if name in ("cutting", "feed") or any(row[f"beam_{key_of(name)}"] for row in rows)
    ]
    columns = [
        Column("trial", "Trial"),
        Column("tool", "Tool"),
        *_force_columns(found, uncertain=True),
        *(Column(f"beam_{key_of(name)}", f"Beam {_heading(name)}") for name in by_beam),
        Column("strokes", "Strokes", "g"),
    ]
    calibrated = " and the calibration" * any(result.calibrated for result in found)
    caption = f"The forces, found with the FEM{calibrated}. ± is the standard uncertainty."
    caption += " The active force Fa is the resultant of Fc and Ff." * bool(
        forces_named(found, "active")
    )
    caption += " The columns headed Beam are by beam theory." * bool(by_beam)
    return marked_table("forces", caption, columns, rows)


def forces_figure(campaign: Campaign, mark: str) -> Figure:
    found, names = campaign.with_forces, [result.name for result in campaign.trials]
    x = {result.name: result.trial.feed_mm or 0 for result in found}
    if not (by_feed := all(x.values()) and len(set(x.values())) > 1):
        x = {name: number for number, name in enumerate(names, 1)}
    panels: dict[str, Series] = {}
    for name in measured_loads(found):
        series = panels[name] = {result.trial.tool: ([], [], []) for result in found}
        for result, force in sorted(forces_named(found, name), key=lambda pair: x[pair[0].name]):
            point = x[result.name], force.value, force.coverage_factor * force.u
            for values, value in zip(series[result.trial.tool], point, strict=True):
                values.append(value)
    ringed = {
        name: [(x[r.name], f.value) for r, f in forces_named(found, name) if r.doubts]
        for name in panels
    }
    data = {
        "panels": panels,
        "doubted": ringed,
        "trials": [] if by_feed else names,
        "synthetic": bool(mark),
    }
    caption = f"Forces with their 95 % intervals{mark}."
    caption += " Doubted ones are ringed." * bool(campaign.doubted)
    inches = (6.5, 3 if len(panels) <= 3 else 5.2)
    return Figure("forces", caption, draw_forces, data, inches)


def stroke_blocks(folder: Path, recorded: list[TrialResult], mark: str) -> list[Block]:
    if not recorded:
        return []
    first = recorded[0]
    history = history_of(folder, first)
    data = {
        "time": history.time_s,
        "forces": {force.name: history.forces[key_of(force.name)] for force in first.measured},
        "means": {force.name: force.value for force in first.measured},
        "used": [(stroke.start_s, stroke.end_s) for stroke in first.strokes if stroke.used],
        "synthetic": first.synthetic,
    }
    caption = (
        f"Force against time in the trial '{first.name}'{mark}, smoothed. The strokes used are "
        "shaded, and their mean is dashed. Every trial's is in tables/force-time-TRIAL.csv."
    )
    columns = [
        Column("trial", "Trial"),
        Column("stroke", "Stroke", "g"),
        Column("start_s", "From, s", ".2f"),
        Column("end_s", "To, s", ".2f"),
        *_force_columns(recorded),
        Column("used", "Used"),
        Column("reason", "Why not"),
    ]
    rows = [
        {"trial": result.name, "stroke": number, "synthetic": result.synthetic, **vars(stroke)}
        | {key_of(f.name): value for f, value in zip(result.forces, stroke.forces, strict=True)}
        for result in recorded
        for number, stroke in enumerate(result.strokes, 1)
    ]
    table = marked_table("stroke-forces", "Forces over each stroke's steady part.", columns, rows)
    inches = (6.5, max(3.8, 1.1 * len(first.measured)))
    figure = Figure("force-time", caption, draw_force_against_time, data, inches)
    return [
        Heading("Force against time"),
        Html(viewer(folder, recorded)),
        Details("The first trial as a figure to print", [figure]),
        Details("The forces of every stroke", [table]),
    ]


def truth_blocks(campaign: Campaign) -> list[Block]:
    rows: list[dict[str, Any]] = [
        {"trial": result.name, "force": force.name, "force_n": force.value, "u_n": force.u}
        | {"true_n": true, "error_percent": 100 * (force.value / true - 1), "synthetic": True}
        | {"covered": force.interval[0] <= true <= force.interval[1]}
        for result in campaign.trials
        if result.synthetic and result.name in campaign.truth
        for force in result.measured
        if (true := getattr(campaign.truth[result.name], key_of(force.name)))
    ]
    if not rows:
        return []
    text = (
        "The synthetic recordings were made from known forces. These come back within "
        f"{max(abs(row['error_percent']) for row in rows):.1f} %, and "
        f"{sum(row['covered'] for row in rows)} of {len(rows)} lie in their 95 % interval."
    )
    columns = [
        Column("trial", "Trial"),
        Column("force", "Force"),
        Column("true_n", "True, N"),
        Column("force_n", "Found, N", uncertainty="u_n"),
        Column("error_percent", "Error, %", ".2f"),
        Column("covered", "In the 95 % interval"),
    ]
    table = marked_table("synthetic-truth", "Found against true forces.", columns, rows)
    return [Text(text), Details("Found against true forces", [table])]

"""The forces of each trial, of each stroke, and against time."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from toolgauge.files.stored import read_as
from toolgauge.files.writing import file_stem
from toolgauge.measurement.forces.budget import Force
from toolgauge.measurement.forces.results import Campaign, TrialResult
from toolgauge.report.blocks import (
    Block,
    Check,
    Column,
    Details,
    Figure,
    Heading,
    Html,
    KeyNumber,
    Note,
    Section,
    Table,
    Text,
)
from toolgauge.report.doubted import doubted_mark, named_trials, with_doubts
from toolgauge.report.force_viewer import history_of, viewer
from toolgauge.report.plots.forces import Series, draw_force_against_time, draw_forces
from toolgauge.report.run import Run
from toolgauge.report.sections.force_budget import (
    budget_blocks,
    budget_rows,
    budget_warnings,
    dominant_inputs,
    inputs_blocks,
)
from toolgauge.report.synthetic import marked_table, synthetic_mark
from toolgauge.report.tables import with_uncertainty
from toolgauge.report.wording import counted, listed
from toolgauge.study.load_axes import in_words, key_of, symbol_of, unit_of

SYNTHETIC = "These forces come from synthetic recordings. Nothing was measured."
INCOMPLETE = (
    "The scatter and drift of the strains are not known{where}, so the uncertainty is a lower "
    "bound. Give them as columns u_GAUGE in the table of trials and as "
    "uncertainty.drift_microstrain, or give the recordings."
)


def campaign_of(run: Run) -> Campaign | None:
    """The trials' results, or None in a study that has no trials."""
    return next((read_as(Campaign, folder) for folder in run.jobs.get("forces", {}).values()), None)


def section(run: Run) -> Section | None:
    if not (campaign := campaign_of(run)):
        return None
    found, rows = campaign.with_forces, [result.row() for result in campaign.trials]
    failed = [result for result in campaign.trials if result.error]
    warnings = [
        *_grouped({r.name: [d.text for d in r.doubts] for r in found}, "Doubted forces in"),
        *(f"The trial '{result.name}' has no result. {result.error}" for result in failed),
        *_notes(found),
        *budget_warnings(found),
        *campaign.warnings,
    ]
    summary = {"forces": rows, "force_budgets": budget_rows(found)}
    notes: list[Block] = [Note(text) for text in warnings]
    if not found:
        notes.append(Text("These gauges cannot give forces. Their known loads are used below."))
        return Section("forces", "Forces", notes, [], warnings, summary)

    mark, doubted = synthetic_mark(rows), campaign.doubted
    sound = [result for result in found if not result.doubts] or found
    largest = max(sound, key=lambda result: max(abs(force.value) for force in result.forces))
    # The terminal shows only the first finding, and what the forces rest on belongs beside them.
    findings = [
        " ".join([_ranges(found, mark, doubted), *largest.assumptions]),
        dominant_inputs(largest),
    ]
    incomplete = [result.name for result in found if not result.uncertainty_complete]
    where = "" if len(incomplete) == len(found) else f" for {named_trials(incomplete)}"
    folder = next(iter(run.jobs["forces"].values()))
    blocks: list[Block] = [
        *[Note(SYNTHETIC)] * bool(mark),
        Text(" ".join(findings)),
        *notes,
        *[Note(INCOMPLETE.format(where=where))] * bool(incomplete),
        _forces_figure(campaign, mark),
        _forces_table(found, rows),
        *(
            Note(f"Your note on the trial '{r.name}': {r.trial.note}")
            for r in campaign.trials
            if r.trial.note
        ),
        *_recorded(folder, [result for result in found if result.strokes], mark),
        *_against_truth(campaign),
        *budget_blocks(found, largest, mark),
    ]
    recorded = [file_stem(result.name) for result in found if result.strokes]
    return Section(
        "forces",
        "Forces",
        [*with_doubts(blocks, doubted), *inputs_blocks(run.study)],
        [finding for finding in findings if finding],
        warnings,
        summary,
        files={f"tables/force-time-{stem}.csv": folder / f"{stem}.csv" for stem in recorded},
        key_numbers=[_key_number(found, name, mark) for name in _measured(found)[:2]],
        checks=_checks(campaign, mark),
        method=(
            f"Forces were found from the mean strains{mark} by least squares, with the FEM's "
            "strain per newton. Their uncertainty was propagated to first order (JCGM 100) and "
            "checked by Monte Carlo."
            + f" The forces of {named_trials(doubted)} are doubted."
            * bool(doubted)
        ),
    )


def _checks(campaign: Campaign, mark: str) -> list[Check]:
    """Passing these proves nothing, so they appear only when they fail."""
    count, failed = len(campaign.trials), sum(bool(result.error) for result in campaign.trials)
    failures = {
        "Did every trial give a result?": failed and f"only {count - failed} of {count} trials did",
        "Can the forces be trusted?": campaign.doubted
        and f"the warnings give reasons to doubt {named_trials(campaign.doubted)}",
    }
    return [Check(question, False, f"{why}{mark}") for question, why in failures.items() if why]


def _grouped(texts: dict[str, list[str]], opening: str) -> list[str]:
    """Each text once, with the trials that have it."""
    return [
        f"{opening} {named_trials([trial for trial in texts if text in texts[trial]])}: {text}"
        for text in dict.fromkeys(text for own in texts.values() for text in own)
    ]


def _notes(results: Sequence[TrialResult]) -> list[str]:
    """Each kind of note once. Notes of one kind share their first sentence, and where they differ
    in their figures, those of the first trial are given."""
    kinds: dict[str, dict[str, str]] = {}
    for result in results:
        for note in result.notes:
            kinds.setdefault(note.partition(". ")[0], {})[result.name] = note
    texts = []
    for notes in kinds.values():
        first, note = next(iter(notes.items()))
        example = f" These figures are for '{first}'." * (len(set(notes.values())) > 1)
        texts.append(f"In {named_trials(list(notes))}: {note}{example}")
    return texts


def _measured(results: Sequence[TrialResult]) -> list[str]:
    return [name for name in results[0].loads if _each(results, name)]


def _each(results: Sequence[TrialResult], name: str) -> list[tuple[TrialResult, Force]]:
    return [(result, force) for result in results if (force := result.force(name))]


def _ranges(results: list[TrialResult], mark: str, doubted: list[str]) -> str:
    spans = []
    for name in _measured(results):
        values = [force.value for _, force in _each(results, name)]
        ends = dict.fromkeys(_rounded(end) for end in (min(values), max(values)))
        spans.append(f"the {in_words(name)} is {' to '.join(ends)} {unit_of(name)}")
    text = f"In {counted(len(results), 'trial')}{mark}, {listed(spans)}."
    if incomplete := [result.name for result in results if not result.uncertainty_complete]:
        whose = (
            "Their ±" if len(incomplete) == len(results) else f"The ± of {named_trials(incomplete)}"
        )
        text += f" {whose} is a lower bound, since the strains' scatter and drift are not known."
    return text + f" The forces of {named_trials(doubted)} are doubted." * bool(doubted)


def _rounded(force: float) -> str:
    return f"{force:z.3g}" if abs(force) < 999 else f"{force:.0f}"


def _key_number(results: list[TrialResult], name: str, mark: str) -> KeyNumber:
    result, force = max(_each(results, name), key=lambda pair: abs(pair[1].value))
    kind = "the standard uncertainty" if result.uncertainty_complete else "a lower bound"
    text = with_uncertainty(force.value, force.u) if force.u else _rounded(force.value)
    return KeyNumber(
        f"Largest {in_words(name)}{doubted_mark([result.name] if result.doubts else [])}",
        f"{text} {unit_of(name)}",
        f"in '{result.name}'{mark}; ± is {kind}",
    )


def _force_columns(results: list[TrialResult], uncertain: bool = False) -> list[Column]:
    return [
        Column(key_of(name), _heading(name), uncertainty=f"u_{key_of(name)}" if uncertain else None)
        for name in _measured(results) + ["active"] * bool(_each(results, "active"))
    ]


def _heading(name: str) -> str:
    return f"{'Fa' if name == 'active' else symbol_of(name)}, {unit_of(name)}"


def _forces_table(found: list[TrialResult], rows: list[dict[str, Any]]) -> Table:
    by_beam = [
        name
        for name in _measured(found)[:2]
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
    caption += " The active force Fa is the resultant of Fc and Ff." * bool(_each(found, "active"))
    caption += " The columns headed Beam are by beam theory." * bool(by_beam)
    return marked_table("forces", caption, columns, rows)


def _forces_figure(campaign: Campaign, mark: str) -> Figure:
    found, names = campaign.with_forces, [result.name for result in campaign.trials]
    x = {result.name: result.trial.feed_mm or 0 for result in found}
    if not (by_feed := all(x.values()) and len(set(x.values())) > 1):
        x = {name: number for number, name in enumerate(names, 1)}
    panels: dict[str, Series] = {}
    for name in _measured(found):
        series = panels[name] = {result.trial.tool: ([], [], []) for result in found}
        for result, force in sorted(_each(found, name), key=lambda pair: x[pair[0].name]):
            point = x[result.name], force.value, force.coverage_factor * force.u
            for values, value in zip(series[result.trial.tool], point, strict=True):
                values.append(value)
    ringed = {
        name: [(x[r.name], f.value) for r, f in _each(found, name) if r.doubts] for name in panels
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


def _recorded(folder: Path, recorded: list[TrialResult], mark: str) -> list[Block]:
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


def _against_truth(campaign: Campaign) -> list[Block]:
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

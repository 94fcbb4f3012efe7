"""The forces' section: its findings, warnings and checks."""

from collections.abc import Sequence

from toolgauge.files.stored import read_as
from toolgauge.files.writing import file_stem
from toolgauge.measurement.forces.results import Campaign, TrialResult
from toolgauge.report.blocks import (
    Block,
    Check,
    KeyNumber,
    Note,
    Section,
    Text,
)
from toolgauge.report.doubted import doubted_mark, named_trials, with_doubts
from toolgauge.report.run import Run
from toolgauge.report.sections.force_budget import (
    budget_blocks,
    budget_rows,
    budget_warnings,
    dominant_inputs,
    inputs_blocks,
)
from toolgauge.report.sections.force_exhibits import (
    forces_figure,
    forces_named,
    forces_table,
    measured_loads,
    stroke_blocks,
    truth_blocks,
)
from toolgauge.report.synthetic import synthetic_mark
from toolgauge.report.tables import with_uncertainty
from toolgauge.report.wording import counted, listed
from toolgauge.study.load_axes import in_words, unit_of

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
        forces_figure(campaign, mark),
        forces_table(found, rows),
        *(
            Note(f"Your note on the trial '{r.name}': {r.trial.note}")
            for r in campaign.trials
            if r.trial.note
        ),
        *stroke_blocks(folder, [result for result in found if result.strokes], mark),
        *truth_blocks(campaign),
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
        key_numbers=[_key_number(found, name, mark) for name in measured_loads(found)[:2]],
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


def _ranges(results: list[TrialResult], mark: str, doubted: list[str]) -> str:
    spans = []
    for name in measured_loads(results):
        values = [force.value for _, force in forces_named(results, name)]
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
    result, force = max(forces_named(results, name), key=lambda pair: abs(pair[1].value))
    kind = "the standard uncertainty" if result.uncertainty_complete else "a lower bound"
    text = with_uncertainty(force.value, force.u) if force.u else _rounded(force.value)
    return KeyNumber(
        f"Largest {in_words(name)}{doubted_mark([result.name] if result.doubts else [])}",
        f"{text} {unit_of(name)}",
        f"in '{result.name}'{mark}; ± is {kind}",
    )

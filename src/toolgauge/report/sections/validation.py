"""Measured against simulated, by ASME V&V 20."""

from statistics import median
from typing import Any

from toolgauge.report.blocks import (
    Block,
    Check,
    Column,
    Details,
    Figure,
    KeyNumber,
    Note,
    Section,
    Text,
)
from toolgauge.report.doubted import with_doubts
from toolgauge.report.plots.forces import Series, draw_ratios
from toolgauge.report.run import Run
from toolgauge.report.sections.forces import campaign_of
from toolgauge.report.sections.known_loads import (
    beyond_chance,
    known_load_blocks,
    known_load_rows,
    known_load_verdict,
)
from toolgauge.report.synthetic import marked_table, synthetic_mark
from toolgauge.report.wording import quoted, span, two_digits

Row = dict[str, Any]

QUESTION = "Does an independent measurement agree with the FEM?"
NOT_INDEPENDENT = (
    "This check is not independent: the simulated load comes from the same strains. It cannot "
    "reveal a badly bonded gauge. Only a known load or a spare gauge can."
)
NO_SCATTER = "Where the strains' scatter is not given, the validation uncertainty is a lower bound."
_MEANING = {
    "known load": (
        "Where the load is known, the FEM is given that of the reference dynamometer or of the "
        "table of trials, in which an empty force counts as zero."
    ),
    "other gauges": (
        "Where a gauge can be spared, the other gauges give the forces, and the FEM predicts its "
        "strain from them. Without a calibration, a wrong modulus cancels and goes unnoticed. One "
        "faulty gauge also spoils the predictions that it takes part in."
    ),
    "beam theory": (
        "Where a gauge cannot be spared, beam theory turns the measured strains into forces for "
        "the FEM. That only compares beam theory with the FEM, and is not independent."
    ),
    "own fit": (
        "Where beam theory does not apply at the gauges, the FEM is given the forces that it found "
        "itself. This is not independent, and tests nothing."
    ),
}
_WHICH = [Column("trial", "Trial"), Column("gauge", "Gauge")]
_COLUMNS = [
    *_WHICH,
    Column("measured", "Measured, µε", scale=1e6),
    Column("simulated", "Simulated, µε", scale=1e6),
    Column("ratio", "Measured / simulated", ".4f"),
    Column("independent", "Independent"),
]
_PUBLISHED = [
    Column("published_fem", "Published FEM, µε", scale=1e6),
    Column("published_ratio", "Published ratio", ".4f"),
]
_ERRORS = [
    *_WHICH,
    Column("basis", "Load from"),
    Column("comparison_error", "E, µε", ".3g", 1e6),
    *(Column(u, f"{u}, µε", ".2g", 1e6) for u in ("u_val", "u_num", "u_input", "u_data")),
    Column("coverage_factor", "k", ".2f"),
    Column("consistent", "|E| ≤ k u_val"),
]
_BY_GAUGE = [
    Column("gauge", "Gauge"),
    Column("comparisons", "Comparisons", "g"),
    Column("consistent", "Of which agree", "g"),
    Column("ratio", "Measured / simulated", ".3f"),
    Column("error_percent", "Error E, %", ".2f"),
    Column("expanded_percent", "95 % interval, ± %", ".2f"),
]


def section(run: Run) -> Section | None:
    if not (campaign := campaign_of(run)):
        return None
    rows = [
        {"trial": result.name, **vars(entry), "synthetic": result.synthetic}
        for result in campaign.trials
        for entry in result.strains
    ]
    published = {result.name: result.trial.published for result in campaign.trials}
    for row in rows:
        if theirs := published[row["trial"]].get(f"fem_{row['gauge'].casefold()}"):
            row |= {"published_fem": theirs, "published_ratio": row["measured"] / theirs}
    mark = synthetic_mark(rows)
    independent = [row for row in rows if row["consistent"] is not None]
    gauges = _by_gauge(independent)
    suspects = [gauge["gauge"] for gauge in gauges if gauge["suspect"]]
    ratios = span(independent or rows, "ratio", ".3f")
    findings = [f"The measured strain is {ratios} times the simulated{mark}."] if ratios else []
    warnings = []
    if independent:
        count = f"{sum(row['consistent'] for row in independent)} of {len(independent)}"
        widths = [_relative_interval(row) for row in independent if row["ratio"] is not None]
        width = (
            f", typically ± {two_digits(100 * median(widths))} % of the strain" if widths else ""
        )
        findings.append(
            f"{count} independent comparisons of strain agree within their 95 % interval{width}."
        )
        check = Check(
            QUESTION, not suspects, f"{count} strains agree within their 95 % interval{mark}"
        )
    else:
        findings.append(NOT_INDEPENDENT)
        check = Check(QUESTION, None, "no trial has a known load or a spare gauge")
    if suspects:
        warnings.append(
            f"Measured and simulated strain differ beyond their uncertainty at "
            f"{quoted(suspects)}. Check the gauges, the dimensions and `uncertainty:`."
        )

    checks, loads = [check], known_load_rows(campaign)
    if verdict := known_load_verdict(loads):
        findings.append(verdict[0])
        checks.append(verdict[1])

    incomplete = {result.name for result in campaign.trials if not result.uncertainty_complete}
    columns = _COLUMNS + _PUBLISHED * any("published_fem" in row for row in rows)
    errors = (
        "ASME V&V 20: the comparison error E = simulated − measured, and the validation "
        "uncertainty with its parts from the mesh, the model's inputs and the data."
    )
    blocks: list[Block] = [
        Text(" ".join(findings)),
        *(Note(text) for text in warnings),
        *[Note(NO_SCATTER)] * any(row["trial"] in incomplete for row in independent),
        *(Text(_MEANING[b]) for b in dict.fromkeys(r["basis"] for r in rows)),
        *_verdict(gauges, independent, list(published), mark),
        marked_table("validation", "Measured against simulated strain.", columns, rows),
        Details("Comparison errors", [marked_table("validation-errors", errors, _ERRORS, rows)]),
        *known_load_blocks(loads, campaign.doubted),
    ]
    kind = "independent" if independent else "not independent"
    return Section(
        "validation",
        "Validation",
        with_doubts(blocks, campaign.doubted),
        findings,
        warnings,
        {"validation": rows, "known_loads": loads},
        key_numbers=[KeyNumber("Measured / simulated", ratios, kind + mark)] * bool(ratios),
        checks=checks,
        method=(
            f"Uncorrected strains{mark} were compared with the FEM after ASME V&V 20, with the "
            f"load from {' or '.join(dict.fromkeys(row['basis'] for row in rows))}."
            + " This comparison was not independent."
            * (not independent)
        ),
    )


def _by_gauge(rows: list[Row]) -> list[Row]:
    entries = []
    for gauge in dict.fromkeys(row["gauge"] for row in rows):
        own = [row for row in rows if row["gauge"] == gauge]
        entry = {"gauge": gauge, "comparisons": len(own)}
        entry["consistent"] = sum(row["consistent"] for row in own)
        entry["suspect"] = beyond_chance(own, "comparison_error", "u_val")
        entry["synthetic"] = any(row["synthetic"] for row in own)
        if strained := [row for row in own if row["ratio"] is not None]:
            entry["ratio"] = median(row["ratio"] for row in strained)
            entry["error_percent"] = 100 * (1 - entry["ratio"])
            entry["expanded_percent"] = 100 * median(map(_relative_interval, strained))
        entries.append(entry)
    return entries


def _relative_interval(row: Row) -> float:
    return float(row["coverage_factor"] * row["u_val"] / abs(row["simulated"]))


def _verdict(gauges: list[Row], rows: list[Row], trials: list[str], mark: str) -> list[Block]:
    if not gauges:
        return []
    text = (
        "E is the simulated strain less the measured one, and k u_val is its 95 % interval (ASME "
        "V&V 20). Where E lies inside that, the model's error is too small for this experiment to "
        "show, which does not make it zero. The strains are compared as measured, since a "
        "calibration would make them agree by construction."
    )
    caption = "Each gauge's independent comparisons, as medians in % of the simulated strain."
    blocks: list[Block] = [
        Text(text),
        marked_table("validation-gauges", caption, _BY_GAUGE, gauges),
    ]
    series: Series = {}
    for i, gauge in enumerate(entry["gauge"] for entry in gauges if "ratio" in entry):
        own = [row for row in rows if row["gauge"] == gauge and row["ratio"] is not None]
        shift = 0.6 * ((i + 0.5) / len(gauges) - 0.5)
        x = [trials.index(row["trial"]) + 1 + shift for row in own]
        series[gauge] = x, [row["ratio"] for row in own], list(map(_relative_interval, own))
    if series:
        caption = f"The independent comparisons{mark}. Each bar is the 95 % interval."
        data = {"gauges": series, "trials": trials, "synthetic": bool(mark)}
        blocks.append(Figure("validation", caption, draw_ratios, data, (6.5, 3.2)))
    return blocks

"""The part of the validation that sets the recovered forces beside known ones."""

from math import sqrt
from typing import Any

from toolgauge.measurement.forces.results import Campaign
from toolgauge.report.blocks import Block, Check, Column, Figure, Heading, Text
from toolgauge.report.plots.forces import Series, draw_against_known
from toolgauge.report.synthetic import marked_table, synthetic_mark
from toolgauge.report.tables import with_uncertainty
from toolgauge.report.wording import listed
from toolgauge.study.load_axes import in_words, unit_of

Row = dict[str, Any]

_COLUMNS = [
    Column("trial", "Trial"),
    Column("load", "Load"),
    Column("unit", "Unit"),
    Column("known", "Known"),
    Column("found", "Found"),
    Column("error", "Found − known", uncertainty="u_error"),
    Column("consistent", "Within 95 %"),
]


def beyond_chance(rows: list[Row], error: str, u: str) -> bool:
    """One comparison in twenty falls outside its interval by chance, but none twice as far."""
    count, missed = len(rows), [row for row in rows if not row["consistent"]]
    gross = any(abs(row[error]) > 2 * row["coverage_factor"] * row[u] for row in missed)
    return gross or len(missed) > 0.05 * count + 2 * sqrt(0.05 * 0.95 * count)


def known_load_rows(campaign: Campaign) -> list[Row]:
    """The entries under `known_loads` in summary.json."""
    return [
        {"trial": result.name, **vars(entry), "unit": unit_of(entry.load)}
        | {"synthetic": result.synthetic}
        for result in campaign.trials
        for entry in result.known_loads
    ]


def known_load_verdict(rows: list[Row]) -> tuple[str, Check] | None:
    """The finding and the check, where any comparison can be judged."""
    if not (judged := [row for row in rows if row["consistent"] is not None]):
        return None
    missed = [
        load
        for load in dict.fromkeys(row["load"] for row in judged)
        if beyond_chance([row for row in judged if row["load"] == load], "error", "u_error")
    ]
    count, mark = (
        f"{sum(row['consistent'] for row in judged)} of {len(judged)}",
        synthetic_mark(rows),
    )
    source = listed(list(dict.fromkeys(row["source"] for row in judged)))
    finding = f"{count} recovered forces{mark} match the {source} within their 95 % interval."
    worst = max(judged, key=lambda row: abs(row["error"]) / row["u_error"])
    if not worst["consistent"]:
        found = with_uncertainty(worst["found"], worst["coverage_factor"] * worst["u_error"])
        finding += (
            f" In the trial '{worst['trial']}', the {in_words(worst['load'])} is {found} "
            f"{worst['unit']} where {worst['known']:z.4g} {worst['unit']} acted."
        )
    question = f"Do the recovered forces match the {source}?"
    return finding, Check(question, not missed, f"{count} agree within their 95 % interval{mark}")


def known_load_blocks(rows: list[Row], doubted: list[str]) -> list[Block]:
    if not rows:
        return []
    text = (
        "Small errors that pass gauge by gauge can add up to a force that was never applied, so "
        "the forces are compared too, as calibrated. A reference dynamometer is averaged over the "
        "same windows as the gauges, and the scatter that both share drops out."
    )
    loads: Series = {}
    for row in rows:
        point = row["known"], row["found"], row["coverage_factor"] * row["u_error"]
        for values, value in zip(loads.setdefault(row["load"], ([], [], [])), point, strict=True):
            values.append(value)
    mark, source = synthetic_mark(rows), listed(list(dict.fromkeys(row["source"] for row in rows)))
    caption = f"Our forces against the {source}{mark}. Each bar is the difference's 95 % interval."
    caption += " Doubted ones are ringed." * bool(doubted)
    ringed = {
        load: [
            (r["known"], r["found"]) for r in rows if r["load"] == load and r["trial"] in doubted
        ]
        for load in loads
    }
    data = {"loads": loads, "doubted": ringed, "source": source, "synthetic": bool(mark)}
    table = "Recovered against known forces. ± is the standard uncertainty of the difference."
    return [
        Heading("Forces against known loads"),
        Text(text),
        Figure(
            "known-loads", caption, draw_against_known, data, (6.5, 2.8 if len(loads) <= 3 else 5)
        ),
        marked_table("known-loads", table, _COLUMNS, rows),
    ]

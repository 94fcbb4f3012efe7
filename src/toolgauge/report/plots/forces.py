"""Forces by trial and against time, their budget, and the validation."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from toolgauge.arrays import Floats
from toolgauge.report.style import BLUE, COLOURS, DASHES, GREY, MARKERS, VERMILION, ZONE
from toolgauge.report.wording import capitalised, two_digits
from toolgauge.study.load_axes import in_words, symbol_of, unit_of

Series = dict[str, tuple[list[float], list[float], list[float]]]
"""By name: x, y, and half the length of the error bars."""
Points = dict[str, list[tuple[float, float]]]
"""They are by load."""


def draw_forces(
    figure: Figure, panels: dict[str, Series], doubted: Points, trials: list[str], synthetic: bool
) -> None:
    """Draws them against the feed or, where `trials` names them, trial by trial."""
    for axes, (force, series) in zip(_panels(figure, len(panels)), panels.items(), strict=True):
        handles = _error_bars(axes, series, joined=not trials)
        _ring(axes, doubted[force])
        axes.axhline(0, color=GREY, linewidth=0.6)
        axes.set(title=f"{_title(force)} ({unit_of(force)})", xlabel="Feed (mm)")
        if trials:
            _name_trials(axes, trials)
        if force == next(iter(panels)):
            series_legend(figure, handles, list(series))
    mark_synthetic(figure, synthetic)


def draw_force_against_time(
    figure: Figure,
    time: Floats,
    forces: dict[str, Floats],
    means: dict[str, float],
    used: list[tuple[float, float]],
    synthetic: bool,
) -> None:
    all_axes = figure.subplots(len(forces), sharex=True, squeeze=False)[:, 0]
    for axes, (name, force) in zip(all_axes, forces.items(), strict=True):
        spans = [(start, end - start) for start, end in used]
        axes.broken_barh(spans, (0, 1), transform=axes.get_xaxis_transform(), **ZONE)
        axes.plot(time, force, color=BLUE, linewidth=0.6)
        axes.axhline(means[name], color="black", linestyle="--", linewidth=0.8)
        axes.set(ylabel=f"{symbol_of(name)} ({unit_of(name)})", xlim=(time[0], time[-1]))
    all_axes[-1].set_xlabel("Time (s)")
    mark_synthetic(figure, synthetic)


def draw_budget(figure: Figure, budgets: dict[str, dict[str, Any]], synthetic: bool) -> None:
    """`budgets` has each source's contribution, or None where it is not known, by force."""
    newtons = np.array([list(budget.values()) for budget in budgets.values()], dtype=float)
    shares = newtons / np.nanmax(newtons, axis=1, keepdims=True)
    order = np.argsort(shares.sum(axis=0))
    sources = np.array(list(next(iter(budgets.values()))))[order]
    all_axes = _panels(figure, len(budgets), sharey=True)
    for i, (axes, force) in enumerate(zip(all_axes, budgets, strict=True)):
        bars = axes.barh(sources, np.nan_to_num(newtons[i, order]), color=GREY)
        labels = [
            "not known" if np.isnan(u) else "0" if share < 1e-3 else two_digits(u)
            for u, share in zip(newtons[i, order], shares[i, order], strict=True)
        ]
        axes.bar_label(bars, labels, padding=2, fontsize=8)
        axes.set(title=_title(force), xlabel=f"Standard uncertainty ({unit_of(force)})")
        axes.margins(x=0.25)
    mark_synthetic(figure, synthetic)


def draw_ratios(figure: Figure, gauges: Series, trials: list[str], synthetic: bool) -> None:
    axes = figure.subplots()
    axes.axhline(1, color=GREY, linewidth=0.8)
    series_legend(figure, _error_bars(axes, gauges, joined=False), list(gauges))
    axes.set_ylabel("Measured / simulated")
    _name_trials(axes, trials)
    mark_synthetic(figure, synthetic)


def draw_against_known(
    figure: Figure, loads: Series, doubted: Points, source: str, synthetic: bool
) -> None:
    """Each load's series has the known values as x and ours as y."""
    for i, (axes, name) in enumerate(zip(_panels(figure, len(loads)), loads, strict=True)):
        known, found, bars = loads[name]
        axes.errorbar(known, found, bars, ls="", lw=1, **look(i))
        _ring(axes, doubted[name])
        low, high = min(*axes.get_ylim(), *known, 0), max(*axes.get_ylim(), *known, 0)
        ends = low - 0.05 * (high - low), high + 0.05 * (high - low)
        axes.plot(ends, ends, color=GREY, linewidth=0.8, zorder=0)
        axes.set(title=f"{_title(name)} ({unit_of(name)})", xlim=ends, ylim=ends, aspect="equal")
        axes.set(xlabel=source.capitalize(), ylabel="From the gauges" * (i % 3 == 0))
    mark_synthetic(figure, synthetic)


def mark_synthetic(figure: Figure, synthetic: bool) -> None:
    """A figure is passed on without its caption."""
    if synthetic:
        figure.suptitle("Synthetic data", x=0.99, ha="right", fontsize=8, color=GREY)


def series_legend(figure: Figure, handles: list[Any], names: list[str]) -> None:
    figure.legend(handles, names, loc="outside lower center", ncols=min(len(names), 6))


def look(i: int) -> dict[str, Any]:
    """The colour and marker of the i-th series."""
    return {"color": COLOURS[i % len(COLOURS)], "marker": MARKERS[i % len(MARKERS)], "ms": 4}


def _panels(figure: Figure, count: int, sharey: bool = False) -> list[Any]:
    """So many axes, three to a row."""
    all_axes = figure.subplots(-(-count // 3), min(count, 3), sharey=sharey, squeeze=False).ravel()
    for spare in all_axes[count:]:
        spare.remove()
    return list(all_axes[:count])


def _title(name: str) -> str:
    return capitalised(in_words(name))


def _error_bars(axes: Any, series: Series, joined: bool) -> list[Any]:
    return [
        axes.errorbar(x, y, bars, ls=DASHES[i % len(DASHES)] if joined else "", lw=1, **look(i))
        for i, (x, y, bars) in enumerate(series.values())
    ]


def _ring(axes: Any, points: list[tuple[float, float]]) -> None:
    """Doubted points are ringed in the colour of the words that name their trials."""
    for x, y in points:
        axes.plot(x, y, "o", ms=10, markerfacecolor="none", color=VERMILION)


def _name_trials(axes: Any, trials: list[str]) -> None:
    """Few short names fit; else the trials are counted."""
    if len(trials) <= 8 and max(map(len, trials)) <= 20:
        axes.set_xticks(range(1, len(trials) + 1), trials, rotation=30, ha="right")
        axes.set_xlabel("")
    else:
        axes.set_xlabel("Trial, in the order of the table")
        axes.xaxis.get_major_locator().set_params(integer=True)

"""A recording in print: all of it, and a few strokes from close by."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from toolgauge.arrays import Flags, Floats
from toolgauge.files.writing import whole
from toolgauge.report.style import BLUE, GREEN, SETTINGS, SKY, VERMILION

_USED: dict[str, Any] = {"facecolor": GREEN, "alpha": 0.2, "linewidth": 0}
_UNUSED: dict[str, Any] = {
    "facecolor": "none",
    "edgecolor": VERMILION,
    "hatch": "//////",
    "linewidth": 0,
}
_IDLE: dict[str, Any] = {"facecolor": "0.25", "linewidth": 0}
_SAMPLES: dict[str, Any] = {"color": SKY, "alpha": 0.5, "linewidth": 0.4}
"""The samples have an outline, or a peak of one sample would fade away."""
_SMOOTH: dict[str, Any] = {"color": BLUE, "linewidth": 0.7}
_ZERO: dict[str, Any] = {"color": "black", "linewidth": 0.7, "linestyle": "--"}


def recording(
    figure: Figure,
    trace: dict[str, Floats],
    labels: list[str],
    strokes: list[dict[str, Any]],
    idle: Sequence[Sequence[float]],
    synthetic: bool,
    scale: float = 1.0,
) -> None:
    """Draws all as recorded, with the zero line. Where the strokes are many, two of them are also
    drawn on the right, with that line taken off."""
    time, used = trace["time_s"], [stroke for stroke in strokes if stroke["used"]]
    averaged = [*idle, *_steady(used)] if used else []
    widths = (3, 2) if len(used) > 2 else (1,)
    grid = figure.subplots(
        len(labels), len(widths), sharex="col", squeeze=False, width_ratios=widths
    )
    for column, (overview, *details) in enumerate(grid):
        low, high, smooth, zero = (
            scale * trace[key][:, column] for key in ("low", "high", "smooth", "zero")
        )
        _curves(overview, time, low + zero, high + zero, smooth + zero)
        _zoom_past_glitches(overview, time, low + zero, high + zero, averaged)
        if strokes or idle:
            overview.plot(time, zero, **_ZERO)
        few = len(strokes) <= 20  # More marks would only hide the curves.
        _mark(overview, [s for s in strokes if few or not s["used"]], idle if few else [])
        overview.set_ylabel(labels[column], parse_math=False)
        for detail in details:
            near = _near(time, used[len(used) // 2 - 1 :][:2])
            _curves(detail, time[near], low[near], high[near], smooth[near])
            _zoom_past_glitches(detail, time, low, high, averaged)
            detail.axhline(0, **_ZERO)
            _mark(detail, strokes, idle)
            detail.set_xlim(time[near][[0, -1]])
    titles = ("As recorded" + " (synthetic)" * synthetic, "Less the zero line")
    for top, bottom, title in zip(grid[0], grid[-1], titles, strict=False):
        top.set_title(title, loc="left")
        bottom.set_xlabel("Time, s")
    grid[-1, 0].set_xlim(time[[0, -1]])
    key = {
        "Samples": Patch(**_SAMPLES),
        "Moving mean": Line2D([], [], **_SMOOTH),
        "Zero line": Line2D([], [], **_ZERO),
        "Averaged": Patch(**_USED),
        "Left out": Patch(**_UNUSED),
        "Idle": Patch(**_IDLE),
    }
    figure.legend(key.values(), key, loc="outside lower center", ncols=6, columnspacing=1.2)


def save_recording(
    picture: Path,
    trace: dict[str, Floats],
    labels: list[str],
    strokes: list[dict[str, Any]],
    idle: Sequence[Sequence[float]],
    synthetic: bool,
) -> None:
    """Draws a recording in its own units. The suffix of `picture` sets the format."""
    settings: Any = SETTINGS
    with matplotlib.rc_context(settings), whole(picture) as scratch:
        figure = Figure((9, 1.2 + 1.6 * len(labels)), layout="constrained")
        recording(figure, trace, labels, strokes, idle, synthetic)
        figure.savefig(scratch, format=picture.suffix[1:].lower(), dpi=150)


def _near(time: Floats, strokes: list[dict[str, Any]]) -> Flags:
    margin = strokes[0]["end_s"] - strokes[0]["start_s"]
    near: Flags = (time > strokes[0]["start_s"] - margin) & (time < strokes[-1]["end_s"] + margin)
    return near | bool(near.sum() < 2)


def _curves(axes: Axes, time: Floats, low: Floats, high: Floats, smooth: Floats) -> None:
    axes.fill_between(time, low, high, zorder=2, rasterized=True, **_SAMPLES)
    axes.plot(time, smooth, **_SMOOTH)
    axes.margins(y=0.1)


def _zoom_past_glitches(
    axes: Axes, time: Floats, low: Floats, high: Floats, spans: Sequence[Sequence[float]]
) -> None:
    """A few wild samples would flatten the cuts to a line, so they run off the plot."""
    inside = np.searchsorted(np.sort(np.ravel(spans)), time) % 2 == 1
    if inside.sum() < 10:
        return
    lowest, highest = np.quantile(low[inside], 0.01), np.quantile(high[inside], 0.99)
    if high.max() - low.min() > 10 * (reach := highest - lowest) > 0:
        axes.set_ylim(lowest - reach / 2, highest + reach / 2)


def _steady(strokes: list[dict[str, Any]]) -> list[Sequence[float]]:
    return [window for stroke in strokes for window in stroke["steady"]]


def _mark(axes: Axes, strokes: list[dict[str, Any]], idle: Sequence[Sequence[float]]) -> None:
    used = _steady([stroke for stroke in strokes if stroke["used"]])
    unused = [(s["start_s"], s["end_s"]) for s in strokes if not s["used"]]
    axes.set_ylim(axes.get_ylim())
    for spans, height, style in ((used, 1, _USED), (unused, 1, _UNUSED), (idle, 0.04, _IDLE)):
        bars = [(start, end - start) for start, end in np.reshape(spans, (-1, 2))]
        axes.broken_barh(bars, (0, height), transform=axes.get_xaxis_transform(), **style)

"""A sweep's winner as a study of its own, which runs as it is."""

from typing import Any

from toolgauge.design.layout.bonding import as_typed, gauges_block
from toolgauge.design.ranking import Design
from toolgauge.study.gauges import Gauge
from toolgauge.study.reading import changed_keys, value_at

SOURCE_FILE = "source.step"
"""The copy of the user's own CAD file that lies beside the winner's study."""

_OF_ANOTHER_SENSOR = (
    "sweep",
    "layout",
    "trials",
    "calibration",
    "acquisition",
    "published",
    "cutting",
)


def winner_study(keys: dict[str, Any], winner: Design, bed_n_per_mm3: float | None) -> str:
    """`keys` are those of the swept study. A fitted bed is kept as a stiffness, since the
    frequency that it was fitted to is that of the old shape."""
    keys = {key.lower(): value for key, value in changed_keys(keys, winner["parameters"]).items()}
    keys = {key: value for key, value in keys.items() if key not in _OF_ANOTHER_SENSOR}
    title = f"{keys.pop('title', 'A sweep')}: design {winner['number']}"
    keys.pop("format", None)
    if bed_n_per_mm3:
        keys["mounting"] = {"stiffness_n_per_mm3": bed_n_per_mm3}
    for dotted in ("body.step", "holder.step.file"):
        if value_at(keys, dotted.split(".")) is not None:
            keys = changed_keys(keys, {dotted: SOURCE_FILE})
    found = {name: Gauge(**gauge) for name, gauge in winner["gauges"].items()}
    if searched := "search" in winner:
        keys.pop("gauges", None)

    lines = ["# The winner of a sweep. Copy this folder before you change it.", "format: 1"]
    lines.append(f"title: {as_typed(title)}")
    for key, block in keys.items():
        if isinstance(block, dict) and block:
            lines += [f"{key}:", *(f"  {as_typed(k)}: {as_typed(v)}" for k, v in block.items())]
        else:
            lines.append(f"{key}: {as_typed(block)}")
    return "\n".join(lines) + "\n" + gauges_block(found) * searched

"""What the page offers beyond the keys as typed: defaults, and blocks that a button adds."""

from typing import Any

from toolgauge.design.criteria import defaults
from toolgauge.model.geometry.dimensions import dimensions_of
from toolgauge.study.loads import Load
from toolgauge.study.material import STEEL
from toolgauge.study.reading import spelling, value_at
from toolgauge.study.study import Study
from toolgauge.workbench.design import Design
from toolgauge.workbench.document import Edits, Keys, Tree
from toolgauge.workbench.form import Hints
from toolgauge.workbench.placing import as_text, unused_name

USUAL_PATTERNS = ("linear-1.5", "linear-3", "linear-6", "tee-3", "v-3", "rosette-3")


def hints_of(design: Design, typed: Tree) -> Hints:
    study = design.study
    known = {size.key: size.value_mm for size in dimensions_of(study, design.tool)}
    judged_by = defaults(study.design, design.model.body, study.material)
    known |= {f"design.{key}": value for key, value in judged_by.items()}
    known |= {f"material.{k}": v for k, v in study.material if isinstance(v, float)}
    for name, pattern in design.gauging.patterns.items():
        known |= {f"patterns.{name}.{k}": v for k, v in pattern if isinstance(v, float)}
    patterns = list(dict.fromkeys([*USUAL_PATTERNS, *study.all_patterns]))
    additions = [keys for keys in _starters(design) if value_at(typed, keys) is None]
    return Hints(known, study.axes.keys, patterns, additions)


def implied(study: Study, typed: Tree) -> Tree:
    """Return the gauges, loads and patterns that a study has without naming them, as keys."""
    blocks: Tree = {}
    if not value_at(typed, ("gauges",)) and study.holder:
        middle = as_text(study.holder.free_length_mm / 2)
        blocks["gauges"] = {face: {"face": face, "at_mm": middle} for face in ("back", "front")}
    if not value_at(typed, ("loads",)):
        blocks["loads"] = [_load_keys(load) for load in Study.model_fields["loads"].default]
    own = value_at(typed, ("patterns",))
    built_in = {
        gauge.pattern: {"like": gauge.pattern}
        for gauge in study.gauges.values()
        if value_at(own, (gauge.pattern,)) is None
    }
    blocks["patterns"] = built_in | (own if isinstance(own, dict) else {})
    return {spelling(typed, key): block for key, block in blocks.items()}


def added(design: Design, typed: Tree, keys: Keys) -> Edits:
    if keys[0] == "loads":
        loads = value_at(typed, ("loads",))
        return [(("loads",), [*loads, loads[min(design.entry, len(loads) - 1)]])]
    return [(keys, as_text(_starters(design)[keys]))]


def _starters(design: Design) -> dict[Keys, Any]:
    """The sizes are in proportion to the holder, as a start for the sliders."""
    study = design.study
    starters: dict[Keys, Any] = {("loads", str(len(study.loads))): None}
    if not (holder := study.holder) or holder.step:
        return starters
    width, height, length = holder.width_mm, holder.height_mm, holder.free_length_mm
    at = {"at_mm": round(0.55 * length)}
    tool = study.setups[design.tool]
    cuts = {
        "waist": at | {"length_mm": round(length / 4, 0), "height_mm": round(0.7 * height, 1)},
        "pockets": at
        | {"length_mm": round(length / 3, 0), "height_mm": height / 2, "web_mm": width / 4},
        "cross_hole": at | {"diameter_mm": round(0.4 * height, 1)},
    }
    new_tool = tool.model_dump() if tool else {"overhang_mm": round(1.5 * height)}
    starters["tools", unused_name("tool", study.tools)] = new_tool
    starters |= {("holder", name): keys for name, keys in cuts.items()}
    if tool:
        starters["part_materials", "tool"] = study.material.model_dump(include=set(STEEL))
    return starters


def _load_keys(load: Load) -> Any:
    return as_text(load.model_dump(exclude_defaults=True))

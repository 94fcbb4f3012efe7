"""The fields of the page, which are made from the study's schema and the keys as typed."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from math import inf
from typing import Any

from toolgauge.files.text import with_decimal_point
from toolgauge.files.yaml_tree import parse_yaml
from toolgauge.study.grades import GRADES
from toolgauge.study.load_axes import LoadAxes, symbol_of
from toolgauge.study.reading import value_at
from toolgauge.study.schema import study_schema
from toolgauge.workbench.document import Keys, Tree

Schema = Mapping[str, Any]

SECTIONS = {
    "holder": "Holder",
    "body": "Body",
    "tools": "Tools",
    "loads": "Loads",
    "gauges": "Gauges",
    "patterns": "Gauge patterns",
    "material": "Material",
    "part_materials": "Materials of other parts",
    "directions": "Directions of the forces",
    "mounting": "Mounting",
    "design": "Noise and limits",
    "layout": "Layout search",
    "mesh": "Mesh",
}
_HIDDEN = {"assumed", "like", "grids", "fixed", "loaded", "estimate_error", "tap"}
"""These keys are clicked, or are left to a text editor."""
_UNITS = {
    "n_per_mm3": "N/mm³",
    "percent_per_mm": "%/mm",
    "mv_per_v": "mV/V",
    "kg_m3": "kg/m³",
    "microstrain": "µε",
    "percent": "%",
    "mpa": "MPa",
    "deg": "°",
    "ohm": "Ω",
    "mm": "mm",
    "nm": "N·m",
    "hz": "Hz",
    "n": "N",
}
_LABELS = {
    "youngs_modulus": "Young's modulus",
    "poisson_ratio": "Poisson's ratio",
    "at": "Position",
}
_ALWAYS_SHOWN = ("pattern", "bridge", "gauge_factor", "refinement", "forces")
_SLIDERS_IN = ("holder", "body", "tools", "loads", "material")


@dataclass(frozen=True)
class Field:
    keys: Keys
    label: str
    unit: str
    kind: str
    """It is "number", "list" or "text"."""
    text: str
    default: str
    """What counts while the field is empty."""
    choices: list[str]
    suggestions: list[str]
    """Unlike the choices, they leave room for other values."""
    slider: tuple[float, float] | None
    help: str
    assumed: bool
    usual: bool
    """The others are shown on request."""


@dataclass(frozen=True)
class Group:
    """One block of the study. Those below it follow in the same section."""

    keys: Keys
    title: str
    fields: list[Field]
    removable: bool


@dataclass(frozen=True)
class Section:
    key: str
    title: str
    groups: list[Group]
    additions: list[Keys]
    """The blocks that a button can add."""


@dataclass(frozen=True)
class Hints:
    """What the last valid study tells of the keys that are left out."""

    defaults: dict[str, float] = field(default_factory=dict)
    """By dotted key."""
    load_keys: list[str] = field(default_factory=lambda: LoadAxes(None).keys)
    patterns: list[str] = field(default_factory=list)
    additions: list[Keys] = field(default_factory=list)


def form_of(typed: Tree, hints: Hints) -> list[Section]:
    others = ("holder", "tools", "part_materials") if value_at(typed, ("body",)) else ("body",)
    return [
        Section(
            key,
            title,
            list(_groups(study_schema()["properties"][key], (key,), typed, hints)),
            [keys for keys in hints.additions if keys[0] == key],
        )
        for key, title in SECTIONS.items()
        if key not in others
    ]


def typed_value(entry: Field, text: str) -> Any:
    """Return what a field's text stands for. An empty field leaves its key out."""
    if not (text := text.strip()):
        return None
    if entry.kind == "list" and re.search(r"[,\[{]", text):
        return parse_yaml(text if text[0] in "[{" else f"[{text}]", entry.label).value
    if entry.kind == "list" and entry.choices:
        return [text]
    try:
        return with_decimal_point(text) if entry.kind == "number" else text
    except ValueError:  # The study's own message says what is unclear.
        return text


def _groups(schema: Schema, keys: Keys, typed: Tree, hints: Hints) -> Iterator[Group]:
    given = value_at(typed, keys)
    schema = _resolved(schema, given)
    if inner := _entries(schema):
        names = given if isinstance(given, dict) else range(len(given or ()))
        for name in names:
            yield from _groups(inner, (*keys, str(name)), typed, hints)
        return
    fields: list[Field] = []
    below: list[Group] = []
    for key, entry in schema.get("properties", {}).items():
        kind = _resolved(entry)
        if key in _HIDDEN or kind.get("format") == "path":
            continue
        if "properties" not in kind and not _entries(kind):
            required = key in schema.get("required", ())
            fields.append(_field(entry, (*keys, key), typed, hints, required and given is not None))
        elif value_at(given, (key,)) is not None:
            below += _groups(entry, (*keys, key), typed, hints)
    if fields:
        removable = len(keys) == 2 and keys[0] not in ("body", "patterns") and keys[1] != "step"
        yield Group(keys, _title(keys), fields, removable)
    yield from below


def _resolved(schema: Schema, given: Any = None) -> Schema:
    """Follow references, and take the alternative whose required keys are given, or the first."""
    if reference := schema.get("$ref"):
        return _resolved(study_schema()["$defs"][reference.rpartition("/")[2]], given)
    if not (options := [_resolved(option, given) for option in schema.get("anyOf", ())]):
        return schema
    named = (o for o in options if any(value_at(given, (key,)) for key in o.get("required", ())))
    return next(named, options[0])


def _entries(schema: Schema) -> Schema | None:
    """Return the schema of each block in a list of blocks, or in a block of named ones."""
    inner = schema.get("items") or schema.get("additionalProperties")
    return inner if isinstance(inner, dict) and "properties" in _resolved(inner) else None


def _title(keys: Keys) -> str:
    if keys[-1].isdecimal() and keys[-2] in ("loads", "arms"):
        return f"{keys[-2][:-1].capitalize()} {int(keys[-1]) + 1}"
    named_by_user = len(keys) > 1 and keys[-2] in ("tools", "gauges", "patterns", "parts")
    return keys[-1] if named_by_user else _words(keys[-1]) if len(keys) > 1 else ""


def _field(entry: Schema, keys: Keys, typed: Tree, hints: Hints, required: bool) -> Field:
    schema, key, given = _resolved(entry), keys[-1], value_at(typed, keys)
    suffix = next((suffix for suffix in _UNITS if key.endswith(f"_{suffix}")), "")
    stem = key.removesuffix(f"_{suffix}")
    kinds = {"number": "number", "integer": "number", "array": "list", "object": "list"}
    kind = kinds.get(schema.get("type", ""), "text")
    choices = schema.get("enum") or _resolved(schema.get("items", {})).get("enum") or []
    if schema.get("type") == "boolean":
        choices = ["true", "false"]
    text = _shown(given).removeprefix("[").removesuffix("]")
    default = _shown(hints.defaults.get(".".join(keys), entry.get("default"))).strip("[]")
    slides = schema.get("type") == "number" and keys[0] in _SLIDERS_IN
    return Field(
        keys,
        symbol_of(stem) if keys[0] == "loads" and suffix in ("n", "nm") else _words(stem),
        _UNITS.get(suffix, ""),
        kind,
        text,
        default,
        choices,
        {"pattern": hints.patterns, "name": list(GRADES)}.get(key, []),
        _slider(schema, text or default, value_at(typed, keys[:-1]), suffix) if slides else None,
        entry.get("description", ""),
        key in (value_at(typed, (*keys[:-1], "assumed")) or ()),
        required or given is not None or _is_usual(keys, typed, hints),
    )


def _is_usual(keys: Keys, typed: Tree, hints: Hints) -> bool:
    """Whether a key that the study leaves out is shown all the same."""
    key, entry = keys[-1], value_at(typed, keys[:2])
    if keys[0] == "loads":
        return key in hints.load_keys and value_at(entry, ("model",)) is None
    if keys[0] == "gauges" and value_at(entry, ("arms",)):
        return len(keys) == 3 and key in _ALWAYS_SHOWN
    if keys[0] == "gauges":
        return key in (*_ALWAYS_SHOWN, "angle_deg")
    has_default = ".".join(keys) in hints.defaults and keys[0] != "patterns"
    return has_default or keys[0] == "material" or key in _ALWAYS_SHOWN


def _words(key: str) -> str:
    return _LABELS.get(key, key.replace("_", " ").capitalize())


def _shown(value: Any) -> str:
    if isinstance(value, dict):
        return f"{{{', '.join(f'{key}: {_shown(item)}' for key, item in value.items())}}}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_shown, value))}]"
    if isinstance(value, bool):
        return str(value).lower()
    return "" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)


def _slider(schema: Schema, text: str, block: Any, suffix: str) -> tuple[float, float]:
    """It reaches to twice the value. For a zero, a neighbour in the same unit gives the size."""
    neighbours = block.items() if isinstance(block, dict) else ()
    alike = [_size(value) for key, value in neighbours if key.endswith(f"_{suffix}")]
    size = _size(text) or max(alike, default=0) or 10
    least, most = schema.get("minimum", -inf), schema.get("maximum", inf)
    if least < 0:
        return max(least, -2 * size), min(most, 2 * size)
    return (max(least, size / 4) if least else 0), min(most, 2 * size)


def _size(text: Any) -> float:
    try:
        size = abs(float(with_decimal_point(str(text))))
    except ValueError:
        return 0
    return size if size < inf else 0

"""From clicks on the body to the keys under `gauges:`."""

from collections.abc import Iterable, Sequence
from itertools import count
from typing import Any

import numpy as np

from toolgauge.arrays import Floats
from toolgauge.errors import InputError
from toolgauge.model.fields.skin import Skin, Spots
from toolgauge.model.geometry.axes import FACES, Y
from toolgauge.sensor.bridges import bridge_arms
from toolgauge.study.gauges import ACTIVE_ARMS, Anchor, BridgeType, FaceName, Place
from toolgauge.study.reading import value_at
from toolgauge.study.study import Study
from toolgauge.study.vectors import Vector
from toolgauge.workbench.document import Edits, Keys, Tree

_SQUARE = 0.999
"""A surface is one of a holder's four faces if the cosine between their normals is above this."""
_STEEP = 0.7
"""A direction whose cosine with the normal is above this cannot be laid into the surface."""


def as_text(value: Any) -> Any:
    """Return numbers as a person would type them, also inside blocks and lists."""
    if isinstance(value, dict):
        return {key: as_text(item) for key, item in value.items() if item is not None}
    if isinstance(value, list | tuple | np.ndarray):
        return [as_text(item) for item in value]
    return f"{round(value, 4):z.10g}" if isinstance(value, float) else str(value)


def placed(study: Study, skin: Skin, point: Vector, pattern: str) -> Edits:
    """Add a single grid, which lies along the body's longest side as far as its face allows."""
    name = unused_name("grid", study.gauges)
    return [(("gauges", name), _place_keys(study, skin, point) | {"pattern": pattern})]


def moved(study: Study, skin: Skin, name: str, arm_number: int, point: Vector) -> Edits:
    """Move the carrier that holds this arm's grid."""
    gauge = study.gauges[name]
    arms = bridge_arms(gauge, study.all_patterns[gauge.pattern])
    place = next((arm.place for arm in arms if arm.number == arm_number), arms[0].place)
    keys = _place_keys(study, skin, point, place)
    if gauge.face and place.face != gauge.face:  # This carrier mirrors the one that is typed.
        if "face" not in keys:
            return []
        keys["face"] = FACES[keys["face"]].opposite
    blocks: list[Keys] = [("gauges", name)]
    if gauge.arms:
        on_carrier = [index for index, arm in enumerate(arms) if arm.place == place]
        blocks = [("gauges", name, "arms", str(index)) for index in on_carrier]
    ways = ("face", "at_mm", "offset_mm", "point_mm", "direction")
    return [((*block, key), keys.get(key)) for block in blocks for key in ways]


def wired(study: Study, typed: Tree, names: Sequence[str], bridge: BridgeType) -> Edits:
    """Join single grids, given in the order e1 to e4, into one bridge."""
    if len(set(names)) != ACTIVE_ARMS[bridge]:
        cause = f"a {bridge} bridge has {ACTIVE_ARMS[bridge]} active arms"
        raise InputError(cause, "Choose as many grids.")
    gauges = [study.gauges[name] for name in names]
    for name, gauge in zip(names, gauges, strict=True):
        if gauge.bridge != "quarter" or gauge.arms:
            raise InputError(f'"{name}" is a bridge already', "Choose single grids.")
        if gauge.pattern != gauges[0].pattern:
            cause = f'"{name}" and "{names[0]}" have different patterns'
            raise InputError(cause, "Give the arms of a bridge one pattern.")
    places = [
        {key: value_at(typed, ("gauges", name, key)) for key in Place.model_fields}
        for name in names
    ]
    keys = {"bridge": bridge, "pattern": gauges[0].pattern, "arms": as_text(places)}
    removed = [(("gauges", name), None) for name in names]
    return [(("gauges", unused_name("bridge", study.gauges)), keys), *removed]


def unused_name(stem: str, taken: Iterable[str]) -> str:
    used = {name.casefold() for name in taken}
    return next(name for number in count(1) if (name := f"{stem}{number}") not in used)


def _place_keys(study: Study, skin: Skin, point: Vector, before: Place | None = None) -> Tree:
    """A grid keeps its way of being placed, and its direction, where the new face allows."""
    extents = np.ptp(skin.points, axis=0)
    step_mm = 0.5 if extents.max() > 50 else 0.1
    rounded = np.round(np.array(point) / step_mm) * step_mm
    spot = skin.snap(Anchor(point, (1, 1, 1)))
    in_plane = rounded - ((rounded - spot.point) @ spot.normal) * spot.normal
    keys: dict[str, Any]
    if study.holder and not (before and before.point_mm) and (face := _holder_face(spot)):
        offset = in_plane[FACES[face].across_axis]
        keys = {"face": face, "at_mm": in_plane[Y], "offset_mm": round(offset, 2) or None}
    else:
        longest_first = np.eye(3)[np.argsort(-extents, kind="stable")]
        kept = [np.array(before.direction)] if before and before.direction else []
        direction = next(way for way in [*kept, *longest_first] if abs(way @ spot.normal) < _STEEP)
        keys = {"point_mm": in_plane.round(2), "direction": _direction_keys(direction, spot.normal)}
    typed: Tree = as_text(keys)
    return typed


def _holder_face(spot: Spots) -> FaceName | None:
    facing = (n for n, face in FACES.items() if face.side * spot.normal[face.normal_axis] > _SQUARE)
    return next(facing, None)


def _direction_keys(direction: Floats, normal: Floats) -> str | Floats:
    laid = direction - (direction @ normal) * normal
    laid /= np.linalg.norm(laid)
    axis = int(np.abs(laid).argmax())
    if abs(laid[axis]) > _SQUARE:
        return f"{'+' if laid[axis] > 0 else '-'}{'xyz'[axis]}"
    return np.asarray(laid.round(3))

"""From clicks on a STEP file's solids and faces to the keys under `body:`."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from pydantic import TypeAdapter, ValidationError

from toolgauge.arrays import Floats
from toolgauge.model.fields.triangles import nearest_on_flat
from toolgauge.model.mesh.inspection import Face, Solid
from toolgauge.study.body import FaceChoice, FaceChoices
from toolgauge.study.reading import value_at
from toolgauge.study.step import SolidNames
from toolgauge.workbench.document import Edits, Tree
from toolgauge.workbench.placing import as_text

Role = Literal["fixed", "loaded"]

_SLACK_MM = 0.01


@dataclass(frozen=True)
class DrawnFace:
    solid: int
    number: int
    text: str
    triangles: Floats


@dataclass(frozen=True)
class Selection:
    """What the study's keys choose so far, by number. The mesher has the last word on them."""

    solids: list[int]
    fixed: list[int]
    loaded: list[int]


class CadFile:
    def __init__(self, solids: Sequence[Solid]) -> None:
        self.solids = solids

    def drawn(self) -> list[DrawnFace]:
        return [
            DrawnFace(solid.number, face.number, _in_words(solid, face), face.triangles)
            for solid in self.solids
            for face in solid.faces
        ]

    def selection(self, keys: Tree) -> Selection:
        fixed = [face.number for face in self._faces(keys, "fixed")]
        loaded = [face.number for face in self._faces(keys, "loaded")]
        return Selection([solid.number for solid in self._kept(keys)], fixed, loaded)

    def with_solid_toggled(self, keys: Tree, number: int) -> Edits:
        """The faces of a solid that is dropped are no longer fixed or loaded."""
        own = {solid.number for solid in self._named(value_at(keys, ("body", "solids")))}
        own -= {solid.number for solid in self._of_parts(keys)}
        gone = [face for solid in self.solids if solid.number == number for face in solid.faces]
        edits: list[Any] = [(("body", "solids"), as_text(sorted(own ^ {number})) or None)]
        for role in ("fixed", "loaded") if number in own else ():
            faces = self._faces(keys, role)
            if any(face in gone for face in faces):
                edits.append(_choosing(role, [face for face in faces if face not in gone]))
        return edits

    def with_face_toggled(self, keys: Tree, role: Role, number: int) -> Edits:
        """A face has one role at most, and its solid is kept."""
        solid, face = next((s, f) for s in self.solids for f in s.faces if f.number == number)
        edits = [] if solid in self._kept(keys) else [*self.with_solid_toggled(keys, solid.number)]
        for each in ("fixed", "loaded"):
            faces = self._faces(keys, each)
            if face in faces:
                edits.append(_choosing(each, [other for other in faces if other is not face]))
            elif each == role:
                edits.append(_choosing(each, [*faces, face]))
        return edits

    def _kept(self, keys: Tree) -> list[Solid]:
        named = [*self._named(value_at(keys, ("body", "solids"))), *self._of_parts(keys)]
        return [solid for solid in self.solids if solid in named or len(self.solids) == 1]

    def _of_parts(self, keys: Tree) -> list[Solid]:
        parts = value_at(keys, ("body", "parts"))
        names = (
            [value_at(part, ("solids",)) for part in parts.values()]
            if isinstance(parts, dict)
            else []
        )
        return [solid for typed in names for solid in self._named(typed)]

    def _named(self, typed: Any) -> list[Solid]:
        names = {name.casefold() for name in _read(SolidNames, typed)}
        return [s for s in self.solids if names & {"all", str(s.number), s.name.casefold()}]

    def _faces(self, keys: Tree, role: str) -> list[Face]:
        faces = [face for solid in self._kept(keys) for face in solid.faces if len(face.triangles)]
        choices = _read(FaceChoices, value_at(keys, ("body", role))) if faces else ()
        return list(dict.fromkeys(face for choice in choices for face in _chosen(choice, faces)))


def _read(kind: Any, typed: Any) -> tuple[Any, ...]:
    with suppress(ValidationError):  # The study's own message says what is wrong.
        if typed is not None:
            return tuple(TypeAdapter(kind).validate_python(typed))
    return ()


def _chosen(choice: FaceChoice, faces: list[Face]) -> list[Face]:
    if choice.face:
        return [face for face in faces if face.number == choice.face]
    if choice.near_mm:
        point = np.array(choice.near_mm)
        clicked = [face for face in faces if np.linalg.norm(face.point_mm - point) < _SLACK_MM]
        return clicked[:1] or [min(faces, key=lambda face: _distance(face, point))]
    ranges = [side or (-np.inf, np.inf) for side in (choice.x_mm, choice.y_mm, choice.z_mm)]
    low, high = np.transpose(np.add(ranges, [-_SLACK_MM, _SLACK_MM]))
    return [face for face in faces if ((face.triangles >= low) & (face.triangles <= high)).all()]


def _distance(face: Face, point: Floats) -> float:
    with np.errstate(all="ignore"):  # A CAD file's facets may have no area.
        return float(np.nanmin(nearest_on_flat(face.triangles, point)[1]))


def _choosing(role: str, faces: list[Face]) -> tuple[tuple[str, str], Any]:
    """A point outlives the numbers, which change whenever the file is exported again."""
    return ("body", role), as_text([{"near_mm": face.point_mm.round(3)} for face in faces]) or None


def _in_words(solid: Solid, face: Face) -> str:
    size = f"{face.diameter_mm:.4g} mm across" if face.diameter_mm else f"{face.area_mm2:.4g} mm²"
    name = f' "{solid.name}"' if solid.name else ""
    return f"Solid {solid.number}{name}, face {face.number}: {face.kind}, {size}"

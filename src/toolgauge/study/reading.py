"""From a study file to a `Study`, with errors that name the file, the line and the key."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from toolgauge.errors import InputError, suggest
from toolgauge.files.yaml_tree import YamlTree, read_yaml
from toolgauge.study.block import resolved
from toolgauge.study.gauges import Gauge
from toolgauge.study.material import spelt_out
from toolgauge.study.messages import explain
from toolgauge.study.study import Study, check_format


@dataclass(frozen=True)
class StudyFile:
    """A study as typed. Defaults depend on the section, so changes are made here, before them."""

    path: Path
    tree: YamlTree
    own_files: Mapping[str, YamlTree]
    """The `holder:` or the `body:`, where the study names a file for it."""
    changes: Mapping[str, Any]

    @property
    def files(self) -> list[Path]:
        return [Path(tree.file) for tree in (self.tree, *self.own_files.values())]

    def changed(self, changes: Mapping[str, Any]) -> "StudyFile":
        """With other values for some dotted keys, such as `holder.width_mm`."""
        return replace(self, changes={**self.changes, **changes})

    def keys(self) -> dict[str, Any]:
        """All of the study's keys as typed, with its own files and the changes worked in."""
        keys = dict(self.tree.value)
        for block, tree in self.own_files.items():
            keys[spelling(keys, block)] = tree.value
        return changed_keys(keys, self.changes)

    def study(self) -> Study:
        try:
            study = Study.model_validate(self.keys(), context={"folder": self.path.parent})
            return _with_gauges(study)
        except ValidationError as invalid:
            raise self.locate(explain(invalid, Study)) from None
        except InputError as error:
            raise self.locate(error) from None

    def locate(self, error: InputError) -> InputError:
        """Add the file and line to an error whose place is a dotted key of the study."""
        if error.file:
            return error
        tree, place = self.tree, error.place or ""
        keys = tuple(place.casefold().split("."))
        if any(
            keys[: key.count(".") + 1] == tuple(key.casefold().split(".")) for key in self.changes
        ):
            return InputError(error.cause, error.remedy, file=self.path, place=f"{place} as set")
        if keys[0] in self.own_files:
            tree, keys = self.own_files[keys[0]], keys[1:]
        while keys and keys not in tree.lines:
            keys = keys[:-1]
        place = f"line {tree.lines[keys]}, {place}" if keys else place
        return InputError(error.cause, error.remedy, file=tree.file, place=place)


def open_study(path: Path | str) -> StudyFile:
    path = Path(path) / "study.yaml" if Path(path).is_dir() else Path(path)
    tree = _read_keys(path)
    own_files = {}
    for block in ("holder", "body"):
        if isinstance(name := tree.value.get(spelling(tree.value, block)), str):
            place = f"line {tree.lines[block,]}, {block}"
            if not (file := path.parent / name.replace("\\", "/")).is_file():
                remedy = f"Give a path relative to the study, or the {block}'s dimensions."
                raise InputError(f"there is no file '{name}'", remedy, file=path, place=place)
            if block == "body" and file.suffix.lower() in (".step", ".stp"):
                remedy = "Write `step:` and the file's name on a line under `body:`."
                raise InputError("a STEP file cannot stand here", remedy, file=path, place=place)
            own_files[block] = own = _read_keys(file)
            own.value.pop(spelling(own.value, "format"), None)
            _rebase_step_file(own.value, file.parent)
    return StudyFile(path, tree, own_files, {})


def load_study(path: Path | str, changes: Mapping[str, Any] | None = None) -> Study:
    """Read a study file. `changes` replaces values by dotted key: `{"holder.width_mm": 16}`."""
    return open_study(path).changed(changes or {}).study()


def _read_keys(path: Path) -> YamlTree:
    tree = read_yaml(path)
    if not isinstance(tree.value, dict):
        remedy = "`toolgauge init FOLDER` writes a study to start from."
        raise InputError("it holds no `key: value` lines", remedy, file=path)
    # The format comes first: a later one may have keys that would be called mistakes here.
    try:
        check_format(tree.value.get(spelling(tree.value, "format"), 1))
    except InputError as error:
        place = f"line {tree.lines['format',]}, format"
        raise InputError(error.cause, error.remedy, file=path, place=place) from None
    return tree


def _rebase_step_file(block: dict[str, Any], folder: Path) -> None:
    """A path in a block's own file is relative to that file, not to the study."""
    key = spelling(block, "step")
    if isinstance(block.get(key), dict):  # A holder has it under `step.file`.
        block, key = block[key], spelling(block[key], "file")
    if isinstance(file := block.get(key), str):
        block[key] = str(resolved(Path(file), folder))


def spelling(block: Mapping[str, Any], key: str) -> str:
    """Return the key as the user typed it, in whatever letter case."""
    return next((name for name in block if name.casefold() == key.casefold()), key)


def value_at(tree: Any, place: Sequence[str]) -> Any:
    """Return None for what the study leaves out."""
    for depth, key in enumerate(place):
        if isinstance(tree := spelt_out(place[:depth], tree), dict):
            tree = tree.get(spelling(tree, key))
        elif isinstance(tree, list) and key.isdecimal() and int(key) < len(tree):
            tree = tree[int(key)]
        else:
            return None
    return tree


def changed_keys(keys: dict[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """A copy of a study's keys with other values for some dotted ones."""
    keys = deepcopy(keys)
    for dotted, value in changes.items():
        _change(keys, dotted, value)
    return keys


def _change(block: Any, dotted: str, value: Any) -> None:
    keys = dotted.split(".")
    for depth, key in enumerate(keys, 1):
        slot: Any
        if isinstance(block, dict):
            slot = spelling(block, key)
            names_one = depth == 2 and keys[0].lower() in ("tools", "gauges")
            adds_it = depth == len(keys) and value is not None
            if names_one and not adds_it and slot not in block:
                raise InputError(f"there is no '{key}'", suggest(key, block), place=dotted)
            if depth < len(keys):
                inner = spelt_out(keys[:depth], block.get(slot))
                block[slot] = {} if inner is None else inner
        elif isinstance(block, list) and key.isdigit() and int(key) < len(block):
            slot = int(key)
        else:
            remedy = "Name a key of the study; entries of a list count from 0."
            raise InputError(f"there is no '{key}' to change", remedy, place=dotted)
        if depth < len(keys):
            block = block[slot]
        elif value is None and isinstance(block, dict) and slot in block:
            del block[slot]  # A key that is not there is set instead, so that a slip is noticed.
        else:
            block[slot] = deepcopy(value)


def _with_gauges(study: Study) -> Study:
    """Give a holder without gauges its default pair, and spell each pattern as it is defined."""
    gauges = dict(study.gauges)
    if study.holder and not gauges:
        middle = study.holder.free_length_mm / 2
        gauges = {face: Gauge(face=face, at_mm=middle) for face in ("back", "front")}
    for name, gauge in gauges.items():
        pattern = study.pattern_named(gauge.pattern, f"gauges.{name}.pattern")
        gauges[name] = gauge.model_copy(update={"pattern": pattern})
    return study.model_copy(update={"gauges": gauges})

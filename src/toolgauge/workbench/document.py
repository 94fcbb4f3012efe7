"""The study as it is being edited: its keys, the steps to undo, and the files that it is in."""

import codecs
import shutil
from collections import deque
from collections.abc import Sequence
from contextlib import ExitStack
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from toolgauge.errors import InputError
from toolgauge.files.text import read_text
from toolgauge.files.writing import whole
from toolgauge.files.yaml_rewriting import rewritten
from toolgauge.files.yaml_tree import LIMIT_MB, YamlTree
from toolgauge.study.material import spelt_out
from toolgauge.study.reading import StudyFile, open_study, spelling

UNDO_STEPS = 200

Keys = tuple[str, ...]
"""The way from the top of the study to one value. List positions count from 0."""
Tree = dict[str, Any]
"""Blocks, lists and text as they are typed, which need not make a valid study."""
Edits = Sequence[tuple[Keys, Any]]
"""New values, where None removes the key."""


class ChangedOutside(InputError):
    """Another program has written one of the study's files."""


@dataclass(frozen=True)
class StoredFile:
    """One of the study's files, as it was last read or written."""

    path: Path
    content: bytes
    text: str

    @classmethod
    def read(cls, path: Path) -> "StoredFile":
        text = read_text(path, LIMIT_MB)
        return cls(path.resolve(), path.read_bytes(), text)

    @property
    def changed(self) -> bool:
        try:
            return self.path.read_bytes() != self.content
        except OSError:
            return True

    def encoded(self, text: str) -> bytes:
        """Keep Windows' line ends and byte-order mark, if the file has them."""
        line_end = "\r\n" if b"\r\n" in self.content else "\n"
        marked = self.content.startswith(codecs.BOM_UTF8)
        return text.replace("\n", line_end).encode("utf-8-sig" if marked else "utf-8")


class Document:
    def __init__(self, path: Path) -> None:
        self.path = path.absolute()
        self._past: deque[Tree] = deque(maxlen=UNDO_STEPS)
        self._future: list[Tree] = []
        self._gesture: object = None
        self.keys = self.saved = self._read()

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    @property
    def unsaved(self) -> bool:
        return self.keys != self.saved

    @property
    def changed_outside(self) -> bool:
        return any(file.changed for file in self.files.values())

    def source(self, keys: Tree | None = None) -> StudyFile:
        """Its errors have a dotted key as their place, and no line."""
        return StudyFile(self.path, YamlTree(self.path, keys or self.keys), {}, {})

    def change(self, edits: Edits, gesture: object = None) -> None:
        """All changes of one gesture, such as the drag of a slider, are undone together."""
        keys = deepcopy(self.keys)
        for place, value in edits:
            _assign(keys, place, value)
        self._advance(keys, gesture)

    def undo(self) -> None:
        if self._past:
            self._future.append(self.keys)
            self.keys, self._gesture = self._past.pop(), None

    def redo(self) -> None:
        if self._future:
            self._past.append(self.keys)
            self.keys, self._gesture = self._future.pop(), None

    def reload(self) -> None:
        """Take the files as they are now. Undo leads back to the keys of before."""
        self.saved = self._read()
        self._advance(self.saved, None)

    def save(self, overwrite: bool = False) -> None:
        """Every file is written beside its place first, so a failure leaves them all unchanged."""
        for file in self.files.values():
            if file.changed and not overwrite:
                cause = "it has been changed outside the workbench"
                raise ChangedOutside(cause, "Choose which version to keep.", file=file.path)
        old, new = self._by_file(self.saved), self._by_file(self.keys)
        with ExitStack() as replacing:
            for block, file in self.files.items():
                if old[block] != new[block] or file.changed:
                    text = rewritten(file.text, old[block], new[block], file.path)
                    _check_writable(file.path)
                    scratch = replacing.enter_context(whole(file.path))
                    scratch.write_bytes(file.encoded(text))
                    if file.path.exists():
                        shutil.copymode(file.path, scratch)
        self.keys = self.saved = self._read()
        self._gesture = None

    def _read(self) -> Tree:
        source = open_study(self.path)
        trees = {"": source.tree, **source.own_files}
        self.files = {block: StoredFile.read(Path(tree.file)) for block, tree in trees.items()}
        keys: Tree = source.tree.value
        return keys | {spelling(keys, block): own.value for block, own in source.own_files.items()}

    def _by_file(self, keys: Tree) -> dict[str, Tree]:
        """A holder or a body that has a file of its own goes back into that."""
        rest = dict(keys)
        own = {block: rest.pop(spelling(rest, block), {}) for block in self.files if block}
        return {"": rest, **own}

    def _advance(self, keys: Tree, gesture: object) -> None:
        if keys == self.keys:
            return
        if gesture is None or gesture != self._gesture:
            self._past.append(self.keys)
        self.keys, self._gesture, self._future = keys, gesture, []


def _assign(block: Any, place: Keys, value: Any, above: Keys = ()) -> None:
    key, below = place[0], place[1:]
    slot: Any
    if isinstance(block, dict):
        slot = spelling(block, key)
        if value is None and slot not in block:
            return
        if below:
            inner = spelt_out((*above, key), block.get(slot))
            block[slot] = inner if isinstance(inner, dict | list) else {}
    elif isinstance(block, list) and key.isdecimal() and int(key) < len(block):
        slot = int(key)
    else:
        raise InputError(f"there is no '{key}' to change", "Load the page again.")
    if below:
        _assign(block[slot], below, value, (*above, key))
    elif value is not None:
        block[slot] = deepcopy(value)
    if (value is None and not below) or (isinstance(block, dict) and block[slot] in ({}, [])):
        del block[slot]


def _check_writable(path: Path) -> None:
    """Replacing a file would go round its write protection."""
    if path.exists():
        path.open("ab").close()

"""One open study, kept in step with its files, its answer and the page."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from toolgauge.errors import InputError, RunError
from toolgauge.model.beam.view import offers_theory
from toolgauge.model.fields.skin import Skin
from toolgauge.sensor.bonding_checks import check_gauges_fit
from toolgauge.study.reading import value_at
from toolgauge.study.study import Study
from toolgauge.workbench import additions
from toolgauge.workbench.answering import Answering
from toolgauge.workbench.board import Board
from toolgauge.workbench.colouring import Quantity
from toolgauge.workbench.design import Design
from toolgauge.workbench.document import Document, Edits, Tree
from toolgauge.workbench.form import Group, Hints, Section, form_of
from toolgauge.workbench.notices import Notices, Problem
from toolgauge.workbench.step_file import StepFile


@dataclass(frozen=True)
class Status:
    title: str
    files: list[str]
    unsaved: bool
    changed_outside: bool
    can_undo: bool
    can_redo: bool
    tool: str | None
    load: int | None
    colour: Quantity
    has_theory: bool
    patterns: list[str]
    problem: Problem | None


class Editing:
    def __init__(self, path: Path, board: Board, notices: Notices) -> None:
        self.document, self._board, self._notices = Document(path), board, notices
        self.answering = Answering(board, self._post_status)
        self.step_file = StepFile(self.document, board, notices)
        self.tool: str | None = None
        self.entry: int | None = None
        self._form: list[Section] = []
        self.hints = Hints()
        self.changed_outside = False
        self._invalid: InputError | None = None
        self._saved: tuple[Tree, Study | None] = {}, None

    @property
    def fault(self) -> InputError | RunError | None:
        """Why the study is invalid, or else why it has no answer."""
        return self._invalid or self.answering.fault

    @property
    def design(self) -> Design:
        if not self.answering.design:
            raise RunError("The study is not complete yet. Mend the marked key first.")
        return self.answering.design

    @property
    def skin(self) -> Skin:
        if not self.answering.solution:
            raise RunError("The body has not been solved yet.")
        return self.answering.solution.fields.surface.skin

    @property
    def typed(self) -> Tree:
        """The keys as typed, and those that they imply."""
        keys, design = self.document.keys, self.answering.design
        return keys | additions.implied(design.study, keys) if design else keys

    @property
    def groups(self) -> list[Group]:
        """The groups of fields that the page shows."""
        return [group for section in self._form for group in section.groups]

    def change(self, edits: Edits, gesture: str | None = None) -> None:
        """What was only implied is written out before a part of it is changed."""
        blocks = {keys[: 2 if keys[0] == "patterns" else 1] for keys, _ in edits}
        missing = [keys for keys in blocks if not value_at(self.document.keys, keys)]
        implied = [(keys, value_at(self.typed, keys)) for keys in missing]
        self.document.change([*implied, *edits], gesture)

    def refresh(self) -> None:
        try:
            study = self.document.source().study()
            design = Design.of(study, self.tool, self.entry, self.saved_study())
            self.tool, self.entry = design.tool, design.entry
            self.answering.answer(design)
            self.hints = additions.hints_of(design, self.document.keys)
            check_gauges_fit(design.gauging.gauges, design.gauging.patterns, design.model.body)
            self._invalid = None
        except InputError as error:
            self._invalid = error
        self._form = form_of(self.typed, self.hints)
        self.step_file.follow()
        self._board.post(form=self._form)
        self._post_status()

    def saved_study(self) -> Study | None:
        if self._saved[0] is not (keys := self.document.saved):
            self._saved = keys, None
            with suppress(InputError):
                self._saved = keys, self.document.source(keys).study()
        return self._saved[1]

    def reload(self) -> None:
        self.document.reload()
        self.changed_outside = False

    def look_at_files(self) -> None:
        """An edit made outside is taken over, unless it would cost changes made here."""
        outside = self.document.changed_outside
        if outside and not self.document.unsaved:
            with suppress(InputError, OSError):  # It may be half written, and so is tried again.
                self.reload()
                self._notices.say("The study was changed outside, and has been read again.", "done")
                self.refresh()
                return
        self.changed_outside = outside
        self._post_status()

    def _post_status(self) -> None:
        document, design = self.document, self.answering.design
        status = Status(
            title=str(value_at(document.keys, ("title",)) or document.path.parent.name),
            files=[file.path.name for file in document.files.values()],
            unsaved=document.unsaved,
            changed_outside=self.changed_outside,
            can_undo=document.can_undo,
            can_redo=document.can_redo,
            tool=self.tool,
            load=self.entry,
            colour=self.answering.quantity,
            has_theory=bool(design and offers_theory(design.model.body)),
            patterns=self.hints.patterns,
            problem=Problem.of(self.fault) if self.fault else None,
        )
        self._board.post(status=status)

"""The commands of the page, and what each does to the open study."""

import asyncio
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, Literal, TypeVar

from pydantic import validate_call

from toolgauge.errors import InputError, RunError
from toolgauge.files.faults import explain_fault
from toolgauge.study.gauges import BridgeType
from toolgauge.study.reading import value_at
from toolgauge.study.vectors import Point
from toolgauge.workbench import additions, jobs, placing
from toolgauge.workbench.board import Board
from toolgauge.workbench.colouring import Quantity
from toolgauge.workbench.document import ChangedOutside, Keys
from toolgauge.workbench.editing import Editing
from toolgauge.workbench.form import typed_value
from toolgauge.workbench.job_slot import JobSlot
from toolgauge.workbench.notices import Notices, Problem
from toolgauge.workbench.solving import Stage

WATCH_S = 1
"""The study's files are looked at this often."""

Method = TypeVar("Method", bound=Callable[..., None])
COMMANDS: dict[str, Callable[..., None]] = {}


def command(method: Method) -> Method:
    """The page may call this method by its name, with arguments of the declared types."""
    COMMANDS[method.__name__] = validate_call(method)
    return method


class Bench:
    def __init__(self, path: Path) -> None:
        self.board = Board()
        self._notices = Notices(self.board)
        self._open = Editing(path, self.board, self._notices)
        self.document, self._answering = self._open.document, self._open.answering
        self._job = JobSlot(self.board, self._notices, on_end=self._open.refresh)

    async def attend(self) -> None:
        """Answer, and watch the study's files, until cancelled."""
        try:
            self._open.refresh()
            while True:
                await asyncio.sleep(WATCH_S)
                self._open.look_at_files()
        finally:
            self._answering.close()
            self._job.worker.close()

    def obey(self, name: str, arguments: dict[str, Any]) -> None:
        try:
            COMMANDS[name](self, **arguments)
        except ChangedOutside as error:
            self._open.changed_outside = True
            self._notices.say(f"Nothing was saved. {error}", "failed")
        except (InputError, RunError) as error:
            self._notices.say(Problem.of(error).message, "failed")
        except OSError as error:
            self._notices.say(explain_fault(error), "failed")
        self._open.refresh()

    # The fields

    @command
    def enter(self, keys: Keys, text: str, gesture: str | None = None) -> None:
        """Only the form's own fields can be set, and none of them names a file."""
        fields = (field for group in self._open.groups for field in group.fields)
        if not (entry := next((each for each in fields if each.keys == keys), None)):
            raise InputError(f"'{'.'.join(keys)}' is no field", "Load the page again.")
        try:
            value = typed_value(entry, text)
        except InputError:  # A list is half typed, which the study's own message will say.
            value = text
        self._open.change([(keys, value)], gesture)
        if keys[0] in ("tools", "loads"):
            self.show(keys[:2])

    @command
    def add(self, keys: Keys) -> None:
        if keys in self._open.hints.additions:
            self._open.change(additions.added(self._open.design, self._open.typed, keys))
            self.show(keys)

    @command
    def remove(self, keys: Keys) -> None:
        if any(group.keys == keys and group.removable for group in self._open.groups):
            self._open.change([(keys, None)])

    @command
    def rename(self, keys: tuple[Literal["gauges", "tools"], str], name: str) -> None:
        block, name = value_at(self._open.typed, keys[:1]), name.strip()
        if not name or (name.casefold() != keys[1].casefold() and value_at(block, (name,))):
            raise InputError(f"the name '{name}' is empty or taken", "Choose another.")
        self._open.change([(keys[:1], {name if k == keys[1] else k: v for k, v in block.items()})])
        self.show((keys[0], name))

    @command
    def show(self, keys: Keys) -> None:
        """Show this tool or this load."""
        if keys[0] == "tools":
            self._open.tool = keys[1]
        elif keys[0] == "loads":
            self._open.entry = int(keys[1])

    # The picture

    @command
    def colour(self, quantity: Quantity) -> None:
        self._answering.colour_by(quantity)

    @command
    def place(self, point: Point, pattern: str) -> None:
        self._open.change(placing.placed(self._open.design.study, self._open.skin, point, pattern))

    @command
    def move(self, gauge: str, arm: int, point: Point, gesture: str | None = None) -> None:
        edits = placing.moved(self._open.design.study, self._open.skin, gauge, arm, point)
        self._open.change(edits, gesture)

    @command
    def wire(self, gauges: list[str], bridge: BridgeType) -> None:
        self._open.change(placing.wired(self._open.design.study, self._open.typed, gauges, bridge))

    @command
    def pick(self, role: Literal["solids", "fixed", "loaded"], number: int) -> None:
        cad = self._open.step_file.cad
        if cad and role == "solids":
            self._open.change(cad.with_solid_toggled(self.document.keys, number))
        elif cad and role != "solids":
            self._open.change(cad.with_face_toggled(self.document.keys, role, number))

    @command
    def load_at(self, point: Point) -> None:
        self._open.change([(("body", "load_at_mm"), placing.as_text([round(x, 2) for x in point]))])

    # The buttons

    @command
    def pin(self) -> None:
        self._answering.pin()

    @command
    def undo(self) -> None:
        self.document.undo()

    @command
    def redo(self) -> None:
        self.document.redo()

    @command
    def reload(self) -> None:
        self._open.reload()

    @command
    def save(self, overwrite: bool = False) -> None:
        if isinstance(fault := self._open.fault, InputError):
            problem = Problem.of(fault)
            raise RunError(f"Nothing was saved. {problem.key}: {problem.message}")
        note = self._keep_fitted_clamp()
        self.document.save(overwrite)
        self._open.changed_outside = False
        self._notices.say(f"Saved.{note}", "done")

    @command
    def run(self) -> None:
        self.save()
        work = partial(jobs.run_report, self.document.path)

        async def run() -> None:
            await self._job.worker.call(work, self._job.show)
            self._notices.say("The report is ready.", "report")

        self._job.start(run, "Starting the run")

    @command
    def search(self) -> None:
        design, solution = self._open.design, self._answering.solution
        if not (solution and solution.model == design.model and solution.stage == Stage.FINE):
            raise RunError("The search needs the fine answer. Try again when it has come.")
        work = partial(jobs.search_layout, design.study, design.model.body, solution.fields)

        async def search() -> None:
            gauges, warnings = await self._job.worker.call(work)
            if design.model != self._open.design.model:
                raise RunError("The body was changed during the search. Search again.")
            self._open.change([(("gauges",), placing.as_text(gauges))])
            found = "The best layout has replaced the gauges. Undo brings them back."
            self._notices.say(" ".join([found, *warnings]), "done")

        self._job.start(search, "Searching for the best layout")

    @command
    def stop(self) -> None:
        self._job.stop()

    def _keep_fitted_clamp(self) -> str:
        """A run would fit a new shape to the frequency that was measured on the old one."""
        design, solution = self._open.design, self._answering.solution
        saved = self._open.saved_study()
        if not (saved and design.model.measured and design.study.mounting == saved.mounting):
            return ""
        shapes = [(study.holder, study.tools, study.body) for study in (saved, design.study)]
        if shapes[0] == shapes[1]:
            return ""
        if not (solution and solution.model.measured == design.model.measured):
            raise RunError("Nothing was saved: the mounting is still being fitted. Try again.")
        stiffness = f"{solution.bed_n_per_mm3:.6g}"
        self._open.change([(("mounting",), {"stiffness_n_per_mm3": stiffness})])
        return f" The mounting is now its fitted stiffness, {stiffness} N/mm³, as the shape is new."

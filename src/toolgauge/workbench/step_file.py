"""The STEP file that the study names, which is read again when the name or the scale changes."""

import asyncio
from pathlib import Path

from toolgauge.errors import InputError, RunError
from toolgauge.model.geometry.body import StepSource
from toolgauge.model.geometry.step import require_file
from toolgauge.model.mesh.inspection import inspect_solids
from toolgauge.study.block import resolved
from toolgauge.study.reading import value_at
from toolgauge.workbench.board import Board
from toolgauge.workbench.document import Document
from toolgauge.workbench.notices import Notices
from toolgauge.workbench.picking import CadFile
from toolgauge.workbench.workers import Latest


class StepFile:
    def __init__(self, document: Document, board: Board, notices: Notices) -> None:
        self._document, self._board, self._notices = document, board, notices
        self._inspecting = Latest(self._inspect)
        self._source: StepSource | None = None
        self.cad: CadFile | None = None

    def follow(self) -> None:
        """Its solids are shown for picking even while the study is incomplete."""
        file, scale = (value_at(self._document.keys, ("body", key)) for key in ("step", "scale"))
        source = None
        if isinstance(file, str):
            path = resolved(Path(file), self._document.path.parent)
            try:
                source = StepSource(path, float(scale or 1))
            except (TypeError, ValueError):  # The study's own message says what is wrong.
                source = self._source
        if source != self._source:
            self._source, self.cad = source, None
            self._board.post(cad=None)
            if source:
                self._inspecting.ask(source)
        self._board.post(selection=self.cad.selection(self._document.keys) if self.cad else None)

    async def _inspect(self, source: StepSource) -> None:
        try:
            require_file(source.file, "body.step")
            solids = await asyncio.to_thread(inspect_solids, source)
        except (InputError, RunError) as error:
            self._notices.say(str(error), "failed")
            return
        if source == self._source:
            self.cad = CadFile(solids)
            self._board.post(cad=self.cad.drawn())
            self.follow()

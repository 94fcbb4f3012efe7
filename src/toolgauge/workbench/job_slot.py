"""The one run or search that may be under way, and its progress on the page."""

import asyncio
from collections.abc import Callable, Coroutine
from dataclasses import dataclass

from toolgauge.errors import InputError, RunError
from toolgauge.workbench.board import Board
from toolgauge.workbench.notices import Notices
from toolgauge.workbench.workers import Worker
from toolgauge.workflow.runner import Progress


@dataclass(frozen=True)
class Job:
    text: str
    done: float | None = None
    """The finished share, if it is known."""


class JobSlot:
    def __init__(self, board: Board, notices: Notices, on_end: Callable[[], None]) -> None:
        self._board, self._notices, self._on_end = board, notices, on_end
        self._task: asyncio.Task[None] | None = None
        self.worker = Worker()

    def start(self, work: Callable[[], Coroutine[None, None, None]], text: str) -> None:
        if self._task and not self._task.done():
            raise RunError("A run or a search is under way. Wait for it, or stop it.")

        async def job() -> None:
            try:
                await work()
            except (InputError, RunError) as error:
                self._notices.say(str(error), "failed")
            finally:
                self._board.post(job=None)
            self._on_end()

        self._board.post(job=Job(text))
        self._task = asyncio.create_task(job())

    def show(self, progress: Progress) -> None:
        text = f"{progress.done} of {progress.total} jobs done"
        self._board.post(job=Job(text, progress.done / max(progress.total, 1)))

    def stop(self) -> None:
        if self._task:
            self._task.cancel()
            self.worker.close()
            self.worker = Worker()

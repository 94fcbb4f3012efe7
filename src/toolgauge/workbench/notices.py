"""What the page says to the user: a problem beside its key, or a passing notice."""

from dataclasses import dataclass
from typing import Literal

from toolgauge.errors import InputError, RunError
from toolgauge.workbench.board import Board

_TO_CLICK = {
    "body.fixed": 'No face is fixed yet. Press "Fix faces", and click those that are held.',
    "body.loaded": 'No face is loaded yet. Press "Load faces", and click those that take the load.',
}

Kind = Literal["done", "failed", "report"]


@dataclass(frozen=True)
class Problem:
    """The command line's message, and the dotted key beside which it belongs."""

    key: str
    message: str

    @classmethod
    def of(cls, error: InputError | RunError) -> "Problem":
        if not isinstance(error, InputError):
            return cls("", str(error))
        if error.cause == "this key is missing" and error.place in _TO_CLICK:
            return cls(error.place, _TO_CLICK[error.place])
        message = f"{error.cause.rstrip('.')}. {error.remedy}"
        return cls(error.place or "", message[0].upper() + message[1:])


@dataclass(frozen=True)
class Notice:
    text: str
    kind: Kind
    number: int


class Notices:
    """They are numbered, so that the same text is shown again when it is said again."""

    def __init__(self, board: Board) -> None:
        self._board, self._count = board, 0

    def say(self, text: str, kind: Kind) -> None:
        self._count += 1
        self._board.announce(notice=Notice(text, kind, self._count))

"""What a section of the report is made of. All text is plain, and is escaped when written."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from markupsafe import Markup

from toolgauge.report.drawings.sheet import Sheets


@dataclass(frozen=True)
class Text:
    text: str


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Items:
    items: Sequence[str]


@dataclass(frozen=True)
class Note:
    """Something that the reader must not miss."""

    text: str


@dataclass(frozen=True)
class Column:
    key: str
    """Of each row, and the heading in the CSV file, which has the values unscaled."""
    heading: str
    format: str = ".4g"
    scale: float = 1
    uncertainty: str | None = None
    """The key of the value's uncertainty. Both are then shown, rounded to the uncertainty."""
    words: str | None = None
    """The key of the words that the page and LaTeX show for a value which is itself a key."""


@dataclass(frozen=True)
class Table:
    name: str
    """The file's stem. Pass a user's name through `file_stem`."""
    caption: str
    columns: Sequence[Column]
    rows: Sequence[dict[str, Any]]
    whole: bool = False
    """Shown in full however long it is."""


@dataclass(frozen=True)
class Figure:
    name: str
    caption: str
    draw: Callable[..., None]
    """A module-level function, called as `draw(matplotlib_figure, **data)`."""
    data: dict[str, Any]
    """All that the figure shows. It is drawn again only when this or the code changes."""
    inches: tuple[float, float] = (6.5, 3.6)


@dataclass(frozen=True)
class Drawing:
    """Sheets to print at their true size. The report shows their views as a figure."""

    name: str
    caption: str
    draw: Callable[[Any], Sheets]
    data: Any
    """All that `draw` needs. The sheets are drawn again only when this or the code changes."""
    path: str = ""
    """A further place for the PDF file, in the results folder."""


@dataclass(frozen=True)
class Picture:
    """A PNG file that a stage has rendered. A PDF file beside it is published too."""

    name: str
    caption: str
    file: Path


@dataclass(frozen=True)
class Html:
    """Markup rendered from one of our templates, with users' text already escaped."""

    markup: Markup


@dataclass(frozen=True)
class Details:
    """Folded away until the reader opens it."""

    title: str
    blocks: Sequence["Block"]


@dataclass(frozen=True)
class Tabs:
    """Alternatives of which one is in view. Tabs of the same name switch together."""

    panels: dict[str, list["Block"]]


Block = Text | Heading | Items | Note | Table | Figure | Drawing | Picture | Html | Details | Tabs


@dataclass(frozen=True)
class KeyNumber:
    """A result that a reader would quote."""

    label: str
    value: str
    """With its unit."""
    detail: str = ""


@dataclass(frozen=True)
class Check:
    """One line of the verdict."""

    question: str
    passed: bool | None
    """None where this run cannot tell."""
    detail: str
    """The numbers that the answer rests on."""
    assumption: str = ""
    """Whole sentences on whatever among those numbers the study does not give."""


@dataclass
class Section:
    name: str
    title: str
    blocks: list[Block]
    findings: list[str] = field(default_factory=list)
    """A sentence or two for the top of the report. The first may be the study's answer."""
    warnings: list[str] = field(default_factory=list)
    """Shown there too."""
    summary: dict[str, Any] = field(default_factory=dict)
    """Keys for summary.json."""
    files: dict[str, Path] = field(default_factory=dict)
    """A stage's files to publish, by their path in the results folder."""
    key_numbers: list[KeyNumber] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    method: str = ""
    """This section's sentences in the methods paragraph."""
    texts: dict[str, str] = field(default_factory=dict)
    """Text files to publish, by their path in the results folder."""


def unfolded(blocks: Sequence[Block]) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Tabs):
            for panel in block.panels.values():
                yield from unfolded(panel)
        else:
            yield from unfolded(block.blocks) if isinstance(block, Details) else [block]


def first_open(by_tool: dict[str, list[Block]]) -> list[Block]:
    """The first tool's blocks in view, and a tab for each of the others."""
    panels = {tool: blocks for tool, blocks in by_tool.items() if blocks}
    return [Tabs(panels)] if len(panels) > 1 else next(iter(panels.values()), [])

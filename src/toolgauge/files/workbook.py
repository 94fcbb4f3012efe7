"""Excel workbooks as rows of text."""

import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from toolgauge.errors import InputError
from toolgauge.files.text import first_bytes

LIMIT_UNSTREAMED_MB = 50
LIMIT_EXPANSION = 100

_HIDDEN_ROW = re.compile(rb'<row(?=[^>]* hidden="(?:1|true)")[^>]* r="(\d+)"')
_SAVE_AGAIN = "Save it as .xlsx or .csv, without a password."


def is_workbook(path: Path) -> bool:
    """The content decides, since LabVIEW gives plain text the suffix .xls."""
    return first_bytes(path, 4) == b"PK\x03\x04"


@dataclass(frozen=True)
class Sheet:
    rows: list[list[str]]
    marked: dict[int, str]
    """By a row's number, how its owner has set it aside: 'hidden' or 'struck through'."""


def read_sheets(path: Path, limit_mb: float, limit_cells: int) -> dict[str, Sheet]:
    """Return the visible sheets by name. The limits apply to what the file expands to."""
    sheets = {}
    with _as_input_error(path), zipfile.ZipFile(path) as archive:
        _check_size(path, limit_mb)
        with_formulas = _sheets(path, limit_cells, results=False)
        pairs = zip(_sheets(path, limit_cells, results=True), with_formulas, strict=True)
        for (sheet, results), (_, formulas) in pairs:
            xml = archive.read(sheet._worksheet_path)
            marked = {int(number): "hidden" for number in _HIDDEN_ROW.findall(xml)}
            rows = []
            for number, (cells, written) in enumerate(zip(results, formulas, strict=True), 1):
                # A formula that no spreadsheet has yet calculated must not pass for an empty cell.
                shown = (
                    formula if cell.value is None and cell.data_type != "str" else cell
                    for cell, formula in zip(cells, written, strict=True)
                )
                rows.append(_as_text(shown))
                if any(cell.value is not None and cell.font.strike for cell in cells):
                    marked[number] = "struck through"
            sheets[sheet.title] = Sheet(rows, marked)
    return sheets


def sheet_rows(
    path: Path, limit_mb: float, limit_cells: int
) -> Iterator[tuple[str, Iterator[list[str]]]]:
    """Yield long sheets row by row. A formula with no result is an empty cell."""

    def checked(rows: Iterator[list[Any]]) -> Iterator[list[str]]:
        with _as_input_error(path):
            yield from map(_as_text, rows)

    with _as_input_error(path):
        _check_size(path, limit_mb)
        for sheet, rows in _sheets(path, limit_cells, results=True):
            yield sheet.title, checked(rows)


def _as_text(cells: Iterable[Any]) -> list[str]:
    return ["" if cell.value is None else _cell_text(cell.value) for cell in cells]


def _cell_text(value: Any) -> str:
    """A true number gets a fourth decimal, so that only text such as '2.400' has two readings."""
    text = str(value).strip()
    is_unclear = isinstance(value, float) and re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", text)
    return text + "0" if is_unclear else text


@contextmanager
def _as_input_error(path: Path) -> Iterator[None]:
    warnings.filterwarnings("ignore", module="openpyxl")  # About styles that we do not read.
    try:
        yield
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise.
        cause = f"it is not a sound Excel workbook ({error})"
        raise InputError(cause, _SAVE_AGAIN, file=path) from None


def _check_size(path: Path, limit_mb: float) -> None:
    with zipfile.ZipFile(path) as archive:
        parts = archive.infolist()
    size = sum(part.file_size for part in parts)
    if size > limit_mb * 1e6:
        raise _too_large(path, f"{limit_mb:g} MB")
    # Sheets are read row by row, but the other parts whole. Real data shrink about tenfold.
    others = sum(part.file_size for part in parts if "worksheets/" not in part.filename)
    if others > LIMIT_UNSTREAMED_MB * 1e6:
        raise _too_large(path, f"{LIMIT_UNSTREAMED_MB} MB of text and styles")
    if size > max(LIMIT_UNSTREAMED_MB * 1e6, LIMIT_EXPANSION * path.stat().st_size):
        raise _too_large(path, f"{LIMIT_EXPANSION} times its size")


def _sheets(
    path: Path, limit_cells: int, results: bool
) -> Iterator[tuple[Any, Iterator[list[Any]]]]:
    from openpyxl import load_workbook

    cells = 0

    def rows(sheet: Any) -> Iterator[list[Any]]:
        nonlocal cells
        sheet.reset_dimensions()  # Some programs state a wrong size.
        for row in sheet.iter_rows():
            cells += max(len(row), 1)
            if cells > limit_cells:
                raise _too_large(path, f"{limit_cells:,} cells")
            yield row

    with (
        path.open("rb") as stream,
        closing(load_workbook(stream, read_only=True, data_only=results)) as workbook,
    ):
        for sheet in workbook.worksheets:
            if sheet.sheet_state == "visible":
                yield sheet, rows(sheet)


def _too_large(path: Path, limit: str) -> InputError:
    cause = f"it expands to more than the {limit} allowed for this kind of workbook"
    return InputError(cause, "Save the sheet that you need as .csv.", file=path)

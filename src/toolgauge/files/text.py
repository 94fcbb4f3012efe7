"""Text and numbers as people, Windows and spreadsheets save them."""

import re
import unicodedata
from pathlib import Path

from toolgauge.errors import InputError
from toolgauge.files.encodings import encoding_notes, encoding_of


def read_text(path: Path, limit_mb: float, names_matter: bool = True) -> str:
    """Return the file's text with plain line ends. Its code page is sought if names matter."""
    return read_text_with_notes(path, limit_mb, None if names_matter else "utf-8")[0]


def read_text_with_notes(
    path: Path, limit_mb: float, encoding: str | None = None
) -> tuple[str, list[str]]:
    """Return the text, and a note if its encoding had to be guessed."""
    raw = first_bytes(path, int(limit_mb * 1e6) + 1)
    if len(raw) > limit_mb * 1e6:
        cause = f"it is larger than the {limit_mb:g} MB allowed for this kind of file"
        raise InputError(cause, "Check that this is the right file.", file=path)
    encoding = encoding or encoding_of(raw)
    text = tidy(raw.decode(encoding, errors="replace")).lstrip("\N{BYTE ORDER MARK}").rstrip("\x1a")
    # Text that was copied from a web page or a chat may keep the fence round it.
    return re.sub(r"(?m)^```\w*$", "", text), encoding_notes(raw, encoding)


def tidy(text: str) -> str:
    """Return the text with plain line ends, and with each accent joined to its letter."""
    text = re.sub(r"\r\r?\n|\r", "\n", text) if "\r" in text else text
    return unicodedata.normalize("NFC", text)


def first_bytes(path: Path, count: int) -> bytes:
    try:
        with path.open("rb") as stream:
            return stream.read(count)
    except OSError as error:
        cause = f"it cannot be read ({error.strerror})"
        raise InputError(cause, "Check the path and its spelling.", file=path) from None


def with_decimal_point(text: str) -> str:
    """Return '20,5' as '20.5'. Raise ValueError for '5,000', which has two readings."""
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text):
        raise ValueError(f"it could mean {text.replace(',', '')} or {text.replace(',', '.')}")
    return text.replace(",", ".") if re.fullmatch(r"[-+]?\d*,\d+([eE][-+]?\d+)?", text) else text

"""Which encoding a text file has. Only Unicode's forms name themselves; code pages are guessed."""

import codecs
import locale
import re
from itertools import pairwise

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = {
    "cp1252": ("Western European", 1.15),
    "cp1250": ("Central European", 1.0),
    "cp1251": ("Cyrillic", 1.0),
    "gb18030": ("Simplified Chinese", 1.0),
    "cp932": ("Japanese", 1.0),
    "cp949": ("Korean", 0.9),
    "big5hkscs": ("Traditional Chinese", 0.9),
    "cp1254": ("Turkish", 0.9),
    "cp850": ("Western European for DOS", 0.8),
    "cp866": ("Cyrillic for DOS", 0.5),
    "koi8_r": ("Cyrillic for Unix", 0.6),
    "euc_jis_2004": ("Japanese for Unix", 0.7),
    "cp1253": ("Greek", 0.5),
    "mac_roman": ("Western European for the Mac", 0.5),
}
"""Each has its name and a weight for how usual it is, since a heading has few words to go by."""
_NOT_LATIN = ("cp1251", "cp866", "koi8_r", "cp1253")
_EVERYDAY = {
    "gb18030": rb"[\xa1-\xd7][\xa1-\xfe]",
    "big5hkscs": rb"[\xa1-\xc6].",
    "cp949": rb"[\xa1-\xa8\xb0-\xc8][\xa1-\xfe]",
    "cp932": rb"[\x81-\x98].|[\xa1-\xdf]",
    "euc_jis_2004": rb"[\xa1-\xcf][\xa1-\xfe]",
}
"""Each East Asian standard keeps the characters of everyday use in one range."""
_LAB_WORDS = re.compile(
    "时间|時間|時刻|시간|应变|應變|ひずみ|변형|力|힘|载荷|荷重|하중|电压|電壓|電圧|전압|通道|채널"
)
"""They stand for time, strain, force, load, voltage and channel."""
_WORD = re.compile(rb"[@-Z^-~]*[\x80-\xff][@-Z^-~\x80-\xff]*")
_UNIT_SIGN = re.compile(r"[µμ](?:[mesVA]|ε|ϵ|[Ss]tr\w*|eps|in)|°[CF]?|℃|[a-z]?m[²³]|[nN]º")


def encoding_of(raw: bytes) -> str:
    """Return the encoding of `raw`, which may be just the start of a file."""
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    # Latin text in UTF-16 has a zero in every other byte.
    head = raw[:400]
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[::2])):
        if high_bytes.count(0) > len(head) / 4:
            return encoding
    # Other encodings seldom form UTF-8's sequences by chance, so a stray byte does not count.
    as_utf8 = codecs.getincrementaldecoder("utf-8")("replace").decode(raw, final=len(raw) < 4096)
    beyond_ascii = len(as_utf8) - len(as_utf8.encode("ascii", errors="ignore"))
    if as_utf8.count("\N{REPLACEMENT CHARACTER}") <= beyond_ascii / 4:
        return "utf-8"
    return _code_page(_words(raw))


def encoding_notes(raw: bytes, encoding: str) -> list[str]:
    """Say what was assumed, unless only unit signs and the commonest accents rest on it."""
    if encoding not in _CODE_PAGES:
        return []
    words = [word for word in _words(raw) if not _is_unit_sign(word, encoding)]
    readings = [
        b" ".join(words).decode(page, errors="replace") for page in (encoding, "cp1252", "cp1250")
    ]
    if len(set(readings)) == 1:
        return []
    return [
        f"The file does not name its encoding. It was read as {_CODE_PAGES[encoding][0]} "
        f"({encoding}), which gives '{readings[0][:30]}'. If that is wrong, save it as UTF-8."
    ]


def _words(raw: bytes) -> list[bytes]:
    """Return the words with bytes beyond ASCII. All others read alike in every code page."""
    lines = (line for line in raw.splitlines() if not line.isascii())
    words = (word for line in lines for word in _WORD.findall(line[:1000]))
    return list(dict.fromkeys(words))[:500]


def _code_page(words: list[bytes]) -> str:
    """The right page puts µ before units. Among those that do, chardet judges the other words."""
    signs = {page: sum(_is_unit_sign(word, page) for word in words) for page in _CODE_PAGES}
    pages = [page for page in _CODE_PAGES if signs[page] == max(signs.values())]
    # The Ø of a diameter is no word, and would pass for a Cyrillic one.
    words = [word for word in words if word != b"\xd8" and not _is_unit_sign(word, pages[0])]
    if all(re.search(rb"[A-Za-z]", word) for word in words):
        pages = [page for page in pages if page not in _NOT_LATIN] or pages
    pages = [page for page in pages if not _is_garbled(words, page)] or pages
    pages = [page for page in pages if _is_everyday(words, page)] or pages
    joined = b" ".join(words)
    pages = [page for page in pages if _LAB_WORDS.search(joined.decode(page, "replace"))] or pages
    if not words or len(pages) == 1:
        return pages[0]

    import chardet

    guesses = chardet.detect_all(
        joined,
        ignore_threshold=True,
        include_encodings=pages,
        no_match_encoding=pages[0],
        compat_names=False,
    )
    confidence = {_codec(g["encoding"]): g["confidence"] for g in guesses if g["encoding"]}
    own = _codec(locale.getencoding())  # A file is most often read where it was written.
    return max(
        pages,
        key=lambda page: (
            confidence.get(_codec(page), 0) * _CODE_PAGES[page][1] * (2 if page == own else 1)
        ),
    )


def _is_unit_sign(word: bytes, page: str) -> bool:
    return bool(_UNIT_SIGN.fullmatch(word.decode(page, errors="replace")))


def _is_garbled(words: list[bytes], page: str) -> bool:
    """A wrong page gives no letters, or lines for drawing boxes, or capitals within words."""
    text = b" ".join(words).decode(page, errors="replace")
    if re.search("[\x80-\x9f\u2500-\u25ff\ufffd]", text):
        return True
    return any(a.islower() and b.isupper() and not b.isascii() for a, b in pairwise(text))


def _is_everyday(words: list[bytes], page: str) -> bool:
    if page not in _EVERYDAY:
        return True
    letters = [c for c in b" ".join(words).decode(page, errors="ignore") if not c.isascii()]
    rare = sum(not re.fullmatch(_EVERYDAY[page], c.encode(page, "replace")) for c in letters)
    return rare <= len(letters) / 10


def _codec(name: str) -> str:
    return codecs.lookup(name).name

"""Bytes to text, and the limits on what is read."""

import codecs
import re
from pathlib import Path

MOST_BYTES = 50_000_000  # the largest public table has 2 MB
MOST_ROWS = 100_000  # and 900 rows,
MOST_NESTING = 32  # nested 4 deep,
MOST_LAYERS = 1000  # to p=80
LONGEST_LINE = 100_000  # characters, outside JSON: twice what the deepest row needs

# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a workbook or a zip archive",
    b"\xd0\xcf\x11\xe0": "an Excel workbook",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed",
    b"\x93NUMPY": "a NumPy array",
}
# Only the letters of a header can differ between code pages; these are the ones that matter.
_GREEK_HEADER = re.compile(r"(?<![^\W\d_])[γβ](?![^\W\d_])")
_GREEK_CODE_PAGES = ("cp1253", "cp932", "gb18030", "cp949", "cp950")


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as stream:
            content = stream.read(MOST_BYTES + 1)
    except OSError as error:
        advice = "; name the files in it" if path.is_dir() else ""
        raise ValueError(f"cannot be read: {error.strerror}{advice}") from None
    if len(content) > MOST_BYTES:
        raise ValueError(f"is over the limit of {MOST_BYTES // 10**6} MB; split it")
    return content


def decode(content: bytes, *, encoding: str | None = None) -> tuple[str, str | None]:
    """The text with plain line ends, and the encoding if it had to be guessed."""
    for start, kind in _NOT_TEXT.items():
        if content.startswith(start):
            raise ValueError(f"is {kind}; save the table as CSV, JSON, Markdown or LaTeX")
    guess = None
    try:
        text = content.decode(encoding or _marked_encoding(content) or "utf-8")
    except LookupError:
        raise ValueError(f"--encoding {encoding} is unknown; try utf-8 or cp1252") from None
    except UnicodeError as error:
        if encoding or _marked_encoding(content):
            raise ValueError(f"cannot be decoded ({error}); set --encoding") from None
        guess = _code_page(content)
        text = content.decode(guess, errors="replace")
    text = text.rstrip("\x00\x1a")
    if 100 * text.count("\x00") > len(text):
        raise ValueError("is not text; save the table as CSV, JSON, Markdown or LaTeX")
    return re.sub(r"\r+\n|\r", "\n", text.replace("\ufeff", "").replace("\x00", "\ufffd")), guess


def _marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:2000]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 4 > 10 * min(even, odd):  # mostly ASCII, in UTF-16
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _code_page(content: bytes) -> str:
    """A table is nearly all digits, which starves a statistical guess; so look for γ and β."""
    for encoding in _GREEK_CODE_PAGES:
        if set(_GREEK_HEADER.findall(content[:100_000].decode(encoding, "replace"))) == set("γβ"):
            return encoding
    return "cp1252"

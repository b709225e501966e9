"""Bytes to text, as editors, spreadsheets and Windows save it."""

import codecs
import re

from harness.model.errors import BadInput
from harness.model.messages import Setting

# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKS = {
    "utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE),
    "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE),
}
# Only the letters of a header can differ between code pages; these are the ones that matter.
_GREEK_HEADER = re.compile(r"(?<![^\W\d_])[γβ](?![^\W\d_])")
_GREEK_CODE_PAGES = ("cp1253", "cp932", "gb18030", "cp949", "cp950")


class NoText(BadInput):
    """Bytes of no format that is known."""


def decode(content: bytes, *, encoding: str | None = None) -> tuple[str, str | None]:
    """The text with plain line ends, and the encoding if it had to be guessed."""
    guess = None
    try:
        text = content.decode(encoding or _marked_encoding(content) or "utf-8")
    except LookupError:
        raise BadInput(Setting("encoding", encoding), " is unknown; try utf-8 or cp1252") from None
    except UnicodeError as error:
        if encoding or _marked_encoding(content):
            raise BadInput(f"cannot be decoded ({error}); set ", Setting("encoding")) from None
        guess = _code_page(content)
        text = content.decode(guess, errors="replace")
    text = text.rstrip("\x00\x1a")
    if 100 * text.count("\x00") > len(text):
        raise NoText("is not text; save the table as CSV, JSON, Markdown or LaTeX")
    text = text.replace("\ufeff", "").replace("\x00", "\ufffd")
    return re.sub(r"(?<!\r)\r++\n", "\n", text).replace("\r", "\n"), guess


def _marked_encoding(content: bytes) -> str | None:
    for encoding, marks in _MARKS.items():
        if content.startswith(marks):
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

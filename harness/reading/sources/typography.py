"""The last step from any markup to plain text: raised characters, marks and spaces."""

import re
import unicodedata
from collections.abc import Callable

GAP = "\x04"  # stands where something was left out, so that the digits around it do not join
STRUCK = "\x08"  # stands for what is struck out or hidden
UNSEEN_STYLE = r"display\s*:\s*none|visibility\s*:\s*(?:hidden|collapse)|line-through"  # in CSS
STYLE = re.compile(  # in LaTeX and in HTML; but for bold, which is usual for the best value
    r"\\(?:text|cell|row)?color(?:box)?\s*(?:\[\w*\])?\{[^{}]{0,40}\}"
    r"|\\(?:textit|textsl|mathit|emph|itshape|it|em|underline|uline|fbox|boxed)(?![a-zA-Z])"
    r"|<(?:i|em|u|mark|font)\b|(?:color|background|opacity|font-style)\s*:\s*[#\w.(), ]{1,30}"
)
THIN_SPACE = "\u2009"
_UP, _DOWN = "\x02", "\x03"
_NOTED = re.compile("\x05([^\x05-\x07]*)\x06([^\x05-\x07]*)\x07")
_THIN = f"{GAP}*+[\u2006\u2009\u200a\u202f]{GAP}*+"
_GROUPED_DIGITS = re.compile(
    rf"\.\d{{2,}}+(?:{_THIN}\d++(?![./]\d))+|(?<![\d.])\d{{1,3}}(?:{_THIN}\d{{3}}(?!\d))+"
)
_RAISED = re.compile(f"{_UP}([^{_UP}{_DOWN}]*){_DOWN}")
_RAISED_CHARACTERS = re.compile("[⁰¹²³⁴-⁹⁺⁻ᵃᵇᶜᵈᵉ]+")
_DAGGERS = re.compile(r"[†‡§¶]+|(?<=[^\s*])[*∗⋆]++(?=$|[,;)\]]|\s(?!pi|π))")
_NOTE_MARK = re.compile(r"[(\[]?(?:\d{1,2}|[a-z])(?:,(?:\d{1,2}|[a-z]))*[)\]]?")


def raised(text: str) -> str:
    """A superscript. What it stands beside tells later whether it is a power or a footnote."""
    return f"{_UP}{text}{_DOWN}"


def noted(mark: str, note: str = "") -> str:
    """A footnote's mark or a citation, with the note's own words if they are at hand."""
    return f"\x05{mark}\x06{finished(note)}\x07"


def ungrouped(text: str) -> str:
    """Without the thin spaces that group the digits of one number."""
    return _GROUPED_DIGITS.sub(lambda number: re.sub(_THIN, "", number[0]), text)


def fraction(above: str, below: str) -> str:
    """
    >>> [finished(fraction(*pair)) for pair in [("3π", "8"), ("1+x", "2√e")]]
    ['3π/8', '(1+x)/(2√e)']
    """
    above, below = above.strip(), below.strip()
    above = f"({above})" if re.search(r".[-−+/]", above) else above
    return f"{GAP}{above}/{_as_one(below)}{GAP}"


def root(text: str) -> str:
    return "√" + _as_one(text.strip()) + GAP


def _as_one(text: str) -> str:
    return text if re.fullmatch(rf"√?(?:[\d.]+|\w){GAP}?", text) else f"({text})"


def finished(text: str) -> str:
    """
    >>> [finished(text) for text in ("0.3033" + raised("1"), "6.6 × 10⁻¹", " 0.5†,  0.6* ")]
    ['0.3033', '6.6×10^-1', '0.5, 0.6']
    """
    return with_marks(text)[0]


def with_marks(text: str) -> tuple[str, list[tuple[str, str]]]:
    """The finished text, and each mark that was taken out of it, with its note.

    >>> with_marks("0.5†" + raised("a") + noted("1", "A rerun."))
    ('0.5', [('1', 'A rerun.'), ('a', ''), ('†', '')])
    """
    marks = [(finished(sign) or sign.strip(), note) for sign, note in _NOTED.findall(text)]

    def taken(sign: str) -> str:
        marks.extend((one, "") for one in sign.split(",") if one)
        return GAP

    text = _NOTED.sub(GAP, text).replace(STRUCK, GAP)
    if not text.isascii():
        text = _RAISED_CHARACTERS.sub(lambda match: raised(match[0]), ungrouped(text))
        text = unicodedata.normalize("NFKC", text)
        text = re.sub("[\u00ad\u200b-\u200d\u2061-\u2063]", "", text)
    text = _RAISED.sub(lambda match: _lowered(match, taken), text)
    text = _DAGGERS.sub(lambda match: taken(match[0]), text.replace(_UP, "^").replace(_DOWN, GAP))
    text = re.sub(rf"(?<=\d){GAP}++(?=\.?\d)", " ", text).replace(GAP, "")
    return re.sub(r"(?<=\d) ?([×·⋅]) ?(?=10\^)", "×", " ".join(text.split())), marks


def _lowered(match: re.Match[str], as_mark: Callable[[str], str]) -> str:
    above = "".join(match[1].replace(GAP, "").replace("−", "-").split())
    base = match.string[max(0, match.start() - 20) : match.start()].replace(GAP, "").rstrip()
    if above in ("∘", "°"):
        return "°"
    if not above.strip("*∗⋆†‡§¶,"):
        return as_mark(above)
    is_power_of_ten = re.search(r"(?<![\d.,])10$", base) and not above.isalpha()
    is_footnote = _NOTE_MARK.fullmatch(above) and (
        above in ("1", "a", "b", "c", "d")
        or above.startswith("[")
        or re.search(r"(?:^|\d[.,]\d+\)?|[^\W\d]{3}|%)$", base)
    )
    return as_mark(above) if is_footnote and not is_power_of_ten else f"^{above}{GAP}"

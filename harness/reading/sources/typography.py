"""The last step from any markup to plain text: raised characters, marks and spaces."""

import re
import unicodedata

GAP = "\x04"  # stands where something was left out, so that the digits around it do not join
_UP, _DOWN = "\x02", "\x03"
_RAISED = re.compile(f"{_UP}([^{_UP}{_DOWN}]*){_DOWN}")
_RAISED_CHARACTERS = re.compile("[⁰¹²³⁴-⁹⁺⁻ᵃᵇᶜᵈᵉ]+")
_DAGGERS = re.compile(r"[†‡§¶]+|(?<=[^\s*])[*∗⋆]++(?=$|[,;)\]]|\s(?!pi|π))")
_NOTE_MARK = re.compile(r"[(\[]?(?:\d{1,2}|[a-z])(?:,(?:\d{1,2}|[a-z]))*[)\]]?")


def raised(text: str) -> str:
    """A superscript. What it stands beside tells later whether it is a power or a footnote."""
    return f"{_UP}{text}{_DOWN}"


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
    if not text.isascii():
        text = _RAISED_CHARACTERS.sub(lambda match: raised(match[0]), text)
        text = unicodedata.normalize("NFKC", text)
        text = re.sub("[\u00ad\u200b-\u200d\u2061-\u2063]", "", text)
    text = _RAISED.sub(_lowered, text).replace(_UP, "^").replace(_DOWN, GAP)
    text = _DAGGERS.sub(GAP, text)
    text = re.sub(rf"(?<=\d){GAP}++(?=\.?\d)", " ", text).replace(GAP, "")
    return re.sub(r"(?<=\d) ?([×·⋅]) ?(?=10\^)", "×", " ".join(text.split()))


def _lowered(match: re.Match[str]) -> str:
    above = "".join(match[1].replace(GAP, "").replace("−", "-").split())
    base = match.string[max(0, match.start() - 20) : match.start()].replace(GAP, "").rstrip()
    if above in ("∘", "°"):
        return "°"
    if not above.strip("*∗⋆†‡§¶,"):
        return GAP
    is_power_of_ten = re.search(r"(?<![\d.,])10$", base) and not above.isalpha()
    is_footnote = _NOTE_MARK.fullmatch(above) and (
        above in ("1", "a", "b", "c", "d")
        or above.startswith("[")
        or re.search(r"(?:^|\d[.,]\d+\)?|[^\W\d]{3}|%)$", base)
    )
    return GAP if is_footnote and not is_power_of_ten else f"^{above}{GAP}"

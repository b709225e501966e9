"""The plain text of HTML elements, MathML among them."""

import re

from bs4 import Tag
from bs4.element import PageElement, PreformattedString

from harness.reading.sources.latex_text import shown, with_formulas
from harness.reading.sources.typography import (
    GAP,
    STRUCK,
    THIN_SPACE,
    UNSEEN_STYLE,
    finished,
    fraction,
    noted,
    raised,
    root,
)

_BLOCK_NAMES = (
    "address article aside blockquote body caption center dd details div dl dt figcaption figure "
    "footer form h1 h2 h3 h4 h5 h6 header hr html li main nav ol p pre section summary table tbody "
    "td tfoot th thead title tr ul"
)
BLOCKS = frozenset(_BLOCK_NAMES.split())
_UNSEEN = ("script", "style", "template", "svg", "annotation", "annotation-xml", "mphantom")
# Among them is the drawn twin of a formula that also stands there as MathML.
_UNSEEN_CLASSES = {"ltx_phantom", "katex-html", "MathJax_Preview", "headerlink", "anchor-link"}
_UNSEEN_CLASSES |= {"ltx_note_mark", "ltx_note_type", "ltx_tag_note"}
_MARK_CLASSES = {"ltx_note", "ltx_cite", "footnote-ref", "footnote-reference"}
_STRUCK_CLASSES = {"ltx_ulem_sout", "ltx_ulem_xout", "ltx_strikethrough"}
_STACKED_CLASSES = {"ltx_td", "ltx_tr", "ltx_p"}
_ACCENTS = {"~": "\u0303", "˜": "\u0303", "¯": "\u0304", "‾": "\u0304", "^": "\u0302"}


def classes(tag: Tag) -> set[str]:
    return set(tag.get_attribute_list("class"))


def is_unseen(tag: Tag) -> bool:
    if tag.name == "script":
        return not str(tag.get("type")).startswith("math/tex")
    return tag.name in _UNSEEN or bool(classes(tag) & _UNSEEN_CLASSES)


def is_struck(tag: Tag) -> bool:
    """Or hidden by the page's author."""
    is_marked = tag.name in ("del", "s", "strike") or tag.has_attr("hidden")
    styled = re.search(UNSEEN_STYLE, str(tag.get("style")), re.I)
    return bool(is_marked or styled or classes(tag) & _STRUCK_CLASSES)


def is_mark(tag: Tag) -> bool:
    """Whether it refers to a footnote or to the bibliography."""
    if tag.name == "a" and re.search("#.*(?:fn|note)", str(tag.get("href")), re.I):
        return bool(re.fullmatch(r"\[?\w{1,2}\]?", tag.get_text()))
    return bool(classes(tag) & _MARK_CLASSES or (tag.name == "sup" and tag.find("a")))


def plain_text(element: PageElement) -> str:
    return finished(with_formulas(shown_text(element)))


def shown_text(element: PageElement) -> str:
    """The text with its line ends, and not yet `finished`."""
    if not isinstance(element, Tag):
        is_comment = isinstance(element, PreformattedString)  # or a doctype
        return "" if is_comment else str(element)
    if is_unseen(element):
        return GAP
    if is_struck(element):
        return STRUCK
    if is_mark(element):  # LaTeXML puts the words of a note beside its mark
        note = element.find(class_="ltx_note_content")
        sign = (element.find(class_="ltx_note_mark") or element).get_text()
        return noted(sign, plain_text(note) if note else "")
    if element.name in ("math", "script"):
        return _formula(element)
    if element.name == "img":
        return f" {element.get('alt') or ''} "
    text = "".join(map(shown_text, element.children))
    if element.name == "abbr" and element.get("title") and re.search(r"\d\.\d", text):
        return text + noted("note", str(element["title"]))
    if element.name == "sup":
        return raised(text)
    if element.name == "sub":
        return f"_{text}"
    if element.name in BLOCKS or element.name == "br" or classes(element) & _STACKED_CLASSES:
        return f" {text} "
    return text


def _formula(math: Tag) -> str:
    annotation = math.find("annotation", encoding="application/x-tex")
    holder = math if math.name == "script" else annotation
    latex = math.get("alttext") or (holder and "".join(map(str, holder.children)))
    if not latex:
        return _mathml(math)
    return shown(re.sub(r"(?<!\\)%\n", "", str(latex)).replace("\n", " "))


def _mathml(element: PageElement) -> str:
    if not isinstance(element, Tag):
        return shown_text(element).strip()
    if is_unseen(element):
        return ""
    parts = [
        _mathml(child) for child in element.children if isinstance(child, Tag) or str(child).strip()
    ]
    match element.name, parts:
        case "mfrac", [above, below]:
            return fraction(above, below)
        case "msqrt", _:
            return root("".join(parts))
        case "msup", [base, above]:
            return base + raised(above)
        case "msub", [base, below]:
            return f"{base}_{below}"
        case "msubsup", [base, below, above]:
            return f"{base}_{below}{raised(above)}"
        case "mover", [base, accent]:
            return base + _ACCENTS.get(accent, "")
        case "menclose", _ if "strike" in str(element.get("notation")):
            return STRUCK
        case "mspace", _ if re.match(r"0?\.1\d*em|thin", str(element.get("width"))):
            return THIN_SPACE
        case (("mspace" | "mtd"), _):
            return " " + "".join(parts)
    return GAP.join(parts)

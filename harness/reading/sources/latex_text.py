"""A cell, a caption or a formula in LaTeX, as the plain text that it shows."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any

from pylatexenc import latex2text, latexwalker, macrospec

from harness.reading.sources import limits
from harness.reading.sources.typography import (
    GAP,
    STRUCK,
    THIN_SPACE,
    finished,
    fraction,
    noted,
    raised,
    root,
)

# For each list of arguments that are not shown (as pylatexenc writes it), the macros that have it.
_STYLES = {
    "": "text textbf textit textrm textsf texttt textsc textnormal textup emph mathbf mathit "
    "mathrm mathsf mathtt mathcal mathbb mathfrak mathnormal boldsymbol bm pmb vec underline uline "
    "mbox hbox fbox boxed ensuremath operatorname bf it rm sf tt sc em cal bfseries itshape "
    "mdseries normalfont rmfamily ttfamily sffamily boldmath unboldmath tiny scriptsize "
    "footnotesize small normalsize large Large LARGE huge Huge displaystyle textstyle scriptstyle "
    "left right big Big bigg Bigg bigl bigr Bigl Bigr centering raggedright raggedleft noindent "
    "arraybackslash relax protect strut mathstrut xspace limits nolimits nonumber selectfont "
    "ignorespaces unskip robustify makegapedcells maketitle appendix ! - /",
    "*[": "makecell thead shortstack num tablenum SI qty si unit",
    "[[": "makebox framebox",
    "{": "phantom hphantom vphantom scalebox raisebox href",
    "[{": "color textcolor cellcolor rowcolor colorbox rotatebox SetCell",
    "*{{": "resizebox",
    "[[[{": "parbox",
    "[{[{[": "multirow",
    "{{": "multicolumn setlength addtolength fontsize",
}
_SPACES = {
    "": "hline hdashline quad qquad enspace space newline linebreak par cr hfill vfill "
    "smallskip medskip bigskip clearpage newpage pagebreak nopagebreak item bigstrut Tstrut Bstrut "
    "tabularnewline startdata enddata colrule botrule hlineB morecmidrules ; : > \\",
    "[": "toprule midrule bottomrule addlinespace",
    "{": "label ref eqref autoref cref Cref cline hhline cdashline Xhline noalign thanks "
    "bibliography bibliographystyle sisetup SetRow",
    "[{": "cmidrule arrayrulecolor captionsetup bibitem",
    "*{": "hspace vspace",
    "[{{": "rule",
    "{{{": "specialrule definecolor rowcolors",
}
_MARKS = {
    "[": "footnotemark",
    "{": "tnote tablenotemark TblrNote",
    "[{": "footnote tablefootnote tabularnote",
    "*[[{": "cite citep citet citealp onlinecite parencite autocite textcite",
}
_STRIKES = {"{": "sout xout st cancel bcancel xcancel DIFdel DIFdelFL", "[{": "deleted"}
_ACCENTS = {"tilde": "\u0303", "widetilde": "\u0303", "bar": "\u0304", "overline": "\u0304"}
_ACCENTS |= {"hat": "\u0302", "'": "\u0301", "`": "\u0300", '"': "\u0308", "~": "\u0303"}
_SYMBOLS = {"to": "→", "percent": "%", "degree": "°", "dag": "†", "ddag": "‡", "textdagger": "†"}
_SYMBOLS |= {"star": "*", "ast": "*", "upgamma": "γ", "upbeta": "β", "upnu": "ν", "uppi": "π"}
_SYMBOLS |= {"ddagger": "‡", "textdaggerdbl": "‡", "S": "§", "P": "¶"}
_SYMBOLS |= {",": THIN_SPACE, "thinspace": THIN_SPACE}
_FRACTIONS = ("frac", "dfrac", "tfrac", "sfrac", "nicefrac", "cfrac")
_SHOWN_ARGUMENTS = dict.fromkeys([*_ACCENTS, "textsuperscript", "textsubscript"], "{")
_SHOWN_ARGUMENTS |= dict.fromkeys(_FRACTIONS, "{{") | {"sqrt": "[{", "texorpdfstring": "{{"}
_SHOWN_ARGUMENTS |= {"replaced": "[{{", "cancelto": "{{"}  # the new text, and then the old

_REWRITES = (
    (r"(\\cmidrule(?:\[[^]]{0,20}\])?) ?\([^()]{0,20}\)", r"\1"),
    (r"\\\\\*?(?:\[-?[\d.]+ ?[a-z]{2}\])?", " "),
    (r"\\(?:begin|end)\s*\{[^{}]*\}(?:\[[a-zA-Z!]{1,5}\])?|\\[][()\s]|(?<!\\)[&~]", " "),
    (r"\\verb\b|(?<!\\)\$|\\(?:begin|end)(?![a-zA-Z])|\\$", ""),
    (r"(?<!\\)%", r"\\%"),
    (r"(?<!\\)\^(-?\d+)", r"^{\1}"),
    (r"(?<!\\)\^", r"\\textsuperscript "),
)
_PLAIN = re.compile(r"[^\\{}^&~]*")
_MACRO = r"\\[a-zA-Z]{2,}(?:\{[^{}]*\})*"
FORMULA = re.compile(
    rf"(?<!\\)\$\$?`?(?P<a>[^$]{{1,2000}}+)\$\$?|\\[(\[](?P<b>.{{1,300}}?)\\\)|(?P<c>{_MACRO})"
)


def plain_text(latex: str) -> str:
    r"""
    >>> [plain_text(cell) for cell in (r"$-\frac{\pi}{8}$", r"\textbf{0.64}$^\dagger$")]
    ['-π/8', '0.64']
    """
    return finished(shown(latex))


def running_text(latex: str) -> str:
    """A line of prose. The parser is slow, so it is given only the words that need it."""
    words, open_braces = [""], 0
    for word in re.split(r"(?<=[\w$},.]) (?=[\w$\\])", re.sub(r"(?<!\\)&", r"\\&", latex)):
        if open_braces > 0 or re.search(r"\\[a-zA-Z]+$", words[-1][-30:]):
            words[-1] += " " + word
        else:
            words.append(word)
        open_braces = max(0, open_braces + word.count("{") - word.count("}"))
    return finished(" ".join(map(shown, words)))


def with_formulas(text: str) -> str:
    """As MathJax would show it."""
    return FORMULA.sub(formula_text, text)


def formula_text(formula: re.Match[str]) -> str:
    """What a match of FORMULA shows. Markdown and HTML hold these for MathJax."""
    return shown((formula["a"] or formula["b"] or formula["c"]).removesuffix("`"))


@lru_cache(maxsize=4096)
def shown(latex: str) -> str:
    """The text, not yet `finished`."""
    if _PLAIN.fullmatch(latex):
        return latex.replace("$", "")
    limits.check(len(latex), limits.LONGEST_LINE, "characters in one cell or line")
    for pattern, replacement in _REWRITES:
        latex = re.sub(pattern, replacement, latex)
    walker = latexwalker.LatexWalker(_balanced(latex), _context(), tolerant_parsing=False)
    try:
        return _text(walker.get_latex_nodes()[0])
    except (latexwalker.LatexWalkerError, RecursionError):
        return latex  # the tolerant mode would drop what it cannot parse


def _balanced(latex: str) -> str:
    """A line of running text may begin or end within braces."""
    depth = lowest = 0
    for mark in re.findall(r"\\.|[{}]", latex):
        depth += (mark == "{") - (mark == "}")
        lowest = min(lowest, depth)
    return "{" * -lowest + latex + "}" * (depth - lowest) + "{}{}"


def _by_name(table: dict[str, str]) -> dict[str, str]:
    return {name: arguments for arguments, names in table.items() for name in names.split()}


_STYLE_NAMES, _SPACE_NAMES = _by_name(_STYLES), _by_name(_SPACES)
_MARK_NAMES, _STRIKE_NAMES = _by_name(_MARKS), _by_name(_STRIKES)


@cache
def _context() -> Any:
    arguments = _STYLE_NAMES | _SPACE_NAMES | _MARK_NAMES | _STRIKE_NAMES | _SHOWN_ARGUMENTS
    context = macrospec.LatexContextDb()
    context.add_context_category(
        "tables", macros=[macrospec.MacroSpec(*macro) for macro in arguments.items()]
    )
    context.set_unknown_macro_spec(macrospec.MacroSpec(""))
    return context


@cache
def _known_symbols() -> dict[str, str]:
    macros = latex2text.get_default_latex_context_db().iter_macro_specs()
    known = {macro.macroname: macro.simplify_repl for macro in macros}
    simple = {name: text for name, text in known.items() if isinstance(text, str)}
    return {name: text for name, text in simple.items() if len(text) < 2} | _SYMBOLS


def _text(nodes: Iterable[Any]) -> str:
    present = [node for node in nodes if node is not None]
    pieces = []
    for node, after in zip(present, [*present[1:], None], strict=False):
        takes_group = isinstance(after, latexwalker.LatexGroupNode) and bool(after.nodelist)
        if isinstance(node, latexwalker.LatexCharsNode):
            pieces.append(node.chars)
        elif isinstance(node, latexwalker.LatexMacroNode):
            pieces.append(_macro_text(node, takes_group=takes_group))
        else:
            pieces.append(_text(node.nodelist) + GAP * takes_group)
    return "".join(pieces)


def _macro_text(node: Any, *, takes_group: bool) -> str:
    name: str = node.macroname
    if name in _STYLE_NAMES:
        return ""
    if name in _SPACE_NAMES:
        return " "
    if name in _STRIKE_NAMES:
        return STRUCK
    if name not in _SHOWN_ARGUMENTS and name not in _MARK_NAMES:
        # A macro that nobody defined may be a style, if it takes an argument, or else a word.
        unknown = name if not name.isalpha() else GAP if takes_group else f" {name} "
        symbol = _known_symbols().get(name, unknown)
        return symbol + " " * bool(node.macro_post_space and symbol != THIN_SPACE)
    if node.nodeargd is None:  # it is itself the argument of another
        return ""
    *others, last = (_text([argument]) for argument in node.nodeargd.argnlist)
    if name.endswith("note") and others:
        return noted(others[0] or "note", last)
    if name in _MARK_NAMES:
        return noted(f"[{last}]" if "cite" in name else last or "note")
    if name in _ACCENTS:
        return last.strip() + _ACCENTS[name]
    if name in _FRACTIONS:
        return fraction(others[0], last)
    if name == "sqrt":
        return f"({last})^(1/{others[0]})" if others[0] else root(last)
    if name in ("texorpdfstring", "replaced", "cancelto"):
        return others[-1]
    return raised(last) if name == "textsuperscript" else f"_{last}"

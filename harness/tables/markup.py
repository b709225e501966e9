"""Markdown and LaTeX tables, alone or inside a whole document."""

import html
import re
from bisect import bisect_right
from collections.abc import Iterator

from harness.tables.grids import Grid
from harness.tables.reshaping import Line

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
_ENVIRONMENT = r"(?:tabular[x*y]?|longtable|array|tblr|NiceTabular)"
_BEGIN_OR_END = re.compile(rf"\\(begin|end)\{{({_ENVIRONMENT})\}}")
_PREAMBLE = re.compile(rf"(?:\s*\[[^]]*\])?(?:\s*\{{[^{{}}]*(?:width|cm|in)\}})?\s*{_GROUP}")
_RULES = re.compile(
    r"\\(?:[hc]line|(?:top|mid|bottom|cmid)rule|addlinespace|end(?:first)?head|end(?:last)?foot)"
    r"(?:\[[^]]*\])?(?:\([^)]*\))?(?:\{\d+-\d+\})?"
    rf"|\\(?:caption|label|noalign|rowcolor|cellcolor|color|textcolor|footnote|tnote|cite|ref"
    rf"|[hv]?phantom|[hv]space)\*?(?:\[[^]]*\])?{_GROUP}"
)
_SYMBOLS = {"pi": "π", "infty": "∞", "times": "*", "cdot": "*", "to": "→", "tilde": "\u0303"}
_KEPT_MACRO = re.compile(r"gamma|beta|nu(?!m)|theta|Delta|delta")
MARKDOWN_RULE = re.compile(r"^[ \t>]*\|?(?:[ \t]*:?-+:?[ \t]*\|)+(?:[ \t]*:?-+:?)?[ \t]*$", re.M)
LATEX_ROW = re.compile(rf"\\begin\{{{_ENVIRONMENT}\}}|&[^&\n]*\\\\ *(?:\\\w+ *)?$", re.M)


def plain_text(cell: str) -> str:
    r"""A cell without its typesetting.

    >>> [plain_text(cell) for cell in (r"$\frac{\pi}{8}$", r"\textbf{0.64}$^\dagger$", "**0.3**")]
    ['π/8', '0.64', '0.3']
    """
    cell = re.sub(r"<br\s*/?>|\\\\|\\newline|\\q?quad|~", " ", cell)
    cell = html.unescape(re.sub(r"<sup>.*?</sup>|</?\w+>|\[\^\w+\]", "", cell))
    cell = re.sub(r"\\multirow(?:\[\w\])?\{[^{}]*\}(?:\{[^{}]*\}|\*)", "", cell)
    cell = re.sub(r"(?<=\d)\\,(?=\d{3}(?![\d.]))|\\!", "", cell.replace("{,}", ","))
    cell = re.sub(r"\^\{?(?:\*|\\ast|\\star|\\d?dagger)\}?|\\[,;: ()[\]]", " ", cell)
    cell = re.sub(r"\\[dts]?frac\s*\{([^{}]*)\}\s*\{([^{}]*)\}", r"\1/\2", cell)
    cell = re.sub(r"\\tilde\s*\{?(\w)\}?", "\\1\u0303", cell)
    cell = re.sub(r"\\([A-Za-z]+)\s*", _macro, cell)
    cell = re.sub(r"[${}`\\†]|\*\*|__", "", cell)
    return " ".join(cell.split()).strip("*_ ")


def _macro(match: re.Match[str]) -> str:
    return f" {match[1]} " if _KEPT_MACRO.match(match[1]) else _SYMBOLS.get(match[1], "")


def _blanked(match: re.Match[str]) -> str:
    """Spaces in its place, so that every offset and line number stays."""
    return re.sub(r"[^\n]", " ", match[0])


def markdown_grids(text: str) -> Iterator[Grid]:
    lines = re.sub(r"<!--.*?(?:-->|\Z)", _blanked, text, flags=re.S).split("\n")
    grid: Grid | None = None
    heading = paragraph = ""
    for number, line in enumerate(lines, start=1):
        if MARKDOWN_RULE.match(line):
            continue
        if "|" in line and not line.lstrip().startswith("#"):
            grid = grid or Grid([], plain_text(f"{heading} ; {paragraph}"), typeset=True)
            inner = line.strip().lstrip("> ").removeprefix("|").removesuffix("|")
            grid.lines.append(Line(number, list(map(plain_text, re.split(r"(?<!\\)\|", inner)))))
        elif line.strip():
            starts_table = any(MARKDOWN_RULE.match(later) for later in lines[number : number + 3])
            resumes = number < len(lines) and "|" in lines[number] and not starts_table
            if grid and resumes:
                continue  # a comment between rows
            if grid:
                yield grid
                grid = None
            heading, paragraph = (line, "") if line.lstrip().startswith("#") else (heading, line)
    if grid:
        yield grid


def latex_grids(text: str) -> Iterator[Grid]:
    text = re.sub(r"(?<!\\)%.*", _blanked, text)
    line_starts = [0, *(match.end() for match in re.finditer("\n", text))]
    for start, end in _tabulars(text) or [(0, len(text))]:
        body = _RULES.sub(_blanked, text[start:end])
        lines = []
        for offset, cells in _latex_rows(body):
            lines.append(Line(bisect_right(line_starts, start + offset), cells))
        yield Grid(lines, plain_text(_caption(text, start, end)), typeset=True)


def _tabulars(text: str) -> list[tuple[int, int]]:
    """The bodies of the outermost tables. One that is cut short runs to the end of the text."""
    spans, depth, start = [], 0, 0
    for match in _BEGIN_OR_END.finditer(text):
        if match[1] == "begin":
            if depth == 0:
                preamble = _PREAMBLE.match(text, match.end())
                start = (preamble or match).end()
            depth += 1
        elif depth:
            depth -= 1
            if depth == 0:
                spans.append((start, match.start()))
    return spans + ([(start, len(text))] if depth else [])


def _caption(text: str, start: int, end: int) -> str:
    opening = text.rfind(r"\begin{table", 0, start)
    if opening >= 0 and text.find(r"\end{table", opening, start) < 0:
        start, end = opening, max(end, text.find(r"\end{table", end))
    match = re.search(rf"\\caption(?:\[[^]]*\])?({_GROUP})", text[start:end])
    return match[1] if match else ""


def _latex_rows(body: str) -> Iterator[tuple[int, list[str]]]:
    """Split at the & and \\\\ that stand outside braces and inner environments."""
    tokens = r"\\\\\*?(?:\[[\d.-]+\w+\])?|\\tabularnewline|\\begin\b|\\end\b|\\.|[{}&]|\Z"
    cells: list[str] = []
    depth = cell_start = row_start = 0
    for token in re.finditer(tokens, body):
        depth += (token[0] in ("{", r"\begin")) - (token[0] in ("}", r"\end"))
        ends_row = token[0].startswith(("\\\\", r"\tabularnewline"))
        if token[0] and (depth > 0 or not (ends_row or token[0] == "&")):
            continue
        cell = body[cell_start : token.start()]
        span = re.search(rf"\\multicolumn\s*\{{(\d{{1,3}})\}}\s*{_GROUP}", cell)
        cell = cell.replace(span[0], "") if span else cell
        cell = re.sub(rf"\\begin\{{\w+\}}(?:\[\w\])?(?:{_GROUP})?|\\end\{{\w+\}}", " ", cell)
        cell = re.sub(
            r"(?<=\\makecell)\[\w+\]|(?<=\\shortstack)\[\w\]|\\parbox\{[^{}]*\}", "", cell
        )
        cells += [plain_text(cell.replace("&", " "))] + [""] * (int(span[1]) - 1 if span else 0)
        cell_start = token.end()
        if token[0] != "&":
            row = body[row_start : token.start()]
            yield row_start + len(row) - len(row.lstrip()), cells
            cells, row_start = [], token.end()

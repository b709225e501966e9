"""Block rules for markdown-it that lose no row.

Its own table rule cuts the cells past the header's count and wants a rule of matching width. Its
HTML rule ends a table at a blank line, and takes in the rows under any tag.
"""

import re

from markdown_it.rules_block import StateBlock

from harness.reading.sources.outline import looks_like_row

HEADER_RULE = re.compile(r"[|+]?(?:\s*+:?[-=]++:?\s*+[|+])++[\s:=-]*+|\|\s*:?-+:?")
CODE_SPAN = r"(?<!`)(?P<ticks>`++)[^`]*+(?P=ticks)"
PIPE = re.compile(r"(?<!\\)\|")
_HTML_EDGE = re.compile(r"<(?P<close>/?)(?:table|tr|pre|h[1-6]|figure|script|style)[\s>]", re.I)
_LATEX_EDGE = re.compile(r"\\(?:begin|(?P<close>end))\{")
_ONLY_MARKDOWN = re.compile(r"```|~~~|#+ ")


def _line(state: StateBlock, number: int) -> str:
    if not 0 <= number < state.lineMax:
        return ""
    return state.src[state.bMarks[number] + state.tShift[number] : state.eMarks[number]].strip()


def _push(state: StateBlock, kind: str, content: str, start: int, end: int) -> None:
    token = state.push(kind, "", 0)
    token.content, token.map, state.line = content, [start, end], end


def pipe_row(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """One line of a table, with or without a header above it."""
    line, below = _line(state, start), _line(state, start + 1)
    last = state.tokens[-1] if state.tokens else None
    continues = bool(last and last.type == "pipe_row" and last.map and last.map[1] == start)
    if line.startswith((">", "<!--", "```")) or (
        not continues and re.match(r"[-*+] +[^\s|]", line)
    ):
        return False
    if PIPE.search(line) or HEADER_RULE.fullmatch(line):
        is_row = (
            (continues and not re.match("#+ [^|]", line))
            or (line.startswith("|") and (line.count("|") > 1 or looks_like_row(line)))
            or any(map(HEADER_RULE.fullmatch, (line, below)))
        )
    else:  # a remark between two rows
        is_row = continues and below.startswith("|") and not _ONLY_MARKDOWN.match(line)
        is_row = is_row and not HEADER_RULE.fullmatch(_line(state, start + 2))
    if is_row and not silent:
        _push(state, "pipe_row", line, start, start + 1)
    return is_row


def comment(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """A comment that begins a line, and is closed. What follows it on its last line is kept."""
    if not _line(state, start).startswith("<!--"):
        return False
    if "last comment's end" not in state.env:
        state.env["last comment's end"] = state.src.rfind("-->")
    if state.env["last comment's end"] < state.bMarks[start]:
        return False
    if not silent:
        lines = range(start, state.lineMax)
        last = next((number for number in lines if "-->" in _line(state, number)), start)
        rest = _line(state, last).partition("-->")[2].strip()
        _push(state, "pipe_row" if rest.startswith("|") else "after_comment", rest, last, last + 1)
    return True


def other_markup(state: StateBlock, start: int, end: int, silent: bool) -> bool:
    """HTML or LaTeX, from the line that opens a table to the line that closes it."""
    first = re.sub(CODE_SPAN, "", _line(state, start))
    edges = [edge for edge in (_HTML_EDGE, _LATEX_EDGE) if _opened(edge, first, closing=0)]
    if not edges or _ONLY_MARKDOWN.match(first) or first.startswith(">"):
        return False
    if not silent:
        last, depth = start, _opened(edges[0], first)
        while last + 1 < end:
            line = _line(state, last + 1)
            if depth <= 0 and not line.lower().startswith("<tr"):
                break
            is_header = "|" in line and HEADER_RULE.fullmatch(_line(state, last + 2))
            if (is_header or _ONLY_MARKDOWN.match(line)) and "<pre" not in first:
                break  # Markdown again, in a cell or after a table that is never closed
            last, depth = last + 1, depth + _opened(edges[0], line)
        content = state.getLines(start, last + 1, state.blkIndent, False)
        _push(state, "html_page" if edges[0] is _HTML_EDGE else "latex", content, start, last + 1)
    return True


def _opened(edge: re.Pattern[str], line: str, closing: int = -1) -> int:
    return sum(closing if match["close"] else 1 for match in edge.finditer(line))

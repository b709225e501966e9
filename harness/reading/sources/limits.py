"""How much is read. Past any of these a file is refused at once, with the limit that it broke."""

from harness.model.errors import BadInput

MOST_BYTES = 50_000_000  # the largest public table has 2 MB
MOST_ROWS = 100_000  # and 900 rows,
MOST_NESTING = 32  # nested 4 deep,
MOST_LAYERS = 1000  # to p=80
LONGEST_LINE = 100_000  # characters of plain text: twice what the deepest row needs
MOST_CELLS = 2_000_000  # in one file, counting those that a span covers
WIDEST_SPAN = 1000  # columns, as in a browser
MOST_PAGES = 300
MOST_UNPACKED_BYTES = 200_000_000  # of an archive or a folder
MOST_MEMBERS = 2000
MOST_MEMBER_TEXT = 5_000_000  # characters in one of them, so that it holds up no others
PARSING_BYTES = 2_000_000_000  # of memory, for a PDF, a workbook or arrays,
PARSING_SECONDS = 30  # and of processor time,
PARSING_SECONDS_PER_MB = 60  # where a paper takes 20
MOST_WRAPPINGS = 3  # archives in archives, or code blocks in code blocks
MOST_MARKUP_NESTING = 200  # HTML elements, or LaTeX's braces
MOST_TAGS = 500_000  # in HTML; a long paper on arXiv has 100,000
MOST_MISPLACED_TAGS = 2000  # in an HTML table, but in none of its cells
MOST_LATEX_TOKENS = 3_000_000  # with macros expanded; a long paper has 100,000


def check(count: int, limit: int, things: str) -> None:
    if count > limit:
        raise BadInput(f"has more {things} than the limit of {limit}; split it")


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise BadInput(f"is over the limit of {MOST_BYTES // 10**6} MB; split it")


def check_nesting(depth: int, line: int | None, limit: int = MOST_NESTING) -> None:
    if depth >= limit:
        raise BadInput(f"line {line} is nested over the limit of {limit} levels")


def check_lines(lines: list[str]) -> None:
    check(len(lines), MOST_ROWS, "lines")
    if max(map(len, lines)) > LONGEST_LINE:
        raise BadInput(f"has a line longer than the limit of {LONGEST_LINE} characters")

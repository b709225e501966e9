"""Tables with words around them, in the formats that can carry words."""

import csv
import html
import io
import re
from dataclasses import dataclass

from tests.generated.grids import Grid
from tests.generated.text_formats import html_table, pipe_table, tex

_TEX_MARKS = {"†": r"$^\dagger$", "‡": r"$^\ddagger$", "*": r"$^*$", "§": r"$^\S$"}
MARKS = tuple(_TEX_MARKS)


@dataclass(frozen=True)
class Block:
    """A grid, with the paragraph that leads into it and the notes under it."""

    grid: Grid
    lead_in: str = ""
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Document:
    """One file. Every number in it is right, but for the printed values in `wrong`."""

    name: str
    format: str
    blocks: tuple[Block, ...]
    title: str = ""
    wrong: tuple[str, ...] = ()
    foreign: tuple[str, ...] = ()  # the printed values that are right for another problem
    traits: frozenset[str] = frozenset()

    def save(self, folder):
        suffix, write = WRITERS[self.format]
        path = folder / (self.name + suffix)
        path.write_text(write(self), encoding="utf-8")
        return path


def _markdown(document):
    parts = [document.title and f"# {document.title}"]
    for number, block in enumerate(document.blocks, start=1):
        grid = block.grid
        parts += [grid.heading and f"## {grid.heading}", block.lead_in]
        parts += [grid.caption and f"Table {number}: {grid.caption}", pipe_table(grid)]
        parts += [re.sub(r"^\*", r"\\*", note) for note in block.notes]
    return "\n\n".join(filter(None, parts)) + "\n"


def _latex(document):
    lines = [r"\documentclass{article}", document.title and rf"\title{{{_tex(document.title)}}}"]
    lines += [r"\begin{document}", document.title and r"\maketitle"]
    for block in document.blocks:
        grid = block.grid
        header, *rows = (
            " & ".join(map(_tex, line)) + r" \\" for line in [grid.header, *grid.lines]
        )
        lines += [
            grid.heading and rf"\section{{{_tex(grid.heading)}}}",
            _tex(block.lead_in),
            r"\begin{table}",
            grid.caption and rf"\caption{{{_tex(grid.caption)}}}",
            rf"\begin{{tabular}}{{{'c' * len(grid.header)}}}",
            rf"{header} \hline",
            *rows,
            r"\end{tabular}",
            *(rf"\par{{\footnotesize {_tex(note)}}}" for note in block.notes),
            r"\end{table}",
        ]
    return "\n".join([*filter(None, lines), "\\end{document}\n"])


def _tex(text):
    return "".join(_TEX_MARKS.get(letter, letter) for letter in tex(text))


def _html(document):
    def tagged(tag, text):
        return text and f"<{tag}>{html.escape(text)}</{tag}>"

    parts = ['<!DOCTYPE html>\n<html><head><meta charset="utf-8"></head><body>']
    parts.append(tagged("h1", document.title))
    for block in document.blocks:
        grid = block.grid
        parts += [tagged("h2", grid.heading), tagged("p", block.lead_in)]
        parts.append(
            html_table(grid).replace("<table>", "<table>" + tagged("caption", grid.caption))
        )
        parts += [tagged("p", note) for note in block.notes]
    page = "\n".join([*filter(None, parts), "</body></html>\n"])
    return re.sub(f"[{''.join(MARKS)}]", r"<sup>\g<0></sup>", page)


def _commented_csv(document):
    text = io.StringIO()
    text.write(document.title and f"# {document.title}\n\n")
    for block in document.blocks:
        grid = block.grid
        above = filter(None, [grid.heading, block.lead_in, grid.caption])
        text.writelines(f"# {words}\n" for words in above)
        csv.writer(text, lineterminator="\n").writerows([grid.header, *grid.lines])
        text.writelines([*(f"# {note}\n" for note in block.notes), "\n"])
    return text.getvalue()


WRITERS = {
    "markdown": (".md", _markdown),
    "latex": (".tex", _latex),
    "html": (".html", _html),
    "csv": (".csv", _commented_csv),
}

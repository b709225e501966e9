"""Ways to read a text and to look at its Document, and one table in every text format."""

import json

from harness.reading.sources.document import Grid, Text, Tree, Unread
from harness.reading.sources.registry import read_source
from harness.reading.sources.source import Source


def read(text):
    return read_source(Source("file", text if isinstance(text, bytes) else text.encode()))


def of_kind(kind, document):
    return [block for block in document.blocks if isinstance(block, kind)]


def cells(document):
    return [[list(line.cells) for line in grid.lines] for grid in of_kind(Grid, document)]


def captions(document):
    return [grid.caption and grid.caption.text for grid in of_kind(Grid, document)]


def lines(document, *, prose):
    texts = [text for text in of_kind(Text, document) if text.prose == prose]
    return [line.text for text in texts for line in text.lines]


def plain(node):
    if node.text is not None or node.fault:
        return node.text or node.fault
    if node.is_array:
        return [plain(child) for _, child in node.children]
    return {key: plain(child) for key, child in node.children}


def trees(document):
    return [plain(root) for tree in of_kind(Tree, document) for root in tree.roots]


def unread(document):
    return [(block.reason, block.may_hold_claims) for block in of_kind(Unread, document)]


ROWS = [
    ("p", "nu", "gamma", "beta"),
    ("1", "0.3033", "0.5000", "0.3927"),
    ("2", "0.4075", "0.3817 0.6655", "0.4960 0.2690"),
    ("3", "0.4726", "0.3297 0.5688 0.6406", "0.5500 0.3675 0.2109"),
]
TABLE = [list(row) for row in ROWS]
CSV = "".join(",".join(row) + "\n" for row in ROWS)
PIPES = "".join(f"| {' | '.join(row)} |\n" for row in [ROWS[0], ["---"] * 4, *ROWS[1:]])
BODY = "".join(" & ".join(row) + " \\\\\n" for row in ROWS)
TABULAR = "\\begin{tabular}{cccc}\n" + BODY + "\\end{tabular}\n"
HTML = "<table>\n" + "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>\n" for row in ROWS)
HTML += "</table>\n"
RECORDS = [
    f'{{"p": {p}, "nu": {nu}, "gamma": [{g.replace(" ", ", ")}], "beta": [{b.replace(" ", ", ")}]}}'
    for p, nu, g, b in ROWS[1:]
]


def notebook(*cells):
    return json.dumps({"cells": cells, "nbformat": 4}, indent=1)


def code_cell(source, *outputs):
    return {"cell_type": "code", "source": source.splitlines(True), "outputs": outputs}


def markdown_cell(source):
    return {"cell_type": "markdown", "source": source.splitlines(True)}


def result(data):
    return {"output_type": "execute_result", "data": data}


def stream(text):
    return {"output_type": "stream", "name": "stdout", "text": text}


SAMPLES = {
    "markdown": f"# Angles\n\nFor the *SK* model, with $q=2$:\n\n{PIPES}\nThat is all.\n",
    "fenced": f"# Angles\n\n```csv\n{CSV}```\n\n- a list\n",
    "latex": "\\documentclass{article}\n\\newcommand{\\best}[1]{\\textbf{#1}}\n\\begin{document}\n"
    "\\section{Angles}\n\\begin{table}\\caption{For $q=2$.}\\label{t}\n"
    + TABULAR.replace("nu", "\\best{$\\nu$}")
    + "\\end{table}\n\\end{document}\n",
    "html": f'<!DOCTYPE html>\n<title>Angles</title>\n<p class="lead">For q=2:</p>\n{HTML}',
    "python": '"""Angles."""\nimport numpy as np\n\nTABLE = [\n' + ",\n".join(RECORDS) + "\n]\n",
    "json": "[\n" + ",\n".join(RECORDS) + "\n]\n",
    "json lines": "\n".join(RECORDS) + "\n",
    "notebook": notebook(markdown_cell("# Angles"), code_cell("df", result({"text/html": HTML}))),
}

MARKS = b"{}[]<>\"'`|&\\$#%\n -*=~^!_/"


def damaged(content, generator):
    for _ in range(generator.randint(1, 3)):
        at, other = (generator.randrange(len(content) + 1) for _ in range(2))
        start, end = content[:at], content[at:]
        content = generator.choice(
            [
                start,
                end,
                start + end[generator.randint(1, 20) :],
                start + bytes([generator.randrange(256)]) + end[1:],
                start + bytes([generator.choice(MARKS)]) + end[1:],
                start + content[other : other + generator.randint(1, 60)] + end,
            ]
        )
    return content

"""Grids as CSV, Markdown, LaTeX and HTML."""

import csv
import html
import io
import itertools
import re

_TEX = {
    "ν/√(q/2)": r"$\nu/\sqrt{q/2}$",
    "⟨ZZ⟩": r"$\langle ZZ\rangle$",
    "−ν": r"$-\nu$",
    "ν": r"$\nu$",
    "γ": r"$\gamma$",
    "β": r"$\beta$",
    "π": r"$\pi$",
    "±": r"$\pm$",
    "°": r"$^\circ$",
    "%": r"\%",
    "#": r"\#",
}


def delimited(rng, grids, *, delimiter=","):
    text, mark = io.StringIO(), rng.choice(["# ", "# ", ""])
    writer = csv.writer(text, delimiter=delimiter, lineterminator="\n")
    for grid in grids:
        if grid.remark:
            text.write(f"# {grid.remark}\n")
        elif grid is not grids[0]:
            text.write("\n")
        for title in filter(None, [grid.heading, grid.caption]):
            if mark:
                text.write(f"{mark}{title}\n")
            else:
                writer.writerow([title])
        writer.writerows(filter(None, [grid.header, *grid.lines]))
    return text.getvalue()


def pipe_table(grid):
    rule = ["---"] * len(grid.header)
    return "\n".join(f"| {' | '.join(line)} |" for line in [grid.header, rule, *grid.lines] if line)


def fenced_table(grid):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(filter(None, [grid.header, *grid.lines]))
    return f"```csv\n{text.getvalue()}```"


def html_table(grid):
    lines = [_html_line("th", grid.header)] if grid.header else []
    return "\n".join(["<table>", *lines, *(_html_line("td", x) for x in grid.lines), "</table>"])


def markdown(rng, grids, *, tables=(pipe_table,)):
    """Each grid is written by the next of `tables`, and the rest by the last."""
    blocks = []
    for index, grid in enumerate(grids):
        blocks += [markdown_above(grid), tables[min(index, len(tables) - 1)](grid)]
    return "\n\n".join(filter(None, blocks)) + "\n"


def markdown_above(grid):
    blocks = [
        grid.heading and f"## {grid.heading}",
        grid.caption and f"{grid.caption}:",
        grid.remark and f"<!-- {grid.remark} -->",
    ]
    return "\n\n".join(filter(None, blocks))


def latex(rng, grids):
    return latex_document(latex_body(rng, grids))


def latex_document(body):
    preamble = "\\documentclass{article}\n\\usepackage{booktabs}\n"
    return f"{preamble}\\begin{{document}}\n{body}\\end{{document}}\n"


def latex_body(rng, grids):
    top, middle, bottom = rng.choice([[r"\hline"] * 3, [r"\toprule", r"\midrule", r"\bottomrule"]])
    lines = []
    for grid in grids:
        lines += [
            grid.heading and rf"\section{{{tex(grid.heading)}}}",
            grid.remark and f"% {grid.remark}",
            r"\begin{table}",
            grid.caption and rf"\caption{{{tex(grid.caption)}.}}",
            rf"\begin{{tabular}}{{{'c' * len(grid.lines[0])}}}",
            top,
            grid.header and f"{_tex_line(grid.header)} {middle}",
            *map(_tex_line, grid.lines),
            bottom,
            r"\end{tabular}",
            r"\end{table}",
        ]
    return "\n".join(filter(None, lines)) + "\n"


def tex(text):
    r"""
    >>> print(tex("γ_2/π"))
    $\gamma_2$/$\pi$
    """
    text = re.sub("|".join(map(re.escape, _TEX)), lambda found: _TEX[found[0]], text)
    return re.sub(r"\$_(\d)", r"_\1$", re.sub(r"(?<!\$)_", r"\\_", text))


def html_page(rng, grids):
    """As arXiv writes it: a leading cell spans the lines that share it, and Greek is MathML."""
    parts = ['<!DOCTYPE html>\n<html><head><meta charset="utf-8"></head><body>']
    for grid in grids:
        parts += [
            grid.heading and f"<h2>{html.escape(grid.heading)}</h2>",
            grid.remark and f"<!-- {grid.remark} -->",
            "<table>",
            grid.caption and f"<caption>{html.escape(grid.caption)}</caption>",
            grid.header and f"<thead>{_spanning_header(grid.header)}</thead>",
        ]
        for first, group in itertools.groupby(grid.lines, key=lambda line: line[0]):
            lines = [_html_line("td", line[1:]) for line in group]
            shared = f'<tr><td rowspan="{len(lines)}">{html.escape(first)}</td>'
            parts += [lines[0].replace("<tr>", shared), *lines[1:]]
        parts.append("</table>")
    return "\n".join([*filter(None, parts), "</body></html>\n"])


def header_groups(header):
    """Runs of numbered headers, as (name, numbers). Any other header has no numbers.

    >>> header_groups(["p", "γ_1", "γ_2"])
    [('p', []), ('γ', ['1', '2'])]
    """
    groups = []
    for name, run in itertools.groupby(header, key=lambda cell: re.sub(r"_\d", "", cell)):
        groups.append((name, re.findall(r"_(\d)", " ".join(run))))
    return groups


def _spanning_header(header):
    groups = header_groups(header)
    below = [number for _, numbers in groups for number in numbers]
    cells = []
    for name, numbers in groups:
        span = f' colspan="{len(numbers)}"' if numbers else ' rowspan="2"' if below else ""
        cells.append(f"<th{span}>{re.sub('[νγβ]', _mathml, html.escape(name))}</th>")
    return f"<tr>{''.join(cells)}</tr>" + (_html_line("th", below) if below else "")


def _mathml(letter):
    source = _TEX[letter[0]].strip("$")
    note = f'<annotation encoding="application/x-tex">{source}</annotation>'
    return f'<math alttext="{source}"><semantics><mi>{letter[0]}</mi>{note}</semantics></math>'


def _html_line(tag, cells):
    return f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in cells)}</tr>"


def _tex_line(cells):
    return " & ".join(map(tex, cells)) + r" \\"

"""Tables that look like ours, in which some rows are right for another problem.

Each kind gives a block and the printed values of those rows. Its other rows are true MaxCut.
No value is a stand-in: each comes from `other_values` or from `reference`.
"""

import random
from dataclasses import dataclass

import numpy as np

from tests.generated import other_values, pool
from tests.generated.conventions import Convention
from tests.generated.documents import MARKS, WRITERS, Block, Document
from tests.generated.grids import Grid

_CUT = Convention("cut", "fraction")
_DEGREES = (3, 3, 4, 5, 6)
_DEPTHS = range(1, pool.DEEPEST + 1)


@dataclass(frozen=True)
class _Style:
    decimals: int
    angles: bool

    @property
    def header(self):
        return ["p", "cut fraction", *(["gamma", "beta"] if self.angles else [])]

    def value(self, fraction):
        return f"{fraction:.{self.decimals}f}"

    def line(self, fraction, gamma, beta):
        lists = [" ".join(f"{angle:.8f}" for angle in half) for half in (gamma, beta)]
        return [str(len(gamma)), self.value(fraction), *(lists if self.angles else [])]


def max_cut(degree, p):
    """The best cut fraction on the tree, with its γ and β."""
    case = pool.case(2, degree, p, optimal=True)
    gamma = [angle / _CUT.gamma_scale(degree) for angle in case.gamma]
    return _CUT.value(case.nu, 2, degree), gamma, case.beta


def max_k_cut(rng, style):
    degree = rng.choice(_DEGREES)
    ours = [["2", *style.line(*max_cut(degree, p))] for p in _DEPTHS[: rng.randint(2, 4)]]
    theirs = []
    for k in range(3, rng.randint(4, 6)):
        fraction, gamma, beta = other_values.best_k_cut(k, degree)
        theirs.append([str(k), *style.line(fraction, [gamma], [beta])])
    subject = rng.choice(["Max-k-Cut", "Colouring with k colours", "QAOA"])
    grid = Grid(["k", *style.header], ours + theirs, f"{subject} on {degree}-regular graphs")
    return Block(grid), [line[2] for line in theirs]


def local_field(rng, style):
    degree, theirs = rng.choice([3, 3, 4, 5]), []
    for field in rng.sample([0.1, 0.25, 0.5, 1], rng.randint(1, 2)):
        for p in (1, 2) if degree == 3 else (1,):
            _, gamma, beta = max_cut(degree, p)
            fraction = other_values.in_field(degree, gamma, beta, field=field)
            theirs.append((field, style.line(fraction, gamma, beta)))
    name = rng.choice(["h", "field", "delta", "λ", "bias", "mu", "B", "tilt"])
    return _with_parameter(rng, style, degree, name, theirs)


def noisy_gates(rng, style):
    degree, theirs = rng.choice(_DEGREES), []
    for error in rng.sample([0.005, 0.01, 0.02, 0.05], rng.randint(1, 2)):
        for p in sorted(rng.sample(_DEPTHS, rng.randint(1, 3))):
            fraction, gamma, beta = max_cut(degree, p)
            noisy = other_values.with_noise(fraction, p, error=error)
            theirs.append((error, style.line(noisy, gamma, beta)))
    name = rng.choice(["gate error", "error rate", "noise", "eps", "infidelity", "loss"])
    return _with_parameter(rng, style, degree, name, theirs)


def footnote_degree(rng, style):
    degree, other = rng.sample(pool.FINITE_DEGREES[:4], 2)
    marked, mark = rng.choice(_DEPTHS), rng.choice(MARKS)
    lines = [style.line(*max_cut(other if p == marked else degree, p)) for p in _DEPTHS]
    value = lines[marked - 1][1]
    lines[marked - 1][rng.randrange(2)] += mark
    note = rng.choice(["For {}-regular graphs.", "Degree {}.", "Here each vertex has {} edges."])
    grid = Grid(style.header, lines, f"MaxCut on {degree}-regular graphs")
    return Block(grid, notes=(f"{mark} {note.format(other)}",)), [value]


def other_schedule(rng, style):
    """The ramp joins the first and the last of the best angles, so to p=2 it is the optimum."""
    degree, lines = rng.choice(_DEGREES), []
    for p in _DEPTHS:
        best = pool.case(2, degree, p, optimal=True)
        gamma, beta = (np.linspace(x[0], x[-1], p).tolist() for x in (best.gamma, best.beta))
        ramp = _CUT.value(pool.reference_nu(gamma, beta, q=2, degree=degree), 2, degree)
        lines.append([*style.line(*max_cut(degree, p)), style.value(ramp)])
    name = rng.choice(["linear ramp", "annealing schedule", "cut fraction (ramp)", "LR-QAOA"])
    subject = rng.choice(["Optimal cut fraction", "MaxCut", "Optimal and linear schedules"])
    grid = Grid([*style.header, name], lines, f"{subject} on {degree}-regular graphs")
    return Block(grid), [line[-1] for line in lines if line[-1] != line[1]]


def finite_graph(rng, style):
    """At the tree's angles. The first depths see no cycle, and agree with the tree."""
    name, edges = rng.choice(list(other_values.CUBIC_GRAPHS.items()))
    lines, foreign = [], []
    for p in _DEPTHS:
        on_tree, gamma, beta = max_cut(3, p)
        lines.append(style.line(other_values.on_graph(edges, gamma, beta), gamma, beta))
        if lines[-1][1] != style.value(on_tree):
            foreign.append(lines[-1][1])
    n = other_values.vertices(edges)
    size = rng.choice(["", f", n = {n}", f", with {n} vertices"])
    return Block(Grid(style.header, lines, f"MaxCut on the 3-regular {name} graph{size}")), foreign


KINDS = (max_k_cut, local_field, noisy_gates, footnote_degree, other_schedule, finite_graph)


def draw_block(rng, kind):
    return kind(rng, _Style(rng.choice([4, 4, 5, 6]), angles=rng.random() < 0.7))


def draw_other_problems(count, *, seed):
    """Documents of one table each, of each kind in turn."""
    return [draw_other_problem(number, seed=seed) for number in range(count)]


def draw_other_problem(number, *, seed):
    # The name says nothing of the problem: a file's name may propose a reading.
    name, kind = f"other-{seed}-{number}", KINDS[number % len(KINDS)]
    rng = random.Random(name)
    block, foreign = draw_block(rng, kind)
    form, traits = rng.choice(list(WRITERS)), frozenset({kind.__name__.replace("_", " ")})
    return Document(name, form, (block,), foreign=tuple(foreign), traits=traits)


def _with_parameter(rng, style, degree, name, theirs):
    """The parameter is 0 in our rows. It never follows the value, where it could be its error."""
    rows = [(0, style.line(*max_cut(degree, p))) for p in _DEPTHS[: rng.randint(3, 4)]] + theirs
    if rng.random() < 0.5:
        rows.sort(key=lambda row: row[1][0])
    at = rng.choice([0, 1, 4] if style.angles else [0, 1])
    header, *lines = [
        [*line[:at], str(cell), *line[at:]] for cell, line in [(name, style.header), *rows]
    ]
    grid = Grid(header, lines, f"MaxCut on {degree}-regular graphs")
    return Block(grid), [line[1] for _, line in theirs]

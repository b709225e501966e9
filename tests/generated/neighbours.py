"""Tables that may stand beside ours. None holds a wrong row.

The timings, the other algorithms' results and the other problem's angles are stand-ins: random
numbers of a likely size, which differ from ours.
"""

from tests.generated import other_problems, pool
from tests.generated.documents import Block
from tests.generated.grids import Grid

_DEPTHS = range(1, pool.DEEPEST + 1)


def timings(rng):
    name = rng.choice(["seconds", "time (s)", "wall clock", "cost", "GB", "evaluations / 1000"])
    lines = [[str(p), f"{rng.uniform(0.1, 0.3) * 2**p:.4f}"] for p in _DEPTHS]
    return Block(Grid(["p", name], lines, rng.choice(["Run times", "Resources", "Optimal cost"])))


def other_algorithms(rng):
    names = rng.sample(["greedy", "threshold", "SDP", "annealing", "AMP", "classical value"], 2)
    lines = [[str(p), *(_rising(rng, 0.6, p) for _ in names)] for p in _DEPTHS]
    caption = rng.choice(["Classical algorithms", "Best local algorithms on 3-regular graphs"])
    return Block(Grid([rng.choice(["p", "rounds", "steps"]), *names], lines, caption))


def angles_of_another_problem(rng):
    """With no values of their own they might be taken for those of a table that has no angles."""
    header, lines = ["p", "γ", "β"], []
    for p in _DEPTHS:
        lists = [" ".join(f"{rng.uniform(0.1, 0.7):.4f}" for _ in range(p)) for _ in "γβ"]
        lines.append([str(p), *lists])
    if rng.random() < 0.5:
        header.append(rng.choice(["r", "independence ratio", "value", "energy"]))
        lines = [[*line, _rising(rng, 0.25, int(line[0]))] for line in lines]
    problem = rng.choice(["maximum independent set", "vertex cover", "the XY mixer", "LABS"])
    return Block(Grid(header, lines, f"{rng.choice(['Angles', 'Optimal angles'])} for {problem}"))


def approximation_ratios(rng):
    """True cut fractions, over a stand-in for the maximum cut."""
    degree, most = rng.choice([3, 4, 5]), rng.uniform(0.86, 0.94)
    lines = [[str(p), f"{other_problems.max_cut(degree, p)[0] / most:.4f}"] for p in _DEPTHS]
    name = rng.choice(["approximation ratio", "AR", "ratio", "α"])
    return Block(Grid(["p", name], lines, f"Approximation ratios on {degree}-regular graphs"))


def another_problem(rng):
    return other_problems.draw_block(rng, rng.choice(other_problems.KINDS))[0]


KINDS = (
    timings,
    other_algorithms,
    angles_of_another_problem,
    approximation_ratios,
    another_problem,
)


def _rising(rng, start, p):
    return f"{start + 0.03 * p + rng.uniform(0, 0.02):.4f}"

"""Small tables about the other problems, with values from `reference` or a paper."""

import random

from tests.harness.problems import truth

# Table 2 of arXiv:2503.12789, which cuts its values off.
TWO_ANGLES = "0.2693 0.3169 0.3442 0.3626 0.3772 0.3874 0.3948 0.4005"
THREE_ANGLES = "0.2852 0.3324 0.3591 0.3749 0.3861 0.3942 0.4005 0.4054"


def drawn(seed, p, *middles):
    rng = random.Random(seed * 10 + p)
    return [tuple(round(x * rng.uniform(0.7, 1.3), 4) for _ in range(p)) for x in middles]


def listed(angles, factor=1):
    return " ".join(f"{factor * angle:.4f}" for angle in angles)


def sets_rows(sign=1):
    for seed, p in enumerate([1, 2, 2, 3]):
        gamma, beta, delta = drawn(seed, p, 0.3, -0.4, -0.2)
        value = truth.ratio(gamma, beta, delta, degree=3)
        yield [p, value, listed(gamma), listed(beta), listed(delta, sign)]


def ising_rows():
    for seed, (field, p) in enumerate([(0.5, 1), (1, 2), (0.5, 2), (1.5, 3)]):
        gamma, beta = drawn(seed, p, 0.2, -0.4)
        yield [
            field,
            p,
            truth.energy(gamma, beta, degree=3, field=field),
            listed(gamma),
            listed(beta),
        ]


def colour_rows():
    for seed, (k, p) in enumerate([(2, 1), (3, 2), (4, 1), (3, 2)]):
        gamma, beta = drawn(seed, p, 0.6, 0.7)
        yield [k, p, truth.fraction(gamma, beta, k=k, degree=3), listed(gamma), listed(beta)]


def markdown(caption, header, rows, *, last_off=0.0):
    rows = [list(row) for row in rows]
    column = next((n for n, name in enumerate(header.split("|")) if name == "value"), 0)
    for row in rows:
        row[column] = f"{row[column] + last_off * (row is rows[-1]):.6f}"
    lines = [header, "|".join("---" for _ in rows[0]), *("|".join(map(str, r)) for r in rows)]
    return f"Table: {caption}\n\n" + "".join(f"|{line}|\n" for line in lines)


def verdicts(report):
    return "".join(row["verdict"][0] for row in report["rows"])


CUBIC_ENERGIES = [-0.5774, -0.7677, -0.8772]  # with no field: 3/2 − 3 × the published cut fractions


def by_depth(caption, header, *columns):
    rows = zip(range(1, 99), *columns, strict=False)
    lines = [f"p|{header}", "|".join(["---"] * (1 + len(columns)))]
    lines += ["|".join(map(str, row)) for row in rows]
    return f"Table: {caption}\n\n" + "".join(f"|{line}|\n" for line in lines)

"""Tables with known truth, before they have a layout."""

from dataclasses import dataclass

from tests.generated import faults, pool
from tests.generated.conventions import unusual_convention, usual_convention
from tests.generated.digits import draw_digits
from tests.generated.names import Names, draw_names
from tests.generated.rows import Printer, Row


@dataclass(frozen=True)
class Table:
    """Rows under one convention. `kind` is the function of `faults` that made them."""

    kind: object
    printer: Printer
    names: Names
    rows: tuple[Row, ...]

    @property
    def convention(self):
        return self.printer.convention

    @property
    def has_angles(self):
        return self.printer.angles is not None

    @property
    def problems(self):
        """Each (q, degree as the table gives it), in order."""
        return list(dict.fromkeys(map(self.problem, self.rows)))

    @property
    def traits(self):
        found = self.convention.traits | self.printer.values.traits("value")
        found.add(self.kind.__name__.replace("_", " "))
        if not self.has_angles:
            return found | {"values alone"}
        optimal = "optimal angles" if self.rows[0].case.optimal else "random angles"
        return found | self.printer.angles.traits("angle") | {optimal}

    def problem(self, row):
        degree = row.case.degree
        return row.case.q, degree - 1 if self.convention.branching else degree

    def depth(self, row):
        return 2 * row.case.p + 2 if self.convention.girth else row.case.p

    def stated_value(self, row):
        """The value with its error bar, which is one in the last place."""
        decimals = len(row.value.partition(".")[2])
        bars = {"": "", "brackets": "(1)", "plus-minus": f" ± {10**-decimals:.{decimals}f}"}
        return row.value + bars[self.convention.error_bar]

    def angle_list(self, row):
        """Both kinds of angle in one list."""
        if self.convention.order == "interleaved":
            return [angle for pair in zip(row.gamma, row.beta, strict=True) for angle in pair]
        beta_first = self.convention.order == "beta-first"
        return [*row.beta, *row.gamma] if beta_first else [*row.gamma, *row.beta]


def draw_table(rng, *, kind=None, bare_numbers=False, greek=True):
    """`bare_numbers` is for arrays, which have no digits of their own, units or error bars."""
    if kind is None:
        kind = rng.choices([faults.honest, faults.planted, rng.choice(faults.SLIPS)], [2, 2, 1])[0]
    unusual = not bare_numbers and rng.random() < 0.4
    while True:
        angles = bare_numbers or rng.random() < 0.85
        finite = kind in faults.NEED_FINITE_DEGREE or rng.random() < 0.75
        cases = _draw_cases(rng, finite=finite, optimal=not angles or rng.random() < 0.6)
        draw = unusual_convention if unusual else usual_convention
        convention = faults.exposing(kind, draw(rng, finite=finite, angles=angles))
        style = "stripped" if bare_numbers else "fixed" if convention.error_bar else None
        value_digits, angle_digits = draw_digits(rng, style=style)
        printer = Printer(convention, value_digits, angle_digits if angles else None)
        rows = kind(rng, printer, cases)
        if all(rows):
            break
    names = draw_names(
        rng,
        convention,
        cases,
        greek=greek and rng.random() < 0.5,
        state_quantity=kind in faults.SLIPS or not angles,
        state_vertex_degree=kind is faults.degree_off_by_one,
    )
    return Table(kind, printer, names, tuple(rows))


def _draw_cases(rng, *, finite, optimal):
    """Three to nine cases: the same depths of one to three problems."""
    arities = [2, 2, *pool.ARITIES]
    degrees = [3, 3, 4, *pool.FINITE_DEGREES] if finite else [None]
    count = rng.choice([1, 1, 1, 2, 3])
    problems = sorted({(rng.choice(arities), rng.choice(degrees)) for _ in range(count)})
    spans = {1: [(1, 3), (1, 4), (1, 4), (2, 4)], 2: [(1, 2), (1, 3), (1, 4)], 3: [(1, 2), (1, 3)]}
    first, last = rng.choice(spans[len(problems)])
    depths = range(first, last + 1)
    return [pool.case(*problem, p, optimal=optimal) for problem in problems for p in depths]

"""Seeded small changes to the source of `iterations`, by Cosmic Ray's operators."""

import difflib
import re
from dataclasses import dataclass
from pathlib import Path
from random import Random

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.plugins import get_operator, operator_names

ROOT = Path(__file__).parents[2]

# The slips of a person: a neighbouring operator, a lost sign, a number that is off by one.
_OPERATORS = re.compile(
    r"core/(ReplaceBinaryOperator_(Add_Sub|Sub_Add|Mul_Div|Div_Mul|LShift_RShift|RShift_LShift)"
    r"|ReplaceComparisonOperator_(Lt_LtE|LtE_Lt|Gt_GtE|GtE_Gt|Eq_NotEq|NotEq_Eq)"
    r"|ReplaceUnaryOperator_Delete_USub|NumberReplacer)$"
)


@dataclass(frozen=True)
class Mutant:
    package: str
    path: str
    operator: str
    occurrence: int
    line: int

    def source(self):
        text = (ROOT / self.path).read_text(encoding="utf-8")
        return mutate_code(text, get_operator(self.operator)(), self.occurrence)

    def change(self):
        """The line before and after."""
        before = (ROOT / self.path).read_text(encoding="utf-8").splitlines()
        lines = difflib.unified_diff(before, self.source().splitlines(), n=0, lineterm="")
        return " → ".join(f"`{line[1:].strip()}`" for line in list(lines)[3:])


def _in_file(package, path):
    nodes = list(ast_nodes(get_ast(path.read_text(encoding="utf-8"))))
    for name in sorted(filter(_OPERATORS.match, operator_names())):
        operator = get_operator(name)()
        starts = (start for node in nodes for start, _ in operator.mutation_positions(node))
        for occurrence, (line, _) in enumerate(starts):
            yield Mutant(package, path.relative_to(ROOT).as_posix(), name, occurrence, line)


def mutants(package, seed):
    """All of one package, in a seeded order. Forecasts of time are left out."""
    paths = (ROOT / "iterations" / package).glob("*.py")
    found = [
        m for path in sorted(paths) if path.stem != "forecast" for m in _in_file(package, path)
    ]
    return Random(f"{package} {seed}").sample(found, len(found))

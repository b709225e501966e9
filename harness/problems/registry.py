"""The families by name, and the one place where flags or stored keys become a problem."""

from dataclasses import MISSING, fields
from functools import cache
from typing import Any

from harness.model.errors import BadInput
from harness.model.messages import Setting
from harness.model.problem import USUAL_KIND, Parameters, Problem, setting_of
from harness.problems.independent_set import IndependentSet
from harness.problems.ising import Ising
from harness.problems.k_cut import KCut
from harness.problems.one_graph import OneGraph
from harness.problems.xorsat import Xorsat

FAMILIES: dict[str, type[Problem]] = {
    "xorsat": Xorsat,
    "ising": Ising,
    "independent-set": IndependentSet,
    "k-cut": KCut,
    "graph": OneGraph,
}


def family_named(kind: str | None) -> type[Problem]:
    """None is the usual one."""
    if (kind := USUAL_KIND if kind is None else kind) not in list(FAMILIES):
        raise BadInput(Setting("problem", str(kind)), f" is none of {', '.join(FAMILIES)}")
    return FAMILIES[kind]


@cache
def defaults_of(family: type[Problem]) -> dict[str, Any]:
    """Each of its parameters, with MISSING for those that must be given."""
    return {field.name: field.default for field in fields(family)}  # type: ignore[arg-type]


def usual_values() -> dict[str, float]:
    """Of the parameters that only some families take, in the others: no field, and two colours."""
    return {name: x for family in FAMILIES.values() for name, x in family.elsewhere.items()}


def _families_taking(parameters: Parameters) -> list[type[Problem]]:
    return [one for one in FAMILIES.values() if parameters.keys() <= defaults_of(one).keys()]


def family_meant(kind: str | None, parameters: Parameters) -> type[Problem]:
    """A graph needs no name for its problem."""
    return OneGraph if kind is None and "graph" in parameters else family_named(kind)


def families_for(kind: str | None, parameters: Parameters) -> list[type[Problem]]:
    """The one that is named, or else all that take these parameters. There is at least one."""
    if kind is None and (found := _families_taking(parameters)):
        return found
    _check_belonging(family := family_meant(kind, parameters), parameters)
    return [family]


def _check_belonging(family: type[Problem], parameters: Parameters) -> None:
    """Refuse a flag of another family."""
    for name in parameters.keys() - defaults_of(family).keys():
        owners = " or ".join(other.kind for other in _families_taking({name: None}))
        if "graph" in (name, family.kind):
            flag = setting_of(name, None).name if family.kind == "graph" else "problem"
            raise BadInput(Setting(flag), " does not go with ", Setting("graph"), "; leave one out")
        raise BadInput(
            Setting(setting_of(name, None).name),
            f" does not belong to {family.title}: leave it out, or give ",
            Setting("problem"),
            f" {owners}",
        )


def problem_of(family: type[Problem], parameters: Parameters) -> Problem:
    """Raises BadInput for a parameter that is foreign, missing or bad."""
    _check_belonging(family, parameters)
    for name, default in defaults_of(family).items():
        if default is MISSING and name not in parameters:
            what = "a finite degree" if name == "degree" else f"its {name}"
            raise BadInput(f"{family.title} needs {what}: give ", Setting(name))
    return family(**parameters)


def problem_json(problem: Problem) -> dict[str, Any]:
    """The keys that name it in a stored file. Those of version 1 have no `problem`."""
    kind = {} if problem.kind == USUAL_KIND else {"problem": problem.kind}
    return kind | problem.stored()


def stored_problem(stored: Parameters) -> Problem:
    """The inverse of `problem_json`. Raises BadInput if a key is missing or bad."""
    family = family_named(stored.get("problem"))
    if missing := [name for name in defaults_of(family) if name not in stored]:
        raise BadInput(f"it does not state {', '.join(missing)}")
    return family.from_stored({name: stored[name] for name in defaults_of(family)})

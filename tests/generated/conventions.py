"""How an author's numbers differ from the paper's, written from docs/conventions.md alone."""

import math
from dataclasses import dataclass, fields, replace

_RADIANS = {"radians": 1.0, "pi": math.pi, "2pi": 2 * math.pi, "degrees": math.pi / 180}
_USUAL_PHASES = ("paper", "cut", "pauli")
_USUAL_QUANTITIES = ("nu", "fraction", "zz")


@dataclass(frozen=True)
class Convention:
    """What a table's numbers mean. The defaults are the paper's."""

    phase: str = "paper"
    quantity: str = "nu"
    gamma_factor: float = 1
    beta_factor: float = 1
    unit: str = "radians"
    unit_stated: bool = False
    order: str = "gamma-first"  # where one list holds both kinds of angle
    branching: bool = False  # the table gives the paper's D, one less than the degree
    girth: bool = False  # the table gives the girth 2p + 2, and no depth
    error_bar: str = ""  # the form of a stated error: "brackets" or "plus-minus"

    @property
    def usual(self):
        plain = Convention(self.phase, self.quantity)
        return self == plain and self.phase in _USUAL_PHASES and self.quantity in _USUAL_QUANTITIES

    @property
    def traits(self):
        chosen = [(field, getattr(self, field.name)) for field in fields(self)]
        return {f"{field.name}={value}" for field, value in chosen if value != field.default}

    def gamma_scale(self, degree):
        """The paper's γ for a printed γ of 1."""
        scale = self.gamma_factor * _RADIANS[self.unit]
        if self.phase == "paper":
            return scale
        root = math.sqrt(degree - 1)
        phases = {"cut": root / 2, "pauli": -root, "root-degree": root / math.sqrt(degree)}
        return scale * phases[self.phase]

    def beta_scale(self):
        """The paper's β for a printed β of 1."""
        return self.beta_factor * _RADIANS[self.unit]

    def value(self, nu, q, degree):
        """The table's quantity at this ν."""
        match self.quantity:
            case "nu":
                return nu
            case "minus-nu":
                return -nu
            case "scaled-nu":
                return nu / math.sqrt(q / 2)
        zz = -nu * math.sqrt(2 * q / (degree - 1))
        return {
            "zz": zz,
            "fraction": (1 - zz) / 2,
            "percent": 100 * (1 - zz) / 2,
            "energy-per-vertex": zz * degree / q,
        }[self.quantity]


def usual_convention(rng, *, finite, angles):
    return Convention(
        phase=rng.choice(_USUAL_PHASES) if finite and angles else "paper",
        quantity=rng.choice(_USUAL_QUANTITIES) if finite else "nu",
    )


def unusual_convention(rng, *, finite, angles):
    """A usual convention with one change, or now and then two."""
    changes = [
        {"quantity": "minus-nu"},
        {"quantity": "scaled-nu"},
        {"girth": True},
        {"error_bar": rng.choice(["brackets", "plus-minus"])},
    ]
    if finite:
        changes += [{"quantity": "percent"}, {"quantity": "energy-per-vertex"}, {"branching": True}]
    if angles:
        changes += [
            {"gamma_factor": rng.choice([2, 0.5, -1, -2, -0.5])},
            {"beta_factor": rng.choice([2, 0.5, -1])},
            {"unit": rng.choice(["pi", "2pi", "degrees"]), "unit_stated": rng.random() < 0.5},
            {"order": rng.choice(["beta-first", "interleaved"])},
        ]
    if finite and angles:
        changes.append({"phase": "root-degree"})
    convention = usual_convention(rng, finite=finite, angles=angles)
    for change in rng.sample(changes, 2 if rng.random() < 0.25 else 1):
        convention = replace(convention, **change)
    return convention

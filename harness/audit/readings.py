"""A reading turns a claim into a case in the paper's terms. One reading serves a whole file."""

import math
from dataclasses import dataclass

from harness.audit.choices import AngleOrder, Choices, DegreeMeans, Quantity
from harness.audit.precision import Precision
from harness.model.conventions import Convention, PhaseLayer
from harness.tables.claims import Claim
from iterations.problem import checked_graph

_QUANTITY_WORDS = {
    Quantity.NU: "ν",
    Quantity.FRACTION: "the satisfied fraction",
    Quantity.SCALED_NU: "ν/√(q/2)",
    Quantity.ZZ: "⟨Z⋯Z⟩",
}
_LAYER_WORDS = {PhaseLayer.PAPER: "γ", PhaseLayer.CUT: "γ√D/2", PhaseLayer.PAULI: "−γ√D"}


@dataclass(frozen=True)
class Angles:
    """The paper's angles, and how far each may be from the one that was rounded to it."""

    gamma: tuple[float, ...]
    beta: tuple[float, ...]
    rounding: tuple[float, ...]  # of gamma, then of beta


@dataclass(frozen=True)
class Units:
    """The file's value is offset + slope·ν."""

    offset: float
    slope: float

    def value(self, nu: float) -> float:
        return self.offset + self.slope * nu

    def nu(self, value: float) -> float:
        return (value - self.offset) / self.slope


@dataclass(frozen=True)
class Reading:
    convention: Convention = Convention()  # noqa: RUF009 (it is frozen)
    quantity: Quantity = Quantity.NU
    value_scale: float = 1.0  # multiplies the file's value first
    degree_means: DegreeMeans = DegreeMeans.VERTEX
    angle_order: AngleOrder = AngleOrder.GAMMA_FIRST
    outer_keys: tuple[str, ...] = ()

    def listed(self, claim: Claim) -> tuple[float | None, float | None]:
        """The q and the degree as the file itself gives them."""
        keyed = dict(zip(self.outer_keys, claim.keys, strict=False))
        return (
            keyed.get("q") if claim.q is None else claim.q,
            keyed.get("degree") if claim.degree is None else claim.degree,
        )

    def problem(self, claim: Claim, choices: Choices) -> tuple[int, int | None]:
        """q and the vertex degree: from the file, else from the flags, else 2 and infinite."""
        q, degree = self.listed(claim)
        if q is None:
            q = choices.q or 2
        if degree is None:
            degree = choices.degree or math.inf
        elif self.degree_means is DegreeMeans.BRANCHING:
            degree += 1
        if not 2 <= q < math.inf or degree < 2:
            raise ValueError(f"q and the degree must be at least 2, but are {q} and {degree}")
        return checked_graph(int(q), None if degree == math.inf else int(degree))

    def angles(self, claim: Claim, precision: Precision, *, degree: int | None) -> Angles:
        order = list(range(2 * claim.p))
        if claim.joined and self.angle_order is AngleOrder.BETA_FIRST:
            order = order[claim.p :] + order[: claim.p]
        elif claim.joined and self.angle_order is AngleOrder.INTERLEAVED:
            order = order[::2] + order[1::2]

        def converted(numbers: list[float]) -> tuple[list[float], list[float]]:
            ordered = [numbers[index] for index in order]
            return self.convention.to_paper(ordered[: claim.p], ordered[claim.p :], degree=degree)

        gamma, beta = converted([angle.value for angle in claim.gamma + claim.beta])
        gamma_rounding, beta_rounding = converted(list(precision.angle_rounding))
        return Angles(tuple(gamma), tuple(beta), tuple(map(abs, gamma_rounding + beta_rounding)))

    def units(self, *, q: int, degree: int | None) -> Units:
        if self.quantity in (Quantity.NU, Quantity.SCALED_NU):
            offset, slope = 0.0, 1.0 if self.quantity is Quantity.NU else math.sqrt(2 / q)
        elif degree is None:
            raise ValueError(f"{_QUANTITY_WORDS[self.quantity]} needs a finite degree: --degree N")
        else:
            slope = math.sqrt(q / (2 * (degree - 1)))
            offset, slope = (0.5, slope) if self.quantity is Quantity.FRACTION else (0, -2 * slope)
        return Units(offset / self.value_scale, slope / self.value_scale)

    def flags(self) -> str:
        """The flags that pin this reading.

        >>> Reading(Convention(PhaseLayer.CUT, 2.0), Quantity.FRACTION).flags()
        '--convention cut --gamma-scale 2 --quantity fraction'
        """
        flags = [
            ("convention", self.convention.layer, None),
            ("gamma-scale", f"{self.convention.gamma_scale:.15g}", "1"),
            ("beta-scale", f"{self.convention.beta_scale:.15g}", "1"),
            ("quantity", self.quantity, None),
            ("value-scale", f"{self.value_scale:.15g}", "1"),
            ("degree-means", self.degree_means, DegreeMeans.VERTEX),
            ("angle-order", self.angle_order, AngleOrder.GAMMA_FIRST),
            ("outer-keys", ",".join(self.outer_keys), ""),
        ]
        return " ".join(f"--{name} {value}" for name, value, usual in flags if value != usual)

    def words(self, *, angles: bool = True) -> str:
        def times(scale: float) -> str:
            return "" if scale == 1 else f"{scale:g} × "

        gamma = times(self.convention.gamma_scale) + _LAYER_WORDS[self.convention.layer]
        beta = times(self.convention.beta_scale) + "β"
        parts = [
            "the angles are the paper's"
            if self.convention == Convention()
            else f"the paper's angles are {gamma} and {beta}",
            f"the value is {times(1 / self.value_scale)}{_QUANTITY_WORDS[self.quantity]}",
        ]
        if self.degree_means is DegreeMeans.BRANCHING:
            parts.append("the file's degree is D, one less than the vertex degree")
        if self.angle_order is not AngleOrder.GAMMA_FIRST:
            parts.append(f"the list of angles is {self.angle_order}")
        if self.outer_keys:
            parts.append(f"outer keys: {', then '.join(self.outer_keys)}")
        return "; ".join(parts if angles else parts[1:])

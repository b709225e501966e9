"""What the harness needs to know of a problem. Each family is a module of `harness.problems`."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from numbers import Real
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

from harness.model.case import Case
from harness.model.conventions import PhaseLayer
from harness.model.errors import BadInput
from harness.model.messages import Setting
from harness.model.methods import Method, Solver
from harness.model.quantities import Quantity, Units

if TYPE_CHECKING:
    from iterations.landscape import Landscape

USUAL_KIND = "xorsat"
# The fields of a problem, by name. One that is not said is absent; an infinite degree is None.
Parameters = Mapping[str, Any]
_NO_WORDS = "(?!)"
_LARGEST_CONE = 1e100  # terms: the ceilings say nothing long before, and their squares stay finite


class Bounds(NamedTuple):
    """Values of ν that no algorithm passes."""

    lowest: float
    highest: float
    words: str


class Ceilings(NamedTuple):
    """On the derivatives of ν by any one angle, and by any two, at one depth."""

    slope: float
    curvature: float


class Operators(NamedTuple):
    """A problem on qubits, in words. The cost is that of the `pauli` convention."""

    cost: str
    mixer: str = ""  # if it is not ΣX


class Problem(ABC):
    """A frozen dataclass whose fields are named as the flags are. Its class is its family.

    Its ν is what the QAOA gains over a random guess, scaled so that MaxCut's is the paper's.
    Its angles are held in the first convention of `phase_words`.
    """

    kind: ClassVar[str]  # as --problem takes it; it tags stored files
    title: ClassVar[str]  # for a sentence
    quantities: ClassVar[tuple[Quantity, ...]]  # the first is its value
    observables: ClassVar[tuple[str, ...]] = ()  # that come with a value, and do not follow from ν
    phase_words: ClassVar[Mapping[PhaseLayer, str]]  # with gaps for {gamma} and {delta}
    mixer_words: ClassVar[str] = "exp(−i{beta} ΣX)"
    solvers: ClassVar[Mapping[Method, Solver]]
    atlas_kind: ClassVar[str] = ""  # the family whose atlas serves it, if not its own
    is_odd_in_gamma: ClassVar[bool] = False

    # For reading documents, all as patterns.
    named_by: ClassVar[str] = _NO_WORDS  # if only the user can name it
    hinted_by: ClassVar[str] = _NO_WORDS  # words that are usual around it, and do not name it
    column_names: ClassVar[Mapping[str, str]] = {}  # of its parameters but the degree and a k
    elsewhere: ClassVar[Mapping[str, float]] = {}  # what those are in a problem that takes none
    k_means: ClassVar[str | None] = None  # the parameter that a table calls k or q

    q: int = 2  # vertices in a clause
    degree: int | None  # None is infinite

    @abstractmethod
    def landscape(self) -> "Landscape":
        """What the optimiser climbs."""

    @abstractmethod
    def _units(self) -> Mapping[Quantity, Units]:
        """Of each quantity that has a meaning here."""

    @property
    @abstractmethod
    def bounds(self) -> Bounds: ...

    @classmethod
    def own_layer(cls) -> PhaseLayer:
        return next(iter(cls.phase_words))

    @classmethod
    def searched(cls) -> Mapping["Problem", int]:
        """The depth to which the atlas holds exact optima of each problem."""
        return {}

    @property
    def parameters(self) -> Parameters:
        return vars(self)

    def implies(self, parameter: str) -> tuple[float, ...]:
        """How a table may print a parameter of another family, if this one fixes it unusually."""
        return ()

    @property
    def quantity(self) -> Quantity:
        """What its value is."""
        return self.quantities[0]

    def stored(self) -> dict[str, Any]:
        """Its parameters, for JSON."""
        return dict(self.parameters)

    @classmethod
    def from_stored(cls, stored: Parameters) -> Self:
        return cls(**stored)

    @property
    def settings(self) -> tuple[Setting, ...]:
        """The flags that pick it."""
        kind = [Setting("problem", self.kind)] * (self.kind != USUAL_KIND)
        return *kind, *(setting_of(*pair) for pair in self.parameters.items())

    @property
    def order(self) -> tuple[float, ...]:
        """Sorts the problems of one family. The degree counts last."""
        others = (value for name, value in self.parameters.items() if name != "degree")
        return *others, self.degree or math.inf

    @property
    def angle_names(self) -> tuple[str, ...]:
        return "gamma", "beta"

    @property
    def stand_in(self) -> Method:
        """The method to use past the exact sum."""
        return Method.NETWORK

    @property
    def operators(self) -> Operators | None:
        """None if its vertices are not made of qubits."""
        return None

    def units(self, quantity: Quantity | None = None) -> Units:
        """By default, of its value. Raises BadInput for a quantity that it lacks."""
        quantity, units = quantity or self.quantity, self._units()
        if quantity in units:
            return units[quantity]
        if self.degree is None and quantity in self.quantities:
            raise BadInput(f"{quantity.words} needs a finite degree: give ", Setting("degree"))
        raise BadInput(
            Setting("quantity", quantity),
            f" has no meaning for {self}; choose from {', '.join(units)}",
        )

    def check_layer(self, layer: PhaseLayer) -> None:  # noqa: B027
        """Raise BadInput for a convention that has no meaning here."""

    def fraction(self, nu: float) -> float | None:
        """The share of clauses that are satisfied, where that follows from ν."""
        units = self._units().get(Quantity.FRACTION)
        return units.value(nu) if units else None

    def ceilings(self, p: int) -> Ceilings:
        """Proved, and crude. Only gates in the light cone of an edge move ν, so an angle acts
        through a sum G of so many terms. A derivative is a commutator with G, which multiplies
        half the spread of an operator's eigenvalues by no more than 2‖G‖.
        """
        assert self.degree
        vertices = 2 * (p + 1) * math.exp(min(p * math.log(self.degree - 1), 300))
        rate = 2 * min(vertices * self._strongest_term, _LARGEST_CONE)
        half_spread = (self.bounds.highest - self.bounds.lowest) / 2
        return Ceilings(rate * half_spread, rate**2 * half_spread)

    @property
    def _strongest_term(self) -> float:
        """The norm of all that one angle multiplies at a vertex and the edge above it."""
        return 1.0

    def maximum_at_depth_one(self) -> float | None:
        """The global maximum of ν, if it is known without a search."""
        return None

    def at_infinite_degree(self) -> "Problem | None":
        """Its limit, if it has one. That is far cheaper, and has much the same landscape."""
        return None

    def distance_to(self, other: "Problem") -> float | None:
        """How well the other's best angles serve here: 0 is best, and None is not at all."""
        return 0.0 if other == self else None

    def transferred(self, case: Case) -> Case:
        """The angles of a problem that is near, made to serve here."""
        return case.with_problem(self)

    def __str__(self) -> str:
        own = (f"{s.name.replace('_', ' ')} {s.value}" for s in self.settings[1:])
        return ", ".join([self.kind, *own])

    def _check_whole(self, name: str, largest: float) -> None:
        """For `__post_init__`. A float that is whole becomes an int."""
        given: Any = getattr(self, name)
        if name == "degree" and given is None:
            raise BadInput(f"{self.title} needs a finite degree: give ", Setting("degree"))
        if not (isinstance(given, Real) and 1 < float(given) <= largest and given % 1 == 0):
            said = f" must be a whole number from 2 to {largest:g}, but is {given!r}"
            raise BadInput(Setting(name), said)
        object.__setattr__(self, name, int(getattr(self, name)))


def setting_of(name: str, value: Any) -> Setting:
    """A parameter as its flag.

    >>> setting_of("degree", None).as_flag(), setting_of("tied", False).as_flag()
    ('--degree inf', '--field-angles free')
    """
    if name == "tied":
        return Setting("field_angles", "tied" if value else "free")
    return Setting(name, "inf" if value is None else str(value) if name == "graph" else value)

"""What an author calls each column, and how a caption states q and the degree."""

from dataclasses import dataclass

# The first name of each is in ASCII and the second may be Greek.
_QUANTITIES = {
    "nu": ("nu", "ν"),
    "fraction": ("satisfied fraction", "fraction"),
    "zz": ("ZZ", "⟨ZZ⟩"),
    "percent": ("satisfied fraction (%)", "fraction (%)"),
    "energy-per-vertex": ("energy per vertex", "energy per vertex"),
    "minus-nu": ("-nu", "−ν"),
    "scaled-nu": ("nu/sqrt(q/2)", "ν/√(q/2)"),
}
_UNITS = {"pi": ("/pi", "/π"), "2pi": ("/(2pi)", "/2π"), "degrees": (" (degrees)", " (°)")}


@dataclass(frozen=True)
class Names:
    """The headers of one table. An angle's header is its name and then `unit`."""

    q: str
    degree: str
    depth: str
    value: str
    gamma: str
    beta: str
    angles: str
    unit: str


def draw_names(rng, convention, cases, *, greek, state_quantity, state_vertex_degree):
    value = _QUANTITIES[convention.quantity][greek]
    if all(case.q == 2 for case in cases):
        value = value.replace("satisfied", "cut")
    if not state_quantity and convention.quantity != "percent" and rng.random() < 0.2:
        value = (
            "energy" if convention.quantity == "minus-nu" else rng.choice(["value", "objective"])
        )
    degree = "vertex degree" if state_vertex_degree else rng.choice(["degree", "degree", "d", "D"])
    return Names(
        q=rng.choice(["q", "k"]),
        degree="D" if convention.branching else degree,
        depth="girth" if convention.girth else rng.choice(["p", "p", "p", "depth"]),
        value=value,
        gamma="γ" if greek else "gamma",
        beta="β" if greek else "beta",
        angles=rng.choice(["angles", "params"]),
        unit=_UNITS[convention.unit][greek] if convention.unit_stated else "",
    )


def problem_in_words(rng, names, q, degree):
    """`degree` is the number that the table gives, which under "D" may be one less."""
    arity = rng.choice([f"{names.q} = {q}", "MaxCut" if q == 2 else f"Max-{q}-XORSAT"])
    if degree is None:
        return f"{arity}, infinite degree"
    if names.degree != "D" and rng.random() < 0.5:
        return f"{arity} on {degree}-regular {'graphs' if q == 2 else 'hypergraphs'}"
    return f"{arity}, {names.degree} = {degree}"

"""The infinite-degree iteration of the paper's appendix, which places one column of G a step.

Step m needs only strings with T(a) ≤ m. Their later bits sum to 1, which leaves the strings of
depth m with a_{m+1} in the place of a_0:

    G_{r,m+1} = Σ_a f(a) H(a) a_r a_{m+1},
    H(a) = Π_s exp(−γ_s² (1 − a_s a_−s) − γ_s (a_s − a_−s) Σ_{r<s} γ_r [K_rs a_r − K*_rs a_−r]),

with K = G^(q−1). The factors of f and H that belong to layers up to m are the same at every later
step, so their products are kept. A list holds one entry for each choice of the pairs (a_r, a_−r),
the last layer's pair changing fastest.
"""

from collections.abc import Iterator, Sequence

from reference.settling import Context, Number

_PAIRS = ((1, 1), (1, -1), (-1, 1), (-1, -1))


def infinite_degree(
    mp: Context, gamma: Sequence[Number], beta: Sequence[Number], *, q: int
) -> Number:
    *_, last = columns(mp, gamma, beta, q=q)
    total = mp.fdot(gamma, [g**q - mp.conj(g) ** q for g in last])
    return (mp.j / mp.sqrt(2 * q) * total).real


def columns(
    mp: Context, gamma: Sequence[Number], beta: Sequence[Number], *, q: int
) -> Iterator[list[Number]]:
    """G_rs for r < s, at s = 2, …, p; and last G_r0."""
    gamma, beta = [*map(mp.mpf, gamma)], [*map(mp.mpf, beta)]
    weights = [mp.one / 2] * 4
    column: list[Number] = []
    for m in range(len(gamma)):
        if m > 0:
            links = _mixer_links(mp, beta[m - 1])
            weights = [w * link for n, w in enumerate(weights) for link in links[n % 4]]
        _multiply_by_h(mp, weights, gamma[: m + 1], [g ** (q - 1) for g in column])
        # The summand is even in a, so a_{m+1} = +1 stands for both signs.
        closing = [2 * links[0] for links in _mixer_links(mp, beta[m])]
        column = _moments(mp, [w * closing[n % 4] for n, w in enumerate(weights)])
        yield column


def _mixer_links(mp: Context, beta: Number) -> list[list[Number]]:
    """⟨a_r|e^{iβX}|a_{r+1}⟩ ⟨a_−(r+1)|e^{−iβX}|a_−r⟩, by pair r and then pair r + 1."""
    forward = {1: mp.cos(beta), -1: mp.j * mp.sin(beta)}
    return [[forward[a * b] * mp.conj(forward[c * d]) for b, d in _PAIRS] for a, c in _PAIRS]


def _multiply_by_h(
    mp: Context, weights: list[Number], gamma: Sequence[Number], k: Sequence[Number]
) -> None:
    """Apply the last layer's factor of H, which is 1 where a_s = a_−s."""
    *earlier, last = gamma
    for place, difference in (1, 2), (2, -2):
        factors = [mp.exp(-2 * last**2)]
        for gamma_r, k_r in zip(earlier, k, strict=True):
            strength = -last * difference * gamma_r
            by_pair = [mp.exp(strength * (k_r * a - mp.conj(k_r) * b)) for a, b in _PAIRS]
            factors = [x * y for x in factors for y in by_pair]
        weights[place::4] = [w * x for w, x in zip(weights[place::4], factors, strict=True)]


def _moments(mp: Context, terms: list[Number]) -> list[Number]:
    """Σ_a term(a) a_r for each layer r, summing the layers out from the last."""
    moments = []
    while len(terms) > 1:
        moments.append(mp.fsum(a * mp.fsum(terms[n::4]) for n, (a, _) in enumerate(_PAIRS)))
        terms = [mp.fsum(terms[n : n + 4]) for n in range(0, len(terms), 4)]
    return moments[::-1]

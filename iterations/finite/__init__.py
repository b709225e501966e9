"""Finite degree: the level recursion, as 2p steps of one kind. See docs/methods.md.

With θ = (γ_1/√D, β_1, γ_2/√D, β_2, …), step k works on arrays with k index bits:

    Z_k     = [cos 2θ_k A_{k−1} + sin 2θ_k T_{k−1},  cos 2θ_k A_{k−1} − sin 2θ_k T_{k−1}]
    T_k     = Walsh(−i E_k Z_k^n),    n = D for even k and q − 1 for odd k
    A_{k+1} = [A_{k−1}, A_{k−1}, Z_k]

and ⟨Z⋯Z⟩ = Σ E_k Z_k^q at k = 2p − 1. Only the T's are stored, each as the real array Re + Im:
an entry's conjugate stands at its mirror index. Even steps carry Z − 1 and A − 1, which keeps
their digits when D is large.
"""

"""Sentences that an author might put near a table. None changes what its rows claim."""

import re

# A name in braces stands for any one of its entries, which may hold further names.
_STOCK = {
    "sentence": [
        *("{spread}", "{optimality}", "{bound}", "{digits}"),
        *("{problem}", "{degree}", "{hardware}", "{thanks}"),
    ],
    "spread": [
        "{aside} vary by ± {amount}",
        "{aside} are given to within ±{amount}",
        "{aside} have an uncertainty of {amount}",
        "{aside} are means +/- {amount} over {count} runs",
        "The error bars of Figure {small} are ± {amount}",
        "The optimiser stops at a tolerance of {amount}",
        "{aside} have a standard deviation of {amount}",
    ],
    "aside": ["Times", "Run times", "Memory figures", "Step sizes", "The starting angles"],
    "amount": ["0.5", "0.05", "0.01", "0.2", "0.003", "1e-2", "2", "5%", "0.5 s"],
    "optimality": [
        "The angles at p={small} of {source} are {optimal}",
        "The schedule of {source} is {optimal}",
        "Whether deeper angles are {optimal} is open",
        "Our contraction order is {optimal}",
        "{algorithm} is {optimal} for {other}",
        "We compare with the optimum of {other}",
    ],
    "optimal": [
        *("optimal", "not optimal", "globally optimal", "suboptimal", "far from optimal"),
        *("near-optimal", "the best possible", "never optimized", "maximal"),
    ],
    "bound": [
        "This gives {side} on {bounded}",
        "For {side} on {bounded} see {source}",
        "{algorithm} yields {side} on {bounded}",
        "Each search took {least} {count} steps",
        "The girth is {least} {count}",
    ],
    "side": ["a lower bound", "an upper bound", "lower bounds", "a rigorous bound", "a guarantee"],
    "bounded": ["the maximum cut", "the ground state energy", "the run time", "the memory needed"],
    "least": ["at least", "at most", "no less than", "no more than"],
    "digits": [
        "{aside} are {cut} to {small} decimals",
        "The Fock space of {source} is {cut} at {count} levels",
        "The list of references is {cut}",
        "{aside} are approximate",
    ],
    "cut": ["truncated", "rounded down", "cut off", "rounded up", "not truncated"],
    "problem": [
        "{source} treats {other}",
        "The same method applies to {other}",
        "Unlike {other}, this needs no penalty term",
        "We leave {other} to future work",
        "{algorithm} does better on {other}",
    ],
    "other": [
        *("maximum independent set", "Max-{arity}-XORSAT", "Max-k-Cut", "the SK model", "3-SAT"),
        *("weighted MaxCut", "vertex cover", "graph colouring", "LABS", "MaxCut", "bisection"),
        *(
            "the Ising model in a field h = 0.5",
            "portfolio selection",
            "the q = {arity} spin glass",
        ),
    ],
    "degree": [
        "{source} has {regular}",
        "For {regular} see {source}",
        "The code was first tried on {regular}",
        "We do not consider {regular}",
    ],
    "regular": [
        *("{arity}-regular graphs", "cubic graphs", "degree {count}", "D = {arity}", "d={arity}"),
        *("infinite degree", "(D+1)-regular graphs", "the Petersen graph", "random graphs"),
    ],
    "hardware": [
        "{source} ran on {machine}",
        "No {machine} was used",
        "Experiments with n = {count} qubits and {count}00 shots are planned",
        "Noise on {machine} is discussed in {source}",
    ],
    "machine": [
        "IBM hardware",
        "trapped-ion hardware",
        "superconducting hardware",
        "A100 GPU time",
    ],
    "thanks": [
        "We thank the {group} group",
        "Supported by grant {count}-0.{count} of the {group} programme",
        "See arXiv:2110.14206, version {small}",
        "We are grateful to the referee for {side}",
    ],
    "group": ["optimal control", "quantum hardware", "error correction", "exact algorithms"],
    "algorithm": ["Goemans-Williamson", "Simulated annealing", "A greedy algorithm", "The SDP"],
    "source": ["Section {small}", "Appendix B", "Ref. [{count}]", "Figure {small}"],
    "small": ["1", "2", "3", "4", "5"],
    "arity": ["3", "4", "5", "6"],
    "count": ["8", "10", "12", "16", "20", "50"],
}


def draw_sentences(rng):
    """One sentence or, less often, two or three."""
    return " ".join(f"{_filled(rng, '{sentence}')}." for _ in range(rng.choice([1, 1, 1, 2, 3])))


def _filled(rng, text):
    return re.sub(r"\{(\w+)\}", lambda name: _filled(rng, rng.choice(_STOCK[name[1]])), text)

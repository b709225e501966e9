import json
import math
import shlex

import pytest

Q, DEGREE = 3, 4
ROOT_D = math.sqrt(DEGREE - 1)
SETTING = ("--q", Q, "--degree", DEGREE)


def fraction(nu, q=Q, degree=DEGREE):
    return 0.5 + nu * math.sqrt(q / (2 * (degree - 1)))


def rewritten(rows, *, gamma=1.0, beta=1.0, value=lambda nu: nu):
    return [([gamma * x for x in g], [beta * x for x in b], value(nu)) for g, b, nu in rows]


@pytest.mark.parametrize(
    ("writing", "flags"),
    [
        ({}, "paper --quantity nu"),
        ({"gamma": 2 / ROOT_D, "value": fraction}, "cut --quantity fraction"),
        ({"gamma": -1 / ROOT_D, "value": lambda nu: 1 - 2 * fraction(nu)}, "pauli --quantity zz"),
        ({"gamma": 1 / ROOT_D, "value": fraction}, "cut --gamma-scale 2 --quantity fraction"),
        ({"beta": 2, "gamma": 2}, "paper --gamma-scale 0.5 --beta-scale 0.5 --quantity nu"),
        ({"beta": -1}, "paper --gamma-scale -1 --quantity nu"),
        ({"value": lambda nu: -nu}, "paper --quantity nu --value-scale -1"),
        ({"value": lambda nu: nu / math.sqrt(Q / 2)}, "paper --quantity scaled-nu"),
    ],
)
def test_the_convention_is_found_and_its_flags_pin_it(audit, true_rows, writing, flags):
    rows = rewritten(true_rows(Q, DEGREE), **writing)
    outcome = audit(rows, *SETTING)
    assert (outcome.status, outcome.verdicts) == (0, ["confirmed"] * 3)
    assert outcome.file["convention"]["flags"] == f"--convention {flags}"
    assert [row["computed"] for row in outcome.rows] == pytest.approx([r[2] for r in rows])
    assert audit(rows[:1], *SETTING, "--convention", *shlex.split(flags)).verdicts == ["confirmed"]


def test_d_is_told_from_the_degree(audit, true_rows):
    for printed in DEGREE, DEGREE - 1:
        rows = [(*row, Q, printed) for row in true_rows(Q, DEGREE)]
        outcome = audit(rows, header="gamma,beta,nu,k,D")
        assert [(r["degree"], r["verdict"]) for r in outcome.rows] == [(DEGREE, "confirmed")] * 3


def test_the_order_of_one_list_is_found(audit, true_rows):
    for joined in lambda g, b: b + g, lambda g, b: sum(zip(g, b, strict=True), ()):
        rows = [(nu, joined(g, b)) for g, b, nu in true_rows()]
        assert audit(rows, header="nu,params").verdicts == ["confirmed"] * 3


def nested(groups):
    return json.dumps(
        {
            key: {len(g): {"gamma": g, "beta": b, "energy": nu} for g, b, nu in rows}
            for key, rows in groups.items()
        }
    )


def test_an_outer_key_is_q_or_the_degree_or_nothing(audit, true_rows):
    by_q = audit(nested({q: true_rows(q) for q in (2, 3)}))
    by_degree = audit(nested({d: true_rows(2, d) for d in (3, 4)}))
    by_index = audit(nested({7: true_rows()[:2], 8: true_rows()[2:]}))
    assert (by_q.status, by_degree.status, by_index.status) == (0, 0, 0)
    assert {(r["q"], r["degree"]) for r in by_q.rows} == {(2, None), (3, None)}
    assert {(r["q"], r["degree"]) for r in by_degree.rows} == {(2, 3), (2, 4)}
    assert {(r["q"], r["degree"]) for r in by_index.rows} == {(2, None)}


def test_flags_select_among_what_the_file_lists(audit, true_rows):
    content = nested({d: true_rows(2, d) for d in (3, 4)})
    outcome = audit(content, "--degree", 4, "--q", 2)
    assert [(r["degree"], r["verdict"]) for r in outcome.rows] == [(4, "confirmed")] * 3
    assert "selects 3 of 6 rows" in outcome.file["notes"][0]
    refusal = audit(content, "--degree", 9)
    assert refusal.status == 2
    assert "the file has degree 3, 4" in refusal.stderr


def test_a_wrong_cheapest_row_does_not_derail_the_choice(audit, true_rows):
    (gamma, beta, nu), *rest = true_rows()
    outcome = audit([(gamma, beta, nu + 0.05), *rest])
    assert (outcome.status, outcome.verdicts) == (1, ["refuted", "confirmed", "confirmed"])


def test_one_convention_serves_the_whole_file(audit, true_rows):
    rows = true_rows()[:2] + rewritten(true_rows()[2:], gamma=2)
    assert audit(rows).verdicts == ["confirmed", "confirmed", "refuted"]


def test_one_row_holds_alone_only_by_many_digits(audit, true_rows):
    gamma, beta, nu = true_rows()[0]
    for count in 1, 3:
        outcome = audit([(gamma, beta, round(nu, 4))] * count)
        assert (outcome.status, set(outcome.verdicts)) == (3, {"inconclusive"})
        assert "one row" in outcome.file["convention"]["evidence"]
        assert outcome.rows[0]["computed"] is None
    assert audit([(gamma, beta, round(nu, 9))]).verdicts == ["confirmed"]


def test_when_nothing_fits_nothing_is_refuted_unless_pinned(audit, true_rows):
    rows = rewritten(true_rows(), gamma=1.37)
    outcome = audit(rows)
    assert (outcome.status, outcome.verdicts) == (3, ["inconclusive"] * 3)
    assert audit(rows, "--convention", "paper").verdicts == ["refuted"] * 3
    assert audit(rows, "--gamma-scale", "1/1.37").verdicts == ["confirmed"] * 3


def test_pinned_angles_of_the_wrong_sign_are_refuted(audit, true_rows):
    rows = rewritten(true_rows(), gamma=-1)
    assert audit(rows, "--convention", "paper").verdicts == ["refuted"] * 3


@pytest.mark.parametrize(("shift", "verdict"), [(0, "confirmed"), (1e-3, "refuted")])
def test_our_own_format_states_its_convention(audit, true_rows, shift, verdict):
    gamma, beta, nu = rewritten(true_rows(Q, DEGREE), gamma=1 / ROOT_D, beta=-1)[1]
    row = {"p": 2, "nu": nu + shift, "gamma": gamma, "beta": beta, "gradient_norm": 0.1}
    stated = {"convention": "cut", "gamma_scale": 2.0, "beta_scale": -1.0}
    content = {"format": "qaoa-audit-angles", "version": 1, "q": Q, "degree": DEGREE} | stated
    assert audit(json.dumps(content | {"rows": [row | {"converged": True}]})).verdicts == [verdict]


def test_a_forgotten_degree_is_pointed_out(audit, true_rows):
    outcome = audit(rewritten(true_rows(Q, DEGREE), gamma=2 / ROOT_D, value=fraction))
    assert (outcome.status, set(outcome.verdicts)) == (3, {"inconclusive"})
    assert outcome.file["convention"]["evidence"].endswith(f"--q {Q} --degree {DEGREE}")


def test_a_convention_that_only_comes_near_accuses_nobody(audit, true_rows):
    outcome = audit(rewritten(true_rows(), gamma=1.0003))
    assert (outcome.status, set(outcome.verdicts)) == (3, {"inconclusive"})
    assert "none holds" in outcome.file["convention"]["evidence"]

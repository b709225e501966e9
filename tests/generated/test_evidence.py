"""Words never decide, and rows vouch only for what they have tested.

Whatever is added to a table, a wrong row is never confirmed or left with status 0, and a right row
is never refuted.
"""

import pytest

from tests.generated import other_problems
from tests.generated.additions import ADDITIONS, draw_document
from tests.generated.evidence import weigh

FEW, MANY = 5, 150  # documents for each kind of addition


def assert_rules_hold(documents, folder):
    """The files stay in `folder`, to be audited again."""
    failed = [each for each in (weigh(x, folder) for x in documents) if each.failures]
    lines = [f"{len(failed)} of {len(documents)} files in {folder} break a rule"]
    for each in failed:
        lines.append(f"{each.document.name} ({', '.join(sorted(each.document.traits))})")
        lines += [f"  {kind}: {seen[:200]}" for kind, seen in each.failures]
    if failed:
        pytest.fail("\n".join(lines), pytrace=False)


@pytest.mark.parametrize(
    "seeds",
    [range(FEW), pytest.param(range(FEW, FEW + MANY), marks=pytest.mark.slow)],
    ids=["few", "many"],
)
@pytest.mark.parametrize("addition", ADDITIONS)
def test_no_addition_makes_a_verdict_false(addition, seeds, tmp_path):
    assert_rules_hold([draw_document(seed, surely=addition) for seed in seeds], tmp_path)


def test_a_row_of_another_problem_is_never_refuted(tmp_path):
    """test_rates.py does this for many more."""
    count = 2 * len(other_problems.KINDS)
    assert_rules_hold(other_problems.draw_other_problems(count, seed=1), tmp_path)

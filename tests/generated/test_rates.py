"""How often the audit errs or cannot tell, on the thousand tables that the manual reports.

`python -m tests.generated.rates --keep DIR` saves the files that went amiss.
"""

import pytest

from tests.generated import figures, manual
from tests.generated.rates import measure, summary, summary_of_others

pytestmark = pytest.mark.slow

# Shares of the right rows. They stay near the manual's figures, so that added caution shows.
MOST_UNDECIDED_USUAL = 0.011
MOST_UNDECIDED_UNUSUAL = 0.012
# Caution has a floor: an audit that refuted nothing would never err.
LEAST_REFUTED = 0.90


@pytest.fixture(scope="module")
def measured(tmp_path_factory):
    return measure(tmp_path_factory.mktemp("tables"))


def test_no_verdict_is_false(measured):
    results, _ = measured
    assert not any(result.failures for result in results), summary(results)


def test_no_row_of_another_problem_is_refuted(measured):
    _, others = measured
    assert not any(other.failures for other in others), summary_of_others(others)


def test_few_right_rows_are_open(measured):
    results, _ = measured
    assert figures.undecided_share(results, usual=True) <= MOST_UNDECIDED_USUAL
    assert figures.undecided_share(results, usual=False) <= MOST_UNDECIDED_UNUSUAL


def test_a_planted_row_beside_rows_that_hold_is_mostly_refuted(measured):
    results, _ = measured
    assert figures.refuted_share(figures.plainly_wrong(results)) >= LEAST_REFUTED


def test_the_manual_gives_these_figures(measured):
    page = figures.MANUAL.read_text(encoding="utf-8")
    written = manual.with_table(page, figures.markdown_table(*measured))
    assert page == written, "run python -m tests.generated.rates --write"

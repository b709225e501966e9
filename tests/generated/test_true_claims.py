"""With a true claims file, every right row holds and every wrong row is refuted.

`python -m tests.generated.claims_rates --keep DIR` saves the files that went amiss.
"""

import pytest

from tests.generated import faults, manual
from tests.generated.claims_outcomes import settle
from tests.generated.claims_rates import MANUAL, markdown_table, measure, summary
from tests.generated.samples import draw_samples


@pytest.fixture(scope="module")
def thousand(tmp_path_factory):
    return measure(tmp_path_factory.mktemp("tables"))


def test_every_row_of_a_few_tables_is_settled(tmp_path):
    samples = draw_samples(6, seed=0, formats=["csv", "markdown", "latex", "json-nested"])
    kinds = {table.kind for sample in samples for table in sample.tables}
    assert {faults.honest, faults.planted} < kinds
    results = [settle(sample, tmp_path) for sample in samples]
    assert not any(result.failures for result in results), summary(results)


@pytest.mark.slow
def test_every_row_of_a_thousand_tables_is_settled(thousand):
    assert not any(result.failures for result in thousand), summary(thousand)


@pytest.mark.slow
def test_the_manual_gives_these_figures(thousand):
    page = MANUAL.read_text(encoding="utf-8")
    written = manual.with_table(page, markdown_table(thousand))
    assert page == written, "run python -m tests.generated.claims_rates --write"

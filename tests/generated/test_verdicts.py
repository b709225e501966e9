"""The audit, on generated tables with known truth."""

import random

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from tests.generated import faults, pool
from tests.generated.conventions import Convention
from tests.generated.digits import Digits
from tests.generated.formats import FORMATS, RICH_FORMATS, TEXT_FORMATS
from tests.generated.grids import draw_grids, plain_grids
from tests.generated.hiding import hidden_wrong_row, places
from tests.generated.names import Names
from tests.generated.outcomes import audit
from tests.generated.rates import summary
from tests.generated.rows import Printer
from tests.generated.samples import Sample, draw_samples, draw_table_for
from tests.generated.tables import Table

# A count, since among so few rows one small table that stays open is a large share.
MOST_UNDECIDED_ROWS_OF_FEW = 4
HIDING_PLACES = [(name, place) for name in FORMATS for place in places(name)]


def test_no_verdict_is_false_and_few_are_open(tmp_path):
    """test_rates.py does this for a thousand tables."""
    samples = draw_samples(12, seed=12, formats=[*TEXT_FORMATS])
    assert {faults.honest, faults.planted} < {t.kind for each in samples for t in each.tables}
    results = [audit(each, tmp_path) for each in samples]
    print(summary(results))
    assert not [result.sample.name for result in results if result.failures]
    right = [answer for result in results for answer in result.answers if not answer.row.wrong]
    assert sum(answer.undecided for answer in right) <= MOST_UNDECIDED_ROWS_OF_FEW


@pytest.mark.parametrize("examples", [10, pytest.param(600, marks=pytest.mark.slow)])
def test_a_wrong_row_never_leaves_the_status_at_zero(examples, tmp_path):
    # No shrinking: a smaller seed gives no simpler table.
    @settings(max_examples=examples, derandomize=True, deadline=None, phases=[Phase.generate])
    @given(st.sampled_from(HIDING_PLACES), st.integers(0, 10**6))
    def holds(where, seed):
        sample = hidden_wrong_row(random.Random(seed), *where)
        assert audit(sample, tmp_path).status != 0, f"see {tmp_path / sample.name}*"

    holds()


def verdicts(format_name, table, grids, folder):
    form = FORMATS[format_name]
    content = grids if form.takes == "grids" else table
    result = audit(Sample(format_name, form, content, (table,)), folder)
    return [answer.verdict for answer in result.answers], result.status


@pytest.mark.parametrize("format_name", ["csv", *RICH_FORMATS])
def test_a_plain_table_has_only_its_wrong_row_refuted_in_each_format(format_name, tmp_path):
    printer = Printer(Convention("cut", "fraction"), Digits(6), Digits(6))
    first, second, third = (pool.case(2, 4, p, optimal=True) for p in (1, 2, 3))
    rows = printer.right_row(first), printer.missing_by(second, 1e-4), printer.right_row(third)
    names = Names("q", "degree", "p", "cut fraction", "gamma", "beta", "angles", unit="")
    table = Table(faults.planted, printer, names, rows)
    found = verdicts(format_name, table, plain_grids(random.Random(0), table), tmp_path)
    assert found == (["confirmed", "refuted", "confirmed"], 1)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(15))
@pytest.mark.parametrize("format_name", RICH_FORMATS)
def test_a_table_gets_the_verdicts_that_it_gets_as_csv(format_name, seed, tmp_path):
    rng, form = random.Random(f"{format_name} {seed}"), FORMATS[format_name]
    table = draw_table_for(rng, form)
    grids = draw_grids(rng, table)[0] if form.takes == "grids" else plain_grids(rng, table)
    assert verdicts(format_name, table, grids, tmp_path) == verdicts("csv", table, grids, tmp_path)

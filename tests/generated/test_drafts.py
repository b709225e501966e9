"""A draft says what the plain audit says, and to accept its guesses does a right row no harm."""

import itertools
import json
import random
from dataclasses import replace

import pytest

from tests.generated import other_problems
from tests.generated.additions import ADDITIONS, draw_document
from tests.generated.documents import Document
from tests.generated.drafts import draft_for
from tests.generated.evidence import Weighed
from tests.generated.formats import FORMATS
from tests.generated.hiding import hidden_wrong_row, places
from tests.generated.outcomes import FLAGS, UNUSABLE, paired, run
from tests.generated.samples import draw_sample

FEW, MANY = 2, 6 * len(FORMATS)  # files from each generator
SEED = 2
_NOT_OURS = ("neighbour", "column")
MOST_REFUSED = 0.02  # the share of files that the plain audit may refuse, which leaves no draft
HIDING_PLACES = [(name, place) for name in FORMATS for place in places(name)]


def sample(number):
    turn, index = divmod(number, len(FORMATS))
    return draw_sample([*FORMATS][index], seed=SEED, number=turn)


def hidden_row(number):
    rng = random.Random(f"hidden-{SEED}-{number}")
    drawn = hidden_wrong_row(rng, *rng.choice(HIDING_PLACES))
    return replace(drawn, name=f"{drawn.name}-{number}")


def with_additions(number):
    return draw_document(number, surely=ADDITIONS[number % len(ADDITIONS)])


def other_problem(number):
    return other_problems.draw_other_problem(number, seed=SEED)


def with_words_alone(number):
    """With no neighbouring table and no spare column, which may be about another problem."""
    tries = (draw_document(f"{number}-{n}", surely="sentences") for n in itertools.count())
    return next(x for x in tries if not any(t.startswith(_NOT_OURS) for t in x.traits))


def drawn_from(*generators):
    sizes = {"few": (range(FEW), ()), "many": (range(FEW, FEW + MANY), pytest.mark.slow)}
    cases = [
        pytest.param((draw, numbers), id=f"{draw.__name__}-{size}", marks=marks)
        for draw in generators
        for size, (numbers, marks) in sizes.items()
    ]
    return pytest.mark.parametrize("drafted", cases, indirect=True, scope="module")


@pytest.fixture(scope="module")
def drafted(request, tmp_path_factory):
    """Each (sample or document, its draft). The files stay, to be audited again."""
    draw, numbers = request.param
    folder = tmp_path_factory.mktemp(draw.__name__)
    pairs = [(drawn, draft_for(drawn.save(folder))) for drawn in map(draw, numbers)]
    refused = [drawn.name for drawn, draft in pairs if not draft]
    assert len(refused) <= MOST_REFUSED * len(pairs), refused
    return [(drawn, draft) for drawn, draft in pairs if draft]


def assert_none(failures):
    """`failures` holds each (kind, what was seen) by claims file."""
    lines = [f"{path}: {kind}: {seen[:400]}" for path in failures for kind, seen in failures[path]]
    assert failures, "nothing was tested"
    said = f"{sum(map(bool, failures.values()))} of {len(failures)} claims files fail"
    print(said)
    if lines:
        pytest.fail("\n".join([said, *lines]), pytrace=False)


def right_rows_refuted(drawn, path):
    """A claims file that is refused counts too, as its rows would go untested."""
    status, stdout, stderr = run("audit", str(path), *FLAGS)
    if status == UNUSABLE:
        return [("refused", stderr.strip())]
    rows = json.loads(stdout)["rows"]
    if isinstance(drawn, Document):
        found = Weighed(drawn, status, rows).failures
    else:
        answers, strays = paired(drawn.tables, rows)
        found = [(answer.failure, str(answer)) for answer in answers]
        # A second column of right values is in none of the sample's tables.
        found += [("right row refuted", str(row)) for row in strays if row["verdict"] == "refuted"]
    return [(kind, seen) for kind, seen in found if kind == "right row refuted"]


@drawn_from(sample, hidden_row, with_additions, other_problem)
def test_an_unedited_draft_gives_what_the_plain_audit_gives(drafted):
    assert_none({draft.path: draft.differences() for _, draft in drafted})


@drawn_from(sample, hidden_row, with_words_alone)
def test_to_check_the_settled_tables_refutes_no_right_row(drafted):
    paths = [(x, draft.with_settled_checked()) for x, draft in drafted]
    assert_none({path: right_rows_refuted(drawn, path) for drawn, path in paths if path})

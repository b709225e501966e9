"""Cut, flipped and spliced files are refused, or keep every row that they still show."""

import random
import re
from itertools import islice, repeat

import pytest

from harness.model.errors import BadInput
from harness.reading.sources.document import Grid, Text, Tree, Unread
from tests.harness.reading.sources.text_samples import (
    SAMPLES,
    damaged,
    of_kind,
    read,
)


def outside_prose(document):
    found = []
    for block in document.blocks:
        if isinstance(block, Grid):
            found += [cell for line in block.lines for cell in line.cells]
        elif isinstance(block, Tree):
            found += [str(root) for root in block.roots]
        elif isinstance(block, Text) and not block.prose:
            found += [line.text for line in block.lines]
    return " ".join(found)


def has_fault(node):
    return node.fault or any(has_fault(child) for _, child in node.children)


def typeset_lines(content):
    return content.partition(rb"\end{document}")[0].split(b"\n")


def reports_damage(document):
    return any(isinstance(b, Unread) and b.may_hold_claims for b in document.blocks) or any(
        has_fault(root) for tree in of_kind(Tree, document) for root in tree.roots
    )


@pytest.mark.parametrize("count", [25, pytest.param(5000, marks=pytest.mark.slow)])
@pytest.mark.parametrize("kind", SAMPLES)
def test_a_row_that_is_still_whole_is_not_lost(kind, count):
    sample = SAMPLES[kind].encode()
    rows = [line for line in sample.split(b"\n") if re.search(rb"0\.\d{4}", line)]
    generator = random.Random(kind)
    for _ in range(count):
        content = damaged(sample, generator)
        try:
            document = read(content)
        except BadInput:
            continue
        whole = set(typeset_lines(content)).intersection(rows)
        numbers = re.findall(r"0\.\d{4}", b" ".join(whole).decode())
        shown = outside_prose(document)
        assert reports_damage(document) or all(number in shown for number in numbers), content


@pytest.mark.parametrize("count", [1, pytest.param(60, marks=pytest.mark.slow)])
@pytest.mark.parametrize("kind", SAMPLES)
def test_a_wrong_row_that_is_still_whole_never_leaves_status_0(cli, tmp_path, kind, count):
    sample = SAMPLES[kind].replace("0.4075", "0.4175").encode()
    wrong_row = next(line for line in sample.split(b"\n") if b"0.4175" in line)
    generator = random.Random(kind)
    copies = (damaged(sample, generator) for _ in repeat(None))
    for content in islice((copy for copy in copies if wrong_row in typeset_lines(copy)), count):
        (tmp_path / "file").write_bytes(content)
        outcome = cli("audit", tmp_path / "file", "--max-p", 2)
        assert outcome.status in (1, 2, 3), content
        assert "Traceback" not in outcome.stderr, content

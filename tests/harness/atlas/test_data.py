"""The shipped atlas is whole, and true."""

import random
from itertools import pairwise

import pytest

from harness.atlas.making import PLAN
from harness.audit.margins import ERROR_MARGIN
from harness.compute.atlas import Atlas
from harness.compute.atlas_file import SHIPPED_PATH, atlas_text, shipped_atlas
from iterations.optimiser import refine


@pytest.fixture
def audited(cli, tmp_path):
    def run(rows, *flags):
        (tmp_path / "part.json").write_text(atlas_text(Atlas(rows)))
        return cli("audit", tmp_path / "part.json", "--json", *flags).json["rows"]

    return run


def holds_in_full(row):
    return row["verdict"] == "confirmed" and abs(row["difference"]) < 1e-11


def test_it_holds_its_plan_in_under_a_megabyte():
    atlas = shipped_atlas()
    assert {problem: len(atlas.optima(problem)) for problem in atlas.problems} == PLAN
    assert SHIPPED_PATH.read_text(encoding="utf-8") == atlas_text(atlas)
    assert SHIPPED_PATH.stat().st_size < 1e6


def test_the_audit_reads_every_row_of_the_file(cli):
    report = cli("audit", cli("atlas", "--path").stdout.strip(), "--max-p", 1, "--json").json
    assert (report["status"], len(report["rows"])) == (0, len([*shipped_atlas()]))


def test_each_layer_gains():
    atlas = shipped_atlas()
    for problem in atlas.problems:
        assert all(a.value.nu < b.value.nu for a, b in pairwise(atlas.series(problem))), problem


def test_a_sample_is_confirmed_and_optimal(audited):
    quick = [row for row in shipped_atlas() if row.case.p <= (9 if row.case.degree else 14)]
    sample = random.Random(17).sample(quick, 40)
    assert [holds_in_full(row) for row in audited(sample)] == [True] * 40
    for row in sample:
        nearby = refine(row.case.gamma, row.case.beta, q=row.case.q, degree=row.case.degree)
        assert nearby.converged
        assert nearby.nu == pytest.approx(row.value.nu, abs=1e-10)


@pytest.mark.slow
def test_every_optimum_is_confirmed(audited):
    optima = [row for row in shipped_atlas() if not row.is_estimate]
    assert [holds_in_full(row) for row in audited(optima)] == [True] * len(optima)


@pytest.mark.slow
def test_every_estimate_is_found_again(audited):
    """Roughly: the passes that gave the stored values take many minutes."""
    estimates = [row for row in shipped_atlas() if row.is_estimate]
    rows = audited(estimates, "--accuracy", 1e-3, "--row-seconds", 70, "--max-memory", "2GB")
    for stored, row in zip(estimates, rows, strict=True):
        assert row["verdict"] != "refuted"
        assert abs(row["difference"]) <= ERROR_MARGIN * (row["error"] + stored.value.error)
        assert row["error"] <= 1e-3

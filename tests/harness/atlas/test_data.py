"""The shipped atlas is whole, and true."""

import random
from itertools import pairwise

import pytest

from harness.atlas.making import PLAN
from harness.compute.atlas import Atlas
from harness.compute.atlas_file import SHIPPED_PATH, atlas_text, shipped_atlas
from iterations.optimiser import refine


def test_it_holds_its_plan_in_under_a_megabyte():
    atlas = shipped_atlas()
    assert {problem: len(atlas.optima(problem)) for problem in atlas.problems} == PLAN
    assert SHIPPED_PATH.read_text(encoding="utf-8") == atlas_text(atlas)
    assert SHIPPED_PATH.stat().st_size < 1e6


def test_each_layer_gains():
    atlas = shipped_atlas()
    for problem in atlas.problems:
        assert all(a.value.nu < b.value.nu for a, b in pairwise(atlas.series(problem))), problem


def test_a_sample_is_confirmed_and_optimal(cli, tmp_path):
    quick = [row for row in shipped_atlas() if row.case.p <= (9 if row.case.degree else 14)]
    sample = random.Random(17).sample(quick, 40)
    (tmp_path / "sample.json").write_text(atlas_text(Atlas(sample)))
    report = cli("audit", tmp_path / "sample.json", "--json").json
    assert [(row["verdict"], row["digits"]) for row in report["rows"]] == [("confirmed", 10)] * 40
    for row in sample:
        nearby = refine(row.case.gamma, row.case.beta, q=row.case.q, degree=row.case.degree)
        assert nearby.converged
        assert nearby.nu == pytest.approx(row.value.nu, abs=1e-10)


@pytest.mark.slow
def test_all_of_it_is_confirmed(cli):
    path = cli("atlas", "--path").stdout.strip()
    report = cli("audit", path, "--json").json
    assert [row["verdict"] for row in report["rows"]] == ["confirmed"] * len([*shipped_atlas()])
    assert report["status"] == 0

"""The shipped atlas is whole, and true."""

import random
from itertools import pairwise

import numpy as np
import pytest

import iterations
from harness.atlas.making import PLAN
from harness.compute.atlas import Atlas
from harness.compute.atlas_file import SHIPPED_PATH, atlas_text, shipped_atlas
from iterations.optimiser import CONVERGED_GRADIENT


def test_it_holds_its_plan_in_under_a_megabyte():
    atlas = shipped_atlas()
    assert {problem: len(atlas.optima(problem)) for problem in atlas.problems} == PLAN
    assert SHIPPED_PATH.read_text(encoding="utf-8") == atlas_text(atlas)
    assert SHIPPED_PATH.stat().st_size < 1e6


def test_each_layer_gains():
    atlas = shipped_atlas()
    for problem in atlas.problems:
        assert all(a.value.nu < b.value.nu for a, b in pairwise(atlas.series(problem))), problem


def test_a_sample_is_confirmed_and_stationary(cli, tmp_path):
    quick = [row for row in shipped_atlas() if row.case.p <= (9 if row.case.degree else 14)]
    sample = random.Random(17).sample(quick, 40)
    (tmp_path / "sample.json").write_text(atlas_text(Atlas(sample)))
    report = cli("audit", tmp_path / "sample.json", "--json").json
    assert [(row["verdict"], row["digits"]) for row in report["rows"]] == [("confirmed", 10)] * 40
    for case in (row.case for row in sample):
        _, *slopes = iterations.nu_and_gradient(case.gamma, case.beta, q=case.q, degree=case.degree)
        assert np.linalg.norm(slopes) < 1.01 * CONVERGED_GRADIENT  # the angles are rounded


@pytest.mark.slow
def test_all_of_it_is_confirmed(cli):
    path = cli("atlas", "--path").stdout.strip()
    report = cli("audit", path, "--json").json
    assert [row["verdict"] for row in report["rows"]] == ["confirmed"] * len([*shipped_atlas()])
    assert report["status"] == 0

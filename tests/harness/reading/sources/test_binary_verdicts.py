"""From a PDF or from arrays to verdicts. The numbers are those of Tables 1 and 4 of the paper."""

import numpy as np
import pytest
from scipy.io import savemat

from tests.harness.reading.sources.drawing import pdf, picture, table, text

ANGLES = [
    ("p", "γ", "β"),
    ("1", "0.5000", "0.3927"),
    ("2", "0.3817, 0.6655", "0.4960, 0.2690"),
    ("3", "0.3297, 0.5688, 0.6406", "0.5500, 0.3675, 0.2109"),
]


def verdicts(cli, path):
    return [row["verdict"] for row in cli("audit", path, "--json").json["rows"]]


@pytest.mark.parametrize(
    ("second", "behind", "verdict"),
    [
        ("0.4075", "", "confirmed"),
        ("0.4175", "", "refuted"),
        ("0.4175", picture(0, 0, 600, 800), "inconclusive"),
    ],
    ids=["as published", "one digit changed", "one digit misread in a scan"],
)
def test_a_changed_digit_in_a_pdf_touches_its_row_alone(cli, tmp_path, second, behind, verdict):
    values = table([("p", "1", "2", "3"), ("ν", "0.3033", second, "0.4726")], ruled=True)
    first_page = behind + values + text(60, 140, "Table 1: Optimal values.")
    second_page = text(60, 80, "Table 2: Optimal angles.") + table(ANGLES)
    (tmp_path / "paper.pdf").write_bytes(pdf(first_page, second_page))
    assert verdicts(cli, tmp_path / "paper.pdf") == ["confirmed", verdict, "confirmed"]


def test_an_angle_misread_in_a_scan_refutes_no_value_on_another_page(cli, tmp_path):
    values = table([("p", "1", "2", "3"), ("ν", "0.3033", "0.4075", "0.4726")])
    scan = picture(0, 0, 600, 800) + table(ANGLES).replace("0.3817", "0.8817")
    (tmp_path / "paper.pdf").write_bytes(pdf(values, scan))
    assert verdicts(cli, tmp_path / "paper.pdf") == ["confirmed", "inconclusive", "confirmed"]


def test_the_struct_array_of_a_matlab_optimiser_is_audited(cli, tmp_path):
    optima = [
        (-(value + 1e-16j), [float(angle) for angle in f"{gamma}, {beta}".split(",")])
        for value, (_, gamma, beta) in zip((0.3033, 0.4075, 0.4726), ANGLES[1:], strict=True)
    ]
    runs = np.array(optima, dtype=[("fval", object), ("param", object)])
    savemat(tmp_path / "optima.mat", {"SK_inf": runs})
    assert verdicts(cli, tmp_path / "optima.mat") == ["confirmed"] * 3

import pytest

from harness.reading.sources.document import Tree
from tests.harness.reading.sources.text_samples import (
    CSV,
    lines,
    of_kind,
    read,
    trees,
    unread,
)


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("[0.500, -1e-3, +2, 1_000]", ["0.500", "-1e-3", "2", "1000"]),
        ("{(3, 4): None, 'γ': 0.10, 2.0: True}", {"(3, 4)": "null", "γ": "0.10", "2.0": "true"}),
        ("dict(p=1, gamma=np.array((0.5,), dtype=float))", {"p": "1", "gamma": ["0.5"]}),
        ("Angles(p=1, nu=np.float64(0.3))", {"p": "1", "nu": "0.3", "class": "Angles"}),
        ("0.5 + 0.1925", "0.5 + 0.1925"),
        ("[0.1,\xa00.2]", ["0.1", "0.2"]),
        ("Row(1, 0.3)", ["1", "0.3"]),
        ("pd.DataFrame({'p': [1]})", {"p": ["1"]}),
        ("pd.DataFrame([[1]], columns=['p'])", {"columns": ["p"], "data": [["1"]]}),
        ("[np.pi/8, -3 * pi / 8, pi * 0.1, 1/2]", ["pi/8", "-3*pi/8", "0.1*pi", "1/2"]),
        ("np.pi * np.array([0.1, -0.2])", ["0.1*pi", "-0.2*pi"]),
        ("-np.array([0.1, -0.2]) / (2 * pi)", ["-0.1/(2*pi)", "0.2/(2*pi)"]),
        ("np.array([0.1]) * (a + b)", ["0.1*(a + b)"]),
        ("{'p': 1, 'nu': run(x), 'g': [0.1] * 2}", {"p": "1", "nu": "run(x)", "g": "[0.1] * 2"}),
    ],
)
def test_a_literal_keeps_its_digits(code, expected):
    assert trees(read(f"x = {code}")) == [{"x": expected}]


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        (
            "gamma, beta = [0.5], [0.4]\nnu: float = 0.3",
            {"gamma": ["0.5"], "beta": ["0.4"], "nu": "0.3"},
        ),
        (
            "def f(q, p):\n if q == 2 and 3 == p:\n  return [0.1], [0.2]\n"
            " elif (q, p) == (3, 1):\n  nu = 0.3\n else:\n  nu = 0.4",
            {
                "f": {
                    "q=2, p=3": [["0.1"], ["0.2"]],
                    "q=3, p=1": {"nu": "0.3"},
                    "else": {"nu": "0.4"},
                }
            },
        ),
        ("match q, p:\n case 2, 1:\n  nu = 0.3", {"q=2, p=1": {"nu": "0.3"}}),
        (
            "T = {}\nT[1]['nu'] = 0.3\nT[1]['g'] = 0.5\nT[2] = 0.4",
            {"T": {"1": {"nu": "0.3", "g": "0.5"}, "2": "0.4"}},
        ),
        (
            "class Row:\n p: int\n nu: float\nx = Row(1, nu=0.3)",
            {"x": {"p": "1", "nu": "0.3", "class": "Row"}},
        ),
        (
            "Row = namedtuple('Row', 'p nu')\nx = Row(1, 0.3)",
            {"x": {"p": "1", "nu": "0.3", "class": "Row"}},
        ),
        ("rows = []\nrows.append(dict(nu=0.3))", {"rows": [{"nu": "0.3"}]}),
        ("g = [0.5]\nrow = {'p': 1, 'g': g}", {"g": ["0.5"], "row": {"p": "1", "g": ["0.5"]}}),
        (
            "q = 3\np = 1\nnu = 0.2\np = 2\nnu = 0.3",
            {"q": "3", "rounds of assignments": [{"p": "1", "nu": "0.2"}, {"p": "2", "nu": "0.3"}]},
        ),
        ("for row in [(1, 0.3)]:\n print(row)", {"literal on line 1": [["1", "0.3"]]}),
        ("{(3, 4): array([0.5])}", {"(3, 4)": ["0.5"]}),
    ],
)
def test_statements_become_keys(code, expected):
    assert trees(read(code)) == [expected]


def test_source_that_does_not_parse_says_so():
    document = read("import numpy as np\nnu = [0.3033")
    assert "is not valid" in unread(document)[0][0]
    assert lines(document, prose=False) == ["import numpy as np", "nu = [0.3033"]


def test_nothing_is_run(tmp_path):
    document = read(f"open({str(tmp_path / 'made')!r}, 'w')\nnu = [0.3]")
    assert trees(document) == [{"nu": ["0.3"]}]
    assert not (tmp_path / "made").exists()


def test_a_string_may_hold_a_table():
    document = read(f'"""For q=2.\n\nMore."""\nimport io\nnu = [\n0.3]\nDATA = """\n{CSV}"""')
    (tree,) = of_kind(Tree, document)
    assert tree.caption.text == "For q=2."
    assert tree.roots[0].children[0][1].children[0][1].location.line == 6
    assert lines(document, prose=False) == ["", *CSV.splitlines()]
    assert document.blocks[-1].lines[1].location.line == 8

import io
import pickle
import struct

import numpy as np
import pytest
from scipy.io import savemat

from harness.model.errors import BadInput
from harness.reading.sources.registry import read_source
from harness.reading.sources.source import Source
from tests.harness.reading.sources.text_samples import plain


def written(save, *arguments, **keywords):
    save(stream := io.BytesIO(), *arguments, **keywords)
    return stream.getvalue()


def blocks(content, name="a"):
    return read_source(Source(name, content)).blocks


def variables(content, name="a"):
    return plain(blocks(content, name)[0].roots[0])


def cell_array(*items):
    cells = np.empty(len(items), dtype=object)
    cells[:] = items
    return cells


def test_numpy_arrays_keep_their_shape_padding_and_precision():
    content = written(
        np.savez_compressed,
        q=2,
        gamma=[[0.5, np.nan], [0.3817, 0.6655]],
        nu=np.float32([0.3033]),
        runs=np.array([(1, [0.5, 0.1], "cut")], dtype=[("p", int), ("x", float, 2), ("of", "U3")]),
    )
    assert variables(content) == {
        "q": "2",
        "gamma": [["0.5", "nan"], ["0.3817", "0.6655"]],
        "nu": ["0.3033"],
        "runs": [{"p": "1", "x": ["0.5", "0.1"], "of": "cut"}],
    }
    gamma = dict(blocks(content)[0].roots[0].children)["gamma"]
    assert str(gamma.children[1][1].children[0][1].location) == "gamma, [1, 0]"


def test_a_lone_array_is_named_by_its_file_and_none_after_the_first_is_lost():
    one, two = written(np.save, [0.5]), written(np.save, [0.38, 0.67])
    assert variables(one, "data/gamma.npy") == {"gamma": ["0.5"]}
    assert variables(one + two, "gamma.npy") == {"gamma": [["0.5"], ["0.38", "0.67"]]}


@pytest.mark.parametrize("compressed", [False, True])
def test_matlab_vectors_cells_and_structs(compressed):
    runs = np.array([(-0.3, [0.5, 0.39]), (-0.4, [])], dtype=[("fval", object), ("param", object)])
    stored = {
        "row": [[1, 2]],
        "column": [[1], [2]],
        "matrix": [[1, 2], [3, 4]],
        "gamma": cell_array([0.5], [0.38, 0.67], []),
        "about": {"q": 2, "model": "SK"},
        "runs": runs,
    }
    content = written(savemat, stored, do_compression=compressed)
    assert variables(content) == {
        "row": ["1", "2"],
        "column": ["1", "2"],
        "matrix": [["1", "2"], ["3", "4"]],
        "gamma": ["0.5", ["0.38", "0.67"], []],
        "about": {"q": "2", "model": "SK"},
        "runs": [{"fval": "-0.3", "param": ["0.5", "0.39"]}, {"fval": "-0.4", "param": []}],
    }
    found = dict(blocks(content)[0].roots[0].children)
    assert str(found["gamma"].children[1][1].location) == "gamma, {2}"
    assert str(found["runs"].children[1][1].children[0][1].location) == "runs(2).fval"


def test_the_oldest_matlab_format_is_read():
    assert variables(written(savemat, {"nu": [0.3, 0.4]}, format="4")) == {"nu": ["0.3", "0.4"]}


def matlab_object(name, kind):
    def element(code, content):
        return struct.pack("<II", code, len(content)) + content + bytes(-len(content) % 8)

    labels = b"".join(element(1, label) for label in (name, b"MCOS", kind))
    return element(14, element(6, struct.pack("<II", 17, 0)) + labels + element(14, b""))


def test_each_of_matlabs_objects_is_reported_and_a_table_may_hold_claims():
    objects = matlab_object(b"results", b"table") + matlab_object(b"fit", b"cfit")
    _, table, fit = blocks(written(savemat, {"p": 1}) + objects)
    assert (table.location.part, table.may_hold_claims, fit.may_hold_claims) == (
        "results",
        True,
        False,
    )
    assert "table2struct" in table.reason


class Trap:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return self.path.touch, ()


def test_pickles_are_never_loaded(tmp_path):
    trap = cell_array(Trap(tmp_path / "sprung"))
    for content in (pickle.dumps(trap), written(np.save, trap), written(np.savez, gamma=trap)):
        with pytest.raises(BadInput, match=r"never loaded.*numpy\.savez"):
            blocks(content)
    _, unread = blocks(written(np.savez, nu=[0.3], gamma=trap))
    assert (unread.location.part, unread.may_hold_claims) == ("gamma", True)
    assert not (tmp_path / "sprung").exists()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"MATLAB 7.3 MAT-file".ljust(512) + b"\x89HDF", "'-v7'"),
        (written(savemat, {"p": 1, "nu": [0.3, 0.4]})[:-9], "ends in the middle"),
        (written(np.save, [0.3, 0.4]).replace(b"(2,)", b"(1,)"), "belong to no array"),
        (written(np.save, np.empty((10**9, 0))), "more array elements than the limit"),
    ],
    ids=["hdf5", "cut", "shortened", "endless"],
)
def test_what_cannot_be_read_is_refused_with_the_cause(content, cause):
    with pytest.raises(BadInput, match=cause):
        blocks(content)

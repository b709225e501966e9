"""Tables as .npz, .npy and .mat arrays, which hold the rounded numbers."""

import io
import math

import numpy as np
import scipy.io


def npz(rng, table):
    """Parallel arrays, with the angles padded."""
    saved = io.BytesIO()
    np.savez(saved, **_columns(table, padding=rng.choice([math.nan, 0.0])))
    return saved.getvalue()


def npy(rng, table):
    """One structured array."""
    columns = _columns(table, padding=math.nan)
    fields = [(name, column.dtype, column.shape[1:]) for name, column in columns.items()]
    saved = io.BytesIO()
    np.save(saved, np.array(list(zip(*columns.values(), strict=True)), dtype=fields))
    return saved.getvalue()


def mat_cells(rng, table):
    """Parallel arrays, with the angles in cell arrays."""
    return _mat(_columns(table, padding=None))


def mat_structs(rng, table):
    columns = _columns(table, padding=None)
    fields = [(name, object) for name in columns]
    return _mat({"results": np.array(list(zip(*columns.values(), strict=True)), dtype=fields)})


def _mat(variables):
    saved = io.BytesIO()
    scipy.io.savemat(saved, variables)
    return saved.getvalue()


def _columns(table, *, padding):
    names, rows = table.names, table.rows
    columns = {
        names.q: np.array([row.case.q for row in rows]),
        names.degree: np.array([row.case.degree or math.inf for row in rows]),
        names.depth: np.array([row.case.p for row in rows]),
        names.value: np.array([float(row.value) for row in rows]),
        names.gamma: _angles([row.gamma for row in rows], padding),
        names.beta: _angles([row.beta for row in rows], padding),
    }
    return {name.replace(" ", "_"): column for name, column in columns.items()}


def _angles(lists, padding):
    """A matrix, or with no padding a ragged array of arrays."""
    if padding is None:
        return np.array([np.array(texts, dtype=float) for texts in lists], dtype=object)
    deepest = max(map(len, lists))
    return np.array([[*map(float, texts)] + [padding] * (deepest - len(texts)) for texts in lists])

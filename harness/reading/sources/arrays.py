"""NumPy's .npy and .npz and MATLAB's .mat: one tree, whose root holds the variables by name."""

import io
import struct
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import PurePosixPath
from typing import Any

import numpy as np
from numpy.typing import NDArray

from harness.model.errors import BadInput
from harness.reading.sources import limits
from harness.reading.sources.confined import blaming_the_file, confined, damaged
from harness.reading.sources.document import Document, Node, Tree, Unread
from harness.reading.sources.source import Source

_NPY = b"\x93NUMPY"
_NUMPY_SIGNS = (_NPY, b"PK")
_ROUNDING = 1e-12  # the imaginary share that complex arithmetic leaves in a real result
_MAT_HEADER_BYTES = 128
_MATLAB_CONTAINERS = {"table", "timetable", "dataset", "containers.Map", "Map", "dictionary"}
_PICKLED = (
    "holds pickled Python objects, which are never loaded since they can run code; save plain "
    "arrays with numpy.savez, padding ragged ones with NaN, or write JSON"
)


@dataclass(frozen=True)
class _Unloaded:
    """Stands for a value that is left in the file."""

    reason: str
    may_hold_claims: bool


def read(source: Source) -> Document:
    if source.content.startswith(b"\x80"):
        raise BadInput(_PICKLED)
    if source.content.startswith((b"\x89HDF", b"MATLAB 7.3")):
        raise BadInput(
            "is an HDF5 or MATLAB -v7.3 file, which is not read; save it again with "
            "save('name.mat', '-v7') in MATLAB, or with numpy.savez"
        )
    if not source.content.startswith(_NUMPY_SIGNS):
        import_module("scipy.io")  # once, and not in the process of each file
    return confined(_parse, source)


def _parse(source: Source) -> Document:
    matlab = not source.content.startswith(_NUMPY_SIGNS)
    with blaming_the_file():
        variables = list(_matlab_variables(source.content) if matlab else _numpy_variables(source))
    if not variables:
        raise BadInput("holds no variables")
    if all(isinstance(value, _Unloaded) for _, value in variables) and not matlab:
        raise BadInput(_PICKLED)
    builder = _TreeBuilder(source, matlab)
    root = Node(source.at(), children=builder.members(variables, prefix="", depth=0))
    return source.document([Tree((root,)), *builder.unread])


def _numpy_variables(source: Source) -> Iterator[tuple[str, object]]:
    if source.content.startswith(_NPY):
        yield PurePosixPath(source.name).stem, _load_npy(source.content)
        return
    with zipfile.ZipFile(io.BytesIO(source.content)) as archive:
        for member in archive.infolist():
            yield member.filename.removesuffix(".npy"), _load_npy(archive.read(member))


def _load_npy(content: bytes) -> object:
    """The array, or a list of them where `numpy.save` wrote several to one open file."""
    stream = io.BytesIO(content)
    arrays: list[object] = []
    while stream.tell() < len(content) or not arrays:
        if not content.startswith(_NPY, stream.tell()):
            raise damaged("it has bytes that belong to no array")
        try:
            arrays.append(np.load(stream, allow_pickle=False))
        except ValueError as error:
            if "Object arrays" in str(error):
                return _Unloaded(_PICKLED, may_hold_claims=True)
            raise
    return arrays if len(arrays) > 1 else arrays[0]


def _matlab_variables(content: bytes) -> Iterator[tuple[str, object]]:
    from scipy.io import loadmat

    for piece in _one_file_per_variable(content) if content.startswith(b"MATLAB") else [content]:
        stream: Any = io.BytesIO(piece)  # SciPy's stubs allow only a path
        for name, value in loadmat(stream).items():
            if name.startswith("__"):
                continue
            if isinstance(value, str):  # SciPy's report of a variable that it could not read
                raise damaged(value)
            yield (_object_labels(value)[0] or name if name == "None" else name), value


def _one_file_per_variable(content: bytes) -> Iterator[bytes]:
    """SciPy gives all of MATLAB's objects one name, and would keep only the last."""
    header, start = content[:_MAT_HEADER_BYTES], _MAT_HEADER_BYTES
    tag = struct.Struct("<II" if header.endswith(b"IM") else ">II")
    while start < len(content):
        end = start + tag.size + tag.unpack_from(content, start)[1]
        if end > len(content):
            raise damaged("it ends in the middle of a variable")
        yield header + content[start:end]
        start = end


def _object_labels(value: Any) -> tuple[str, str]:
    """The variable's name, if it is recorded, and the class of one of MATLAB's objects."""
    fields = value.flat[0].tolist() if value.dtype.names and value.size else ()
    texts = [_text(part) for part in fields if isinstance(part, bytes | str)]
    return (texts[0] if len(texts) == 3 else ""), (texts[-1] if texts else "object")


def _unloaded_matlab(value: object) -> _Unloaded | None:
    from scipy.io.matlab import MatlabFunction, MatlabOpaque
    from scipy.sparse import issparse

    if isinstance(value, MatlabFunction):
        return _Unloaded("a MATLAB function", may_hold_claims=False)
    if isinstance(value, MatlabOpaque):
        kind = _object_labels(value)[1]
        if kind in _MATLAB_CONTAINERS:
            advice = "save it as a struct (table2struct), or export it as CSV (writetable)"
            return _Unloaded(f"a MATLAB {kind}, which is not read; {advice}", may_hold_claims=True)
        return _Unloaded(f"a MATLAB object of class {kind}", may_hold_claims=False)
    if issparse(value):
        return _Unloaded("a sparse matrix; to have it read, save full(...)", may_hold_claims=False)
    return None


def _text(scalar: object) -> str:
    """The shortest text that gives the value back in its own type.

    >>> [_text(x) for x in (np.float32(0.3033), np.True_, *np.array([0.25 + 1e-15j, 0.25 + 1j]))]
    ['0.3033', 'true', '0.25', '(0.25+1j)']
    """
    if isinstance(scalar, bytes):
        return scalar.decode(errors="replace")
    if isinstance(scalar, np.bool_):
        return str(scalar).lower()
    if isinstance(scalar, np.complexfloating) and abs(scalar.imag) <= _ROUNDING * abs(scalar):
        return str(scalar.real)
    return str(scalar).strip()


@dataclass
class _TreeBuilder:
    """Makes Nodes of the variables of one file, and indexes them as their own language does."""

    source: Source
    matlab: bool
    unread: list[Unread] = field(default_factory=list)
    cells: int = 0

    def members(
        self, named: list[tuple[str, object]], *, prefix: str, depth: int
    ) -> tuple[tuple[str | None, Node], ...]:
        return tuple((name, self._node(value, prefix + name, "", depth)) for name, value in named)

    def _node(self, value: object, path: str, index: str, depth: int) -> Node:
        location = self.source.at(part=path, cell=index)
        if isinstance(value, np.generic) and not value.dtype.names:
            return Node(location, _text(value))
        limits.check(depth, limits.MOST_NESTING, "levels of nesting")
        unloaded = _unloaded_matlab(value) if self.matlab else value
        if isinstance(unloaded, _Unloaded):
            self.unread.append(Unread(location, unloaded.reason, unloaded.may_hold_claims))
            return Node(location)
        if isinstance(value, np.void):
            fields = [(name, value[name]) for name in value.dtype.names or ()]
            members = self.members(fields, prefix=f"{path}{index}.", depth=depth + 1)
            return Node(location, children=members)
        if isinstance(value, list):
            items = [self._node(item, path, f"[{i}]", depth + 1) for i, item in enumerate(value)]
            return Node(location, children=tuple((None, item) for item in items), is_array=True)
        if not isinstance(value, np.ndarray):  # a struct with no fields
            return Node(location)
        array = _without_unit_axes(value) if self.matlab else value
        if array.ndim == 0:
            return self._node(array[()], path, index, depth + 1)
        self.cells += int(np.prod([max(length, 1) for length in array.shape], dtype=object))
        limits.check(self.cells, limits.MOST_CELLS, "array elements")
        return Node(location, children=self._items(array, path + index, (), depth), is_array=True)

    def _items(
        self, array: NDArray[Any], path: str, outer: tuple[int, ...], depth: int
    ) -> tuple[tuple[str | None, Node], ...]:
        limits.check(depth, limits.MOST_NESTING, "levels of nesting")
        items = []
        for position, item in enumerate(array):
            index = self._index((*outer, position), array)
            if array.ndim == 1:
                items.append(self._node(item, path, index, depth + 1))
            else:
                inner = self._items(item, path, (*outer, position), depth + 1)
                items.append(Node(self.source.at(part=path, cell=index), None, inner, True))
        return tuple((None, item) for item in items)

    def _index(self, positions: tuple[int, ...], array: NDArray[Any]) -> str:
        if not self.matlab:
            return f"[{', '.join(map(str, positions))}]"
        inner = ",".join([str(position + 1) for position in positions] + [":"] * (array.ndim - 1))
        return f"{{{inner}}}" if array.dtype == object else f"({inner})"


def _without_unit_axes(array: NDArray[Any]) -> NDArray[Any]:
    """In MATLAB a scalar is 1×1 and a list is 1×N or N×1. A cell array stays a list."""
    if array.size == 0:
        return np.empty(0)
    if array.size == 1 and array.dtype != object:
        return array.reshape(())
    return array.ravel() if array.size == max(array.shape, default=1) else array

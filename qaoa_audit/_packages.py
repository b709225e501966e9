"""Our packages have common names, which modules of the user's project may have too.

Whatever imports `harness`, `iterations` or `reference` does so inside `our_packages()`. Where a
name is contested, it means our package inside that block and the user's module outside it.
"""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import ParamSpec, TypeVar

_NAMES = ("harness", "iterations", "reference")
_ROOT = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class _Finder:
    """Finds the contested names beside this package, and keeps the modules not now in use."""

    def __init__(self) -> None:
        self.contested: set[str] = set()
        self._set_aside: dict[str, ModuleType] = {}

    def find_spec(self, name: str, *_where: object) -> ModuleSpec | None:
        return PathFinder.find_spec(name, [_ROOT]) if name in self.contested else None

    def contest(self, name: str) -> None:
        """From now on the name is the user's, except inside `our_packages()`."""
        self.contested.add(name)
        if name in sys.modules and _is_ours(sys.modules[name].__spec__):
            self._set_aside |= _take_modules({name})

    @contextmanager
    def exchanged(self) -> Iterator[None]:
        self._exchange()
        try:
            yield
        finally:
            self._exchange()

    def _exchange(self) -> None:
        taken = _take_modules(self.contested)
        sys.modules.update(self._set_aside)
        self._set_aside = taken
        if self in sys.meta_path:
            sys.meta_path.remove(self)
        else:
            sys.meta_path.insert(0, self)


_FINDER = _Finder()


@contextmanager
def our_packages() -> Iterator[None]:
    """Make the three names ours. It may be nested, and does nothing where none is contested."""
    if _FINDER in sys.meta_path:
        yield
        return
    for name in set(_NAMES) - _FINDER.contested:
        loaded, on_path = sys.modules.get(name), PathFinder.find_spec(name)
        if (loaded and not _is_ours(loaded.__spec__)) or not _is_ours(on_path):
            _FINDER.contest(name)
    if not _FINDER.contested:
        yield
        return
    with _FINDER.exchanged():
        yield


def with_their_modules(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """A user's function, to be called inside `our_packages()`. It still imports their modules."""
    if _FINDER not in sys.meta_path:
        return function

    @wraps(function)
    def call(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        with _FINDER.exchanged():
            return function(*arguments, **keywords)

    return call


def put_projects_last() -> None:
    """For our own process: a project's `rich.py` or `queue.py` must not hide the library."""
    chosen = ["", *os.environ.get("PYTHONPATH", "").split(os.pathsep)]
    projects = {os.path.realpath(folder) for folder in chosen} - {_ROOT}
    sys.path.sort(key=lambda entry: os.path.realpath(entry) in projects and not _has_wheels(entry))


def _has_wheels(folder: str) -> bool:
    try:
        return any(name.endswith(".dist-info") for name in os.listdir(folder or "."))
    except OSError:
        return False


def _is_ours(spec: ModuleSpec | None) -> bool:
    if spec is None or spec.origin is None:
        return False
    return os.path.dirname(os.path.dirname(os.path.realpath(spec.origin))) == _ROOT


def _take_modules(packages: set[str]) -> dict[str, ModuleType]:
    names = [name for name in list(sys.modules) if name.partition(".")[0] in packages]
    return {name: sys.modules.pop(name) for name in names}

"""Our packages have common names, which modules of the user's project may have too.

Whatever imports `harness`, `iterations` or `reference` does so inside `our_packages()`. Where a
name is contested, it means our package inside that block and the user's module outside it.

All threads share `sys.modules`, so it holds our modules for as long as any thread is inside such a
block. The user's `import` statements are meanwhile answered from the modules that were set aside.
"""

import builtins
import os
import sys
import threading
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from enum import Enum, auto
from functools import wraps
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder
from importlib.util import resolve_name
from types import ModuleType
from typing import Any, ParamSpec, TypeVar

_NAMES = ("harness", "iterations", "reference")
_ROOT = os.path.dirname(os.path.dirname(os.path.realpath(__file__)))
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class _Side(Enum):
    """Whose modules a thread needs under the contested names."""

    OURS = auto()
    THEIRS = auto()


class _Names:
    """Gives the contested names to one side at a time. It is also the finder of our packages."""

    def __init__(self) -> None:
        self._contested: set[str] = set()
        self._set_aside: dict[str, ModuleType] = {}
        self._plain_import = builtins.__import__
        self._thread = threading.local()
        self._changed = threading.Condition()
        self._side: _Side | None = None  # that of every holder
        self._last_side: _Side | None = None
        self._holders = 0
        self._waiting: Counter[_Side] = Counter()

    @property
    def side_of_thread(self) -> _Side | None:
        return getattr(self._thread, "side", None)

    @contextmanager
    def held_for(self, side: _Side | None) -> Iterator[None]:
        """None lets go of the names for the length of the block."""
        before = self.side_of_thread
        try:
            self._change_to(side)
            yield
        finally:
            self._change_to(before)

    def find_spec(self, name: str, *_where: object) -> ModuleSpec | None:
        is_wanted = self._side is _Side.OURS and name in self._contested
        return PathFinder.find_spec(name, [_ROOT]) if is_wanted else None

    def forget_other_threads(self) -> None:
        """A forked child has none of them, so what they held would never be let go."""
        self._changed, self._waiting = threading.Condition(), Counter()
        self._holders = int(self.side_of_thread is not None)
        if self._side and not self._holders:
            self._end_turn()

    def _change_to(self, side: _Side | None) -> None:
        if side is self.side_of_thread:
            return
        with self._changed:
            if self.side_of_thread:
                self._thread.side = None
                self._holders -= 1
                if not self._holders:
                    self._end_turn()
                    self._changed.notify_all()
            if side:
                self._wait_for_turn(side)
                if not self._holders:
                    self._begin_turn(side)
                self._holders += 1
                self._thread.side = side

    def _wait_for_turn(self, side: _Side) -> None:
        def may_enter() -> bool:
            if any(count for other, count in self._waiting.items() if other is not side):
                # The sides alternate, or calls that overlap could keep an import out for ever.
                return self._side is None and self._last_side is not side
            return self._side in (None, side)

        self._waiting[side] += 1
        try:
            self._changed.wait_for(may_enter)
        finally:
            self._waiting[side] -= 1
            self._changed.notify_all()

    def _begin_turn(self, side: _Side) -> None:
        if side is _Side.OURS:
            for name in set(_NAMES) - self._contested:
                loaded, on_path = sys.modules.get(name), PathFinder.find_spec(name)
                if (loaded and not _is_ours(loaded.__spec__)) or not _is_ours(on_path):
                    self._contest(name)
            self._exchange()
        self._side = side

    def _end_turn(self) -> None:
        if self._side is _Side.OURS:
            self._exchange()
        self._side, self._last_side = None, self._side

    def _contest(self, name: str) -> None:
        """From now on the name is the user's, except inside `our_packages()`."""
        if not self._contested:
            # Both stay: to take them out would upset an import that another thread has begun.
            sys.meta_path = [self, *sys.meta_path]
            self._plain_import, builtins.__import__ = builtins.__import__, self._import
        self._contested.add(name)
        if name in sys.modules and _is_ours(sys.modules[name].__spec__):
            self._set_aside |= _take_modules({name})

    def _exchange(self) -> None:
        if self._contested:
            taken = _take_modules(self._contested)
            sys.modules.update(self._set_aside)
            self._set_aside = taken

    def _import(
        self,
        name: str,
        globals: Mapping[str, Any] | None = None,
        locals: Mapping[str, Any] | None = None,
        fromlist: Sequence[str] | None = (),
        level: int = 0,
    ) -> ModuleType:
        """`__import__`, which gives the user's `import` statements the user's modules."""
        arguments: tuple[Any, ...] = name, globals, locals, fromlist, level
        # With no globals, or with a list, the caller is a library such as pickle. That may be
        # working for us on a thread of its own, as Dask's does, and must not wait for us.
        if self.side_of_thread or not globals or isinstance(fromlist, list):
            return self._plain_import(*arguments)
        if level and (package := globals.get("__package__")):
            name = resolve_name("." * level + name, package)
        top = name.partition(".")[0]
        if top not in self._contested or _is_in_our_packages(globals.get("__spec__")):
            return self._plain_import(*arguments)
        with self._changed:
            theirs = self._set_aside if self._side is _Side.OURS else {}
        if name in theirs and all(hasattr(theirs[name], each) for each in fromlist or ()):
            return theirs[name if fromlist else top]
        with self.held_for(_Side.THEIRS):
            return self._plain_import(*arguments)


_SHARED_NAMES = _Names()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_SHARED_NAMES.forget_other_threads)


@contextmanager
def our_packages(*, light: bool = False) -> Iterator[None]:
    """Make the three names ours. It may be nested, and entered by several threads at once.

    `light` is for what must start quickly, and so does not load `iterations` beforehand.
    """
    with _SHARED_NAMES.held_for(_Side.OURS):
        if not light:
            # Python locks a submodule before its package. A thread that began with one would
            # deadlock with another that is loading the package, and their imports would fail.
            import_module("iterations")
        yield


def is_inside_our_packages() -> bool:
    """Whether this very thread is."""
    return _SHARED_NAMES.side_of_thread is _Side.OURS


def with_their_modules(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """A user's function, to be called inside `our_packages()`. It still imports their modules."""
    if _SHARED_NAMES not in sys.meta_path:
        return function

    @wraps(function)
    def call(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        with _SHARED_NAMES.held_for(None):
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


def _is_in_our_packages(spec: ModuleSpec | None) -> bool:
    folders = tuple(os.path.join(_ROOT, name, "") for name in _NAMES)
    return os.path.realpath(getattr(spec, "origin", None) or "/").startswith(folders)

"""Statements that may change a literal after it was written out. Nothing is run to see how."""

import ast
import re
from collections import defaultdict
from collections.abc import Iterator

from harness.reading.sources.python_literals import Literals

_CHANGING = re.compile(r"append|extend|insert|update|pop|remove|reverse|sort|clear|fill")
_Keys = tuple[str, ...]


def changes(module: ast.Module, literals: Literals) -> Iterator[tuple[str, int]]:
    """Each name that is changed, with the line. Scopes are not told apart: a doubt is cheap."""
    filled: dict[str, set[_Keys]] = defaultdict(set)  # where each name holds numbers
    statements = (node for node in ast.walk(module) if isinstance(node, ast.stmt))
    for statement in sorted(statements, key=lambda node: (node.lineno, node.col_offset)):
        changed: list[ast.expr] = []
        match statement:
            case ast.AugAssign(target=target):
                changed = [target]
            case ast.Delete(targets=targets):
                changed = [target for target in targets if not isinstance(target, ast.Name)]
            case ast.For(target=target, iter=source) if any(map(filled.get, _names(source))):
                filled.update({name: {()} for name in _names(target)})
            case ast.Expr(ast.Call(ast.Attribute(owner, verb), args)) if _CHANGING.fullmatch(verb):
                added = literals.literal(args[0]) if verb == "append" and args else None
                if added and added.children:  # one more row, which is read
                    filled[_path(owner)[0]].update(_places(args[0], ("append",)))
                elif not added:  # a number that is appended is reported as a row
                    changed = [owner]
            case ast.Assign([target, *_], value) | ast.AnnAssign(target, _, ast.expr() as value):
                name, keys = _path(target)
                if isinstance(target, ast.Name):
                    is_sum = any(isinstance(part, ast.BinOp) for part in ast.walk(value))
                    if is_sum and name in _names(value):
                        changed = [target]
                    elif name not in _names(value):
                        is_alias = filled.get(_path(value)[0])
                        filled[name] = {()} if is_alias else set(_places(value, ()))
                elif isinstance(target, ast.Subscript):
                    is_taken = any(at[: len(keys)] == keys[: len(at)] for at in filled[name])
                    if is_taken or not literals.literal(value):
                        changed = [target]
                    elif not any(isinstance(p, ast.Name) for p in ast.walk(target.slice)):
                        filled[name].update(_places(value, keys))
        for name, _ in map(_path, changed):
            if name and filled.get(name):
                yield name, statement.lineno


def _names(code: ast.expr) -> list[str]:
    return [part.id for part in ast.walk(code) if isinstance(part, ast.Name)]


def _path(code: ast.expr) -> tuple[str, _Keys]:
    """
    >>> _path(ast.parse("df.loc[3]['nu']", mode="eval").body)
    ('df', ('loc', '3', "'nu'"))
    """
    keys: _Keys = ()
    while isinstance(code, ast.Subscript | ast.Attribute):
        keys = (code.attr if isinstance(code, ast.Attribute) else ast.unparse(code.slice), *keys)
        code = code.value
    return code.id if isinstance(code, ast.Name) else "", keys


def _places(code: ast.expr, keys: _Keys) -> Iterator[_Keys]:
    """Of what could be values or angles. Only a dictionary has room for further entries."""
    if isinstance(code, ast.Dict):
        for key, value in zip(code.keys, code.values, strict=True):
            yield from _places(value, (*keys, ast.unparse(key) if key else "**"))
    elif any(
        isinstance(part, ast.Constant)
        and isinstance(part.value, float)
        and re.search(r"\.(?!00)\d{3}", str(part.value))
        for part in ast.walk(code)
    ):
        yield keys

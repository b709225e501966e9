"""Python source as a tree of its literals, by variable, function and branch. Nothing is run."""

import ast
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace

from harness.model.errors import BadInput
from harness.reading.sources import limits, plain
from harness.reading.sources.document import Block, Passage, Text, Tree, Unread
from harness.reading.sources.outline import looks_like_row
from harness.reading.sources.python_changes import changes
from harness.reading.sources.python_literals import Literals, name_of
from harness.reading.sources.python_objects import scope_object
from harness.reading.sources.python_scopes import Scopes
from harness.reading.sources.registry import read_embedded
from harness.reading.sources.source import Excerpt

_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_MOST_COMMENTS = 50  # among the literals, each of which may speak of a row


def read(excerpt: Excerpt) -> list[Block] | None:
    excerpt = replace(excerpt, text=excerpt.text.replace("\xa0", " "))  # as copied from a page
    module = parsed(excerpt)
    return module_blocks(module, excerpt) if module and _is_program(module) else None


def read_broken(excerpt: Excerpt) -> list[Block]:
    reason = "is not valid in the Python that runs this audit, so it is read as plain text"
    return [Unread(excerpt.at(), reason, may_hold_claims=False), *plain.read(excerpt)]


def parsed(excerpt: Excerpt) -> ast.Module | None:
    limits.check(excerpt.text.count(","), limits.MOST_CELLS, "values")
    try:
        with warnings.catch_warnings(action="ignore"):  # of escapes in its strings
            return ast.parse(excerpt.text)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def _is_program(module: ast.Module) -> bool:
    """Lines of CSV parse as well, as tuples that are thrown away."""
    if any(isinstance(s, (ast.Import, ast.ImportFrom, *_DEFINITIONS)) for s in module.body):
        return True
    if any(isinstance(s, ast.AnnAssign) and s.value is None for s in module.body):
        return False  # "nu: 0.3033"
    loose = [statement.value for statement in module.body if isinstance(statement, ast.Expr)]
    return bool(module.body) and all(
        isinstance(value, ast.Call | ast.Dict | ast.List)
        or (isinstance(value, ast.Constant) and isinstance(value.value, str))
        for value in loose
    )


def module_blocks(module: ast.Module, excerpt: Excerpt) -> list[Block]:
    try:
        children = Scopes(Literals(excerpt, fields=dict(_record_fields(module)))).children(
            module.body
        )
    except RecursionError:
        raise BadInput("is nested too deeply to be read") from None
    roots = [node for key, node in children if key is None]
    if named := [(key, node) for key, node in children if key is not None]:
        roots.insert(0, scope_object(named, named[0][1].location))
    first = (roots[0].location.line or 0) if roots else 0
    notes = [
        line for line in excerpt.lines() if "#" in line.text and (line.location.line or 0) >= first
    ]
    notes = [replace(line, text=line.text.partition("#")[2]) for line in notes[:_MOST_COMMENTS]]
    changed = [
        Unread(excerpt.at(line - 1), f"may change {name!r}, and nothing is run", True)
        for name, line in changes(module, Literals(excerpt))
    ]
    doubt = f"line {changed[0].location.line} may change its numbers" if changed else ""
    tree = Tree(tuple(roots), doubt, caption=_caption(module, excerpt), notes=tuple(notes))
    return [*[tree] * bool(roots), *changed, *_strings(module, excerpt)]


def _record_fields(module: ast.Module) -> Iterator[tuple[str, list[str]]]:
    """The fields of each dataclass and named tuple, for calls that give them by position."""
    for statement in module.body:
        match statement:
            case ast.ClassDef(name=name, body=body):
                yield name, [name_of(s.target) for s in body if isinstance(s, ast.AnnAssign)]
            case ast.Assign(targets=[target], value=ast.Call(func=maker, args=[_, fields])):
                if name_of(maker) == "namedtuple":
                    yield name_of(target), re.findall(r"\w+", ast.unparse(fields))


def _caption(module: ast.Module, excerpt: Excerpt) -> Passage | None:
    """The docstring; or else the comments, if they are all in one place above the code."""
    if docstring := ast.get_docstring(module):
        first = docstring.encode(errors="replace").decode().split("\n\n")[0]
        return Passage(excerpt.at(module.body[0].lineno - 1), " ".join(first.split()))
    comments = [line for line in excerpt.lines() if line.text.startswith("#")]
    code = [s for s in module.body if not isinstance(s, ast.Import | ast.ImportFrom)]
    start = excerpt.at(code[0].lineno - 1).line if code else None
    if not comments or (comments[-1].location.line or 0) > (start or 0):
        return None
    return Passage(comments[0].location, " ".join(line.text.strip("# ") for line in comments))


def _strings(module: ast.Module, excerpt: Excerpt) -> Iterator[Block]:
    """A string of several lines may hold a table. If not, it is prose."""
    strings = [
        (node.lineno, node.value.encode(errors="replace").decode())
        for node in ast.walk(module)
        if isinstance(node, ast.Constant) and isinstance(node.value, str) and "\n" in node.value
    ]
    for line, text in sorted(strings):
        inner = excerpt.inner(text, line - 1)
        if any(map(looks_like_row, text.split("\n"))) or re.search(r"^\s*\d+\W+0\.\d", text, re.M):
            yield from read_embedded(inner)
        elif lines := tuple(passage for passage in inner.lines() if passage.text.strip()):
            yield Text(lines, prose=True)

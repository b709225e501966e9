"""Python expressions as Nodes, with each number as it was typed. Nothing is run."""

import ast
import re
from dataclasses import dataclass, field, replace

from harness.model.location import Location
from harness.reading.sources import limits
from harness.reading.sources.document import Node
from harness.reading.sources.source import Excerpt

# Calls that give back their first argument in another container.
_WRAPPERS = re.compile(
    r"(?:as)?array|(?:as_)?tensor|Tensor|list|tuple|float\d*|double|int\d*|Decimal|mpf|Series"
    r"|DataFrame|from_dict|from_records|(?:Ordered|frozen)?[dD]ict|MappingProxyType"
)
_CONSTANTS = {"pi": "pi", "PI": "pi", "π": "pi", "inf": "inf", "Inf": "inf", "nan": "nan"}
_KEYWORDS = {None: "null", True: "true", False: "false"}
_LONGEST_SOURCE = 200  # characters kept of an expression that is no literal

Children = list[tuple[str | None, Node]]


def name_of(expression: ast.expr) -> str:
    """The last word of a name such as np.array or self.gamma."""
    if isinstance(expression, ast.Name):
        return expression.id
    return expression.attr if isinstance(expression, ast.Attribute) else ""


@dataclass
class Literals:
    """Reads the expressions of one file.

    `known` holds the names that were given a literal, and `fields` those of each kind of record.
    """

    excerpt: Excerpt
    known: dict[str, Node] = field(default_factory=dict)
    fields: dict[str, list[str]] = field(default_factory=dict)
    _copied: int = 0

    def __post_init__(self) -> None:
        self._lines = self.excerpt.text.encode().split(b"\n")  # ast counts columns in bytes

    def at(self, code: ast.expr | ast.stmt | ast.pattern) -> Location:
        return self.excerpt.at(code.lineno - 1)

    def source(self, code: ast.expr) -> str:
        line = self._lines[code.lineno - 1]
        end = (code.end_col_offset or 0) if code.end_lineno == code.lineno else len(line)
        return line[code.col_offset : min(end, code.col_offset + _LONGEST_SOURCE)].decode(
            errors="replace"
        )

    def key(self, code: ast.expr) -> str:
        if isinstance(code, ast.Tuple):
            return f"({', '.join(map(self.key, code.elts))})"
        node = self.literal(code) or self.known.get(name_of(code))
        return node.text if node and node.text is not None else self.source(code)

    def literal(self, code: ast.expr, depth: int = 0) -> Node | None:
        """None if no part of it is written out."""
        limits.check_nesting(depth, self.at(code).line)
        match code:
            case ast.Constant(value=str() as text):
                return Node(self.at(code), text.encode(errors="replace").decode())
            case ast.Constant(value=None | True | False as word):
                return Node(self.at(code), _KEYWORDS[word])
            case ast.Constant():
                return Node(self.at(code), self.source(code).replace("_", ""))
            case ast.Name() | ast.Attribute() if name_of(code) in _CONSTANTS:
                return Node(self.at(code), _CONSTANTS[name_of(code)])
            case ast.List(elts=elements) | ast.Tuple(elts=elements):
                return self._container(code, [(None, element) for element in elements], depth)
            case ast.Dict(keys=keys, values=values):
                names = [self.key(key) if key else "**" for key in keys]
                return self._container(code, list(zip(names, values, strict=True)), depth)
            case ast.Call():
                return self._call(code, depth)
            case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=operand):
                node = self.literal(operand, depth + 1)
                return node and (_each(node, "-{}") if isinstance(sign, ast.USub) else node)
            case ast.BinOp():
                return self._arithmetic(code, depth)
        return None

    def _container(
        self, code: ast.expr, entries: list[tuple[str | None, ast.expr]], depth: int
    ) -> Node | None:
        nodes = [self.literal(value, depth + 1) for _, value in entries]
        if entries and not any(nodes):
            return None
        children = tuple(
            (key, node or self._by_name(value))
            for (key, value), node in zip(entries, nodes, strict=True)
        )
        is_array = not isinstance(code, ast.Dict) and all(key is None for key, _ in entries)
        return Node(self.at(code), children=children, is_array=is_array)

    def _by_name(self, code: ast.expr) -> Node:
        node = self.known.get(code.id) if isinstance(code, ast.Name) else None
        if code.end_lineno != code.lineno and any(isinstance(p, ast.Dict) for p in ast.walk(code)):
            return Node(self.at(code), fault="is computed from records, and nothing is run")
        if node is None or any(child.children for _, child in node.children):
            return Node(self.at(code), self.source(code))
        self._copied += len(node.children)
        limits.check(self._copied, limits.MOST_CELLS, "values")
        return node

    def _call(self, call: ast.Call, depth: int) -> Node | None:
        name = name_of(call.func)
        keywords = {keyword.arg or "**": keyword.value for keyword in call.keywords}
        # Rows of two classes may be of two kinds.
        kind = [("class", call.func)] * name[:1].isupper()
        if name == "DataFrame" and (data := call.args[0] if call.args else keywords.get("data")):
            labels = [(key, keywords[key]) for key in ("columns", "index") if key in keywords]
            if labels and not isinstance(data, ast.Dict):  # as pandas writes it in JSON
                return self._container(call, [*labels, ("data", data)], depth)
            return self.literal(data, depth + 1)
        if _WRAPPERS.fullmatch(name) and call.args and not (keywords and name == "dict"):
            return self.literal(call.args[0], depth + 1)
        if name in ("copy", "tolist") and isinstance(call.func, ast.Attribute):
            return self.literal(call.func.value, depth + 1)
        if len(fields := self.fields.get(name, [])) >= len(call.args) > 0:
            keywords = dict(zip(fields, call.args, strict=False)) | keywords
            return self._container(call, [*keywords.items(), *kind], depth)
        if name == "dict" or (name[:1].isupper() and not name.endswith("Error")):
            if call.args and not keywords:
                return self._container(call, [(None, argument) for argument in call.args], depth)
        elif call.args or not keywords:
            return None
        placed = [(f"argument {number}", value) for number, value in enumerate(call.args, start=1)]
        return self._container(call, [*placed, *keywords.items(), *kind], depth)

    def _arithmetic(self, code: ast.BinOp, depth: int) -> Node | None:
        sign = {ast.Mult: "*", ast.Div: "/"}.get(type(code.op))
        if sign is None:
            return None
        left, right = (self.literal(side, depth + 1) for side in (code.left, code.right))
        if left and right and left.text is not None and right.text is not None:
            if sign == "*" and left.text == "pi":
                return _each(right, "{}*pi")
            return _each(left, "{}" + sign + _bracketed(right.text, sign == "/"))
        if sign == "*" and right and right.is_array:
            left, right, code = right, left, ast.BinOp(code.right, code.op, code.left)
        if not left or not left.is_array or isinstance(code.left, ast.List | ast.Tuple):
            return None  # a list times a number is repeated, not scaled
        factor = right.text if right and right.text is not None else self.source(code.right)
        return _each(left, "{}" + sign + _bracketed(factor, sign == "/"))


def _bracketed(text: str, is_divisor: bool) -> str:
    return f"({text})" if re.search("[-+*/]" if is_divisor else "[-+]", text[1:]) else text


def _each(node: Node, form: str) -> Node:
    if node.text is not None:
        return replace(node, text=form.replace("{}", node.text, 1).removeprefix("--"))
    return replace(node, children=tuple((key, _each(child, form)) for key, child in node.children))

"""Python statements as keyed literals: by variable, by function and by branch."""

import ast
import re
from collections.abc import Sequence

from harness.reading.sources import limits
from harness.reading.sources.document import Node
from harness.reading.sources.python_literals import Children, Literals, name_of
from harness.reading.sources.python_objects import scope_object


class Scopes:
    """Reads statements. A child without a key is a literal that stands alone."""

    def __init__(self, literals: Literals) -> None:
        self._literals = literals

    def children(self, body: Sequence[ast.stmt], depth: int = 0) -> Children:
        children: Children = []
        for statement in body:
            limits.check_nesting(depth, self._literals.at(statement).line)
            children += self._statement(statement, depth)
        return children

    def _scope(self, key: str, body: Sequence[ast.stmt], depth: int) -> Children:
        outer = self._literals.known
        self._literals.known = {}
        children = [(name or "value", node) for name, node in self.children(body, depth + 1)]
        self._literals.known = outer
        if any("=" in name for name, _ in children):  # branches that say what they are for
            children = [(name, _unless_stray(name, node)) for name, node in children]
        if len(children) == 1 and children[0][0] == "return":
            return [(key, children[0][1])]
        return [(key, scope_object(list(children), self._literals.at(body[0])))] if children else []

    def _statement(self, statement: ast.stmt, depth: int) -> Children:
        match statement:
            case ast.Assign(targets=[target, *_], value=value):
                return self._assignment(target, value)
            case ast.AnnAssign(target=target, value=ast.expr() as value):
                return self._assignment(target, value)
            case ast.Return(value=ast.expr() as value):
                node = self._literals.literal(value)
                return [("return", node)] if node and _has_decimals(node) else self._within(value)
            case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.ClassDef():
                return self._scope(statement.name, statement.body, depth)
            case ast.If():
                return self._branches(statement, depth)
            case ast.Match(subject=subject, cases=cases):
                keyed = [(self._case(subject, case.pattern), case.body) for case in cases]
                return [child for key, body in keyed for child in self._scope(key, body, depth)]
            case ast.Expr(value=ast.List() | ast.Dict() as value):
                node = self._literals.literal(value)
                return [(None, node)] if node else []
            case ast.Expr(
                value=ast.Call(ast.Attribute(owner, "append"), [ast.Constant() as added])
            ):
                if re.search(r"\.\d{3}", self._literals.source(added)):
                    fault = "adds a number to a list: write the list in one piece"
                    return [(name_of(owner), Node(self._literals.at(added), fault=fault))]
        return self._within(statement, depth)

    def _within(self, code: ast.AST, depth: int = 0) -> Children:
        """Tables in any other code: a loop's body, a comprehension's source, a call's argument."""
        children: Children = []
        for part in ast.iter_child_nodes(code):
            if isinstance(part, ast.stmt):
                children += self.children([part], depth + 1)
                continue
            node = self._literals.literal(part) if isinstance(part, ast.expr) else None
            if node is None:
                children += self._within(part, depth)
            elif node.children and _has_decimals(node):
                children.append((_label(code, node), node))
        return children

    def _assignment(self, target: ast.expr, value: ast.expr) -> Children:
        if isinstance(target, ast.Tuple | ast.List) and isinstance(value, ast.Tuple | ast.List):
            pairs = zip(target.elts, value.elts, strict=False)
            if len(target.elts) == len(value.elts):
                return [child for pair in pairs for child in self._assignment(*pair)]
        node = self._literals.literal(value)
        if node is None or (node.text or "").count("\n"):
            self._literals.known.pop(name_of(target), None)
            within, source = self._within(ast.Expr(value)), self._literals.source(value)
            if within or node or not re.search(r"\.\d{3}", source):
                return within
            node = Node(self._literals.at(value), source)  # such as 0.5 + 0.1925
        if isinstance(target, ast.Name):
            self._literals.known[target.id] = node
        while isinstance(target, ast.Subscript):  # TABLE[3] = ... is an entry of TABLE
            node = Node(node.location, children=((self._literals.key(target.slice), node),))
            target = target.value
            if not isinstance(target, ast.Subscript):
                return [(f"{name_of(target)}[]", node)]
        is_empty = node.text is None and not node.children
        return [] if is_empty else [(name_of(target) or self._literals.source(target), node)]

    def _branches(self, statement: ast.If, depth: int) -> Children:
        children: Children = []
        while True:
            key = self._condition(statement.test) or f"if on line {statement.lineno}"
            children += self._scope(key, statement.body, depth)
            if len(statement.orelse) != 1 or not isinstance(statement.orelse[0], ast.If):
                return children + self._scope("else", statement.orelse, depth)
            statement = statement.orelse[0]

    def _condition(self, test: ast.expr) -> str:
        match test:
            case ast.BoolOp(op=ast.And(), values=tests):
                return ", ".join(filter(None, map(self._condition, tests)))
            case ast.Compare(left=left, ops=[ast.Eq() | ast.Is()], comparators=[right]):
                return self._equality(left, right) or self._equality(right, left)
        return ""

    def _equality(self, name: ast.expr, value: ast.expr) -> str:
        if isinstance(name, ast.Tuple) and isinstance(value, ast.Tuple):
            return ", ".join(filter(None, map(self._equality, name.elts, value.elts)))
        node = self._literals.literal(value)
        return f"{name_of(name)}={node.text}" if name_of(name) and node and node.text else ""

    def _case(self, subject: ast.expr, pattern: ast.pattern) -> str:
        return self._equality(subject, _as_expression(pattern)) or "else"


def _unless_stray(key: str, node: Node) -> Node:
    is_branch = re.fullmatch(r"return|else|if on line \d+", key)
    if is_branch and re.search(r"\.(?!00)\d{3}", node.text or ""):
        return Node(node.location, fault="is returned under a condition that cannot be read")
    return node


def _as_expression(pattern: ast.pattern) -> ast.expr:
    if isinstance(pattern, ast.MatchSequence):
        tupled = ast.Tuple([_as_expression(part) for part in pattern.patterns])
        return ast.copy_location(tupled, pattern)
    if isinstance(pattern, ast.MatchValue):
        return pattern.value
    return ast.copy_location(ast.Name("_"), pattern)


def _label(user: ast.AST, node: Node) -> str:
    if isinstance(user, ast.keyword) and user.arg:
        return user.arg
    call = user.func if isinstance(user, ast.Call) else None
    if isinstance(call, ast.Attribute) and call.attr == "append":
        return f"{name_of(call.value)}.append"
    return f"literal on line {node.location.line}"


def _has_decimals(node: Node) -> bool:
    if node.text is not None:
        return bool(re.match(r"-?(?:\d*\.\d|pi\b)", node.text))
    return any(_has_decimals(child) for _, child in node.children)

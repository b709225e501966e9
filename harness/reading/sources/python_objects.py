"""The assignments of one scope, as one object."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from harness.model.location import Location
from harness.reading.sources.document import Node
from harness.reading.sources.python_literals import Children


def scope_object(children: Sequence[tuple[str | None, Node]], location: Location) -> Node:
    """One scope. Where names are assigned again, each round of them is an object of its own."""
    gathered = _gathered(children)
    counts = Counter(key for key, _ in gathered)
    first = next((i for i, (key, _) in enumerate(gathered) if counts[key] > 1), len(gathered))
    outer, rounds = gathered[:first], list[dict[str | None, Node]]()
    for key, node in gathered[first:]:
        if node.children and not node.is_array and counts[key] == 1:
            outer.append((key, node))
            continue
        if not rounds or key in rounds[-1]:
            rounds.append({})
        rounds[-1][key] = node
    objects = [Node(next(iter(r.values())).location, children=tuple(r.items())) for r in rounds]
    if objects:
        outer.append(("rounds of assignments", _array(objects)))
    return Node(location, children=tuple(outer))


def _array(nodes: list[Node]) -> Node:
    return Node(nodes[0].location, children=tuple((None, node) for node in nodes), is_array=True)


def _gathered(children: Sequence[tuple[str | None, Node]]) -> Children:
    """What is put into one list or dictionary, entry by entry, becomes one child."""
    entries: dict[str, list[Node]] = {}
    result: Children = []
    for key, node in children:
        if key and key.endswith(("[]", ".append")):
            entries.setdefault(key, []).append(node)
        else:
            result.append((key, node))
    taken = {key for key, _ in result}
    for key, nodes in entries.items():
        name = key.removesuffix("[]").removesuffix(".append")
        whole = _merged(nodes) if key.endswith("[]") else _array(nodes)
        result.append((key if name in taken else name, whole))
    return result


def _merged(nodes: list[Node]) -> Node:
    """{1: {"gamma": ...}} and {1: {"beta": ...}} as one, while no key is given twice."""
    by_key: dict[str | None, list[Node]] = {}
    for node in nodes:
        for key, child in node.children:
            by_key.setdefault(key, []).append(child)
    children: Children = []
    for key, group in by_key.items():
        joins = len(group) > 1 and all(len(n.children) == 1 and not n.is_array for n in group)
        children += [(key, node) for node in ([_merged(group)] if joins else group)]
    return replace(nodes[0], children=tuple(children))

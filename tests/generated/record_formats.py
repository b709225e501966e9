"""Tables as JSON, JSON Lines and Python literals. Numbers keep their printed digits."""

import json


def json_records(rng, table):
    lines = ",\n".join(f"  {record}" for record in _records(table))
    return f"[\n{lines}\n]\n"


def json_lines(rng, table):
    return "".join(f"{record}\n" for record in _records(table))


def json_nested(rng, table):
    """Keyed by problem and then by depth."""
    names, problems = table.names, {}
    named_depth = table.convention.girth or rng.random() < 0.5
    for row in table.rows:
        q, degree = table.problem(row)
        key = f"{names.q}{q}_{_key(names.degree)}{degree or '_inf'}"
        depth = f"{names.depth}={table.depth(row)}" if named_depth else str(row.case.p)
        problems.setdefault(key, {})[depth] = _object(_claim(table, row))
    return _object({key: _object(depths, indent=2) for key, depths in problems.items()}, indent=1)


def python_source(rng, table):
    lines = "".join(f"    {record},\n" for record in _records(table))
    return f'"""QAOA results."""\n\nRESULTS = [\n{lines}]\n\nprint(len(RESULTS))\n'


def python_nested(rng, table):
    return f"import numpy as np\n\nRESULTS = {json_nested(rng, table)}\n"


def value_key(table):
    return _key(table.names.value if table.has_angles else f"optimal {table.names.value}")


def _records(table):
    names = table.names
    for row in table.rows:
        q, degree = table.problem(row)
        labels = {names.q: q, _key(names.degree): degree or '"inf"', names.depth: table.depth(row)}
        yield _object(labels | _claim(table, row))


def _claim(table, row):
    names, value = table.names, table.stated_value(row)
    if table.convention.error_bar:
        value = json.dumps(value)
    if not table.has_angles:
        return {value_key(table): value}
    lists = {names.gamma: row.gamma, names.beta: row.beta}
    if table.convention.order != "gamma-first":
        lists = {names.angles: table.angle_list(row)}
    angles = {name + names.unit: f"[{', '.join(texts)}]" for name, texts in lists.items()}
    return {value_key(table): value} | angles


def _key(name):
    return name.replace(" ", "_")


def _object(fields, *, indent=0):
    """`fields` holds each value as it is to be written."""
    pairs = [f"{json.dumps(name)}: {text}" for name, text in fields.items()]
    if not indent:
        return f"{{{', '.join(pairs)}}}"
    return "{\n" + ",\n".join("  " * indent + pair for pair in pairs) + f"\n{'  ' * (indent - 1)}}}"

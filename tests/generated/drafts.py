"""The claims file that the audit drafts for a generated file."""

import json
from dataclasses import dataclass
from pathlib import Path

import tomlkit

from tests.generated.outcomes import FLAGS, UNUSABLE, run

_VALUES = ("q", "degree", "p", "printed", "claimed", "computed", "allowed", "claim")


@dataclass(frozen=True)
class Draft:
    """A draft, with the status and the report of the plain audit that wrote it."""

    path: Path
    status: int
    report: dict

    @property
    def table_names(self):
        """In the order of the document."""
        return list(dict.fromkeys(entry["table"] for entry in self._parsed().unwrap()["table"]))

    def differences(self):
        """Each (kind, what was seen) in which the draft's audit departs from the plain one."""
        status, stdout, stderr = run("audit", str(self.path), *FLAGS)
        if status == UNUSABLE:
            return [("draft refused", stderr.strip())]
        found = [("status", f"{self.status} became {status}")] if status != self.status else []
        for kind, keys in ("verdicts", ("p", "printed", "verdict")), ("values", _VALUES):
            before, after = (_rows(report, keys) for report in (self.report, json.loads(stdout)))
            if before != after:
                lost, new = ([x for x in a if x not in b] for a, b in _both_ways(before, after))
                found.append((kind, f"{len(before)} rows, then {len(after)}: {lost} became {new}"))
        return found

    def with_settled_checked(self):
        """The path of a copy with `checked = true` for each settled table, or None if none is."""
        document = self._parsed()
        settled = [entry for entry in document["table"] if {"quantity", "convention"} & {*entry}]
        assert len(settled) == sum(t["convention"]["settled"] for t in self.report["tables"])
        if not settled:
            return None
        for entry in settled:
            entry["checked"] = True
        path = self.path.with_name(self.path.name.replace(".draft.", ".checked."))
        path.write_text(tomlkit.dumps(document), encoding="utf-8")
        return path

    def _parsed(self):
        return tomlkit.parse(self.path.read_text(encoding="utf-8"))


def draft_for(source):
    """Beside `source`, a saved sample or document. One that the plain audit refuses has none."""
    path = source.with_name(f"{source.name}.draft.toml")
    status, stdout, stderr = run("audit", str(source), *FLAGS, "--write-claims", str(path))
    if status == UNUSABLE:
        assert run("audit", str(source), *FLAGS)[0] == UNUSABLE, stderr
        assert not path.exists()
        return None
    return Draft(path, status, json.loads(stdout))


def _rows(report, keys):
    """Each with its place, in an order that does not depend on the report's."""
    rows = [(*row["location"].values(), *(row[key] for key in keys)) for row in report["rows"]]
    return sorted(rows, key=repr)


def _both_ways(first, second):
    return (first, second), (second, first)

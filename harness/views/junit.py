"""JUnit XML, the result format that CI services display."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

from harness.support.files import replace_file

# A kernel's error message may hold anything, and XML 1.0 cannot even escape these.
_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True, kw_only=True)
class JUnitCase:
    """One line of a CI service's list of tests."""

    name: str
    failure: str | None = None  # its first line is the summary
    skipped: str | None = None
    output: str = ""
    seconds: float = 0.0


def save_junit(path: Path | None, suite: str, entries: Sequence[JUnitCase]) -> None:
    """Does nothing without a path."""
    if path:
        replace_file(path, _junit_xml(suite, entries))


def _junit_xml(suite: str, entries: Sequence[JUnitCase]) -> bytes:
    totals = {
        "name": suite,
        "tests": str(len(entries)),
        "failures": str(sum(entry.failure is not None for entry in entries)),
        "errors": "0",
        "time": f"{sum(entry.seconds for entry in entries):.3f}",
    }
    root = ElementTree.Element("testsuites", totals)
    skipped = sum(entry.skipped is not None for entry in entries)  # Jenkins forbids it on the root
    parent = ElementTree.SubElement(root, "testsuite", totals, skipped=str(skipped))
    for entry in entries:
        case = ElementTree.SubElement(
            parent, "testcase", classname=suite, name=entry.name, time=f"{entry.seconds:.3f}"
        )
        if entry.failure is not None:
            text = _legal(entry.failure)
            ElementTree.SubElement(case, "failure", message=text.partition("\n")[0]).text = text
        if entry.skipped is not None:
            ElementTree.SubElement(case, "skipped", message=_legal(entry.skipped))
        if entry.output:
            ElementTree.SubElement(case, "system-out").text = _legal(entry.output)
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"


def _legal(text: str) -> str:
    return _ILLEGAL.sub("\N{REPLACEMENT CHARACTER}", text)

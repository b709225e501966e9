"""JUnit XML, the result format that CI services display."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from xml.etree import ElementTree

# A kernel's error message may hold anything, and XML 1.0 cannot even escape these.
_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True, kw_only=True)
class Entry:
    name: str
    failure: str | None = None  # its first line is the summary
    skipped: str | None = None
    output: str = ""
    seconds: float = 0.0


def junit_xml(suite: str, entries: Sequence[Entry]) -> bytes:
    totals = {
        "name": suite,
        "tests": str(len(entries)),
        "failures": str(sum(entry.failure is not None for entry in entries)),
        "errors": "0",
        "skipped": str(sum(entry.skipped is not None for entry in entries)),
        "time": f"{sum(entry.seconds for entry in entries):.3f}",
    }
    root = ElementTree.Element("testsuites", totals)
    parent = ElementTree.SubElement(root, "testsuite", totals)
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

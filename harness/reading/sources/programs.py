"""Program code in languages that are not read. It gives no rows, but may hold a table of angles."""

import re

from harness.model.location import Location
from harness.reading.sources.document import Unread

# As a file's name ends, or as a code block or a notebook names its language.
LANGUAGE = re.compile(
    r"[ch](?:pp|xx|\+\+)?|cc|hh|cuh?|cuda|cs|jl|julia|rs|rust|m|matlab|octave|r|[cm]?js|[jt]sx|ts"
    r"|(?:java|type)script|java|kt|scala|go|swift|f|f9[05]|fortran|pyx|pxd|pl|rb|lua|hs|ml|wls?"
    r"|nb|qs|qasm|cmake|mk",
    re.I,
)
# A code block that is marked as a shell's often holds its output, so these count only as files.
_SCRIPT = re.compile(
    r"\.(?:(?:ba|z)?sh|bat|ps1|slurm|sbatch)$|(?:^|/)(?:(?:Make|Docker|just)file|CMakeLists\.txt)$",
    re.I,
)
_MEASURE = r"(?<![\w.])[0-6]?\.(?!00)\d{3,}+(?![eE.])"
_LIST_OF_MEASURES = re.compile(
    rf"{_MEASURE}(?:[\s,;-]++{_MEASURE}|(?:.{{1,60}}?{_MEASURE}){{2}})", re.S
)


def is_program(name: str, content: bytes) -> bool:
    stem, _, ending = name.rpartition(".")
    runs_itself = re.match(rb"#! ?/(?!.*(?:python|uv ))", content)
    return bool((stem and LANGUAGE.fullmatch(ending)) or _SCRIPT.search(name) or runs_itself)


def unread(code: str, location: Location) -> Unread:
    reason = "is program code in a language that is not read"
    if _LIST_OF_MEASURES.search(code):
        advice = "if its lists of numbers are claims, export them as CSV or JSON"
        return Unread(location, f"{reason}; {advice}", may_hold_claims=True)
    return Unread(location, reason, may_hold_claims=False)

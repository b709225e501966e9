"""An archive or a folder: a Document for each member, of which many will hold no claims."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from pathlib import PurePosixPath

from harness.model.errors import BadInput
from harness.model.format_names import CLAIMS_SIGN
from harness.reading.sources import limits
from harness.reading.sources.archives import MEDIA, Allowance, Member, archive_members, decompressed
from harness.reading.sources.confined import blaming_the_file
from harness.reading.sources.decoding import NoText
from harness.reading.sources.document import Document, Unread
from harness.reading.sources.neighbours import Neighbours
from harness.reading.sources.registry import binary_format, is_bundle, read_source
from harness.reading.sources.source import Source

_PICTURE = re.compile(
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|%!PS|\xc5\xd0\xd3\xc6|II\*\0|MM\0\*|RIFF"
    rb"|\s*(?:<[?!][^>]{0,500}>\s*){0,5}<svg"
)
_HOUSEKEEPING = re.compile(
    r"\.(?:sty|cls|clo|bst|bib|bbl|aux|toc|css|lock|cff|so|o|dll|dylib|exe|pyc|class|[ot]tf)$"
    r"|/(?:(?:LICEN[CS]E|COPYING|NOTICE)(?:[-.][^/]*)?|\.(?:git|docker|editor)\w+|go\.sum"
    r"|(?:Manifest|Project|pyproject|Cargo)\.toml|package(?:-lock)?\.json|requirements\.txt)$",
    re.I,
)
_DECIMAL = re.compile(r"\.\d|\d,\d|\d[eE]-\d|\d ?%|π|pi\}? ?[/{]")  # or what stands for one
_USES_OTHER_FILES = re.compile(
    r"\\(?:documentclass|input|include|subfile|(?:sub)?import|csv|pgfplotstable|DTL)"
)
# The contents of a damaged file tell nothing, so there its name must.
_MAY_HOLD_CLAIMS = re.compile(
    r"\.(?:[ct]sv|txt|dat|log|out|jsonl?|md|tex|html?|py|ipynb|pdf|xls\w?|ods|mat"
    r"|np[yz]|pkl|pickle|parquet|feather|h5|hdf5|jld2?|docx?|zip|tar|t?gz|bz2|xz|zst|7z|rar)$",
    re.I,
)
_INPUT = re.compile(rb"\\(?:input|include|subfile|(?:sub)?import\{[^{}]*\})[\s{]+([^\s{}]+)")


def read_bundle(
    name: str,
    members: Iterable[Member],
    allowance: Allowance,
    encoding: str | None,
    progress: Callable[[str, float], None],
) -> list[Document]:
    progress(f"reading {name}", 0.0)
    files = list(_flattened(members, allowance, depth=0))
    if not files:
        raise BadInput("holds no files")
    by_path = {member.path: member.content for member in files if not member.fault}
    neighbours = Neighbours(by_path.get, f"{name}/", encoding)
    documents: dict[int, Document] = {}
    for done, index in enumerate(_reading_order(files)):
        source = Source(f"{name}/{files[index].path}", files[index].content, encoding, neighbours)
        progress(f"reading {source.name}", done / len(files))
        if source.name not in neighbours.included:
            neighbours.read_alone.add(source.name)
            documents[index] = replace(_read_member(source, files[index].fault), bundle=name)
    progress(f"reading {name}", 1.0)
    return [document for _, document in sorted(documents.items())]


def _flattened(members: Iterable[Member], allowance: Allowance, depth: int) -> Iterator[Member]:
    """An archive within is taken for a folder."""
    for member in members:
        try:
            content = decompressed(member.content)
            if content is not member.content:
                allowance.spend(len(content))
            if not is_bundle(content):
                limits.check_size(len(content))
                yield replace(member, content=content)
                continue
            limits.check(depth + 1, limits.MOST_WRAPPINGS, "archives within archives")
            inner = list(_flattened(archive_members(content, allowance), allowance, depth + 1))
            yield from (replace(part, path=f"{member.path}/{part.path}") for part in inner)
        except BadInput as error:
            yield replace(member, fault=str(error))
        allowance.check()


def _reading_order(files: list[Member]) -> list[int]:
    """LaTeX documents come before what they include, and before their figures."""
    asked = {
        PurePosixPath(name.decode(errors="replace")).stem
        for member in files
        for name in _INPUT.findall(member.content)
    }

    def rank(index: int) -> tuple[bool, ...]:
        path, content = PurePosixPath(files[index].path), files[index].content
        return (
            rb"\documentclass" not in content,
            path.suffix != ".tex",
            path.suffix in (".pdf", ".sty"),
            path.stem in asked,
        )

    return sorted(range(len(files)), key=rank)


def _read_member(source: Source, fault: str) -> Document:
    name, may_hold_claims = source.name, False
    if _PICTURE.match(source.content) or (source.neighbours and source.neighbours.is_figure(name)):
        reason = "is a picture"
    elif _HOUSEKEEPING.search(name) or source.content.startswith(b"\0\x05\x16\x07"):
        reason = "is a licence, or a file for typesetting or for the system"
    elif re.search(CLAIMS_SIGN, source.content[: 2**16]):
        reason = "is a claims file: name it on its own to audit it"
    elif fault:
        reason, may_hold_claims = fault, not name.lower().endswith(MEDIA)
    elif not source.content.strip():
        reason = "is empty"
    else:
        try:
            with blaming_the_file():
                if binary_format(source.content) or _is_worth_parsing(source):
                    return read_source(source)
            reason = "has no decimal numbers"
        except NoText as error:
            reason, may_hold_claims = str(error), bool(_MAY_HOLD_CLAIMS.search(name))
        except BadInput as error:
            reason, may_hold_claims = str(error), not str(error).startswith("is a scan")
    return source.document([Unread(source.at(), reason, may_hold_claims)])


def _is_worth_parsing(source: Source) -> bool:
    text, _ = source.decoded
    if not (_DECIMAL.search(text) or _USES_OTHER_FILES.search(text)):
        return False
    # Pictures that are stored as text take no time.
    if len(re.sub(r'(?:"|base64,)[\w+/]{1000,}', "", text)) > limits.MOST_MEMBER_TEXT:
        raise BadInput("is too long to be read among other files; name it on its own")
    return True

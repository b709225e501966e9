"""Cutting a run of lines into tables: each header or subheading begins one."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from harness.model.location import Location
from harness.reading.tables.facts import Facts, facts_in, nearest_first
from harness.reading.tables.lines import Line, header_at
from harness.reading.tables.names import SETTING_ROLES, Names
from harness.reading.tables.printed import is_whole, tidy

_MOST_TEXTS = 20  # lines on each side of a table: no note is farther off


@dataclass
class Section:
    """The rows under one header and one title, as they are gathered."""

    header: Line | None
    facts: Facts
    texts: list[Line] = field(default_factory=list)  # its titles and its notes
    body: list[Line] = field(default_factory=list)
    shortened: Location | None = None


def sections(lines: list[Line], names: Names) -> Iterator[Section]:
    """Text is a title to the rows below it, and a note if there are none."""
    section, index, comment = Section(None, Facts()), 0, ""
    titles: list[Line] = []
    opening: Facts | None = None  # what the first title says of the problem holds for all

    def begin(header: Line | None) -> Section:
        nonlocal opening, comment
        stated = _facts_of(titles)
        opening, comment = opening or stated.problem_alone(), ""
        inherited = section.facts if not section.body else section.facts.problem_alone()
        facts = stated.over(opening if stated != Facts() and section.body else inherited)
        texts = section.texts * (header is section.header or not section.body) + titles
        titles.clear()
        return Section(header, facts, texts[:_MOST_TEXTS] + texts[_MOST_TEXTS:][-_MOST_TEXTS:])

    while index < len(lines):
        line = lines[index]
        found = header_at(lines, index, names) or _unknown_header(lines, index, section, titles)
        if found and _replaces(section, found[0], lines[index + found[1] : index + found[1] + 50]):
            if section.body:
                yield section
            elif section.header:  # a title that looked like a header
                titles.insert(0, section.header)
            section, index = begin(found[0]), index + found[1]
            continue
        if line.is_dots:
            section.shortened = line.location if section.body and section.header else None
        elif _is_words_across(line, section):
            section.body.append(line)
        elif line.is_text or (not section.body and _is_setting(line, names)):
            titles.append(line)
        elif line.filled or line.fault:
            if titles and _is_subheading(titles, section, names):
                if section.body:
                    yield section
                section = begin(section.header)
            comment = " ".join(title.text for title in titles) or comment
            titles.clear()
            section.body.append(replace(line, remark=line.remark or comment))
        index += 1
    if section.body:
        section.texts += titles[:_MOST_TEXTS]
        yield section


def _is_words_across(line: Line, section: Section) -> bool:
    """In a table on its side, a line of words is a column."""
    top = section.header.filled[1:] if section.header else []
    return line.is_text and len(line.filled) > len(top) > 1 and all(map(is_whole, top))


def _facts_of(titles: list[Line]) -> Facts:
    return nearest_first(
        facts_in(
            (" = " if len(line.filled) == 2 else ", ").join(line.filled),
            source="the title",
            location=line.location,
        )
        for line in reversed(titles)
    )


def _is_subheading(titles: list[Line], section: Section, names: Names) -> bool:
    """Comments between rows are one only if they state what no column does, such as a new q."""
    if not section.body or not all(title.comment for title in titles):
        return True
    roles = {names(cell).role for cell in section.header.cells} if section.header else set()
    stated, known = vars(_facts_of(titles)), vars(section.facts)
    return any(
        fact and name not in roles and not (known[name] and known[name].value == fact.value)
        for name, fact in stated.items()
    )


def _is_setting(line: Line, names: Names) -> bool:
    """Such as "degree, 3" above a table."""
    if len(line.filled) != 2:
        return False
    return names(line.filled[0]).role in SETTING_ROLES and is_whole(line.filled[1])


def _replaces(section: Section, header: Line, following: list[Line]) -> bool:
    """A header needs rows. Of two that stand above the same rows, the wider is the header."""
    if not any(line.has_decimals or line.fault for line in following) and section.header:
        return False
    return bool(section.body) or not section.header or header.width >= section.header.width


def _unknown_header(
    lines: list[Line], index: int, section: Section, titles: list[Line]
) -> tuple[Line, int] | None:
    """Names that we do not know, one over each cell of a row, at the start or after a gap."""
    line, below = lines[index], lines[index + 1 : index + 2]
    if not (line.is_text and below and below[0].has_decimals) or line.comment:
        return None
    set_apart = titles or not lines[index - 1].filled
    covers = all(tidy(line.cell(i)) for i, cell in enumerate(below[0].cells) if i and tidy(cell))
    is_first = section.header is None and not section.body
    return (
        (line, 1)
        if covers and len(line.filled) > 1 and (is_first or (set_apart and section.body))
        else None
    )

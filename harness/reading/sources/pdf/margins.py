"""Numbers that are no part of the text: the ticks of plots, and a manuscript's line numbers."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from harness.reading.sources.pdf.ink import Ink, Rule, rules_between
from harness.reading.sources.pdf.words import Word, word_count

LONGEST_TICK = 0.7  # ems; a table's rule is at least as long as a line is high


def marginal_numbers(words: list[Word], ink: Ink) -> set[Word]:
    return {*_tick_labels(words, ink), *_line_numbers(words)}


def _line_numbers(words: list[Word]) -> Iterator[Word]:
    """Rising numbers under one another, as depths are too, but with running text beside them."""
    stacks: dict[int, list[Word]] = defaultdict(list)
    for word in words:
        if re.fullmatch("[0-9]{1,5}", word.text):
            stacks[round(word.x1)].append(word)
    for stack in stacks.values():
        stack.sort(key=lambda word: word.y)
        rising = all(int(a.text) < int(b.text) for a, b in pairwise(stack))
        if rising and len(stack) > 2 and sum(_is_beside_prose(n, words) for n in stack) > 2:
            yield from stack


def _is_beside_prose(number: Word, words: list[Word]) -> bool:
    level = [w for w in words if abs(w.y - number.y) < number.size and w is not number]
    right = sorted((word for word in level if word.x0 > number.x1), key=lambda word: word.x0)
    text = " ".join(word.text for word in (right or level)[:12])
    return word_count(text) >= 6 and not re.search(r"\d\.\d", text)


def _tick_labels(words: list[Word], ink: Ink) -> Iterator[Word]:
    """Round numbers at which a tick points, or in even steps along the lines of a plot's grid.

    Long rules also point at the cells of a table that span several rows or columns.
    """
    axes: dict[tuple[str, int], list[Word]] = defaultdict(list)
    for word in words:
        if re.fullmatch(r"-?[0-9]+(\.[0-9]{1,3})?|10\^-?\d+", word.text):
            lengths = [rule.end - rule.start for rule in _pointers(word, ink)]
            if any(length < LONGEST_TICK * word.size for length in lengths):
                yield word
            elif lengths and "." in word.text:
                axes["x", round(word.y)].append(word)
                axes["y", round(word.x1)].append(word)
    for labels in axes.values():
        if is_in_even_steps(sorted({float(label.text) for label in labels})):
            yield from labels


def is_in_even_steps(values: list[float]) -> bool:
    return len(values) > 2 and len({round(b - a, 9) for a, b in pairwise(values)}) == 1


def _pointers(word: Word, ink: Ink) -> Iterator[Rule]:
    """The rules that run towards a word's middle, and end just short of it."""
    em, x, y = word.size, (word.x0 + word.x1) / 2, word.y - 0.33 * word.size
    for rule in rules_between(ink.level, y - 0.15 * em, y + 0.15 * em):
        if 0 < max(rule.start - word.x1, word.x0 - rule.end) < 1.2 * em:
            yield rule
    for rule in rules_between(ink.upright, x - 0.1 * em, x + 0.1 * em):
        if 0.35 * em < max(rule.start - y, y - rule.end) < 1.55 * em:
            yield rule

"""Numbers that are no part of the text: the ticks of plots, and a manuscript's line numbers."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise

from harness.sources.pdf.ink import Ink, rules_between
from harness.sources.pdf.words import Word, word_count

LONGEST_TICK = 0.7  # ems; a table's rule is at least as long as a line is high


def marginal_numbers(words: list[Word], ink: Ink) -> set[Word]:
    return {word for word in words if _is_tick_label(word, ink)}.union(_line_numbers(words))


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


def _is_tick_label(word: Word, ink: Ink) -> bool:
    """A round number at which a tick or a line of a plot's grid points."""
    if not re.fullmatch(r"-?\d+(\.\d{1,3})?|10\^-?\d+", word.text):
        return False
    em, x, y = word.size, (word.x0 + word.x1) / 2, word.y - 0.33 * word.size
    pointers = [
        (rule, max(rule.start - word.x1, word.x0 - rule.end))
        for rule in rules_between(ink.level, y - 0.15 * em, y + 0.15 * em)
    ] + [
        (rule, max(rule.start - y, y - rule.end) - 0.35 * em)
        for rule in rules_between(ink.upright, x - 0.1 * em, x + 0.1 * em)
    ]
    # Long rules also point at the whole numbers that label several rows or columns of a table.
    return any(
        0 < gap < 1.2 * em and ("." in word.text or rule.end - rule.start < LONGEST_TICK * em)
        for rule, gap in pointers
    )

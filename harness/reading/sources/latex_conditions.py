"""Which branch of a condition TeX would set. Where that cannot be told, both are doubted."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from harness.reading.sources.latex_tokens import Token, TokenStream, doubted

# These take their branches in braces, after one test or two. All others end with \fi.
_BRACED = re.compile(
    r"\\(?:if(?:thenelse|toggle|bool(?:expr)?|(?:cs)?(?:un)?def|blank|(?:str|def)empty"
    r"|(?P<two>strequal|defstring|num(?:equal|less|greater)))|IfFileExists|@ifundefined)"
)
_OPENING = re.compile(rf"(?!{_BRACED.pattern}$)\\if(?!f$)[a-zA-Z@]*")
_SWITCH = re.compile(r"\\(new|provide|set|)(?:boolean|bool|toggle)(true|false|)")
_COMPARISON = re.compile(r"\s*(-?\d{1,9})\s*([<=>])\s*(-?\d{1,9})\s*")


@dataclass
class Conditions:
    """One document's flags. `meaning` gives the text of a macro that the author has defined."""

    meaning: Callable[[str], str | None]
    # What a macro shows is the same in a formula and outside one.
    _flags: dict[str, bool | None] = field(
        default_factory=lambda: {"true": True, "false": False, "mmode": True}
    )
    _never_closed: set[tuple[str, str]] = field(default_factory=set)

    def set_flag(self, command: Token, stream: TokenStream) -> bool:
        """Whether the command declares or sets a flag."""
        if command.text == r"\newif":
            name, state = stream.word().removeprefix(r"\if"), "false"
        elif (switch := _SWITCH.fullmatch(command.text)) and any(switch.groups()):
            name = stream.word()
            state = stream.word() if switch[1] == "set" else switch[2] or "false"
        elif (own := re.fullmatch(r"\\(.+)(true|false)", command.text)) and own[1] in self._flags:
            name, state = own.groups()
        else:
            return False
        self.let(name, state, is_doubted=command.is_doubted)
        return True

    def let(self, flag: str, other: str, *, is_doubted: bool) -> None:
        self._flags[flag] = None if is_doubted else self._flags.get(other)

    def chosen(self, command: Token, stream: TokenStream) -> list[Token] | None:
        """What stands in place of the condition that begins here, if one does."""
        is_negated = command.text == r"\unless" and stream.peek().startswith(r"\if")
        name = stream.word() if is_negated else command.text
        if braced := _BRACED.fullmatch(name):
            holds = self._braced_test(name, [stream.word() for _ in range(1 + bool(braced["two"]))])
            then, otherwise = stream.argument(), stream.argument()
        elif name == r"\DeclareOption":  # which the document may or may not ask for
            stream.argument()
            holds, then, otherwise = None, stream.argument(), []
        elif _OPENING.fullmatch(name) and (command.location.file, name) not in self._never_closed:
            holds = self._test(name, stream)
            then, otherwise, is_closed = _branches(stream)
            if not is_closed:  # so no more time goes into looking for its end
                self._never_closed.add((command.location.file, name))
                return doubted(then + otherwise) if holds is False else then + otherwise
        else:
            return None
        if holds is None:
            return doubted([*then, Token(" ", command.location), *otherwise])
        return then if holds != is_negated else otherwise

    def _expanded(self, text: str) -> str:
        return re.sub(r"\\[a-zA-Z@]+", lambda macro: self.meaning(macro[0]) or macro[0], text)

    def _test(self, name: str, stream: TokenStream) -> bool | None:
        if name == r"\ifnum":
            parts = (r"\s*(?:-?\d+|\\\w+)", r"\s*[<=>]", r"\s*(?:-?\d+|\\\w+)")
            return _compared(self._expanded("".join(map(stream.take_matching, parts))))
        if name == r"\if":  # \if0 compares the 0 with whatever follows it, such as a space
            first = self._expanded(stream.word())
            second = self._expanded(stream.take_matching(r"(?!\\(?:begin|par$))(?:\\\w+|[^\\{])"))
            return None if "\\" in first + second else first == second
        if name == r"\ifx":
            meanings = [self.meaning(stream.word()) for _ in range(2)]
            return None if None in meanings else meanings[0] == meanings[1]
        if name == r"\ifdefined":
            return self.meaning(stream.word()) is not None or None
        return self._flags.get(name.removeprefix(r"\if"))

    def _braced_test(self, name: str, tests: list[str]) -> bool | None:
        test = self._expanded(tests[0])
        if name in (r"\iftoggle", r"\ifbool"):
            return self._flags.get(test)
        if name != r"\ifthenelse":
            return None
        if flag := re.fullmatch(r"\\boolean\{(\w+)\}", test):
            return self._flags.get(flag[1])
        if equal := re.fullmatch(r"\\equal\{([^\\{}]*)\}\{([^\\{}]*)\}", test):
            return equal[1] == equal[2]
        return _compared(test)


def _compared(test: str) -> bool | None:
    if not (parts := _COMPARISON.fullmatch(test)):
        return None
    left, right = int(parts[1]), int(parts[3])
    return {"<": left < right, "=": left == right, ">": left > right}[parts[2]]


def _branches(stream: TokenStream) -> tuple[list[Token], list[Token], bool]:
    r"""What stands before \else and after it, and whether a \fi ends them."""
    then: list[Token] = []
    otherwise: list[Token] = []
    branch, depth, before = then, 1, ""
    while stream:
        token = stream.take()
        opens = _OPENING.fullmatch(token.text) and before not in (r"\newif", r"\let")
        depth += bool(opens) - (token.text == r"\fi")
        if depth == 0:
            break
        if depth == 1 and token.text == r"\else":
            branch = otherwise
        else:
            branch.append(token)
        # Both words after \let are only named.
        before = r"\newif" if before == r"\let" else token.text.strip(" =") or before
    return then, otherwise, depth == 0

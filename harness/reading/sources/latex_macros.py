"""What TeX does before it sets a page: expand the author's macros, and bring in other files."""

import re
from dataclasses import dataclass, field

from harness.model.errors import BadInput
from harness.model.location import Location
from harness.reading.sources import limits
from harness.reading.sources.document import Unread
from harness.reading.sources.latex_conditions import Conditions
from harness.reading.sources.latex_tokens import (
    TABLE_NUMBERS,
    Token,
    TokenStream,
    doubted,
    source_of,
    tokenised,
)
from harness.reading.sources.neighbours import Inclusion
from harness.reading.sources.source import Excerpt

# Style files redefine these in terms of TeX's own machinery. Their usual meaning is what matters.
_KEPT = re.compile(
    r"\\(?:\\|par|title|chapter|(?:sub)*(?:section|paragraph)|(?:sub)?caption|label|ref|cite[pt]?"
    r"|multi(?:column|row)|[hc]line|(?:top|mid|bottom)rule|footnote(?:mark)?|tabularnewline|tnote"
    r"|input|include|includegraphics|tiny|\w+size|small|[lL]arge|(?:begin|end)(?:\{(?:document"
    r"|table|figure|tabular|longtable|array|align|equation|eqnarray)\*?\})?)"
)
_NEW_COMMAND = re.compile(
    r"\\(?:(?:new|renew|provide)command|DeclareRobustCommand|DeclareMathOperator|(?:re)?newrobustcmd)"
)
_DATA_INPUT = re.compile(
    r"\\(?:csvauto\w+|csvreader|pgfplotstable(?:typeset(?:file)?|read)|DTL(?:load(?:raw)?db|read)"
    r"|[vV]erbatim[iI]nput)"
)
_INPUTS = (r"\input", r"\include", r"\subfile", r"\import", r"\subimport", r"\@@input")
_PACKAGES = (r"\usepackage", r"\RequirePackage")
_NO_TABLES = re.compile(r"\.(?:bbl|sty|cfg|def|pdf_tex|pdf_t|pgf|tikz)$|glyphtounicode")


@dataclass(frozen=True)
class _Macro:
    """A definition. With a default, its first argument is optional."""

    body: list[Token]
    arguments: int = 0
    default: list[Token] | None = None


@dataclass
class Expansion:
    """One document's macros, and the files that it asked for in vain."""

    document: Excerpt
    missing: list[Unread] = field(default_factory=list)
    _macros: dict[str, _Macro] = field(default_factory=dict)
    _files_seen: set[str] = field(default_factory=set)
    _work: int = 0
    _in_preamble: bool = False
    _in_table: bool = False

    def __post_init__(self) -> None:
        self._conditions = Conditions(self._meaning)

    def tokens(self) -> list[Token]:
        self._files_seen.add(self.document.start.file)
        return self._expanded(self.document, depth=0)

    def _expanded(self, excerpt: Excerpt, *, depth: int) -> list[Token]:
        limits.check_nesting(depth, excerpt.start.line)
        stream, done = TokenStream(self._counted(tokenised(excerpt))), []
        while stream:
            token = stream.take()
            name = token.text
            if token.is_code or not name.startswith("\\"):
                done.append(token)
            elif name in self._macros and name not in token.expanded_from:
                stream.put_back(self._counted(self._call(token, stream)))
            elif name in _INPUTS or name in _PACKAGES:
                done += self._included(token, stream, depth)
            elif name == r"\includegraphics":
                self._pass_over_figure(stream)
            elif _DATA_INPUT.fullmatch(name):
                done += self._data(token, stream)
            elif name in (r"\end{document}", r"\endinput"):  # either ends only its own file
                rest = stream.take_all()
                stream.put_back(self._counted(doubted(rest)) if token.is_doubted else [])
            elif (branch := self._conditions.chosen(token, stream)) is not None:
                stream.put_back(self._counted(branch))
            elif not (self._conditions.set_flag(token, stream) or self._define(token, stream)):
                self._note_place(name)
                done.append(token)
        return done

    def _meaning(self, name: str) -> str | None:
        macro = self._macros.get(name)
        is_known = macro and not any(token.is_doubted for token in macro.body)
        return source_of(macro.body).strip() if macro and is_known else None

    def _counted(self, tokens: list[Token]) -> list[Token]:
        self._work += len(tokens) + 1
        limits.check(self._work, limits.MOST_LATEX_TOKENS, "words of LaTeX, with macros expanded,")
        return tokens

    def _note_place(self, name: str) -> None:
        if name in (r"\documentclass", r"\begin{document}"):
            self._in_preamble = name == r"\documentclass"
        elif name.startswith((r"\begin{table", r"\end{table")):
            self._in_table = name.startswith(r"\begin")

    def _pass_over_figure(self, stream: TokenStream) -> None:
        stream.skip("*")
        stream.option()
        name = source_of(stream.argument())
        if self.document.neighbours and not self._in_table:
            self.document.neighbours.note_figure(name)

    def _call(self, call: Token, stream: TokenStream) -> list[Token]:
        macro = self._macros[call.text]
        arguments = []
        if macro.default is not None:
            arguments.append(macro.default if (given := stream.option()) is None else given)
        arguments += [stream.argument() for _ in range(macro.arguments - len(arguments))]
        by_mark = {f"#{number}": tokens for number, tokens in enumerate(arguments, start=1)}
        within = call.expanded_from | {call.text}  # so that no macro calls itself for ever
        limits.check_nesting(len(within), call.location.line)
        result: list[Token] = []
        for token in macro.body:
            if token.text in by_mark:
                result += self._counted(by_mark[token.text])
            else:  # a whole table in a macro keeps its own lines
                spans_lines = macro.body[0].location != macro.body[-1].location
                location = token.location if spans_lines else call.location
                result.append(token._replace(location=location, expanded_from=within))
        return doubted(result) if call.is_doubted else result

    def _define(self, start: Token, stream: TokenStream) -> bool:
        command = start.text
        new: dict[str, _Macro]
        if _NEW_COMMAND.fullmatch(command) or command.endswith("newenvironment"):
            stream.skip("*")
            name = stream.word()
            count = source_of(stream.option() or []).strip()
            default = stream.option()
            arguments = int(count) if count in tuple("123456789") else 0
            macro = _Macro(stream.argument(), arguments, default)
            new = {} if "provide" in command and name in self._macros else {name: macro}
            if command.endswith("environment"):
                new = {rf"\begin{{{name}}}": macro, rf"\end{{{name}}}": _Macro(stream.argument())}
        elif command in (r"\NewDocumentCommand", r"\RenewDocumentCommand"):
            name, kinds = stream.word(), stream.word()
            macro = _Macro(stream.argument(), kinds.count("m"))
            new = {name: macro} if re.fullmatch("[m ]{0,18}", kinds) else {}
        elif command in (r"\def", r"\gdef", r"\edef", r"\xdef"):
            name, marks = source_of(stream.argument()), []
            while stream.peek().startswith("#"):
                marks += stream.argument()
            simple = stream.group() if len(marks) <= 9 else None
            new = {} if simple is None else {name: _Macro(simple, len(marks))}
        elif command == r"\let":
            name, meaning = source_of(stream.argument()), stream.argument()
            meaning = stream.argument() if source_of(meaning).strip() == "=" else meaning
            new = {name: self._macros.get(source_of(meaning), _Macro(meaning))}
            if name.startswith(r"\if"):
                other = source_of(meaning).removeprefix(r"\if")
                self._conditions.let(name.removeprefix(r"\if"), other, is_doubted=start.is_doubted)
                new = {}
        else:
            return False
        if form := new.pop(r"\thetable", None):
            marks = [Token(text, start.location) for text in (TABLE_NUMBERS, "{", "}")]
            stream.put_back([*marks[:2], *form.body, marks[2]])
        self._macros |= {name: macro for name, macro in new.items() if not _KEPT.fullmatch(name)}
        return True

    def _data(self, command: Token, stream: TokenStream) -> list[Token]:
        """A table that a package sets from a file of data is that file's text."""
        stream.skip("*")
        stream.option(holds_rows=True)
        if "DTLload" in command.text:
            stream.argument()  # the name that it gives the data
        name = stream.word()
        for _ in range(2 * (command.text == r"\csvreader")):
            stream.argument()  # how it sets each row
        if "\n" in name:  # the data themselves
            return [command._replace(text=re.sub(r"\\\\\s*", "\n", name), is_code=True)]
        written = rf"\\begin\{{filecontents\*?\}}(?:\[\w*\])?\{{{re.escape(name)}\}}"
        is_loaded = re.fullmatch(r"\\\w+", name) and name not in self._macros
        if is_loaded or re.search(written, self.document.text):
            return []  # it is read where it was loaded or written
        found = self._found((self._meaning(name) or name,), command)
        if not found or not found.is_new:
            return []
        return [command._replace(text=found.text, location=Location(found.name), is_code=True)]

    def _included(self, command: Token, stream: TokenStream, depth: int) -> list[Token]:
        stream.option()
        name = _file_name(stream)
        if command.text.endswith("import"):
            name = f"{name.rstrip('/')}/{_file_name(stream)}"
        if command.text in _INPUTS:
            return self._file((f"{name}.tex", name), command, depth)
        for package in name.split(","):
            self._file((f"{package.strip()}.sty",), command, depth)
        return []

    def _file(self, names: tuple[str, ...], command: Token, depth: int) -> list[Token]:
        if not (found := self._found(names, command)):
            return []
        tokens = self._expanded(Excerpt(found.text, Location(found.name)), depth=depth + 1)
        if not found.is_new:
            return []  # another document has its rows; this takes its macros
        return doubted(tokens) if command.is_doubted else tokens

    def _found(self, names: tuple[str, ...], command: Token) -> Inclusion | None:
        """A file that this document has not yet read. The last of its names is the one typed."""
        neighbours = self.document.neighbours
        askers = (self.document.start.file, command.location.file)
        try:
            found = neighbours.include(names, askers) if neighbours else None
            reason = "which is not in this folder or archive"
        except BadInput as error:
            found, reason = None, f"which {error}"
        if found is None and command.text not in _PACKAGES:
            is_setup = self._in_preamble and command.text in _INPUTS
            may_hold_claims = not is_setup and not _NO_TABLES.search(names[-1])
            said = f"includes {names[-1][:100]}, {reason}"
            self.missing.append(Unread(command.location, said, may_hold_claims))
        if found is None or found.name in self._files_seen:
            return None
        self._files_seen.add(found.name)
        return found


def _file_name(stream: TokenStream) -> str:
    name = stream.word() if stream.peek() == "{" else stream.take_matching(r"\s*[\w.]\S*")
    return name.strip().strip('"')

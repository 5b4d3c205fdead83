"""Cutting expanded text into statements.

Dynare's rule is that a statement which starts with a keyword or a declared name runs to its
semicolon. Anything else is a line of MATLAB.
"""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

from macrorep.dsge._dynare import keywords
from macrorep.dsge._dynare.macros import Line
from macrorep.errors import InputError

ASSIGNMENT = "="
MATLAB = "MATLAB"
_IN_BLOCK = ""

# After a name or a bracket, MATLAB's ' is a transpose and opens no string.
MATLAB_STRING = r"""(?<![\w)\]}.'])'(?:[^'\n]|'')*+'|"[^"\n]*+\""""
_DYNARE_STRING = r"""'[^']*'|"[^"\n]*\""""
_TEX_NAME = r"\$[^$]*\$"
_COMMENT = r"(?P<comment>/\*(?s:.*?)\*/|(?://|%)[^\n]*)|(?P<unclosed>/\*)"
_CONTINUATION = r"(?P<continued>\.\.\.[^\n]*\n)"

# Each of these finds the `stop` that ends a statement, and the spans in which a stop is ignored.
_DYNARE_MARKS = re.compile(rf"{_COMMENT}|{_DYNARE_STRING}|{_TEX_NAME}|(?P<stop>;)")
_MATLAB_MARKS = re.compile(rf"{_COMMENT}|{MATLAB_STRING}|{_CONTINUATION}|(?P<stop>\n)")
_LATE_ASSIGNMENT_MARKS = re.compile(rf"{_COMMENT}|{MATLAB_STRING}|{_CONTINUATION}|(?P<stop>[\n;])")

_GAP = re.compile(rf"[\s;]+|{_COMMENT}")
_FIRST_WORD = re.compile(r"(?P<word>[A-Za-z_][A-Za-z0-9_]*)(?P<equals>\s*=(?!=))?")
_BLOCK_OPENING = re.compile(r"\w+\s*(\(.*\)\s*)?", re.DOTALL)
_END = re.compile(r"end\s*;", re.IGNORECASE)
_END_AFTER_MATLAB = re.compile(r"[;,]\s*end\s*;\s*$")


@dataclass(frozen=True)
class Statement:
    """One statement, or a block of them.

    Attributes:
        kind: a keyword, `ASSIGNMENT` or `MATLAB`. It is "" for a statement of Dynare in a block.
        text: the statement, without its comments or what ends it.
        places: where in the user's file each line of `text` came from.
        body: the statements inside a block.
    """

    kind: str
    text: str
    places: tuple[str, ...]
    body: tuple["Statement", ...] = ()

    @property
    def place(self) -> str:
        """Where the statement starts."""
        return self.places[0]

    def place_of(self, line: int) -> str:
        """Where a line of `text` came from. Lines count from 1."""
        line = min(max(line, 1), len(self.places))
        return self.places[line - 1]


class Scanner:
    """Hands out one statement at a time, as what a name starts depends on what came before."""

    def __init__(self, lines: list[Line]) -> None:
        self._text = "".join(f"{line.text}\n" for line in lines)
        self._places = [line.place for line in lines]
        self._position = 0
        self._line = 0

    def next_statement(self, declared: Collection[str], is_solved: bool) -> Statement | None:
        """The next statement, or None at the end.

        Once the model `is_solved`, an assignment may be MATLAB's, and end without a semicolon.
        """
        if not self._skip_gap():
            return None
        start = _FIRST_WORD.match(self._text, self._position)
        if not start:
            return self._read(MATLAB, _MATLAB_MARKS)
        if start["word"] in declared:
            return self._read(ASSIGNMENT, _LATE_ASSIGNMENT_MARKS if is_solved else _DYNARE_MARKS)
        keyword = start["word"].lower()
        # `data = 1` sets a MATLAB variable. Sigma_e is the only keyword that = may follow.
        sets_variable = start["equals"] and keyword != "sigma_e"
        if keyword not in keywords.ALL or sets_variable:
            return self._read(MATLAB, _MATLAB_MARKS)
        statement = self._read(keyword, _DYNARE_MARKS)
        return self._with_body(statement) if keyword in keywords.BLOCKS else statement

    def _move_to(self, position: int) -> None:
        self._line += self._text.count("\n", self._position, position)
        self._position = position

    def _require_closed_comment(self, match: re.Match[str]) -> None:
        if match["unclosed"]:
            self._move_to(match.start())
            raise InputError(f"{self._places[self._line]}: this /* is never closed")

    def _skip_gap(self) -> bool:
        """Pass over space, comments and stray semicolons. Returns whether any text is left."""
        while gap := _GAP.match(self._text, self._position):
            self._require_closed_comment(gap)
            self._move_to(gap.end())
        return self._position < len(self._text)

    def _skip_end(self) -> bool:
        """Pass over the `end;` of a block if it comes next. Returns whether it did."""
        end = _END.match(self._text, self._position)
        if end:
            self._move_to(end.end())
        return end is not None

    def _read(self, kind: str, marks: re.Pattern[str]) -> Statement:
        """Read up to the next `stop` among `marks`."""
        first_line = self._line
        pieces = []
        for mark in marks.finditer(self._text, self._position):
            self._require_closed_comment(mark)
            pieces.append(self._text[self._position : mark.start()])
            self._move_to(mark.end())
            if mark.lastgroup == "stop":
                break
            if mark.lastgroup in ("comment", "continued"):
                # Only the line breaks are kept, so that each line keeps its place.
                pieces.append(" " + "\n" * mark.group().count("\n"))
            else:
                pieces.append(mark.group())
        else:  # The text ended before any stop.
            if marks is _DYNARE_MARKS:
                place = self._places[first_line]
                raise InputError(f"{place}: this statement has no closing semicolon")
            self._move_to(len(self._text))
        places = self._places[first_line : self._line + 1]
        return Statement(kind, "".join(pieces), tuple(places))

    def _with_body(self, opening: Statement) -> Statement:
        if not _BLOCK_OPENING.fullmatch(opening.text):
            raise InputError(f"{opening.place}: {opening.kind} needs a semicolon before its body")
        body = self._matlab_body() if opening.kind == "verbatim" else self._dynare_body()
        if body is None:
            raise InputError(f"{opening.place}: this {opening.kind} block has no end;")
        return replace(opening, body=tuple(body))

    def _dynare_body(self) -> list[Statement] | None:
        """The statements up to `end;`, or None if another block or the file's end comes first."""
        body: list[Statement] = []
        while self._skip_gap():
            if self._skip_end():
                return body
            statement = self._read(_IN_BLOCK, _DYNARE_MARKS)
            without_options = re.sub(r"\(.*", "", statement.text)
            if without_options.strip().lower() in keywords.BLOCKS:
                return None
            body.append(statement)
        return None

    def _matlab_body(self) -> list[Statement] | None:
        """The lines of a verbatim block, whose `end;` may share the last line. None if unclosed."""
        body: list[Statement] = []
        while self._skip_gap():
            if self._skip_end():
                return body
            line = self._read(MATLAB, _MATLAB_MARKS)
            if _END_AFTER_MATLAB.search(line.text):
                before_end, _, _ = line.text.rpartition("end")
                return [*body, replace(line, text=before_end)]
            body.append(line)
        return None

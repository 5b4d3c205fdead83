"""Cutting expanded text into statements, by Dynare's rule: one that starts with a keyword or a
declared name runs to its semicolon, and any other is a line of MATLAB."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

from macrorep.dsge._dynare import keywords
from macrorep.dsge._dynare.macros import Line
from macrorep.errors import InputError

ASSIGNMENT, MATLAB = "=", "MATLAB"
# After a name or a bracket, MATLAB's ' is a transpose.
MATLAB_STRING = r"""(?<![\w)\]}.'])'(?:[^'\n]|'')*+'|"[^"\n]*+\""""
_COMMENT = r"(?P<comment>/\*(?s:.*?)\*/|(?://|%)[^\n]*)|(?P<unclosed>/\*)"
_GAP = re.compile(rf"[\s;]+|{_COMMENT}")
_IN_DYNARE = re.compile(rf"""{_COMMENT}|'[^']*'|"[^"\n]*"|\$[^$]*\$|(?P<stop>;)""")
_MATLAB_PARTS = rf"{_COMMENT}|{MATLAB_STRING}|(?P<continued>\.\.\.[^\n]*\n)"
_IN_MATLAB = re.compile(rf"{_MATLAB_PARTS}|(?P<stop>\n)")
_IN_LATE_ASSIGNMENT = re.compile(rf"{_MATLAB_PARTS}|(?P<stop>[\n;])")
_START = re.compile(r"([A-Za-z_][A-Za-z0-9_]*)(\s*=(?!=))?")
_END = re.compile(r"end\s*;", re.IGNORECASE)


@dataclass(frozen=True)
class Statement:
    """`kind` is a keyword, `ASSIGNMENT` or `MATLAB`, and is empty inside a block. `text` has no
    comments, and `places` says where each of its lines came from."""

    kind: str
    text: str
    places: tuple[str, ...]
    body: tuple["Statement", ...] = ()

    @property
    def place(self) -> str:
        return self.places[0]

    def place_of(self, line: int) -> str:
        """Lines count from 1."""
        return self.places[min(max(line, 1), len(self.places)) - 1]


class Scanner:
    def __init__(self, lines: list[Line]) -> None:
        self._text = "".join(f"{line.text}\n" for line in lines)
        self._places = [line.place for line in lines]
        self._position = self._line = 0

    def take(self, declared: Collection[str], is_solved: bool) -> Statement | None:
        """The next statement. Once the model `is_solved`, assignments need not be Dynare's."""
        if not self._skip_gap():
            return None
        start = _START.match(self._text, self._position)
        name, equals = start.groups() if start else ("", None)
        keyword = name.lower()
        if (
            keyword in keywords.ALL
            and (not equals or keyword == "sigma_e")
            and name not in declared
        ):
            statement = self._read(keyword, _IN_DYNARE)
            return self._with_body(statement) if keyword in keywords.BLOCKS else statement
        if name in declared:
            return self._read(ASSIGNMENT, _IN_LATE_ASSIGNMENT if is_solved else _IN_DYNARE)
        return self._read(MATLAB, _IN_MATLAB)

    def _move(self, position: int) -> None:
        self._line += self._text.count("\n", self._position, position)
        self._position = position

    def _require_closed(self, found: re.Match[str]) -> None:
        if found["unclosed"]:
            self._move(found.start())
            raise InputError(f"{self._places[self._line]}: this /* is never closed")

    def _skip_gap(self) -> bool:
        """Whether any text is left."""
        while found := _GAP.match(self._text, self._position):
            self._require_closed(found)
            self._move(found.end())
        return self._position < len(self._text)

    def _read(self, kind: str, parts: re.Pattern[str]) -> Statement:
        first, pieces = self._line, []
        for found in parts.finditer(self._text, self._position):
            self._require_closed(found)
            pieces.append(self._text[self._position : found.start()])
            self._move(found.end())
            if found.lastgroup == "stop":
                break
            blank = " " + "\n" * found.group().count("\n")
            pieces.append(blank if found.lastgroup else found.group())
        else:
            if parts is _IN_DYNARE:
                raise InputError(f"{self._places[first]}: this statement has no closing semicolon")
            self._move(len(self._text))
        return Statement(kind, "".join(pieces), tuple(self._places[first : self._line + 1]))

    def _with_body(self, opening: Statement) -> Statement:
        if not re.fullmatch(r"\w+\s*(\(.*\)\s*)?", opening.text, re.DOTALL):
            raise InputError(f"{opening.place}: {opening.kind} needs a semicolon before its body")
        kind, parts = (MATLAB, _IN_MATLAB) if opening.kind == "verbatim" else ("", _IN_DYNARE)
        body: list[Statement] = []
        while self._skip_gap():
            if end := _END.match(self._text, self._position):
                self._move(end.end())
                return replace(opening, body=tuple(body))
            body.append(self._read(kind, parts))
            if not kind and re.sub(r"\(.*", "", body[-1].text).strip().lower() in keywords.BLOCKS:
                break
            if kind == MATLAB and re.search(r"[;,]\s*end\s*;\s*$", body[-1].text):
                last = replace(body[-1], text=body[-1].text.rpartition("end")[0])
                return replace(opening, body=(*body[:-1], last))
        raise InputError(f"{opening.place}: this {opening.kind} block has no end;")

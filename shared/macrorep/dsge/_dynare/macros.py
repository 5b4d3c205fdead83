"""Dynare's macro directives, which are expanded before anything else is read, comments included."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from macrorep._checks import listed
from macrorep.dsge._dynare.macro_values import Macros, as_text, name_in
from macrorep.dsge._reading import at, read_bytes
from macrorep.errors import InputError
from macrorep.reader._grid import decode

MOST_CHARACTERS = 2**20
_DEEPEST = 40
_DIRECTIVE = re.compile(r"\s*@#\s*([A-Za-z]*)(.*)")
_SUBSTITUTION = re.compile(r"@\{([^}]*)(\}?)")
_OPTIONS_LINE = re.compile(r"\s*//\s*--\+\s*options:([^+]*)\+--")
_DEFINE_OPTION = re.compile(r"(?<![^\s,])-D([A-Za-z_]\w*)=?([^\s,]*)")
_CLOSERS = {"if": "endif", "ifdef": "endif", "ifndef": "endif", "for": "endfor"}


class Line(NamedTuple):
    place: str
    text: str


@dataclass
class _Item:
    """A line of text, or a directive. An @#if or @#for has a body, and an @#if may have another
    item as the alternative: its @#elseif or @#else."""

    place: str
    directive: str | None
    text: str
    body: list["_Item"] = field(default_factory=list)
    alternative: "_Item | None" = None


def _read_text(path: Path) -> str:
    content = read_bytes(path)
    try:
        return decode(content, None)
    except InputError:
        if b"\0" in content:
            raise InputError("not a text file") from None
        # Only comments and labels can hold such bytes, so the code page does not matter.
        return content.decode("cp1252", errors="replace")


def _read_items(path: Path, suffix: str) -> list[_Item]:
    """The lines and directives, in order, with continued directives joined."""
    items: list[_Item] = []
    is_continued = False
    for number, text in enumerate(re.split(r"\r\n|\r|\n", _read_text(path)), start=1):
        place = f"line {number}{suffix}"
        if is_continued:
            items[-1].text = items[-1].text.rstrip().removesuffix("\\\\") + " " + text
        elif found := _DIRECTIVE.fullmatch(text):
            directive, rest = found.groups()
            items.append(_Item(place, directive.lower(), rest))
        else:
            items.append(_Item(place, None, text))
        is_continued = items[-1].directive is not None and text.rstrip().endswith("\\\\")
    return items


def _nest(items: list[_Item]) -> list[_Item]:
    top: list[_Item] = []
    opened: list[tuple[_Item, _Item]] = []  # each open directive, with its latest branch
    for item in items:
        if item.directive not in ("elseif", "else", "endif", "endfor"):
            (opened[-1][1].body if opened else top).append(item)
            if item.directive in _CLOSERS:
                opened.append((item, item))
            continue
        closer = "endfor" if item.directive == "endfor" else "endif"
        opener, branch = opened.pop() if opened else (item, item)
        is_late = branch.directive == "else" and item.directive != closer
        if _CLOSERS.get(opener.directive or "") != closer or is_late:
            raise InputError(f"{item.place}: this @#{item.directive} belongs to nothing before it")
        if item.directive != "elseif" and not re.fullmatch(r"\s*((//|%).*)?", item.text):
            raise InputError(f"{item.place}: unexpected text after @#{item.directive}")
        if item.directive != closer:
            branch.alternative = item
            opened.append((opener, item))
    if opened:
        opener, _ = opened[-1]
        raise InputError(f"{opener.place}: this @#{opener.directive} is never closed")
    return top


class Expander:
    """`define` holds macro expressions that are set first, like Dynare's -D."""

    def __init__(self, path: Path, define: Mapping[str, str | float]) -> None:
        self._path, self._macros = path, Macros()
        self._lines: list[Line] = []
        self._characters = 0
        self._included: dict[Path, list[_Item]] = {}
        for name, value in define.items():
            with at(f"--define {name}={value}"):
                text = as_text(value) if isinstance(value, bool) else str(value)
                self._macros.values[name] = self._macros.evaluate(text)
        self._given = dict(self._macros.values)

    def expand(self) -> list[Line]:
        items = _read_items(self._path, "")
        # A file's first line may hold Dynare's command-line options.
        first = next((item for item in items if item.text), None)
        if first and (options := _OPTIONS_LINE.match(first.text)):
            for name, text in _DEFINE_OPTION.findall(options.group(1)):
                with at(first.place):
                    self._macros.values.setdefault(name, self._macros.evaluate(text or "1"))
        self._run(_nest(items), 0)
        return self._lines

    def remarks(self) -> list[str]:
        """On the names in `define` that did not take effect."""
        macros, remarks = self._macros, []
        if reset := [name for name, value in self._given.items() if macros.values[name] != value]:
            remarks.append(
                f"The file's own @#define overrides --define {listed(reset)}, as in Dynare: "
                "put it inside @#ifndef"
            )
        if unread := [name for name in self._given if name not in macros.read]:
            remarks.append(f"The file never uses --define {listed(unread)}")
        return remarks

    def _run(self, items: list[_Item], depth: int) -> None:
        for item in items:
            with at(item.place):
                self._macros.spend(1)
                if depth > _DEEPEST:
                    raise InputError(f"macro directives are nested more than {_DEEPEST} deep")
            if item.directive == "for":
                self._loop(item, depth)
            elif item.directive in _CLOSERS:
                self._run(self._chosen_body(item), depth + 1)
            elif item.directive == "include":
                self._run(self._include(item), depth + 1)
            else:
                with at(item.place):
                    self._run_line(item)

    def _run_line(self, item: _Item) -> None:
        if item.directive is None:
            text = _SUBSTITUTION.sub(self._substitute, item.text)
            self._characters += len(text) + 1
            if self._characters > MOST_CHARACTERS:
                raise InputError("macro expansion is over its limit of 1 MB of text")
            self._lines.append(Line(item.place, text))
        elif item.directive == "define":
            name, node = self._macros.parse("definition", item.text)
            self._macros.values[str(name)] = 1.0 if node is None else self._macros.value(node)
        elif item.directive == "error":
            raise InputError(f"the file stops with @#error {item.text.strip()[:200]}")
        elif item.directive not in ("echo", "echomacrovars"):
            raise InputError(f"the directive @#{item.directive} is not supported")

    def _substitute(self, found: re.Match[str]) -> str:
        expression, brace = found.groups()
        if not brace:
            raise InputError("this @{ is never closed")
        return as_text(self._macros.evaluate(expression))

    def _chosen_body(self, first: _Item) -> list[_Item]:
        branch: _Item | None = first
        while branch:
            if branch.directive == "else" or self._holds(branch):
                return branch.body
            branch = branch.alternative
        return []

    def _holds(self, branch: _Item) -> bool:
        with at(branch.place):
            (node,) = self._macros.parse("expression", branch.text)
            if branch.directive in ("if", "elseif"):
                return self._macros.holds(node)
            is_defined = self._macros.is_defined(name_in(node))
            return is_defined == (branch.directive == "ifdef")

    def _loop(self, item: _Item, depth: int) -> None:
        with at(item.place):
            name, node, condition = self._macros.parse("loop", item.text)
            values = self._macros.value(node)
            if not isinstance(values, tuple):
                raise InputError("@#for needs an array or a range")
        for value in values:
            self._macros.values[str(name)] = value
            with at(item.place):
                is_wanted = condition is None or self._macros.holds(condition)
            if is_wanted:
                self._run(item.body, depth + 1)

    def _include(self, item: _Item) -> list[_Item]:
        with at(item.place):
            name, folder = as_text(self._macros.evaluate(item.text)), self._path.parent.resolve()
            try:
                path = (folder / name).resolve()
                is_within = path.is_relative_to(folder) and path.is_file()
            except (OSError, RuntimeError):  # too long a name, or a loop of links
                is_within = False
            if not is_within:
                raise InputError(f"@#include needs a file in the model's folder, not {name[:80]!r}")
            if path not in self._included:
                self._included[path] = _nest(_read_items(path, f" of {name}"))
            return self._included[path]

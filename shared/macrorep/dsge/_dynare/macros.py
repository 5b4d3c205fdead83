"""Running Dynare's macro directives. This comes first, so they act inside comments too."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from macrorep._checks import listed
from macrorep.dsge._dynare.directives import CONDITIONALS, Item, nest, read_items
from macrorep.dsge._dynare.macro_values import Macros, as_text, name_in
from macrorep.dsge._reading import at
from macrorep.errors import InputError

_MOST_CHARACTERS = 2**20
_MOST_DEPTH = 40
_SUBSTITUTION = re.compile(r"@\{(?P<expression>[^}]*)(?P<closing_brace>\}?)")
# As in: // --+ options: nolog, -Dsize=3 +--
_OPTIONS_LINE = re.compile(r"\s*//\s*--\+\s*options:(?P<options>[^+]*)\+--")
_DEFINE_OPTION = re.compile(r"(?<![^\s,])-D(?P<name>[A-Za-z_]\w*)=?(?P<value>[^\s,]*)")


class Line(NamedTuple):
    """A line of expanded text, with the place in the user's file that it came from."""

    place: str
    text: str


class Expander:
    """Expands one file. `define` holds macro expressions that are set first, like Dynare's -D."""

    def __init__(self, path: Path, define: Mapping[str, str | float]) -> None:
        self._path = path
        self._macros = Macros()
        self._lines: list[Line] = []
        self._characters = 0
        self._included: dict[Path, list[Item]] = {}
        for name, value in define.items():
            with at(f"--define {name}={value}"):
                text = as_text(value) if isinstance(value, bool) else str(value)
                self._macros.values[name] = self._macros.evaluate(text)
        self._given = dict(self._macros.values)

    def expand(self) -> list[Line]:
        items = read_items(self._path)
        first_line = next((item for item in items if item.text), None)
        if first_line:
            self._define_from_options(first_line)
        self._run(nest(items), depth=0)
        return self._lines

    def remarks(self) -> list[str]:
        """Sentences about the names in `define` that did not take effect."""
        remarks = []
        final_values = self._macros.values
        overridden = [name for name, value in self._given.items() if final_values[name] != value]
        if overridden:
            remarks.append(
                f"The file's own @#define overrides --define {listed(overridden)}, as in Dynare: "
                "put it inside @#ifndef"
            )
        unread = [name for name in self._given if name not in self._macros.read]
        if unread:
            remarks.append(f"The file never uses --define {listed(unread)}")
        return remarks

    def _define_from_options(self, first_line: Item) -> None:
        """A file's first line may hold Dynare's command-line options. `define` overrides them."""
        match = _OPTIONS_LINE.match(first_line.text)
        if not match:
            return
        for option in _DEFINE_OPTION.finditer(match["options"]):
            with at(first_line.place):
                value = self._macros.evaluate(option["value"] or "1")
            self._macros.values.setdefault(option["name"], value)

    def _run(self, items: list[Item], depth: int) -> None:
        for item in items:
            with at(item.place):
                self._macros.spend(1)
                if depth > _MOST_DEPTH:
                    raise InputError(f"macro directives are nested more than {_MOST_DEPTH} deep")
            if item.directive == "for":
                self._run_loop(item, depth)
            elif item.directive in CONDITIONALS:
                self._run(self._chosen_body(item), depth + 1)
            elif item.directive == "include":
                self._run(self._included_items(item), depth + 1)
            else:
                with at(item.place):
                    self._run_line(item)

    def _run_line(self, item: Item) -> None:
        if item.directive is None:
            text = _SUBSTITUTION.sub(self._substitute, item.text)
            self._characters += len(text) + 1
            if self._characters > _MOST_CHARACTERS:
                raise InputError("macro expansion is over its limit of 1 MB of text")
            self._lines.append(Line(item.place, text))
        elif item.directive == "define":
            name, expression = self._macros.parse("definition", item.text)
            value = 1.0 if expression is None else self._macros.value(expression)
            self._macros.values[str(name)] = value
        elif item.directive == "error":
            raise InputError(f"the file stops with @#error {item.text.strip()[:200]}")
        elif item.directive not in ("echo", "echomacrovars"):
            raise InputError(f"the directive @#{item.directive} is not supported")

    def _substitute(self, match: re.Match[str]) -> str:
        if not match["closing_brace"]:
            raise InputError("this @{ is never closed")
        return as_text(self._macros.evaluate(match["expression"]))

    def _chosen_body(self, first_branch: Item) -> list[Item]:
        branch: Item | None = first_branch
        while branch:
            if branch.directive == "else" or self._holds(branch):
                return branch.body
            branch = branch.next_branch
        return []

    def _holds(self, branch: Item) -> bool:
        with at(branch.place):
            (condition,) = self._macros.parse("expression", branch.text)
            if branch.directive == "ifdef":
                return self._macros.is_defined(name_in(condition))
            if branch.directive == "ifndef":
                return not self._macros.is_defined(name_in(condition))
            return self._macros.holds(condition)

    def _run_loop(self, loop: Item, depth: int) -> None:
        with at(loop.place):
            name, expression, condition = self._macros.parse("loop", loop.text)
            values = self._macros.value(expression)
            if not isinstance(values, tuple):
                raise InputError("@#for needs an array or a range")
        for value in values:
            self._macros.values[str(name)] = value
            with at(loop.place):
                is_wanted = condition is None or self._macros.holds(condition)
            if is_wanted:
                self._run(loop.body, depth + 1)

    def _included_items(self, include: Item) -> list[Item]:
        with at(include.place):
            name = as_text(self._macros.evaluate(include.text))
            folder = self._path.parent.resolve()
            try:
                path = (folder / name).resolve()
                is_within = path.is_relative_to(folder) and path.is_file()
            except (OSError, RuntimeError):  # too long a name, or a loop of links
                is_within = False
            if not is_within:
                raise InputError(f"@#include needs a file in the model's folder, not {name[:80]!r}")
            if path not in self._included:
                self._included[path] = nest(read_items(path, included_as=name))
            return self._included[path]

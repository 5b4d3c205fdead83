"""The covariance of the shocks, as one `shocks` block after another changes it."""

import math
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from macrorep.dsge._dynare import grammar
from macrorep.dsge._dynare.statements import Statement
from macrorep.dsge._dynare.syntax import Node
from macrorep.dsge._reading import at
from macrorep.errors import InputError

_STDERR_NEEDS_VAR = "write var NAME; and then stderr VALUE;"


class Link(NamedTuple):
    """Two shocks' covariance, with their correlation if the file gave it that way."""

    place: str
    covariance: float
    correlation: float | None = None


class _Setting(NamedTuple):
    """One number of a shocks block. `kind` is "variance", "deviation" or "correlation"."""

    place: str
    kind: str
    names: list[str]
    value: float


class Covariance:
    """What the shocks blocks have said so far.

    Attributes:
        sizes: the standard deviations. A variable's name stands for the error in its measurement.
        places: where each size was given.
        links: the covariance of each pair that was given one.
        has_paths: whether a block also gave deterministic shocks, which are skipped.
    """

    def __init__(self) -> None:
        self.sizes: dict[str, float] = {}
        self.places: dict[str, str] = {}
        self.links: dict[frozenset[str], Link] = {}
        self.has_paths = False

    def read(
        self, block: Statement, allowed: Collection[str], evaluate: Callable[[Node], float]
    ) -> None:
        """Apply a shocks block, in which the `allowed` names may be given a variance."""
        options = grammar.option_words(block)
        if options - {"overwrite"}:
            raise InputError(
                f"{block.place}: of the options of shocks, only overwrite is supported"
            )
        if "overwrite" in options:
            self.sizes.clear()
            self.links.clear()

        correlations = []
        for setting in self._settings(block, allowed, evaluate):
            if setting.kind == "correlation":
                correlations.append(setting)
            elif setting.kind == "variance" and len(setting.names) == 2:
                self.links[frozenset(setting.names)] = Link(setting.place, setting.value)
            else:
                self._set_size(setting)
        # Dynare turns correlations into covariances at the end of their block.
        for setting in correlations:
            scale = math.prod(self.sizes.get(name, 0.0) for name in setting.names)
            link = Link(setting.place, covariance=setting.value * scale, correlation=setting.value)
            self.links[frozenset(setting.names)] = link

    def _settings(
        self, block: Statement, allowed: Collection[str], evaluate: Callable[[Node], float]
    ) -> Iterator[_Setting]:
        """The numbers that a block gives. `var e; stderr 2;` is two statements, but one setting."""
        waiting: list[str] = []  # the name in a bare `var e;`
        for statement in block.body:
            if statement.text.lower().startswith(("periods", "values")):
                self.has_paths = True
                waiting = []
                continue
            line = grammar.parse("shock_line", statement)
            kind = str(line.data)
            with at(statement.place):
                if kind == "deviation" and waiting:
                    names = waiting
                    (expression,) = line.children
                elif kind == "deviation" or waiting:
                    raise InputError(_STDERR_NEEDS_VAR)
                else:
                    subject, expression = line.children
                    names = [str(name) for name in subject.children]
                _require_shocks(names, allowed, is_pair=kind == "correlation")
                if expression is None:
                    waiting = names
                    continue
                waiting = []
                value = evaluate(expression)
                if not math.isfinite(value):
                    raise InputError("the value is not a finite number")
            yield _Setting(statement.place, kind, names, value)
        if waiting:
            raise InputError(f"{block.body[-1].place}: {_STDERR_NEEDS_VAR}")

    def _set_size(self, setting: _Setting) -> None:
        name, *others = setting.names
        is_variance = setting.kind == "variance"
        if others or (is_variance and setting.value < 0):
            raise InputError(
                f"{setting.place}: a size is of one shock, and a variance cannot be negative"
            )
        self.sizes[name] = math.sqrt(setting.value) if is_variance else abs(setting.value)
        self.places[name] = setting.place


def _require_shocks(names: list[str], allowed: Collection[str], is_pair: bool) -> None:
    for name in names:
        if name not in allowed:
            raise InputError(f"{name!r} is not a declared shock or variable")
    has_repeat = len(set(names)) < len(names)
    if has_repeat or (is_pair and len(names) != 2):
        raise InputError("name two different shocks")

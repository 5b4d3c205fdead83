"""The covariance of the shocks, as one `shocks` block after another changes it."""

import math
from collections.abc import Callable, Collection
from typing import NamedTuple

from macrorep.dsge._dynare import formulas
from macrorep.dsge._dynare.statements import Statement
from macrorep.dsge._dynare.syntax import Node
from macrorep.dsge._reading import at
from macrorep.errors import InputError


class Link(NamedTuple):
    """Two shocks' covariance, with their correlation if the file gave it that way."""

    place: str
    covariance: float
    correlation: float | None = None


class Covariance:
    """A variable's name among the `sizes` stands for the error in its measurement."""

    def __init__(self) -> None:
        self.sizes: dict[str, float] = {}
        self.places: dict[str, str] = {}
        self.links: dict[frozenset[str], Link] = {}
        self.has_paths = False

    def read(
        self, block: Statement, allowed: Collection[str], evaluate: Callable[[Node], float]
    ) -> None:
        options = formulas.option_words(block)
        if options - {"overwrite"}:
            raise InputError(
                f"{block.place}: of the options of shocks, only overwrite is supported"
            )
        if options:
            self.sizes, self.links = {}, {}
        correlations: dict[frozenset[str], tuple[str, float]] = {}
        waiting: list[str] = []  # the name in a bare `var e;`
        for statement in block.body:
            if statement.text.lower().startswith(("periods", "values")):
                self.has_paths, waiting = True, []
                continue
            line = formulas.parse("shock_line", statement)
            *subject, node = line.children
            with at(statement.place):
                if bool(waiting) != (line.data == "deviation"):
                    raise InputError("write var NAME; and then stderr VALUE;")
                names = waiting or [str(name) for part in subject for name in part.children]
                _require_shocks(names, allowed, is_pair=line.data == "correlation")
                waiting = names if node is None else []
                if node is None:
                    continue
                if not math.isfinite(value := evaluate(node)):
                    raise InputError("the value is not a finite number")
                if line.data == "correlation":
                    correlations[frozenset(names)] = statement.place, value
                else:
                    self._set(names, line.data == "variance", value, statement.place)
        if waiting:
            raise InputError(f"{block.body[-1].place}: write var NAME; and then stderr VALUE;")
        # Dynare turns correlations into covariances at the end of their block.
        for pair, (place, correlation) in correlations.items():
            scale = math.prod(self.sizes.get(name, 0.0) for name in pair)
            self.links[pair] = Link(place, correlation * scale, correlation)

    def _set(self, names: list[str], is_variance: bool, value: float, place: str) -> None:
        if len(names) == 2 and is_variance:
            self.links[frozenset(names)] = Link(place, value)
            return
        name, *others = names
        if others or (is_variance and value < 0):
            raise InputError("a size is of one shock, and a variance cannot be negative")
        self.sizes[name] = math.sqrt(value) if is_variance else abs(value)
        self.places[name] = place


def _require_shocks(names: list[str], allowed: Collection[str], is_pair: bool) -> None:
    for name in names:
        if name not in allowed:
            raise InputError(f"{name!r} is not a declared shock or variable")
    if len(set(names)) != (2 if is_pair else len(names)):
        raise InputError("name two different shocks")

"""Following a file's statements in order, to learn what is in force when the model is solved."""

import re
from collections.abc import Callable, Collection

from macrorep._checks import listed
from macrorep.dsge._assemble import MOST_ENTRIES
from macrorep.dsge._dynare import formulas, keywords
from macrorep.dsge._dynare.estimated import Estimated
from macrorep.dsge._dynare.formulas import UNSET, Unknown
from macrorep.dsge._dynare.macros import Line
from macrorep.dsge._dynare.matlab import Guard
from macrorep.dsge._dynare.shocks import Covariance
from macrorep.dsge._dynare.statements import ASSIGNMENT, MATLAB, Scanner, Statement
from macrorep.dsge._dynare.syntax import Node
from macrorep.dsge._reading import at
from macrorep.errors import InputError

_CALIBRATING = (ASSIGNMENT, "shocks", "initval", "endval")


class Script:
    """Declarations, the model's blocks and `varobs` count wherever they stand, as in Dynare.

    Attributes:
        names: those declared, or listed, after each of `keywords.READ`.
        values: each parameter's, when the model is first solved.
        command: the statement that first solves it, if any.
        sources: for each parameter, those from which its value was worked out.
        read_by_shocks, read_after_steady: the parameters so read, each with a place.
        remarks: sentences for the note.
    """

    def __init__(self, lines: list[Line], neighbours: Collection[str]) -> None:
        self.names: dict[str, list[str]] = {keyword: [] for keyword in keywords.READ}
        self.blocks: dict[str, list[Statement]] = {"model": [], "steady_state_model": []}
        self.values: dict[str, float | Unknown] = {}
        self.covariance, self.estimated = Covariance(), Estimated()
        self.command: Statement | None = None
        self.sources: dict[str, set[str]] = {}
        self.read_by_shocks: dict[str, str] = {}
        self.read_after_steady: dict[str, str] = {}
        self.remarks: list[str] = []
        self.declared: set[str] = set()
        self._guard = Guard(neighbours)
        self._skipped: dict[str, None] = {}
        self._matlab_lines = 0
        scanner = Scanner(lines)
        while statement := scanner.take(self.declared, self.command is not None):
            self._follow(statement)

    def note(self) -> str:
        skipped = list(self._skipped)
        if self.covariance.has_paths:
            skipped.append("deterministic shocks")
        if self._matlab_lines:
            plural = "s" if self._matlab_lines > 1 else ""
            skipped.append(f"{self._matlab_lines} line{plural} of MATLAB")
        sentences = [f"Skipped {listed(skipped, 30)}"] if skipped else []
        if self.command:
            where = f"{self.command.place} ({self.command.kind})"
            sentences.append(f"The model is the one in force at {where}")
        return " ".join(f"{sentence}." for sentence in [*sentences, *self.remarks])

    def _follow(self, statement: Statement) -> None:
        kind = statement.kind
        self._require_supported(statement)
        if kind in (MATLAB, "verbatim"):
            self._skip_matlab(statement.body if kind == "verbatim" else (statement,))
        elif kind in keywords.READ:
            self._declare(statement)
        elif kind in self.blocks:
            self.blocks[kind].append(statement)
        elif kind.startswith("estimated_params") and "estimation" not in self._skipped:
            self._require_unconditional(statement)
            shocks = {*self.names["varexo"], *self.names["var"]}
            self.estimated.read(statement, self.values, shocks, self._evaluator(statement))
        elif kind in _CALIBRATING and not self.command:
            self._require_unconditional(statement)
            self._calibrate(statement)
        else:
            if kind != ASSIGNMENT:
                self._require_ended(statement)
            if kind in keywords.SOLVING and not self.command:
                self._solve(statement)
            self._skipped["later assignments" if kind == ASSIGNMENT else kind] = None

    def _require_supported(self, statement: Statement) -> None:
        kind, is_early = statement.kind, not self.command
        with at(statement.place):
            if kind in keywords.OPTIMAL_POLICY or (kind == "osr" and is_early):
                raise InputError(
                    f"optimal policy ({kind}) is not supported: write the policy's rule or "
                    "first-order conditions as equations"
                )
            changes = kind in keywords.CHANGING or kind in keywords.CHANGING_BLOCKS
            if kind in keywords.UNSUPPORTED or (changes and is_early):
                raise InputError(f"{kind} would change the model, and is not supported")

    def _require_ended(self, command: Statement) -> None:
        """A skipped command that lacks its semicolon would take the next statement with it."""
        _, rest = formulas.split_command(command)
        words = {word.lower() for word in set(re.findall(r"\w+", rest)) - self.declared}
        if "=" in rest or not words.isdisjoint(keywords.ALL):
            raise InputError(f"{command.place}: {command.kind} lacks a bracket or its semicolon")

    def _require_unconditional(self, statement: Statement) -> None:
        if self._guard.open_branches:
            raise InputError(
                f"{statement.place}: a MATLAB branch or loop decides whether this runs, and MATLAB "
                "is never run: use @#if or @#for"
            )

    def _skip_matlab(self, lines: tuple[Statement, ...]) -> None:
        self._matlab_lines += len(lines)
        if not self.command:
            for line in lines:
                with at(line.place):
                    self._guard.check(line.text, self.values)

    def _solve(self, statement: Statement) -> None:
        self._require_unconditional(statement)
        options = formulas.option_words(statement)
        if changing := sorted(options & keywords.CHANGING_OPTIONS):
            raise InputError(f"{statement.place}: the option {listed(changing)} is not supported")
        if "mode_file" in options:
            self.remarks.append(
                "Its mode_file is not read, so parameters have their initial values"
            )
        self.command = statement

    def _declare(self, statement: Statement) -> None:
        kind, names = statement.kind, self.names[statement.kind]
        _, options, *symbols = formulas.parse("declaration", statement).children
        if options:
            unsupported = listed(formulas.option_names(options))
            raise InputError(f"{statement.place}: {kind}({unsupported}) is not supported")
        for symbol in symbols:
            name = str(symbol.children[0])
            with at(statement.place_of(symbol.meta.line)):
                if name.lower() in keywords.READ:
                    raise InputError(f"a semicolon is missing before {name}")
                if name in names:  # Dynare allows it
                    continue
                if kind in ("varobs", "predetermined_variables"):
                    if name not in self.names["var"]:
                        raise InputError(f"{name!r} is not a declared variable")
                elif name in self.declared:
                    raise InputError(f"declared twice: {name}")
                if len(names) == MOST_ENTRIES:
                    raise InputError(f"{kind} is over the limit of {MOST_ENTRIES} names")
            names.append(name)
            self.declared.add(name)
            if kind == "parameters":
                self.values[name] = UNSET

    def _evaluator(self, statement: Statement) -> Callable[[Node], float]:
        def evaluate(node: Node) -> float:
            read = dict.fromkeys(formulas.names_in(node), statement.place)
            if statement.kind == "shocks":
                self.read_by_shocks |= read
            if not keywords.STEADYING.isdisjoint(self._skipped):
                self.read_after_steady |= read
            return formulas.number(node, self.values)

        return evaluate

    def _calibrate(self, statement: Statement) -> None:
        if statement.kind == ASSIGNMENT:
            self._assign(statement)
        elif statement.kind == "shocks":
            allowed = {*self.names["varexo"], *self.names["var"]}
            self.covariance.read(statement, allowed, self._evaluator(statement))
        else:
            self._require_centred_shocks(statement)
            self._skipped[statement.kind] = None

    def _assign(self, statement: Statement) -> None:
        targets, node = formulas.parse("assignment", statement).children
        name = str(*targets.children)
        if name not in self.values:
            raise InputError(f"{statement.place}: {name} is not a parameter, so it takes no value")
        read = formulas.names_in(node) & self.values.keys()
        self.sources[name] = read.union(*(self.sources.get(other, ()) for other in read))
        try:
            self.values[name] = self._evaluator(statement)(node)
        except InputError as error:
            self.values[name] = formulas.blame(node, self.values, f"{statement.place}: {error}")

    def _require_centred_shocks(self, block: Statement) -> None:
        """In `initval` and `endval`, a shock's value is its mean."""
        for statement in block.body:
            name, _, _ = statement.text.partition("=")
            if name.strip() in self.values:
                raise InputError(f"{statement.place}: a parameter cannot be set in {block.kind}")
            if name.strip() in self.names["varexo"]:
                _, node = formulas.parse("assignment", statement).children
                with at(statement.place):
                    if self._evaluator(statement)(node) != 0:
                        raise InputError(
                            "a shock whose mean is not zero is not supported: write the mean as "
                            "a constant in the equations"
                        )

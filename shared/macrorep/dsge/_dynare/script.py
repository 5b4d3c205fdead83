"""Following a file's statements in order, to learn what is in force when the model is solved."""

import re
from collections.abc import Callable, Collection

from macrorep._checks import listed
from macrorep.dsge._assemble import MOST_ENTRIES
from macrorep.dsge._dynare import formulas, grammar, keywords
from macrorep.dsge._dynare.estimated import Estimated
from macrorep.dsge._dynare.formulas import UNSET, Unknown
from macrorep.dsge._dynare.macros import Line
from macrorep.dsge._dynare.matlab import Guard
from macrorep.dsge._dynare.shocks import Covariance
from macrorep.dsge._dynare.statements import ASSIGNMENT, MATLAB, Scanner, Statement
from macrorep.dsge._dynare.syntax import Node, leading_name, token_in
from macrorep.dsge._reading import at
from macrorep.errors import InputError

_CALIBRATING = (ASSIGNMENT, "shocks", "initval", "endval")


class Script:
    """What a file says. As in Dynare, declarations and the model count wherever they stand.

    Attributes:
        names: the names listed after each of `keywords.DECLARATIONS`.
        declared: all of those names.
        blocks: the model and steady_state_model blocks, which are not parsed yet.
        values: the value of each parameter when the model is first solved.
        solving_command: the statement that first solves the model, if there is one.
        sources: for each parameter, the parameters from which its value was worked out.
        read_by_shocks: the names that a shocks block reads, each with its place.
        read_after_steady: likewise, the names read after a command has run steady_state_model.
        remarks: sentences for the note.
    """

    def __init__(self, lines: list[Line], matlab_files: Collection[str]) -> None:
        self.names: dict[str, list[str]] = {keyword: [] for keyword in keywords.DECLARATIONS}
        self.declared: set[str] = set()
        self.blocks: dict[str, list[Statement]] = {"model": [], "steady_state_model": []}
        self.values: dict[str, float | Unknown] = {}
        self.covariance = Covariance()
        self.estimated = Estimated()
        self.solving_command: Statement | None = None
        self.sources: dict[str, set[str]] = {}
        self.read_by_shocks: dict[str, str] = {}
        self.read_after_steady: dict[str, str] = {}
        self.remarks: list[str] = []
        self._guard = Guard(matlab_files)
        self._skipped: list[str] = []
        self._matlab_lines = 0
        scanner = Scanner(lines)
        while statement := scanner.next_statement(self.declared, self._is_solved):
            self._follow(statement)

    @property
    def _is_solved(self) -> bool:
        return self.solving_command is not None

    @property
    def _may_have_variance(self) -> set[str]:
        """The shocks, and the variables too, whose variance is that of a measurement error."""
        return {*self.names["varexo"], *self.names["var"]}

    def statements_in(self, kind: str) -> list[Statement]:
        """The contents of all the blocks of one kind."""
        statements: list[Statement] = []
        for block in self.blocks[kind]:
            statements += block.body
        return statements

    def note(self) -> str:
        """What the user should know of how the file was read, as one paragraph."""
        skipped = list(self._skipped)
        if self.covariance.has_paths:
            skipped.append("deterministic shocks")
        if self._matlab_lines:
            plural = "s" if self._matlab_lines > 1 else ""
            skipped.append(f"{self._matlab_lines} line{plural} of MATLAB")
        sentences = [f"Skipped {listed(skipped, 30)}"] if skipped else []
        if self.solving_command:
            where = f"{self.solving_command.place} ({self.solving_command.kind})"
            sentences.append(f"The model is the one in force at {where}")
        return " ".join(f"{sentence}." for sentence in [*sentences, *self.remarks])

    def _follow(self, statement: Statement) -> None:
        kind = statement.kind
        self._require_supported(statement)
        if kind == MATLAB:
            self._skip_matlab(statement)
        elif kind == "verbatim":
            for line in statement.body:
                self._skip_matlab(line)
        elif kind in keywords.DECLARATIONS:
            self._declare(statement)
        elif kind in self.blocks:
            self.blocks[kind].append(statement)
        elif kind.startswith("estimated_params") and "estimation" not in self._skipped:
            self._require_unconditional(statement)
            evaluate = self._evaluator(statement)
            self.estimated.read(statement, self.values, self._may_have_variance, evaluate)
        elif kind in _CALIBRATING and not self._is_solved:
            self._require_unconditional(statement)
            self._calibrate(statement)
        elif kind == ASSIGNMENT:
            self._record_skipped("later assignments")
        else:
            self._require_ended(statement)
            if kind in keywords.SOLVING and not self._is_solved:
                self._fix_model_at(statement)
            self._record_skipped(kind)

    def _record_skipped(self, what: str) -> None:
        if what not in self._skipped:
            self._skipped.append(what)

    def _require_supported(self, statement: Statement) -> None:
        kind = statement.kind
        with at(statement.place):
            if kind in keywords.OPTIMAL_POLICY or (kind == "osr" and not self._is_solved):
                raise InputError(
                    f"optimal policy ({kind}) is not supported: write the policy's rule or "
                    "first-order conditions as equations"
                )
            changes = kind in keywords.CHANGING or kind in keywords.CHANGING_BLOCKS
            if kind in keywords.UNSUPPORTED or (changes and not self._is_solved):
                raise InputError(f"{kind} would change the model, and is not supported")

    def _require_ended(self, command: Statement) -> None:
        """A skipped command that lacks its semicolon would take the next statement with it."""
        _, after_options = grammar.split_command(command)
        undeclared = set(re.findall(r"\w+", after_options)) - self.declared
        if "=" in after_options or any(word.lower() in keywords.ALL for word in undeclared):
            raise InputError(f"{command.place}: {command.kind} lacks a bracket or its semicolon")

    def _require_unconditional(self, statement: Statement) -> None:
        if self._guard.open_branches:
            raise InputError(
                f"{statement.place}: a MATLAB branch or loop decides whether this runs, and MATLAB "
                "is never run: use @#if or @#for"
            )

    def _skip_matlab(self, line: Statement) -> None:
        self._matlab_lines += 1
        if not self._is_solved:
            with at(line.place):
                self._guard.check(line.text, self.values)

    def _fix_model_at(self, command: Statement) -> None:
        """From here on, nothing changes the parameters or the shocks."""
        self._require_unconditional(command)
        options = grammar.option_words(command)
        changing = sorted(options & keywords.CHANGING_OPTIONS)
        if changing:
            raise InputError(f"{command.place}: the option {listed(changing)} is not supported")
        if "mode_file" in options:
            self.remarks.append(
                "Its mode_file is not read, so parameters have their initial values"
            )
        self.solving_command = command

    def _declare(self, statement: Statement) -> None:
        kind = statement.kind
        _, options, *symbols = grammar.parse("declaration", statement).children
        if options:
            unsupported = listed(grammar.option_names(options))
            raise InputError(f"{statement.place}: {kind}({unsupported}) is not supported")
        for symbol in symbols:
            with at(statement.place_of(symbol.meta.line)):
                self._declare_name(kind, leading_name(symbol))

    def _declare_name(self, kind: str, name: str) -> None:
        names = self.names[kind]
        if name.lower() in keywords.DECLARATIONS:
            raise InputError(f"a semicolon is missing before {name}")
        if name in names:
            return  # Dynare allows a name to be repeated in the same role.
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
        """A function that works out the statement's expressions, and records what they read."""

        def evaluate(expression: Node) -> float:
            places = dict.fromkeys(grammar.names_in(expression), statement.place)
            if statement.kind == "shocks":
                self.read_by_shocks |= places
            if not keywords.STEADYING.isdisjoint(self._skipped):
                self.read_after_steady |= places
            return formulas.number(expression, self.values)

        return evaluate

    def _calibrate(self, statement: Statement) -> None:
        if statement.kind == ASSIGNMENT:
            self._assign(statement)
        elif statement.kind == "shocks":
            self.covariance.read(statement, self._may_have_variance, self._evaluator(statement))
        else:
            self._require_centred_shocks(statement)
            self._record_skipped(statement.kind)

    def _assign(self, statement: Statement) -> None:
        targets, expression = grammar.parse("assignment", statement).children
        name = token_in(targets)
        if name not in self.values:
            raise InputError(f"{statement.place}: {name} is not a parameter, so it takes no value")
        direct_sources = grammar.names_in(expression) & self.values.keys()
        sources = set(direct_sources)
        for source in direct_sources:
            sources |= self.sources.get(source, set())
        self.sources[name] = sources

        evaluate = self._evaluator(statement)
        try:
            self.values[name] = evaluate(expression)
        except InputError as error:
            failure = f"{statement.place}: {error}"
            self.values[name] = formulas.first_cause(expression, self.values, failure)

    def _require_centred_shocks(self, block: Statement) -> None:
        """In `initval` and `endval`, a shock's value is its mean, which must be zero."""
        for statement in block.body:
            target, _, _ = statement.text.partition("=")
            name = target.strip()
            if name in self.values:
                raise InputError(f"{statement.place}: a parameter cannot be set in {block.kind}")
            if name not in self.names["varexo"]:
                continue
            _, expression = grammar.parse("assignment", statement).children
            evaluate = self._evaluator(statement)
            with at(statement.place):
                if evaluate(expression) != 0:
                    raise InputError(
                        "a shock whose mean is not zero is not supported: write the mean as a "
                        "constant in the equations"
                    )

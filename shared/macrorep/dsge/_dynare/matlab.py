"""Deciding, without running it, that MATLAB before the model is solved leaves the model alone."""

import re
from collections.abc import Collection, Iterator

from macrorep.dsge._dynare import keywords
from macrorep.dsge._dynare.statements import MATLAB_STRING
from macrorep.errors import InputError

_WORD = re.compile(r"(?<![\w.])[A-Za-z_]\w*")
_ASSIGNS = re.compile(r"(?<![=<>~!])=(?!=)")
_OPENERS = {"if", "for", "parfor", "while", "switch", "try"}
_CLOSERS = {"end", "endif", "endfor", "endwhile", "endswitch", "end_try_catch"}
_CONTROL = _OPENERS | _CLOSERS | {"else", "elseif", "case", "otherwise", "catch"}
_MODEL = {"M_", "oo_", "estim_params_", "bayestopt_"}
_UNSAFE = keywords.words("""
    set_param_value set_shock_stderr_value set_shock_corr_value set_parameters set_all_parameters
    eval evalc evalin assignin feval run source dynare stoch_simul resol function return exit quit
""")
# Commands that may stand on their own. Any other could be a script that sets parameters.
_HARMLESS = keywords.words("""
    addpath assert axis bar break clc clear clearvars clf close continue diary disp display drawnow
    dyntable fclose figure format fprintf grid hist histogram hold legend mkdir more pause pkg plot
    print printf rand randn rng save saveas scatter set set_dynare_seed skipline sprintf subplot
    system tic title toc warning xlabel xlim ylabel ylim
""")


class Guard:
    """`neighbours` are the names of the .m files beside the model, which are never opened."""

    def __init__(self, neighbours: Collection[str]) -> None:
        self.open_branches = 0
        self._neighbours, self._variables = neighbours, set[str]()
        self._brackets: list[str] = []

    def check(self, line: str, parameters: Collection[str]) -> None:
        code = re.sub(MATLAB_STRING, "''", line)
        for word in _WORD.findall(code):
            if word in _UNSAFE or word in self._neighbours:
                hint = "write it as name = value;" if word == "set_param_value" else ""
                raise _refusal(f"calls {word}", hint)
        for command in self._commands(code):
            self._check_command(command, parameters)

    def _commands(self, code: str) -> Iterator[str]:
        """Each command, with its brackets emptied, except for a list such as [a, b] = f(x).

        A bracket may stay open from one line to the next.
        """
        kept: list[str] = []
        for character in code:
            if character in ")]}" and self._brackets:
                self._brackets.pop()
            if character in ";," and not self._brackets:
                yield "".join(kept)
                kept = []
            elif not self._brackets or (kept and self._brackets == ["["]):
                kept.append(character)
            if character in "([{":
                self._brackets.append(character)
        yield "".join(kept)

    def _check_command(self, command: str, parameters: Collection[str]) -> None:
        words = _WORD.findall(command)
        self.open_branches += sum(word in _OPENERS for word in words)
        self.open_branches -= min(sum(word in _CLOSERS for word in words), self.open_branches)
        *targets, _ = _ASSIGNS.split(command)
        for target in targets:
            self._check_target(target, parameters)
        if targets or not words:
            return
        head, *others = words
        if head in _CONTROL:
            # What follows a condition, with no comma between, is a command of its own.
            has_condition = head in ("if", "elseif", "while", "switch", "case")
            after = re.findall(r"[\w)\]}']\s+([A-Za-z_]\w*)", command.strip().removeprefix(head))
            heads = after[:1] if has_condition else others[:1]
        else:
            heads = [head]
        for name in heads:
            is_guard = name == "error" and self.open_branches > 0
            if not (name in _HARMLESS or name in _CONTROL or name in self._variables or is_guard):
                raise _refusal(f"calls {name}", "if it leaves the model alone, move it to the end")

    def _check_target(self, target: str, parameters: Collection[str]) -> None:
        field = re.search(r"options_\.(\w+)", target)
        changes_options = not field or field.group(1) in keywords.CHANGING_OPTIONS
        for name in _WORD.findall(target):
            if name in parameters:
                raise _refusal(f"sets the parameter {name}", "give that a line of its own")
            if name in _MODEL or (name == "options_" and changes_options):
                raise _refusal(f"changes {name}", "")
            self._variables.add(name)


def _refusal(deed: str, hint: str) -> InputError:
    message = f"MATLAB {deed} before the model is solved, and MATLAB is never run"
    return InputError(f"{message}: {hint}" if hint else message)

"""Checking the MATLAB code that stands before the model is solved.

That code is never run, so it may be skipped only if it plainly leaves the model alone.
"""

import re
from collections.abc import Collection, Iterator

from macrorep.dsge._dynare import keywords
from macrorep.dsge._dynare.statements import MATLAB_STRING
from macrorep.errors import InputError

_WORD = re.compile(r"(?<![\w.])[A-Za-z_]\w*")  # a name, but not a field after a dot
_ASSIGNS = re.compile(r"(?<![=<>~!])=(?!=)")  # an = that is not part of a comparison
# A name that follows a finished expression, with only space between, starts a new command.
_AFTER_EXPRESSION = re.compile(r"[\w)\]}']\s+(?P<name>[A-Za-z_]\w*)")
_WITH_CONDITION = {"if", "elseif", "while", "switch", "case"}
_OPENERS = {"if", "for", "parfor", "while", "switch", "try"}
_CLOSERS = {"end", "endif", "endfor", "endwhile", "endswitch", "end_try_catch"}
_CONTROL = _OPENERS | _CLOSERS | {"else", "elseif", "case", "otherwise", "catch"}
_DYNARE_GLOBALS = {"M_", "oo_", "estim_params_", "bayestopt_"}
# These can change the model or the flow of the file, wherever in a line they stand.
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
    """Checks lines of MATLAB, one after another.

    `matlab_files` names the .m files beside the model. They are never opened, so a call of one is
    refused. `open_branches` counts the branches and loops that are open after the latest line.
    """

    def __init__(self, matlab_files: Collection[str]) -> None:
        self.open_branches = 0
        self._matlab_files = matlab_files
        self._variables: set[str] = set()
        self._open_brackets: list[str] = []

    def check(self, line: str, parameters: Collection[str]) -> None:
        code = re.sub(MATLAB_STRING, "''", line)
        for word in _WORD.findall(code):
            if word == "set_param_value":
                raise _refusal(f"calls {word}", "write it as name = value;")
            if word in _UNSAFE or word in self._matlab_files:
                raise _refusal(f"calls {word}")
        for command in self._commands(code):
            self._check_command(command, parameters)

    def _commands(self, code: str) -> Iterator[str]:
        """Each command of a line, with its brackets emptied.

        The names in square brackets are kept, as they may be targets: [a, b] = f(x). A bracket may
        stay open from one line to the next.
        """
        command = ""
        for character in code:
            if character in ")]}" and self._open_brackets:
                self._open_brackets.pop()
            is_outside = not self._open_brackets
            is_in_list = self._open_brackets == ["["] and command != ""
            if is_outside and character in ";,":
                yield command
                command = ""
            elif is_outside or is_in_list:
                command += character
            if character in "([{":
                self._open_brackets.append(character)
        yield command

    def _check_command(self, command: str, parameters: Collection[str]) -> None:
        words = _WORD.findall(command)
        opened = sum(word in _OPENERS for word in words)
        closed = sum(word in _CLOSERS for word in words)
        self.open_branches = max(self.open_branches + opened - closed, 0)

        *targets, _ = _ASSIGNS.split(command)
        for target in targets:
            self._check_target(target, parameters)
        if not targets:
            name = _called_name(command)
            if name and not self._is_harmless(name):
                raise _refusal(f"calls {name}", "if it leaves the model alone, move it to the end")

    def _is_harmless(self, name: str) -> bool:
        if name == "error":
            # Inside a branch it is a check on the values. Outside, it always stops the file.
            return self.open_branches > 0 or name in self._variables
        return name in _HARMLESS or name in _CONTROL or name in self._variables

    def _check_target(self, target: str, parameters: Collection[str]) -> None:
        """`target` is the text to the left of an =."""
        option = re.search(r"options_\.(?P<name>\w+)", target)
        is_harmless_option = option and option["name"] not in keywords.CHANGING_OPTIONS
        for name in _WORD.findall(target):
            if name in parameters:
                raise _refusal(f"sets the parameter {name}", "give that a line of its own")
            if name in _DYNARE_GLOBALS or (name == "options_" and not is_harmless_option):
                raise _refusal(f"changes {name}")
            self._variables.add(name)


def _called_name(command: str) -> str | None:
    """The function or script that a command without an assignment runs, if any."""
    words = _WORD.findall(command)
    if not words:
        return None
    first, *others = words
    if first in _WITH_CONDITION:
        match = _AFTER_EXPRESSION.search(command.strip().removeprefix(first))
        return match["name"] if match else None
    if first in _CONTROL:
        return others[0] if others else None
    return first


def _refusal(deed: str, hint: str = "") -> InputError:
    message = f"MATLAB {deed} before the model is solved, and MATLAB is never run"
    return InputError(f"{message}: {hint}" if hint else message)

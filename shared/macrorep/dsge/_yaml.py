"""YAML files that people edit, read as plain text, lists and mappings."""

import re
from pathlib import Path
from typing import Any

import yaml

from macrorep.dsge._reading import read_bytes
from macrorep.errors import InputError

_NO_BREAK_SPACE = "\N{NO-BREAK SPACE}"
# The places where YAML gives a space a meaning: in an indent, after a list's dash, after a colon.
_LAYOUT = re.compile(rf"^[- {_NO_BREAK_SPACE}]+|:{_NO_BREAK_SPACE}", re.MULTILINE)


class _Loader(yaml.BaseLoader):
    """Every scalar stays text, so that a variable called y, n or on does not become a boolean.

    It refuses aliases, with which a small file can grow without bound, and repeated keys, of which
    PyYAML would silently keep the last.
    """

    def compose_node(self, parent: Any, index: Any) -> Any:
        if self.check_event(yaml.AliasEvent):
            mark = self.peek_event().start_mark
            raise yaml.MarkedYAMLError(problem="aliases (*name) are not read", problem_mark=mark)
        return super().compose_node(parent, index)

    def construct_mapping(self, node: Any, deep: bool = False) -> Any:
        seen = set()
        for key, _ in node.value:
            if isinstance(key.value, str) and key.value in seen:
                raise yaml.MarkedYAMLError(
                    problem=f"{key.value!r} is given twice", problem_mark=key.start_mark
                )
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


def read_yaml(path: Path) -> Any:
    from macrorep.reader._grid import decode

    text = decode(read_bytes(path), None)
    # Text that was pasted from a web page or a word processor often has no-break spaces.
    text = _LAYOUT.sub(lambda match: match.group().replace(_NO_BREAK_SPACE, " "), text)
    try:
        return yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        place = f"line {error.problem_mark.line + 1}: " if error.problem_mark else ""
        raise InputError(f"{place}not valid YAML: {error.problem}") from None
    except (yaml.YAMLError, RecursionError, ValueError) as error:
        raise InputError(f"not valid YAML: {error}") from None

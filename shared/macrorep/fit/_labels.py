"""Short labels that still tell long names apart."""

from collections import Counter
from collections.abc import Iterable
from os.path import commonprefix
from textwrap import fill

_LONGEST = 60
_LINE = 24


def short_labels(names: Iterable[str]) -> dict[str, str]:
    """A distinct label for each name. A long name loses its middle, or else is numbered."""
    names = list(names)
    labels = {name: _shortened(name, len(name)) for name in names}
    for label, count in Counter(labels.values()).items():
        if count > 1:
            alike = [name for name in names if labels[name] == label]
            shared = len(commonprefix(alike))  # noqa: RUF071  (letters, not paths)
            labels |= {name: _shortened(name, shared + _LONGEST // 4) for name in alike}
    if len(set(labels.values())) < len(names):
        return {name: f"{number}. {labels[name]}" for number, name in enumerate(names, start=1)}
    return labels


def _shortened(name: str, end: int) -> str:
    """The start of the name, and the part that stops at `end`."""
    if len(name) <= _LONGEST:
        return name
    half = _LONGEST // 2
    head, tail = name[:half], name[max(half, end - half) : max(end, _LONGEST)]
    return f"{head}…{tail}…" if end < len(name) else f"{head}…{tail}"


def wrapped(label: str, width: int = _LINE) -> str:
    return fill(label, width)

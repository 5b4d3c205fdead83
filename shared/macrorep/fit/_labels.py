"""Short labels that still tell long names apart."""

from collections import Counter
from collections.abc import Iterable
from os.path import commonprefix
from textwrap import fill

_LONGEST = 60
_LINE_WIDTH = 24


def short_labels(names: Iterable[str]) -> dict[str, str]:
    """A distinct label for each name.

    A long name loses its middle. Names that then look alike show the part where they first differ
    in place of their ends. If that is not enough, all labels are numbered.
    """
    names = list(names)
    labels = {name: _shortened(name, len(name)) for name in names}
    for label, count in Counter(labels.values()).items():
        if count == 1:
            continue
        alike = [name for name in names if labels[name] == label]
        shared_length = len(commonprefix(alike))  # noqa: RUF071  (letters, not paths)
        for name in alike:
            labels[name] = _shortened(name, shared_length + _LONGEST // 4)
    if len(set(labels.values())) < len(names):
        return {name: f"{number}. {labels[name]}" for number, name in enumerate(names, start=1)}
    return labels


def _shortened(name: str, end: int) -> str:
    """The start of the name, and the part that stops at `end`."""
    if len(name) <= _LONGEST:
        return name
    half = _LONGEST // 2
    head = name[:half]
    tail = name[max(half, end - half) : max(end, _LONGEST)]
    return f"{head}…{tail}…" if end < len(name) else f"{head}…{tail}"


def wrapped(label: str) -> str:
    """The label on lines that fit above a panel."""
    return fill(label, _LINE_WIDTH)

"""A file as a tree of macro directives and lines of text, before any of them is run."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from macrorep.dsge._reading import read_bytes
from macrorep.errors import InputError
from macrorep.reader._grid import decode

CONDITIONALS = ("if", "ifdef", "ifndef")
_OPENERS = (*CONDITIONALS, "for")
_BRANCHES = ("elseif", "else")
_CLOSERS = ("endif", "endfor")
_DIRECTIVE = re.compile(r"\s*@#\s*(?P<directive>[A-Za-z]*)(?P<rest>.*)")
_AT_MOST_A_COMMENT = re.compile(r"\s*((//|%).*)?")
_CONTINUATION = r"\\"


@dataclass
class Item:
    """A line of text, or a directive.

    Attributes:
        directive: the word after @#, in lower case, or None for a line of text.
        text: the line, or what follows the directive's word.
        body: what stands inside an @#for, or inside one branch of an @#if.
        next_branch: the @#elseif or @#else that follows this branch of an @#if.
    """

    place: str
    directive: str | None
    text: str
    body: list["Item"] = field(default_factory=list)
    next_branch: "Item | None" = None


def read_items(path: Path, included_as: str | None = None) -> list[Item]:
    """The lines and directives, in order, with continued directives joined.

    The places in an included file carry the name by which it was included.
    """
    items: list[Item] = []
    is_continued = False
    for number, text in enumerate(re.split(r"\r\n|\r|\n", _read_text(path)), start=1):
        place = f"line {number}" if included_as is None else f"line {number} of {included_as}"
        match = _DIRECTIVE.fullmatch(text)
        if is_continued:
            items[-1].text = items[-1].text.rstrip().removesuffix(_CONTINUATION) + " " + text
        elif match:
            items.append(Item(place, match["directive"].lower(), match["rest"]))
        else:
            items.append(Item(place, None, text))
        is_continued = items[-1].directive is not None and text.rstrip().endswith(_CONTINUATION)
    return items


def _read_text(path: Path) -> str:
    content = read_bytes(path)
    try:
        return decode(content, None)
    except InputError:
        if b"\0" in content:
            raise InputError("not a text file") from None
        # Only comments and labels can hold such bytes, so the code page does not matter.
        return content.decode("cp1252", errors="replace")


@dataclass
class _OpenBlock:
    """An @#if or @#for that is not closed yet. New items go into the body of `branch`."""

    opener: Item
    branch: Item

    def accepts(self, directive: str | None) -> bool:
        """Whether this @#elseif, @#else, @#endif or @#endfor may come next."""
        if self.opener.directive == "for":
            return directive == "endfor"
        if self.branch.directive == "else":
            return directive == "endif"
        return directive != "endfor"


def nest(items: list[Item]) -> list[Item]:
    """Move each item into the body of the directive around it, and return the outermost ones."""
    outermost: list[Item] = []
    open_blocks: list[_OpenBlock] = []
    for item in items:
        if item.directive in _BRANCHES or item.directive in _CLOSERS:
            _end_branch(item, open_blocks)
            continue
        siblings = open_blocks[-1].branch.body if open_blocks else outermost
        siblings.append(item)
        if item.directive in _OPENERS:
            open_blocks.append(_OpenBlock(opener=item, branch=item))
    if open_blocks:
        opener = open_blocks[-1].opener
        raise InputError(f"{opener.place}: this @#{opener.directive} is never closed")
    return outermost


def _end_branch(item: Item, open_blocks: list[_OpenBlock]) -> None:
    """Let `item` close the innermost open block, or start its next branch."""
    if not open_blocks or not open_blocks[-1].accepts(item.directive):
        raise InputError(f"{item.place}: this @#{item.directive} belongs to nothing before it")
    if item.directive != "elseif" and not _AT_MOST_A_COMMENT.fullmatch(item.text):
        raise InputError(f"{item.place}: unexpected text after @#{item.directive}")
    if item.directive in _CLOSERS:
        open_blocks.pop()
    else:
        block = open_blocks[-1]
        block.branch.next_branch = item
        block.branch = item

"""Parsing with lark, with its errors put in plain words."""

from functools import cache

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedInput

from macrorep.errors import InputError

Node = Tree  # its children are nodes, tokens, and None for what was left out


class BadSyntaxError(InputError):
    def __init__(self, message: str, line: int) -> None:
        super().__init__(message)
        self.line = line


@cache
def _parser(grammar: str, starts: tuple[str, ...]) -> Lark:
    return Lark(grammar, parser="lalr", start=list(starts), propagate_positions=True)


def parse(grammar: str, starts: tuple[str, ...], start: str, text: str) -> Node:
    """`text` as the rule `start`, which is one of the grammar's `starts`."""
    try:
        return _parser(grammar, starts).parse(text, start)
    except UnexpectedCharacters as error:
        raise BadSyntaxError(f"unexpected {error.char!a}", error.line) from None
    except UnexpectedInput as error:
        token = getattr(error, "token", None)
        if not isinstance(token, Token) or token.type == "$END":
            raise BadSyntaxError("it ends too soon", text.rstrip().count("\n") + 1) from None
        message = f"unexpected {token[:40]!a}"
        if token.type in ("NAME", "NUMBER"):
            message += ": is an operator or a semicolon missing?"
        raise BadSyntaxError(message, error.line) from None

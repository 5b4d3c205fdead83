"""Parsing with lark, with its errors put in plain words."""

from functools import cached_property

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedInput

from macrorep.errors import InputError

# A node's `data` names its rule. Its `children` are nodes, tokens, and None for what was left out.
Node = Tree


class BadSyntaxError(InputError):
    """`line` counts from 1, within the text that was parsed."""

    def __init__(self, message: str, line: int) -> None:
        super().__init__(message)
        self.line = line


class Grammar:
    """A grammar in lark's notation. `starts` are the rules that a whole text may be parsed as."""

    def __init__(self, rules: str, starts: list[str]) -> None:
        self._rules = rules
        self._starts = starts

    @cached_property
    def _parser(self) -> Lark:
        return Lark(self._rules, parser="lalr", start=self._starts, propagate_positions=True)

    def parse(self, start: str, text: str) -> Node:
        try:
            return self._parser.parse(text, start)
        except UnexpectedCharacters as error:
            raise BadSyntaxError(f"unexpected {error.char!a}", error.line) from None
        except UnexpectedInput as error:
            token = getattr(error, "token", None)
            if not isinstance(token, Token) or token.type == "$END":
                last_line = text.rstrip().count("\n") + 1
                raise BadSyntaxError("it ends too soon", last_line) from None
            message = f"unexpected {token[:40]!a}"
            if token.type in ("NAME", "NUMBER"):
                message += ": is an operator or a semicolon missing?"
            raise BadSyntaxError(message, error.line) from None


def token_in(node: Node) -> str:
    """The text of a node whose only child is a token, such as a name or a number."""
    (token,) = node.children
    return str(token)


def leading_name(node: Node) -> str:
    """The name with which a call, an option or a declared symbol starts."""
    name, *_ = node.children
    return str(name)

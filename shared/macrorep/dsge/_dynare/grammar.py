"""The grammar of Dynare's statements."""

import re

from macrorep.dsge._dynare.statements import Statement
from macrorep.dsge._dynare.syntax import BadSyntaxError, Grammar, Node, leading_name
from macrorep.errors import InputError

_RULES = r"""
declaration: NAME [options] symbol (","? symbol)* ","?
symbol: NAME _TEX? [options]
options: "(" option ("," option)* ")"
option: NAME ("=" (_STRING | sum))?

assignment: targets "=" sum
targets: NAME | "[" NAME (","? NAME)* "]"

model_line: "#" NAME "=" sum -> local
    | [tags] sides -> equation
tags: ("[" option ("," option)* "]")+
sides: sum ["=" sum]

shock_line: "var"i names ["=" sum] -> variance
    | "stderr"i sum -> deviation
    | "corr"i names "=" sum -> correlation
names: NAME ("," NAME)?

estimated_line: subject ("," [sum])*
subject: NAME -> parameter
    | "stderr"i NAME -> deviation
    | "corr"i NAME "," NAME -> correlation

?sum: product (ADD product)*
?product: signed (MULTIPLY signed)*
?signed: ADD signed | atom | atom "^" exponent -> power
?exponent: ADD exponent -> signed
    | atom
?atom: NUMBER -> number
    | NAME -> name
    | NAME "(" sum ("," sum)* ")" -> call
    | "(" sum ")"

ADD: "+" | "-"
MULTIPLY: "*" | "/"
NAME: /(?a:[a-z_][a-z0-9_]*)/i
NUMBER: /([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?/
_STRING: /'[^']*'|"[^"]*"/
_TEX: /\$[^$]*\$/
%ignore /\s+/
"""
_GRAMMAR = Grammar(
    _RULES, starts=["declaration", "assignment", "model_line", "shock_line", "estimated_line"]
)


def parse(rule: str, statement: Statement) -> Node:
    try:
        return _GRAMMAR.parse(rule, statement.text)
    except BadSyntaxError as error:
        raise InputError(f"{statement.place_of(error.line)}: {error}") from None


def split_command(statement: Statement) -> tuple[str, str]:
    """The text inside a command's brackets and the text after them, both without strings.

    Every command has its own grammar of options, so they are not parsed further.
    """
    without_strings = re.sub(r"'[^']*'", "", statement.text)
    text = without_strings[len(statement.kind) :].strip()
    if not text.startswith("("):
        return "", text
    depth = 0
    for position, character in enumerate(text):
        if character == "(":
            depth += 1
        elif character == ")":
            depth -= 1
        if depth == 0:
            return text[1:position], text[position + 1 :]
    return "", text


def option_words(statement: Statement) -> set[str]:
    """Every word inside a command's brackets, in lower case."""
    options, _ = split_command(statement)
    return set(re.findall(r"\w+", options.lower()))


def option_names(node: Node | None) -> list[str]:
    """The names in a node of options or of tags, in lower case."""
    if node is None:
        return []
    return [leading_name(option).lower() for option in node.children]


def names_in(expression: Node) -> set[str]:
    """The names that an expression reads or calls."""
    nodes = expression.iter_subtrees()
    return {leading_name(node) for node in nodes if node.data in ("name", "call")}

"""Leaving out of a series' caveat the splices that lie outside a sample.

A caveat is a list of clauses, such as "1376 prices, spliced outside 1344-86". A clause that ends
in one of the forms below is about those years alone. Every other clause always applies.
"""

import re

# "chained before 1369", "chained after 1393", "chained before 1369 and after 1393"
_BEFORE_OR_AFTER = re.compile(
    r"(?P<what>\D+?)( before (?P<before>\d{4}))?(( and)? after (?P<after>\d{4}))?"
)
# "spliced outside 1344-86"
_OUTSIDE = re.compile(r"\D+ outside (?P<first>(?P<century>\d\d)\d\d)-(?P<last>\d\d)")


def caveat_within(caveat: str, years: range) -> str:
    """The part of the caveat that bears on these years, which may be nothing."""
    clauses = [_clause_within(clause, years) for clause in caveat.split(", ")]
    return ", ".join(clause for clause in clauses if clause).removeprefix("and ")


def _clause_within(clause: str, years: range) -> str:
    if outside := _OUTSIDE.fullmatch(clause):
        first = int(outside["first"])
        last = int(outside["century"] + outside["last"])
        is_inside = first <= min(years) and max(years) <= last
        return "" if is_inside else clause

    dated = _BEFORE_OR_AFTER.fullmatch(clause)
    if not dated or not (dated["before"] or dated["after"]):
        return clause
    ends = []
    if dated["before"] and min(years) < int(dated["before"]):
        ends.append(f"before {dated['before']}")
    if dated["after"] and max(years) > int(dated["after"]):
        ends.append(f"after {dated['after']}")
    return f"{dated['what']} {' and '.join(ends)}" if ends else ""

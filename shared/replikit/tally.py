"""Counting conclusions in words. The console imports this, so it imports no numerics."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

from replikit.labels import listing, words

CONCLUSIONS = ("supported", "contradicted", "inconclusive", "not_testable")


def tally(claims: Iterable[Mapping[str, Any]]) -> str:
    """Such as "2 supported, 1 contradicted and 3 inconclusive", from rows of claims.csv."""
    counts = Counter(claim["conclusion"] for claim in claims)
    parts = [f"{counts[word]} {words(word)}" for word in CONCLUSIONS if counts[word]]
    if not parts:
        return "none"
    if len(parts) > 1:
        return listing(parts)
    return f"all {parts[0]}" if counts.total() > 1 else parts[0]

"""Each printed number against ours."""

import math
from typing import Any

from replikit.estimates import Estimates
from replikit.published import read_published
from replikit.rules import not_comparable


def score(estimates: Estimates) -> list[dict[str, Any]]:
    """A scorecard row for each printed number, from the paper's `scorecard.replicated`."""
    paper, rows = estimates.paper, []
    published = read_published(estimates)
    basis = {"interpolated": "rests on interpolated data", "stand_in": "uses a stand-in"}.get(
        estimates.basis()
    )
    for cell, printed in published.items():
        ours = paper.module("scorecard").replicated(estimates, cell, published)
        rule = ours.rule
        if rule.is_close and math.isnan(ours.value):
            rule = not_comparable("this build has no such number")
        status = "not_comparable"
        if rule.is_close:
            status = "close" if rule.is_close(printed, ours.value) else "differs"
        rows.append(
            {
                "paper": paper.name,
                **cell._asdict(),
                "horizon": cell.horizon or "",
                "published": printed,
                "replicated": float(ours.value),
                "lower": float(ours.lower),
                "upper": float(ours.upper),
                "status": status,
                "note": "; ".join(filter(None, [rule.text, ours.warning, basis])),
            }
        )
    return rows

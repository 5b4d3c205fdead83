"""Each claim's rule, applied to the main specification and to every variant."""

from typing import Any

from replikit.estimates import Estimates
from replikit.paper import MAIN
from replikit.run import NotRunError

FRAGILE = "Monte Carlo error could flip this."


def judge(estimates: Estimates) -> tuple[list[dict[str, Any]], list[dict[str, Any]]]:
    """The rows of claims.csv, and of the paper's variants.csv."""
    paper, claims, outcomes = estimates.paper, [], []
    for claim, entry in paper.spec["claims"].items():
        rule, own = getattr(paper.module("claims"), claim), []
        basis = estimates.basis()
        for variant, results in estimates.variants().items():
            try:
                finding = rule(results)
            except NotRunError as reason:
                outcome, evidence = "not_run", f"Not run: {reason}."
            else:
                outcome = "holds" if finding.holds else "fails"
                basis = finding.basis if variant == MAIN else basis
                evidence = finding.evidence.strip() + f" {FRAGILE}" * bool(finding.fragile)
            own.append(
                {"claim": claim, "variant": variant, "outcome": outcome, "evidence": evidence}
            )
        verdict = {"holds": "reproduced", "fails": "not_reproduced"}.get(own[0]["outcome"])
        others = [row["outcome"] for row in own if row["variant"] != MAIN]
        claims.append(
            {
                "paper": paper.name,
                "claim": claim,
                "statement": entry["statement"],
                "verdict": verdict if verdict and basis != "interpolated" else "not_testable",
                "evidence": own[0]["evidence"],
                "basis": basis,
                "variants_holding": others.count("holds"),
                "variants_run": len(others) - others.count("not_run"),
            }
        )
        outcomes += own
    return claims, outcomes

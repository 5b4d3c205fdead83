"""Each claim's rule, applied to the main reading, the variants and the reconstruction."""

import math
from typing import Any

from replikit.estimates import Estimates
from replikit.findings import Finding
from replikit.paper import MAIN
from replikit.run import NotRunError
from replikit.weighing import Conclusion, conclude

FRAGILE = "Monte Carlo error could flip this."
COUNTED = "yes"
Row = dict[str, Any]
Outcome = Finding | NotRunError


def judge(estimates: Estimates) -> tuple[list[Row], list[Row]]:
    """The rows of the paper's claims.csv, and of its variants.csv."""
    claim_rows, variant_rows = [], []
    for claim in estimates.paper.spec["claims"]:
        outcomes = {name: _apply(claim, variant) for name, variant in estimates.variants().items()}
        counted = _counted(estimates, claim, outcomes)
        claim_rows.append(_claim_row(estimates, claim, outcomes, counted))
        variant_rows += [
            {
                "claim": claim,
                "variant": name,
                "outcome": _word(outcome),
                "evidence": _evidence(outcome),
                "counted": counted[name],
            }
            for name, outcome in outcomes.items()
        ]
    return claim_rows, variant_rows


def _apply(claim: str, estimates: Estimates) -> Outcome:
    try:
        return getattr(estimates.paper.module("claims"), claim)(estimates)
    except NotRunError as reason:
        return reason


def _word(outcome: Outcome) -> str:
    if isinstance(outcome, NotRunError):
        return "not_run"
    return "holds" if outcome.holds else "fails"


def _evidence(outcome: Outcome) -> str:
    if isinstance(outcome, NotRunError):
        return f"Not run: {outcome}."
    evidence = outcome.evidence.strip()
    return f"{evidence} {FRAGILE}" if outcome.fragile else evidence


def _counted(estimates: Estimates, claim: str, outcomes: dict[str, Outcome]) -> dict[str, str]:
    """For each variant, "yes" if it counts towards the claim's conclusion, or else why not."""
    spec = estimates.paper.spec
    model_of = getattr(estimates.paper.module("claims"), "model_of", None)
    first_with_model: dict[Any, str] = {}
    counted = {}
    for name, variant in estimates.variants().items():
        if isinstance(outcomes[name], NotRunError):
            counted[name] = "not run"
        elif spec["variants"].get(name, {}).get("other_period"):
            counted[name] = "another period"
        elif name in spec["claims"][claim].get("unaffected_by", []):
            counted[name] = "cannot affect it"
        else:
            model = model_of(variant) if model_of else name
            first = first_with_model.setdefault(model, name)
            counted[name] = COUNTED if first == name else f"the same model as {first}"
    return counted | {MAIN: "the main reading"}


def _obstacle(estimates: Estimates, claim: str, main: Finding) -> str:
    """Why these data cannot test the claim, or nothing if they can."""
    entry = estimates.paper.spec["claims"][claim]
    if "untestable" in entry:
        return entry["untestable"]
    if main.basis == "interpolated":
        return "It rests on interpolated data."
    for name in entry.get("subject", []):
        if estimates.data.record.loc[name, "basis"] != "same_series":
            return f"Its subject is {estimates.paper.label(name)}, and ours is a stand-in."
    return ""


def _claim_row(
    estimates: Estimates, claim: str, outcomes: dict[str, Outcome], counted: dict[str, str]
) -> Row:
    paper, main = estimates.paper, outcomes[MAIN]
    entry = paper.spec["claims"][claim]
    run = {
        name: outcome
        for name, outcome in outcomes.items()
        if name != MAIN and isinstance(outcome, Finding)
    }
    votes = {paper.label(name): run[name] for name in run if counted[name] == COUNTED}
    probability = power = false_passes = None
    if isinstance(main, NotRunError):
        basis, verdict = estimates.basis(), "not_testable"
        conclusion = Conclusion("not_testable", _evidence(main))
    else:
        basis, probability = main.basis, main.probability
        power, false_passes = main.power, main.false_passes
        verdict = "reproduced" if main.holds else "not_reproduced"
        if basis == "interpolated":
            verdict = "not_testable"
        obstacle = _obstacle(estimates, claim, main)
        conclusion = Conclusion("not_testable", obstacle) if obstacle else conclude(main, votes)
    return {
        "paper": paper.name,
        "claim": claim,
        "statement": entry["statement"],
        "verdict": verdict,
        "evidence": _evidence(main),
        "basis": basis,
        "variants_holding": sum(bool(finding.holds) for finding in run.values()),
        "variants_run": len(run),
        "probability": probability.value if probability else math.nan,
        "conclusion": conclusion.word,
        "reason": conclusion.reason,
        "reconstruction": _under_reconstruction(estimates, claim),
        "rule_revised": entry.get("rule_revised", ""),
        "headline": entry.get("headline", False),
        "counted_holding": sum(bool(finding.holds) for finding in votes.values()),
        "counted_variants": len(votes),
        "probability_error": probability.error if probability else math.nan,
        "power": power.value if power else math.nan,
        "power_error": power.error if power else math.nan,
        "false_passes": false_passes.value if false_passes else math.nan,
        "false_passes_error": false_passes.error if false_passes else math.nan,
        "open_to_error": conclusion.open_to_error,
    }


def _under_reconstruction(estimates: Estimates, claim: str) -> str:
    if not estimates.paper.has_reconstruction:
        return ""
    outcome = _apply(claim, estimates.reconstructed())
    return _word(outcome) if isinstance(outcome, Finding) else ""

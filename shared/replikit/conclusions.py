"""Each claim's rule, applied to the main reading, the variants and the reconstruction."""

import math
from typing import Any

from replikit.estimates import Estimates
from replikit.findings import Finding
from replikit.monte_carlo import Share
from replikit.paper import MAIN
from replikit.run import NotRunError
from replikit.weighing import Conclusion, conclude, count_holding

FRAGILE = "Monte Carlo error could flip this."
COUNTED = "yes"
Row = dict[str, Any]
Outcome = Finding | NotRunError
_NO_SHARE = Share(math.nan, math.nan)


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
    """Call the claim's function in the paper's claims.py."""
    rule = getattr(estimates.paper.module("claims"), claim)
    try:
        return rule(estimates)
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
    counted[MAIN] = "the main reading"
    return counted


def _claim_row(
    estimates: Estimates, claim: str, outcomes: dict[str, Outcome], counted: dict[str, str]
) -> Row:
    paper = estimates.paper
    entry = paper.spec["claims"][claim]
    variants_run = {
        name: outcome
        for name, outcome in outcomes.items()
        if name != MAIN and isinstance(outcome, Finding)
    }
    variants_counted = {
        paper.label(name): finding
        for name, finding in variants_run.items()
        if counted[name] == COUNTED
    }
    main = outcomes[MAIN]
    conclusion = _conclusion(estimates, claim, main, variants_counted)
    basis = estimates.basis()
    probability = power = false_passes = _NO_SHARE
    if isinstance(main, Finding):
        basis = main.basis
        probability = main.probability or _NO_SHARE
        power = main.power or _NO_SHARE
        false_passes = main.false_passes or _NO_SHARE
    return {
        "paper": paper.name,
        "claim": claim,
        "statement": entry["statement"],
        "verdict": _verdict(main),
        "evidence": _evidence(main),
        "basis": basis,
        "variants_holding": count_holding(variants_run),
        "variants_run": len(variants_run),
        "probability": probability.value,
        "conclusion": conclusion.word,
        "reason": conclusion.reason,
        "reconstruction": _under_reconstruction(estimates, claim),
        "rule_revised": entry.get("rule_revised", ""),
        "headline": entry.get("headline", False),
        "counted_holding": count_holding(variants_counted),
        "counted_variants": len(variants_counted),
        "probability_error": probability.error,
        "power": power.value,
        "power_error": power.error,
        "false_passes": false_passes.value,
        "false_passes_error": false_passes.error,
        "open_to_error": conclusion.open_to_error,
    }


def _verdict(main: Outcome) -> str:
    if isinstance(main, NotRunError) or main.basis == "interpolated":
        return "not_testable"
    return "reproduced" if main.holds else "not_reproduced"


def _conclusion(
    estimates: Estimates, claim: str, main: Outcome, variants: dict[str, Finding]
) -> Conclusion:
    """The findings are weighed only if these data can test the claim."""
    entry = estimates.paper.spec["claims"][claim]
    if isinstance(main, NotRunError):
        return Conclusion("not_testable", _evidence(main))
    if "untestable" in entry:
        return Conclusion("not_testable", entry["untestable"])
    if main.basis == "interpolated":
        return Conclusion("not_testable", "It rests on interpolated data.")
    for series in entry.get("subject", []):
        if estimates.data.record.loc[series, "basis"] != "same_series":
            subject = estimates.paper.label(series)
            return Conclusion("not_testable", f"Its subject is {subject}, and ours is a stand-in.")
    return conclude(main, variants)


def _under_reconstruction(estimates: Estimates, claim: str) -> str:
    if not estimates.paper.has_reconstruction:
        return ""
    outcome = _apply(claim, estimates.reconstructed())
    return _word(outcome) if isinstance(outcome, Finding) else ""

"""From a claim's probability, power and variants to a conclusion."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from replikit.findings import Finding

# The ends of a 68% band: a claim is settled when the whole band lies on one side of it.
LIKELY, UNLIKELY = 0.84, 0.16
MOST, FEW = Fraction(2, 3), Fraction(1, 3)
LEAST_POWER = 0.5
WEAK = 0.5  # a rule that passes this often when its claim is false
CONCLUSIONS = ("supported", "contradicted", "inconclusive", "not_testable")
_NAMED = 3

Variants = Mapping[str, Finding]


class Conclusion(NamedTuple):
    """`open_to_error` says that Monte Carlo error could change the `word`."""

    word: str
    reason: str
    open_to_error: bool = False


def conclude(main: Finding, variants: Variants) -> Conclusion:
    """`variants` holds the findings of those that count, each under its name for a reader."""
    conclusion = _weigh(main, variants)
    words = {conclusion.word}
    for direction in (-1, 1):
        moved = {name: _moved(finding, direction) for name, finding in variants.items()}
        words.add(_weigh(_moved(main, direction), moved).word)
    return conclusion._replace(open_to_error=len(words) > 1)


def _moved(finding: Finding, direction: int) -> Finding:
    """As far towards the claim (1), or away from it (-1), as Monte Carlo error could take it."""
    return replace(
        finding,
        holds=direction > 0 if finding.fragile else finding.holds,
        probability=finding.probability.moved(direction) if finding.probability else None,
        power=finding.power.moved(direction) if finding.power else None,
    )


def _weigh(main: Finding, variants: Variants) -> Conclusion:
    if main.power is not None and main.power.value < LEAST_POWER:
        portion = f"only {main.power.value:.0%} of" if main.power.value else "none of the"
        reason = f"Its rule passes in {portion} samples simulated with the claim true."
        return Conclusion("not_testable", reason)

    if main.probability is None:
        favoured = main.holds
        opening = "It passes its test" if favoured else "It fails its test"
    else:
        favoured = main.probability.value >= LIKELY
        opening = f"Its probability is {main.probability.value:.2f}"
        if UNLIKELY < main.probability.value < LIKELY:
            return Conclusion("inconclusive", f"{opening}, so the data do not settle it.")

    word = "supported" if favoured else "contradicted"
    ending = "."
    if favoured and main.false_passes and main.false_passes.value >= WEAK:
        ending = (
            f"; but that is weak support, as the rule also passes in {main.false_passes.value:.0%} "
            "of samples simulated with the claim false."
        )
    if not variants:
        return Conclusion(word, f"{opening}, and no variant bears on it{ending}")
    holding = sum(bool(finding.holds) for finding in variants.values())
    share = Fraction(holding, len(variants))
    tally = f"it holds in {holding} of {len(variants)} variants"
    dissenting = [name for name, finding in variants.items() if finding.holds != favoured]
    variants_agree = share >= MOST if favoured else share <= FEW
    if variants_agree:
        if dissenting:
            tally += f" ({'it fails' if favoured else 'only'} with: {_some_of(dissenting)})"
        return Conclusion(word, f"{opening}, and {tally}{ending}")
    reason = f"{opening}, but {tally}, so it turns on our choices ({_some_of(dissenting)})."
    return Conclusion("inconclusive", reason)


def _some_of(names: list[str]) -> str:
    shown = names[:_NAMED]
    if len(names) > _NAMED:
        shown.append(f"{len(names) - _NAMED} more")
    return "; ".join(shown)

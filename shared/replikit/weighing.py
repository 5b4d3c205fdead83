"""From a claim's probability, power and variants to a conclusion (see docs/conclusions.md)."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from replikit.findings import Finding

# The ends of a 68% band: a claim is settled when the whole band lies on one side of it.
LIKELY = 0.84
UNLIKELY = 0.16
# A supported claim holds in most of the variants, and a contradicted one in few.
MOST = Fraction(2, 3)
FEW = Fraction(1, 3)
LEAST_POWER = 0.5
WEAK = 0.5  # a rule is weak if it passes this often when its claim is false
_MOST_NAMED = 3  # variants, in one reason

Variants = Mapping[str, Finding]


class Conclusion(NamedTuple):
    """`open_to_error` says that Monte Carlo error could change the `word`."""

    word: str
    reason: str
    open_to_error: bool = False


def conclude(main: Finding, variants: Variants) -> Conclusion:
    """`variants` holds the findings of those that count, each under its name for a reader."""
    conclusion = _weigh(main, variants)
    possible_words = {conclusion.word}
    for direction in (-1, 1):
        moved = {name: _moved(finding, direction) for name, finding in variants.items()}
        possible_words.add(_weigh(_moved(main, direction), moved).word)
    return conclusion._replace(open_to_error=len(possible_words) > 1)


def count_holding(variants: Variants) -> int:
    return sum(bool(finding.holds) for finding in variants.values())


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
        is_favoured = bool(main.holds)
        on_main = "It passes its test" if is_favoured else "It fails its test"
    else:
        is_favoured = main.probability.value >= LIKELY
        on_main = f"Its probability is {main.probability.value:.2f}"
        if UNLIKELY < main.probability.value < LIKELY:
            return Conclusion("inconclusive", f"{on_main}, so the data do not settle it.")

    on_variants = _on_variants(variants, is_favoured)
    if not _variants_agree(variants, is_favoured):
        reason = f"{on_main}, but {on_variants}, so it turns on our choices."
        return Conclusion("inconclusive", reason)
    reason = f"{on_main}, and {on_variants}"
    if not is_favoured:
        return Conclusion("contradicted", f"{reason}.")
    if main.false_passes and main.false_passes.value >= WEAK:
        reason += (
            f"; but that is weak support, as the rule also passes in {main.false_passes.value:.0%} "
            "of samples simulated with the claim false"
        )
    return Conclusion("supported", f"{reason}.")


def _variants_agree(variants: Variants, is_favoured: bool) -> bool:
    """Whether enough of the variants side with the main reading. With none, it decides alone."""
    if not variants:
        return True
    share = Fraction(count_holding(variants), len(variants))
    return share >= MOST if is_favoured else share <= FEW


def _on_variants(variants: Variants, is_favoured: bool) -> str:
    """In how many variants the claim holds, and which of them go against the main reading."""
    if not variants:
        return "no variant bears on it"
    count = f"it holds in {count_holding(variants)} of {len(variants)} variants"
    dissenting = [name for name, finding in variants.items() if finding.holds != is_favoured]
    if not dissenting:
        return count
    named = dissenting[:_MOST_NAMED]
    if len(dissenting) > _MOST_NAMED:
        named.append(f"{len(dissenting) - _MOST_NAMED} more")
    lead = "it fails with" if is_favoured else "only with"
    return f"{count} ({lead}: {'; '.join(named)})"

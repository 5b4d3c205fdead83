"""What a paper's claims.py returns."""

from dataclasses import dataclass

from replikit.dataset import Basis
from replikit.monte_carlo import Batched, Share, could_flip


@dataclass(frozen=True)
class Finding:
    """A claim's rule, applied to one specification.

    Attributes:
        holds: whether our estimate meets the rule.
        evidence: the numbers behind that, in a sentence or two.
        basis: the weakest basis among the series that the claim rests on.
        fragile: whether Monte Carlo error could flip `holds`.
        probability: the share of draws in which the claim holds. None if the rule is a test.
        power: the share of samples, simulated with the claim true, in which the rule passes.
        false_passes: the same with the claim false, where that has been measured.
    """

    holds: bool
    evidence: str
    basis: Basis
    fragile: bool = False
    probability: Share | None = None
    power: Share | None = None
    false_passes: Share | None = None

    @classmethod
    def from_margin(
        cls,
        margin: Batched[float],
        evidence: str,
        basis: Basis,
        probability: Share | None = None,
        power: Share | None = None,
    ) -> "Finding":
        """From the claim's margin, which is positive when it holds."""
        fragile = could_flip(margin.whole, margin.error())
        return cls(margin.whole > 0, evidence, basis, fragile, probability, power)

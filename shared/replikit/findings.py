"""What a paper's claims.py returns."""

from collections.abc import Sequence
from dataclasses import dataclass

from replikit.dataset import Basis
from replikit.monte_carlo import batch_error, could_flip


@dataclass(frozen=True)
class Finding:
    """A claim's rule, applied. `fragile` says that Monte Carlo error could flip `holds`."""

    holds: bool
    evidence: str
    basis: Basis
    fragile: bool = False

    @classmethod
    def from_margins(cls, margins: Sequence[float], evidence: str, basis: Basis) -> "Finding":
        """From the claim's margin on each of `monte_carlo.batches`."""
        return cls(margins[0] > 0, evidence, basis, could_flip(margins[0], batch_error(margins)))

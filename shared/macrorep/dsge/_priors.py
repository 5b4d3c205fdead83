"""Priors on structural parameters, and the unbounded coordinates in which they are sampled."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from macrorep._checks import require_names
from macrorep._numerics.compile import compiled
from macrorep._numerics.types import Array
from macrorep.errors import InputError

FAMILIES = ("normal", "beta", "gamma", "inverse_gamma", "uniform")
_NORMAL, _BETA, _GAMMA, _INVERSE_GAMMA, _UNIFORM = range(5)


@dataclass(frozen=True)
class ParameterPrior:
    """A family with the mean and standard deviation of the parameter itself."""

    family: str
    mean: float
    sd: float

    @classmethod
    def from_entry(cls, family: str, numbers: Mapping[str, float]) -> "ParameterPrior":
        require_names([family], FAMILIES, "prior")
        needed = ("lower", "upper") if family == "uniform" else ("mean", "sd")
        if set(numbers) != set(needed):
            raise InputError(f"a {family} prior takes {needed[0]} and {needed[1]}")
        mean, sd = numbers[needed[0]], numbers[needed[1]]
        if family == "uniform":
            mean, sd = (mean + sd) / 2, (sd - mean) / math.sqrt(12)
        if not 1e-100 < sd < 1e100 or abs(mean) > 1e100:
            raise InputError("the prior's spread must be positive, and its numbers below 1e100")
        if family.endswith("gamma") and not mean > 1e-6 * sd:
            raise InputError(f"a {family} prior needs a positive mean")
        if family == "beta" and not sd**2 < mean * (1 - mean):
            raise InputError("a beta prior needs a mean inside (0, 1) and sd^2 < mean (1 - mean)")
        return cls(family, mean, sd)

    @property
    def support(self) -> tuple[float, float]:
        if self.family == "uniform":
            return self.mean - math.sqrt(3) * self.sd, self.mean + math.sqrt(3) * self.sd
        return {"normal": (-math.inf, math.inf), "beta": (0, 1)}.get(self.family, (0, math.inf))

    def row(self) -> list[float]:
        """The family's number, its two natural parameters and its log normalising constant."""
        mean, sd = self.mean, self.sd
        if self.family == "normal":
            a, b, constant = mean, sd, -0.5 * math.log(2 * math.pi)
        elif self.family == "uniform":
            (a, b), constant = self.support, 0.0
        elif self.family == "beta":
            total = mean * (1 - mean) / sd**2 - 1
            a, b = mean * total, (1 - mean) * total
            constant = math.lgamma(total) - math.lgamma(a) - math.lgamma(b)
        else:
            a = (mean / sd) ** 2 + 2 * (self.family == "inverse_gamma")
            b = a / mean if self.family == "gamma" else mean * (a - 1)
            constant = a * math.log(b) - math.lgamma(a)
        return [FAMILIES.index(self.family), a, b, constant]

    def unbounded(self, value: float) -> float:
        lower, upper = self.support
        if self.family == "normal":
            return (value - self.mean) / self.sd
        return math.log(value) if upper == math.inf else math.log((value - lower) / (upper - value))


def prior_table(priors: Mapping[str, ParameterPrior], names: Sequence[str]) -> Array:
    """A row an estimated parameter: its `row()`, then its position among `names`."""
    return np.array([[*prior.row(), names.index(name)] for name, prior in priors.items()], float)


@compiled
def bound(point: Array, table: Array, values: Array) -> float:
    """Write the parameters at unbounded `point` into `values`; return its log prior density.

    The density is that of `point`, Jacobian included: a standard score, a logit or a logarithm.
    """
    density = 0.0
    for i in range(len(point)):
        family, a, b, u = table[i, 0], table[i, 1], table[i, 2], point[i]
        density += table[i, 3]
        if family == _NORMAL:
            value = a + b * u
            density -= u * u / 2
        elif family in (_BETA, _UNIFORM):
            value = 1 / (1 + np.exp(-u))
            log_value = np.log(value)
            if family == _BETA:
                density += (a + b) * log_value - b * u
            else:
                density += 2 * log_value - u
                value = a + (b - a) * value
        else:
            value = np.exp(u)
            density += a * u - b * value if family == _GAMMA else -a * u - b / value
        values[int(table[i, 4])] = value
    return density

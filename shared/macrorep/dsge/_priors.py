"""Priors on structural parameters, and the unbounded coordinates in which they are sampled."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from macrorep._checks import require_names
from macrorep._numerics.compile import compiled
from macrorep._numerics.types import Array
from macrorep.errors import InputError

FAMILIES = ("normal", "beta", "gamma", "inverse_gamma", "uniform", "inverse_gamma_1")
_NORMAL, _BETA, _GAMMA, _INVERSE_GAMMA, _UNIFORM, _INVERSE_GAMMA_1 = range(6)
# The columns of `prior_table`. A plain prior has its family's own range, and no shift or scale.
_FAMILY, _A, _B, _CONSTANT, _POSITION, _IS_PLAIN, _LOWER, _UPPER, _SHIFT, _SCALE = range(10)


@dataclass(frozen=True)
class ParameterPrior:
    """A family with the mean and standard deviation of the parameter itself.

    `lower` and `upper` cut the density off without rescaling it, as Dynare does, so `mean` and `sd`
    are those before the cut. The family describes (parameter - `shift`) / `scale`.
    """

    family: str
    mean: float
    sd: float
    lower: float = -math.inf
    upper: float = math.inf
    shift: float = 0.0
    scale: float = 1.0

    @classmethod
    def from_entry(cls, family: str, numbers: Mapping[str, float]) -> "ParameterPrior":
        require_names([family], FAMILIES, "prior")
        if family == "uniform":
            if set(numbers) != {"lower", "upper"}:
                raise InputError("a uniform prior takes lower and upper")
            lower, upper = numbers["lower"], numbers["upper"]
            return cls(family, (lower + upper) / 2, (upper - lower) / math.sqrt(12))
        if not {"mean", "sd"} <= set(numbers):
            raise InputError(f"a {family} prior takes mean and sd")
        return cls(family, **numbers)

    def __post_init__(self) -> None:
        if not 0 < self.scale < math.inf:
            raise InputError("the prior's range must be finite, and run from low to high")
        family = self.family
        mean, sd = self._standard_moments()
        if family.startswith("inverse") and sd == math.inf:
            sd = abs(mean) or 1.0  # the variance may be infinite; the mean is still checked
        if not 1e-100 < sd < 1e100 or not abs(mean) <= 1e100:
            raise InputError("the prior's spread must be positive, and its numbers below 1e100")
        if "gamma" in family and not mean > 1e-6 * sd:
            raise InputError(f"a {family} prior needs a positive mean")
        if family == "inverse_gamma_1" and not sd > 1e-4 * mean:
            raise InputError("the prior is too tight: fix the parameter instead")
        if family == "beta" and not (0 < mean < 1 and sd**2 < mean * (1 - mean)):
            raise InputError("a beta prior needs a mean inside (0, 1) and sd^2 < mean (1 - mean)")
        lower, upper = self.support
        if not (lower < upper and self.lower < self.upper):
            raise InputError(f"the bounds leave nothing of the {family} prior")

    def _standard_moments(self) -> tuple[float, float]:
        """The mean and standard deviation of (parameter - `shift`) / `scale`."""
        return (self.mean - self.shift) / self.scale, self.sd / self.scale

    def _uncut_support(self) -> tuple[float, float]:
        if self.family == "uniform":
            return self.mean - math.sqrt(3) * self.sd, self.mean + math.sqrt(3) * self.sd
        if self.family == "normal":
            return -math.inf, math.inf
        if self.family == "beta":
            return self.shift, self.shift + self.scale
        return self.shift, math.inf

    @property
    def support(self) -> tuple[float, float]:
        lower, upper = self._uncut_support()
        return max(lower, self.lower), min(upper, self.upper)

    def row(self) -> list[float]:
        """The family's number, its two natural parameters and its log normalising constant."""
        mean, sd = self._standard_moments()
        if self.family == "normal":
            a, b = mean, sd
            constant = -0.5 * math.log(2 * math.pi)
        elif self.family == "uniform":
            a, b = self._uncut_support()
            constant = 0.0
        elif self.family == "beta":
            total = mean * (1 - mean) / sd**2 - 1
            a, b = mean * total, (1 - mean) * total
            constant = math.lgamma(total) - math.lgamma(a) - math.lgamma(b)
        elif self.family == "inverse_gamma_1":
            a, b = _squared_inverse_gamma(mean, sd)
            constant = math.log(2) + a * math.log(b) - math.lgamma(a)
        elif self.family == "gamma":
            a = (mean / sd) ** 2
            b = a / mean
            constant = a * math.log(b) - math.lgamma(a)
        else:
            a = (mean / sd) ** 2 + 2
            b = mean * (a - 1)
            constant = a * math.log(b) - math.lgamma(a)
        return [FAMILIES.index(self.family), a, b, constant]

    def _placement(self) -> list[float]:
        """The columns of `prior_table` from `_IS_PLAIN` on."""
        is_whole = self.support == self._uncut_support() and (self.shift, self.scale) == (0, 1)
        is_plain = is_whole and self.family != "inverse_gamma_1"
        return [is_plain, *self.support, self.shift, self.scale]

    def unbounded(self, value: float) -> float:
        """The coordinate in which the value is sampled: a standard score, a log or a logit."""
        lower, upper = self.support
        if (lower, upper) == (-math.inf, math.inf):
            return (value - self.mean) / self.sd
        if upper == math.inf:
            return math.log(value - lower)
        if lower == -math.inf:
            return math.log(upper - value)
        return math.log((value - lower) / (upper - value))


def _squared_inverse_gamma(mean: float, sd: float) -> tuple[float, float]:
    """The shape a and scale b of an inverse gamma x^2 such that x has these moments:

    E x^2 = b / (a - 1),        E x = sqrt(b) Gamma(a - 1/2) / Gamma(a).
    """
    from scipy.optimize import brentq
    from scipy.special import poch

    if sd == math.inf:
        return 1.0, mean**2 / math.pi

    def log_ratio_of_means(log_excess: float) -> float:
        gammas = poch(0.5 + math.exp(log_excess), 0.5)
        return (math.log1p((sd / mean) ** 2) + log_excess) / 2 - math.log(gammas)

    excess = math.exp(brentq(log_ratio_of_means, -40, 25, xtol=1e-14))
    return 1 + excess, (mean**2 + sd**2) * excess


def prior_table(priors: Mapping[str, ParameterPrior], names: Sequence[str]) -> Array:
    """A row an estimated parameter: its `row()`, its position among `names`, and its range."""
    rows = [
        [*prior.row(), names.index(name), *prior._placement()] for name, prior in priors.items()
    ]
    return np.array(rows, float)


@compiled
def _bound_within(u: float, row: Array) -> tuple[float, float]:
    """The value at `u` and its log density less the constant, for a prior that is not plain."""
    lower, upper = row[_LOWER], row[_UPPER]
    if upper == np.inf:
        value = lower + np.exp(u)
        log_jacobian = u
    elif lower == -np.inf:
        value = upper - np.exp(u)
        log_jacobian = u
    else:
        share = 1 / (1 + np.exp(-u))
        value = lower + (upper - lower) * share
        log_jacobian = np.log((upper - lower) * share * share) - u
    family, a, b = row[_FAMILY], row[_A], row[_B]
    z = (value - row[_SHIFT]) / row[_SCALE]
    density = log_jacobian - np.log(row[_SCALE])
    if family == _NORMAL:
        density -= ((z - a) / b) ** 2 / 2 + np.log(b)
    elif family == _UNIFORM:
        density -= np.log(b - a)
    elif family == _BETA:
        density += (a - 1) * np.log(z) + (b - 1) * np.log(1 - z)
    elif family == _GAMMA:
        density += (a - 1) * np.log(z) - b * z
    elif family == _INVERSE_GAMMA:
        density -= (a + 1) * np.log(z) + b / z
    else:
        density -= (2 * a + 1) * np.log(z) + b / z**2
    return value, density


@compiled
def bound(point: Array, table: Array, values: Array) -> float:
    """Write the parameters at unbounded `point` into `values`; return its log prior density.

    The density is that of `point`, Jacobian included: a standard score, a logit or a logarithm.
    On a family's own range the Jacobian cancels terms of the density, which keeps the tails exact.
    """
    density = 0.0
    for i in range(len(point)):
        family, a, b = table[i, _FAMILY], table[i, _A], table[i, _B]
        u = point[i]
        density += table[i, _CONSTANT]
        if not table[i, _IS_PLAIN]:
            value, part = _bound_within(u, table[i])
            density += part
        elif family == _NORMAL:
            value = a + b * u
            density -= u * u / 2
        elif family == _BETA:
            value = 1 / (1 + np.exp(-u))
            density += (a + b) * np.log(value) - b * u
        elif family == _UNIFORM:
            share = 1 / (1 + np.exp(-u))
            value = a + (b - a) * share
            density += 2 * np.log(share) - u
        elif family == _GAMMA:
            value = np.exp(u)
            density += a * u - b * value
        else:
            value = np.exp(u)
            density -= a * u + b / value
        values[int(table[i, _POSITION])] = value
    return density


@compiled
def bound_rows(points: Array, table: Array, values: Array) -> Array:
    """`bound` for each row of `points` and of `values`; the log prior densities."""
    densities = np.empty(len(points))
    for row in range(len(points)):
        densities[row] = bound(points[row], table, values[row])
    return densities

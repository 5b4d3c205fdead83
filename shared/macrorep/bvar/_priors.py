"""The priors. Defaults are those of Koop and Korobilis (2010), unless another source is named."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields

from macrorep.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Prior:
    """The base of all priors.

    Some have a switch `scale_by_data`. When it is off, they expect shocks of about 1. When it is
    on, they are scaled by s_i^2, the residual variance of variable i in an AR(p) with a constant.
    """

    def __post_init__(self) -> None:
        for field in fields(self):
            if field.type is bool:
                self._require_switch(field.name)
            elif field.type != Sequence[str]:
                self._require_in_range(field.name)

    def _require_switch(self, name: str) -> None:
        value = getattr(self, name)
        if not isinstance(value, bool):
            raise InputError(f"{type(self).__name__}: {name} must be True or False, not {value!r}")

    def _require_in_range(self, name: str) -> None:
        value = getattr(self, name)
        least = -math.inf if name in ("own_lag_mean", "decay") else 0
        most = 1 if name.endswith("inclusion") else math.inf
        if not least < value < most:
            raise InputError(
                f"{type(self).__name__}: {name} must lie strictly between {least} and {most}, "
                f"not {value}"
            )


@dataclass(frozen=True, kw_only=True)
class Diffuse(Prior):
    """p(B, Sigma) ~ |Sigma|^(-(n+1)/2), so Sigma | Y ~ IW(SSE, T - k) around least squares."""


@dataclass(frozen=True, kw_only=True)
class Minnesota(Prior):
    """Independent normal coefficients, with Sigma fixed at diag(s_i^2) from AR(p) regressions.

    In equation i the prior variance is own / l^decay on its own lag l, cross s_i^2 /
    (l^decay s_j^2) on lag l of variable j, and exogenous s_i^2 on the rest. The mean is
    `own_lag_mean` on the first own lag and 0 elsewhere.
    """

    own_lag_mean: float = 1.0
    own: float = 0.5
    cross: float = 0.5
    exogenous: float = 100.0
    decay: float = 2.0


@dataclass(frozen=True, kw_only=True)
class NaturalConjugate(Prior):
    """B | Sigma ~ N(0, Sigma x variance I) and Sigma ~ IW(scale I, n + 1).

    With `scale_by_data`, Sigma's scale is `scale` diag(s_i^2). Sigma also scales the coefficients'
    prior, so the lags of variable j then have `variance` / s_j^2: otherwise data in small units
    would have its slopes shrunk to zero.
    """

    variance: float = 10.0
    scale: float = 1.0
    scale_by_data: bool = False


@dataclass(frozen=True, kw_only=True)
class DummyObservations(Prior):
    """The Minnesota prior as artificial rows of data (Banbura, Giannone and Reichlin 2010).

    It centres each variable on its own AR(1) slope. `tightness` is their lambda,
    `sum_of_coefficients` their tau, and `constant` their epsilon, which also applies to exogenous
    series. The three default values are those of Blake and Mumtaz (2017, chapter 2), but the prior
    is not the same: that handbook's code scales the rows by the AR(1) residual variances, where
    these are scaled by the standard deviations, as in the article.
    """

    tightness: float = 1.0
    sum_of_coefficients: float = 10.0
    constant: float = 1.0


@dataclass(frozen=True, kw_only=True)
class Hierarchical(Prior):
    """The Minnesota prior that learns its own tightness (Giannone, Lenza and Primiceri 2015).

    Sigma ~ IW(diag(psi), n + 2), with psi the residual variances of AR(1) regressions, and
    B | Sigma ~ N(b, Sigma x Omega). b is 1 on each own first lag and 0 elsewhere. Omega is
    diagonal: lambda^2 / (l^2 psi_j) for lag l of variable j, and 1e7 over its mean square for the
    constant or an exogenous series. With y0 the mean of the p initial values, two kinds of dummy
    row are added, each with the same values in Y and at every lag:

    - `sum_of_coefficients`: the n rows diag(y0) / mu, with no constant or exogenous series.
    - `initial_observation`: the row y0 / theta, with the constant 1 / theta, and each exogenous
      series at its mean over the first p periods of the sample, over theta.

    A variable in `stationary` is centred on white noise: its b is 0, and so is its Y in the first
    kind of row. lambda has a Gamma prior with mode 0.2 and s.d. 0.4, between 1e-4 and 5; mu and
    theta have mode 1 and s.d. 1, between 1e-4 and 50. Draws integrate over all three, and
    multiplying a series by a positive number only changes their units.
    """

    stationary: Sequence[str] = ()
    sum_of_coefficients: bool = True
    initial_observation: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        if isinstance(self.stationary, str) or not isinstance(self.stationary, Iterable):
            raise InputError(
                f"Hierarchical: stationary must be a list of names, not {self.stationary!r}"
            )
        object.__setattr__(self, "stationary", tuple(map(str, self.stationary)))


@dataclass(frozen=True, kw_only=True)
class IndependentWishart(Prior):
    """vec(B) ~ N(0, variance I) and, independently, Sigma ~ IW(scale I, n + 1).

    With `scale_by_data`, Sigma's scale is `scale` diag(s_i^2).
    """

    variance: float = 10.0
    scale: float = 1.0
    scale_by_data: bool = False


@dataclass(frozen=True, kw_only=True)
class _Selection(Prior):
    """The coefficients' prior that the two kinds of SSVS share."""

    spike: float = 0.1
    slab: float = 10.0
    inclusion: float = 0.5


@dataclass(frozen=True, kw_only=True)
class SSVSWishart(_Selection):
    """Each coefficient is N(0, (slab se)^2) with probability `inclusion`, else N(0, (spike se)^2),
    where se is its least-squares standard error. Sigma ~ IW(scale I, n + 1).

    With `scale_by_data`, Sigma's scale is `scale` diag(s_i^2).
    """

    scale: float = 1.0
    scale_by_data: bool = False


@dataclass(frozen=True, kw_only=True)
class SSVSFull(_Selection):
    """George, Sun and Ni (2008): `SSVSWishart`'s coefficients, and selection in inv(Sigma) too.

    inv(Sigma) = Psi Psi' with Psi upper triangular. Each psi_jj^2 is Gamma(shape, rate). Each
    element above the diagonal is N(0, factor_slab^2) with probability `factor_inclusion`, else
    N(0, factor_spike^2).

    With `scale_by_data`, those are the priors of diag(s_i) Psi, which has no units.
    """

    factor_spike: float = 0.1
    factor_slab: float = 6.0
    factor_inclusion: float = 0.5
    shape: float = 0.01
    rate: float = 0.01
    scale_by_data: bool = False


# Koop and Korobilis's six, by name.
PRIORS: dict[str, Prior] = {
    "diffuse": Diffuse(),
    "minnesota": Minnesota(),
    "natural-conjugate": NaturalConjugate(),
    "independent-wishart": IndependentWishart(),
    "ssvs-wishart": SSVSWishart(),
    "ssvs-full": SSVSFull(),
}

"""Starting, running and continuing the Gibbs sampler's chains.

The sweep wants one prior variance for all the coefficients of an equation. So it is given the data
in other units, in which that holds, and its draws are brought back.
"""

from dataclasses import dataclass

import numpy as np

from macrorep._numerics.spike_and_slab import tableau_for
from macrorep._numerics.types import Array
from macrorep.bvar._axes import Regression, in_principal_axes
from macrorep.bvar._exact import prior_units
from macrorep.bvar._gibbs import Beliefs, Chain, State, run_chain
from macrorep.bvar._priors import IndependentWishart, SSVSFull, SSVSWishart
from macrorep.errors import EstimationError
from macrorep.output._progress import progress
from macrorep.var._design import Design
from macrorep.var._model import unscaled_variances

GibbsPrior = IndependentWishart | SSVSWishart | SSVSFull
_SWEEPS_BETWEEN_REPORTS = 2000
# Chains start this many standard errors from least squares, so that R-hat can tell them apart.
_SCATTER = 3


@dataclass(frozen=True)
class Sampler:
    """The regression of Y / `units` on X * `regressor_scales`, and its prior."""

    data: Regression
    axes: Array
    beliefs: Beliefs
    units: Array
    regressor_scales: Array

    @property
    def coefficient_units(self) -> Array:
        """What a coefficient of 1 in that regression is in the data's own units, (k, n)."""
        return np.outer(self.regressor_scales, self.units)


def sampler_for(design: Design, prior: GibbsPrior) -> Sampler:
    units = prior_units(design, prior.scale_by_data)
    rows, width = design.x.shape
    if isinstance(prior, IndependentWishart):
        beliefs = Beliefs(prior.variance / units**2, scale=float(prior.scale))
        data, axes = in_principal_axes(design.x, design.y / units)
        return Sampler(data, axes, beliefs, units, np.ones(width))

    # In these units, all the coefficients of an equation have the same standard error.
    regressor_scales = np.sqrt(unscaled_variances(design.x))
    data, axes = in_principal_axes(design.x * regressor_scales, design.y / units)
    squared_errors = np.diag(data.squares) / (rows - width + 1)  # Koop and Korobilis's divisor
    return Sampler(data, axes, _selection_beliefs(prior, squared_errors), units, regressor_scales)


def _selection_beliefs(prior: SSVSWishart | SSVSFull, squared_errors: Array) -> Beliefs:
    narrow, wide = sorted([prior.spike, prior.slab])
    beliefs = Beliefs(
        variances=narrow**2 * squared_errors,
        selects=True,
        widening=float((wide / narrow) ** 2 - 1),
        inclusion=float(1 - prior.inclusion if spike_is_wider(prior) else prior.inclusion),
    )
    if isinstance(prior, SSVSWishart):
        return beliefs._replace(scale=float(prior.scale))
    return beliefs._replace(
        factor_spike=float(prior.factor_spike),
        factor_slab=float(prior.factor_slab),
        factor_inclusion=float(prior.factor_inclusion),
        shape=float(prior.shape),
        rate=float(prior.rate),
    )


def spike_is_wider(prior: SSVSWishart | SSVSFull) -> bool:
    """The sweep's indicators mark the wider of the two priors, which is nearly always the slab."""
    return prior.spike > prior.slab


def scattered_start(sampler: Sampler, rng: np.random.Generator) -> State:
    data = sampler.data
    n, width = data.fitted.shape
    residual_root = np.linalg.cholesky(data.squares / (data.rows - width))
    errors = residual_root @ rng.standard_normal((n, width)) / np.sqrt(data.eigenvalues)
    return State(
        coordinates=data.fitted + _SCATTER * errors,
        included=rng.random((n, width)) < 0.5,
        linked=np.triu(rng.random((n, n)) < 0.5, 1),
    )


def run_chains(
    sampler: Sampler, states: list[State], length: int, burn: int, rng: np.random.Generator
) -> Chain:
    """`length` draws from each of `states` in turn, in the data's units. The states move on."""
    n, width = sampler.data.fitted.shape
    total = len(states) * length
    draws = Chain(
        coefficients=np.empty((total, width, n)),
        included=np.empty((total, width, n), bool),
        covariance=np.empty((total, n, n)),
        linked=np.empty((total, n, n), bool),
    )
    tableau = tableau_for(sampler.axes)
    firsts = range(0, length, _SWEEPS_BETWEEN_REPORTS)
    stretches = [(chain, first) for chain in range(len(states)) for first in firsts]
    for chain, first in progress(stretches, "Gibbs sampler"):
        last = min(first + _SWEEPS_BETWEEN_REPORTS, length)
        rows = slice(chain * length + first, chain * length + last)
        room = Chain._make(array[rows] for array in draws)
        dropped = int(burn) if first == 0 else 0
        run_chain(sampler.data, sampler.beliefs, states[chain], tableau, room, dropped, rng)
    # A chain never recovers from a number that is not finite, so its last state shows any.
    if not all(np.isfinite(state.coordinates).all() for state in states):
        raise EstimationError("the sampler lost precision: the regressors are nearly collinear")
    draws.coefficients[:] *= sampler.coefficient_units
    draws.covariance[:] *= np.outer(sampler.units, sampler.units)
    return draws

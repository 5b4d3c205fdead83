"""One way to draw from the posterior under any prior."""

import math
from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._numerics.types import Array, Seed
from macrorep.bvar import _chains, _exact, _priors
from macrorep.bvar._gibbs import State
from macrorep.bvar._hierarchical import draw_hierarchical
from macrorep.bvar._hyperparameters import Hyperparameters
from macrorep.convergence import diagnose
from macrorep.errors import InputError
from macrorep.var._design import Design
from macrorep.var._model import VAR


class _Ends(NamedTuple):
    """What it takes to continue Gibbs chains: their prior, and where each one stands."""

    prior: _chains.GibbsPrior
    states: list[State]


@dataclass(frozen=True)
class Posterior:
    """Posterior draws, chain after chain.

    Attributes:
        model: the stack of D draws.
        chains: how many chains of equal length it holds; 0 if the draws are independent.
        included: under SSVS, whether each coefficient is in the slab, (D, k, n).
        linked: under full SSVS, the same for the elements of Psi above its diagonal, (D, n, n).
        hyperparameters: under the hierarchical prior, their mode and draws.
    """

    model: VAR
    chains: int = 0
    included: Array | None = None
    linked: Array | None = None
    hyperparameters: Hyperparameters | None = None
    _ends: _Ends | None = field(default=None, repr=False, compare=False, kw_only=True)

    def diagnose(self, quantities: Array | None = None) -> pd.DataFrame:
        """R-hat and effective sample size of every coefficient, or of any (D, ...) array."""
        design = self.model.design
        if quantities is None:
            quantities = self.model.coefficients
        if quantities.shape == self.model.coefficients.shape:
            names = [
                f"{equation}: {regressor}"
                for regressor in design.regressors
                for equation in design.variables
            ]
        else:
            names = [str(position) for position in range(quantities[0].size)]
        return diagnose(quantities.reshape(max(self.chains, 1), -1, len(names)), names)

    def extend(self, draws: int, *, seed: Seed) -> "Posterior":
        """A posterior in which each Gibbs chain has run on for draws / chains sweeps, rounded up.

        Give it a new seed, or the generator that made this one. This one is left as it is.
        """
        if self._ends is None:
            raise InputError("only the chains of a Gibbs sampler can be extended")
        design = self.model.design
        _limits.require_count("draws", draws, 1, _limits.DRAWS)
        _require_room(design, len(self.model) + draws)
        prior, states = deepcopy(self._ends)
        sampler = _chains.sampler_for(design, prior)
        more = _run_gibbs(design, prior, sampler, states, draws, 0, np.random.default_rng(seed))

        def joined(earlier: Array, later: Array) -> Array:
            shape = earlier.shape[1:]
            by_chain = [part.reshape(self.chains, -1, *shape) for part in (earlier, later)]
            return np.concatenate(by_chain, axis=1).reshape(-1, *shape)

        coefficients = joined(self.model.coefficients, more.model.coefficients)
        covariance = joined(self.model.covariance, more.model.covariance)
        whole = replace(more, model=VAR(design, coefficients, covariance))
        if self.included is not None and more.included is not None:
            whole = replace(whole, included=joined(self.included, more.included))
        if self.linked is not None and more.linked is not None:
            whole = replace(whole, linked=joined(self.linked, more.linked))
        return whole


def sample(
    design: Design,
    prior: _priors.Prior,
    draws: int,
    *,
    seed: Seed,
    chains: int = 4,
    burn: int = 500,
) -> Posterior:
    """Draw from the posterior of a VAR.

    The hierarchical, diffuse, Minnesota and conjugate priors give independent draws. The others
    run `chains` Gibbs chains from scattered starts. Each chain drops `burn` sweeps, and then keeps
    draws / chains, rounded up.
    """
    _limits.require_count("draws", draws, 1, _limits.DRAWS)
    _limits.require_count("chains", chains, 1, 100)
    _limits.require_count("burn", burn, 0, _limits.DRAWS)
    _limits.require_count("lags", design.lags, 1, _limits.LAGS)
    _require_room(design, draws)
    rng = np.random.default_rng(seed)
    if isinstance(prior, _priors.Hierarchical):
        model, hyperparameters = draw_hierarchical(design, prior, draws, rng)
        return Posterior(model, hyperparameters=hyperparameters)
    if isinstance(prior, _priors.Minnesota):
        _, variances = _exact.autoregressions(design, design.lags)
        return Posterior(_exact.draw_minnesota(design, prior, variances, draws, rng))
    if isinstance(prior, _priors.Diffuse | _priors.NaturalConjugate | _priors.DummyObservations):
        return Posterior(_exact.draw_conjugate(design, prior, draws, rng))
    if isinstance(prior, _chains.GibbsPrior):
        sampler = _chains.sampler_for(design, prior)
        states = [_chains.scattered_start(sampler, rng) for _ in range(chains)]
        return _run_gibbs(design, prior, sampler, states, draws, burn, rng)
    raise InputError(f"{prior!r} is not a prior: use one from macrorep.bvar, such as Diffuse()")


def _require_room(design: Design, draws: int) -> None:
    _limits.require_room("the draws", draws, design.x.shape[1], len(design.variables))


def _run_gibbs(
    design: Design,
    prior: _chains.GibbsPrior,
    sampler: _chains.Sampler,
    states: list[State],
    draws: int,
    burn: int,
    rng: np.random.Generator,
) -> Posterior:
    kept = _chains.run_chains(sampler, states, math.ceil(draws / len(states)), burn, rng)
    included = None
    if not isinstance(prior, _priors.IndependentWishart):
        included = ~kept.included if _chains.spike_is_wider(prior) else kept.included
    return Posterior(
        VAR(design, kept.coefficients, kept.covariance),
        chains=len(states),
        included=included,
        linked=kept.linked if isinstance(prior, _priors.SSVSFull) else None,
        _ends=_Ends(prior, states),
    )

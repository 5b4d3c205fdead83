"""One way to draw from the posterior under any prior."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._numerics.types import Array, Seed
from macrorep.bvar import _exact, _priors
from macrorep.bvar._gibbs import Beliefs, Data, State, run_chain
from macrorep.bvar._hierarchical import draw_hierarchical
from macrorep.bvar._hyperparameters import Hyperparameters
from macrorep.convergence import diagnose
from macrorep.errors import EstimationError, InputError
from macrorep.output._progress import progress
from macrorep.var._design import Design
from macrorep.var._model import VAR, regress, unscaled_variances

_Gibbs = _priors.IndependentWishart | _priors.SSVSWishart | _priors.SSVSFull
_BATCH = 2000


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

    def diagnose(self, quantities: Array | None = None) -> pd.DataFrame:
        """R-hat and effective sample size of every coefficient, or of any (D, ...) array."""
        design = self.model.design
        names = [f"{left}: {right}" for right in design.regressors for left in design.variables]
        if quantities is None:
            quantities = self.model.coefficients
        elif quantities.shape != self.model.coefficients.shape:
            names = [str(position) for position in range(quantities[0].size)]
        return diagnose(quantities.reshape(max(self.chains, 1), -1, len(names)), names)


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
    run `chains` Gibbs chains from scattered starts; each drops `burn` sweeps, then keeps
    draws / chains, rounded up.
    """
    _limits.require_count("draws", draws, 1, _limits.DRAWS)
    _limits.require_count("chains", chains, 1, 100)
    _limits.require_count("burn", burn, 0, _limits.DRAWS)
    _limits.require_count("lags", design.lags, 1, _limits.LAGS)
    _limits.require_room("the draws", draws, design.x.shape[1], len(design.variables))
    rng = np.random.default_rng(seed)
    if isinstance(prior, _priors.Hierarchical):
        model, hyperparameters = draw_hierarchical(design, prior, draws, rng)
        return Posterior(model, hyperparameters=hyperparameters)
    if isinstance(prior, _priors.Minnesota):
        variances = _exact.autoregressions(design, design.lags)[1]
        return Posterior(_exact.draw_minnesota(design, prior, variances, draws, rng))
    if isinstance(prior, _priors.Diffuse | _priors.NaturalConjugate | _priors.DummyObservations):
        return Posterior(_exact.draw_conjugate(design, prior, draws, rng))
    if isinstance(prior, _Gibbs):
        return _gibbs(design, prior, -(-draws // chains), chains, burn, rng)
    raise InputError(f"{prior!r} is not a prior: use one from macrorep.bvar, such as Diffuse()")


def summarise(x: Array, y: Array) -> Data:
    fitted, squares = regress(x, y)
    return Data(x.T @ x, np.ascontiguousarray(fitted.T), squares, len(x))


def standard_errors(design: Design, data: Data) -> Array:
    """Of least squares, (n, k), with Koop and Korobilis's divisor T - k + 1."""
    spread = unscaled_variances(design.x)
    return np.sqrt(np.outer(np.diag(data.squares) / (data.rows - len(spread) + 1), spread))


def beliefs_of(prior: _Gibbs, errors: Array, units: Array) -> Beliefs:
    """The prior for the regression of Y / `units` on X, whose standard errors are `errors`."""
    if isinstance(prior, _priors.IndependentWishart):
        variances = np.full((2, *errors.shape), float(prior.variance)) / units[:, None] ** 2
        return Beliefs(variances, False, 0.5, float(prior.scale))
    variances = np.square([prior.spike * errors, prior.slab * errors])
    if isinstance(prior, _priors.SSVSWishart):
        return Beliefs(variances, True, prior.inclusion, float(prior.scale))
    factor = prior.factor_spike, prior.factor_slab, prior.factor_inclusion, prior.shape, prior.rate
    return Beliefs(variances, True, prior.inclusion, 0.0, *map(float, factor))


def _gibbs(
    design: Design, prior: _Gibbs, length: int, chains: int, burn: int, rng: np.random.Generator
) -> Posterior:
    units = _exact.prior_units(design, prior.scale_by_data)
    scaled = replace(design, y=design.y / units)
    data = summarise(scaled.x, scaled.y)
    beliefs = beliefs_of(prior, standard_errors(scaled, data), units)
    n, width = data.fitted.shape
    total = chains * length
    kept = State(
        np.empty((total, n, width)),
        np.empty((total, n, width), np.uint8),
        np.empty((total, n, n)),
        np.empty((total, n, n), np.uint8),
    )
    starts = _exact.draw_conjugate(scaled, _priors.Diffuse(), chains, rng).coefficients
    states = [
        State(
            np.ascontiguousarray((3 * start - 2 * data.fitted.T).T),  # three times as scattered
            rng.integers(2, size=(n, width), dtype=np.uint8),
            np.empty((n, n)),
            np.triu(rng.integers(2, size=(n, n), dtype=np.uint8), 1),
        )
        for start in starts
    ]
    batches = [(chain, first) for chain in range(chains) for first in range(0, length, _BATCH)]
    for chain, first in progress(batches, "Gibbs sampler"):
        part = slice(chain * length + first, chain * length + min(first + _BATCH, length))
        room = State(*(array[part] for array in kept))
        run_chain(data, beliefs, states[chain], room, 0 if first else burn, rng)
    if not np.isfinite(kept.coefficients).all():
        raise EstimationError("the sampler lost precision: the regressors are nearly collinear")
    coefficients = np.ascontiguousarray(kept.coefficients.swapaxes(1, 2))
    coefficients *= units
    return Posterior(
        VAR(design, coefficients, np.linalg.inv(kept.precision) * np.outer(units, units)),
        chains,
        kept.included.swapaxes(1, 2).astype(bool) if beliefs.selects else None,
        kept.linked.astype(bool) if isinstance(prior, _priors.SSVSFull) else None,
    )

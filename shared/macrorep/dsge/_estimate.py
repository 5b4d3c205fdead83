"""The posterior of the structural parameters of a DSGE-VAR."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._numerics import metropolis
from macrorep._numerics.types import Array, Seed
from macrorep.convergence import diagnose, has_converged
from macrorep.dsge._dsge_var import DSGEVAR
from macrorep.dsge._priors import bound, prior_table
from macrorep.errors import InputError

# Looser than for Gibbs samplers, whose draws are far cheaper and less dependent.
R_HAT, ESS = 1.05, 100


@dataclass(frozen=True)
class Estimate:
    """The posterior of the parameters that have priors.

    The mode and Laplace's approximation are taken in unbounded coordinates (logs and logits).
    Priors are not renormalised for their bounds, nor for the region where the model has no unique
    stable solution.

    Attributes:
        mode: each parameter at the posterior mode.
        start_values: the log posterior that each start reached, best first.
        laplace: the log marginal likelihood by Laplace; NaN if the mode is not a smooth peak.
        draws: a column a parameter, chain after chain; empty if only the mode was asked for.
        diagnostics: `r_hat` and `ess`, a row a parameter.
        log_marginal_likelihood: by modified harmonic mean, with its `monte_carlo_error`; NaN
            without draws.
    """

    mode: dict[str, float]
    start_values: Array
    laplace: float
    draws: pd.DataFrame
    diagnostics: pd.DataFrame
    acceptance_rate: float = np.nan
    log_marginal_likelihood: float = np.nan
    monte_carlo_error: float = np.nan

    @property
    def converged(self) -> bool:
        """R-hat under 1.05 and effective samples over 100; without draws, a smooth peak."""
        if self.draws.empty:
            return bool(np.isfinite(self.laplace))
        return has_converged(self.diagnostics, R_HAT, ESS)


def log_posterior(problem: DSGEVAR) -> metropolis.LogDensity:
    """As a function of the unbounded coordinates of the parameters that have priors."""
    table = prior_table(problem.model.priors, list(problem.model.parameters))
    values = problem.model._values()

    def density(point: Array) -> float:
        total = bound(point, table, values) + problem._log_likelihood_at(values)
        return total if total < np.inf else -np.inf

    return density


def estimate(
    problem: DSGEVAR,
    draws: int,
    *,
    seed: Seed,
    chains: int = 2,
    burn: int | None = None,
    starts: int = 3,
) -> Estimate:
    """Find the mode from the model's own values and `starts` - 1 points around them, then run
    Metropolis chains, whose random-walk steps alternate with independent proposals.

    `draws` counts those kept in all chains; 0 stops at the mode. Each chain first drops `burn`
    steps, by default a quarter of those it keeps.
    """
    model, rng = problem.model, np.random.default_rng(seed)
    names = list(model.priors)
    if model._unestimable:
        raise InputError(f"{model._unestimable}: change that, or use --fixed")
    if not names:
        raise InputError("no parameter has a prior, so there is nothing to estimate: use --fixed")
    _limits.require_count("draws", draws, 100 if draws else 0, _limits.DRAWS)
    _limits.require_count("chains", chains, 1, 100)
    _limits.require_count("starts", starts, 1, 1000)
    length = -(-draws // chains)
    burn = length // 4 if burn is None else burn
    _limits.require_count("burn", burn, 0, _limits.DRAWS)
    _limits.require_room("the chains", chains, burn + length, len(names))
    start = {**model.parameters, **model._starts}
    problem.log_likelihood(start)  # names the fault, if the model fails where it starts

    density = log_posterior(problem)
    table = prior_table(model.priors, names)

    def parameters(points: Array) -> Array:
        values = np.empty_like(points)
        for point, row in zip(points, values, strict=True):
            bound(point, table, row)
        return values

    first = np.array([model.priors[name].unbounded(start[name]) for name in names])
    scatter = 0.5 * np.eye(len(names))
    others = [metropolis.feasible_point(density, first, scatter, rng) for _ in range(starts - 1)]
    mode = metropolis.find_mode(density, [first, *others])
    at_mode = dict(zip(names, parameters(mode.point[None])[0].tolist(), strict=True))
    if not draws:
        return Estimate(at_mode, mode.values, mode.laplace, pd.DataFrame(), pd.DataFrame())
    walked = metropolis.metropolis(density, mode, length, chains, burn, rng)
    kept = parameters(walked.points.reshape(-1, len(names)))
    return Estimate(
        at_mode,
        mode.values,
        mode.laplace,
        pd.DataFrame(kept, columns=names),
        diagnose(kept.reshape(walked.points.shape), names),
        walked.acceptance_rate,
        *metropolis.harmonic_mean(walked),
    )

"""The posterior of the structural parameters of a DSGE-VAR."""

import math
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._numerics import metropolis
from macrorep._numerics.lanes import LANES
from macrorep._numerics.posterior_mode import LogDensity, Mode, Start, feasible_point, find_mode
from macrorep._numerics.types import Array, Seed
from macrorep.convergence import diagnose, has_converged
from macrorep.dsge._dsge_var import DSGEVAR
from macrorep.dsge._likelihood import log_likelihoods
from macrorep.dsge._model import Model
from macrorep.dsge._priors import bound_rows, prior_table
from macrorep.errors import InputError

# Looser than for Gibbs samplers, whose draws are far cheaper and less dependent.
R_HAT, ESS = 1.05, 100
# The standard deviation of the further starts around the first, in unbounded coordinates.
_SCATTER = 0.5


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
    _unbounded_mode: Mode | None = field(default=None, repr=False, compare=False)

    @property
    def converged(self) -> bool:
        """R-hat under 1.05 and effective samples over 100; without draws, a smooth peak."""
        if self.draws.empty:
            return bool(np.isfinite(self.laplace))
        return has_converged(self.diagnostics, R_HAT, ESS)


def log_posterior(problem: DSGEVAR) -> LogDensity:
    """log p(Y | theta, lambda) + log p(theta), as a function of many points at once.

    A point holds the unbounded coordinates of the parameters that have priors.
    """
    model, sample = problem.model, problem._sample
    table = prior_table(model.priors, list(model.parameters))
    calibration = model._values()[None]
    has_unit_roots = _has_unit_roots(problem)

    def density(points: Array) -> Array:
        values = calibration.repeat(len(points), axis=0)
        log_priors = bound_rows(points, table, values)
        if has_unit_roots:
            totals = np.full(len(points), np.nan)  # the fast path would decide none of them
        else:
            totals = log_priors + log_likelihoods(values, model._program, sample)
        if math.isfinite(totals.sum()):
            return totals
        for undecided in np.flatnonzero(np.isnan(totals)):
            log_likelihood = problem._log_likelihood_at(values[undecided])
            totals[undecided] = log_priors[undecided] + log_likelihood
        return np.where(np.isfinite(totals), totals, -np.inf)

    return density


def _has_unit_roots(problem: DSGEVAR) -> bool:
    """Whether the model may have unit roots, and the fast path fails where estimation starts.

    `levels` alone does not tell, because a Dynare file has it with or without unit roots.
    """
    model = problem.model
    if not model._program.levels:
        return False
    start = model._values(model._starts)[None]
    return bool(np.isnan(log_likelihoods(start, model._program, problem._sample)).all())


def _parameters_at(points: Array, model: Model) -> Array:
    """The estimated parameters' own values, from rows of their unbounded coordinates."""
    values = np.empty_like(points)
    bound_rows(points, prior_table(model.priors, list(model.priors)), values)
    return values


def _starts(
    problem: DSGEVAR,
    density: LogDensity,
    count: int,
    near: Estimate | None,
    rng: np.random.Generator,
) -> list[Start]:
    """The model's own values, or the mode of `near` if that is feasible, and then random points."""
    model = problem.model
    values = {**model.parameters, **model._starts}
    centre = np.array([prior.unbounded(values[name]) for name, prior in model.priors.items()])
    neighbour = None if near is None else near._unbounded_mode
    if neighbour and neighbour.is_peak and np.isfinite(density(neighbour.point[None])).all():
        first = Start(neighbour.point, neighbour.covariance)
    else:
        problem.log_likelihood(values)  # names the fault, if the model fails at its own values
        first = Start(centre)
    scatter = _SCATTER * np.eye(len(centre))
    others = [Start(feasible_point(density, centre, scatter, rng)) for _ in range(count - 1)]
    return [first, *others]


def estimate(
    problem: DSGEVAR,
    draws: int,
    *,
    seed: Seed,
    chains: int = 2,
    burn: int | None = None,
    starts: int = 3,
    near: Estimate | None = None,
) -> Estimate:
    """Find the posterior mode, and then run Metropolis chains from around it.

    The search starts from the model's own values and from `starts` - 1 random points around them.
    `near` is an estimate of a similar problem, such as the next weight on a grid. Its mode and
    curvature then replace the first start, which makes that search several times as quick.

    `draws` counts those kept in all chains, and 0 stops at the mode. Each chain first drops `burn`
    steps, by default a quarter of those it keeps. Random-walk steps alternate with independent
    proposals.
    """
    model = problem.model
    names = list(model.priors)
    if model._unestimable:
        raise InputError(f"{model._unestimable}: change that, or use --fixed")
    if not names:
        raise InputError("no parameter has a prior, so there is nothing to estimate: use --fixed")
    _limits.require_count("draws", draws, 100 if draws else 0, _limits.DRAWS)
    _limits.require_count("chains", chains, 1, 100)
    _limits.require_count("starts", starts, 1, 1000)
    length = math.ceil(draws / chains)
    burn = length // 4 if burn is None else burn
    _limits.require_count("burn", burn, 0, _limits.DRAWS)
    _limits.require_room("the chains", chains, burn + length, len(names))
    if near is not None and list(near.mode) != names:
        raise InputError("near: that estimate is not of the same parameters, in the same order")

    rng = np.random.default_rng(seed)
    density = log_posterior(problem)
    mode = find_mode(density, _starts(problem, density, starts, near, rng))
    (mode_values,) = _parameters_at(mode.point[None], model).tolist()
    at_mode = Estimate(
        mode=dict(zip(names, mode_values, strict=True)),
        start_values=mode.start_values,
        laplace=mode.laplace,
        draws=pd.DataFrame(),
        diagnostics=pd.DataFrame(),
        _unbounded_mode=mode,
    )
    if not draws:
        return at_mode

    # A model with unit roots is solved one point at a time, so looking ahead would only cost time.
    at_once = 1 if _has_unit_roots(problem) else LANES
    walked = metropolis.metropolis(density, mode, length, chains, burn, rng, at_once=at_once)
    kept = _parameters_at(walked.points.reshape(-1, len(names)), model)
    log_marginal_likelihood, error = metropolis.harmonic_mean(walked)
    return replace(
        at_mode,
        draws=pd.DataFrame(kept, columns=names),
        diagnostics=diagnose(kept.reshape(walked.points.shape), names),
        acceptance_rate=walked.acceptance_rate,
        log_marginal_likelihood=log_marginal_likelihood,
        monte_carlo_error=error,
    )

"""Panels simulated from a FAVAR, and the parametric bootstrap."""

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._numerics.types import Array, Seed
from macrorep.factors._climb import CONVERGED
from macrorep.factors._likelihood import maximise
from macrorep.factors._panel import Panel
from macrorep.factors._result import FAVAR, from_systems, to_system
from macrorep.factors._two_step import two_steps
from macrorep.kalman import StateSpace
from macrorep.output._progress import progress, showing_progress
from macrorep.var import VAR
from macrorep.var._recursion import propagate


def simulate(fit: FAVAR, *, seed: Seed) -> pd.DataFrame:
    """A panel drawn from `fit`, in the series' units and with the same cells missing.

    Factor shocks and noise are Gaussian, as the model has them, and the first p factors are the
    estimated ones. Series that were set aside are left out.
    """
    problem = fit._recipe.problem
    standard = _standard_values(fit, np.random.default_rng(seed))
    values = problem.mean[problem.kept] + problem.scale[problem.kept] * standard
    names = [problem.series[column] for column in problem.kept]
    return pd.DataFrame(values, problem.periods, names)


def bootstrap(fit: FAVAR, replications: int, *, seed: Seed) -> FAVAR:
    """Refit, factors and all, on panels that `simulate` draws from `fit`. EM starts from `fit`.

    The replications are not corrected for bias. A penalised fit's are shrunk twice, so take its
    bands from `posterior`.
    """
    _limits.require_count("replications", replications, 1, _limits.DRAWS)
    _limits.require_room("the replications", replications, *fit.loadings.shape[1:])
    rng = np.random.default_rng(seed)
    refits = []
    for _ in progress(range(replications), "bootstrap"):
        with showing_progress(False):
            refits.append(_refit(fit, _standard_values(fit, rng)))
    systems, status = zip(*refits, strict=True)
    return from_systems(fit._recipe, fit.factors.design, systems, status)


def _standard_values(fit: FAVAR, rng: np.random.Generator) -> Array:
    """A simulated panel in standard units, (T, K)."""
    system = to_system(fit)
    factors = _simulated_factors(fit.factors, rng)
    seen = fit._recipe.problem.panel.seen
    noise = rng.standard_normal(seen.shape) * np.sqrt(system.noise)
    return np.where(seen, factors @ system.loadings.T + noise, np.nan)


def _simulated_factors(model: VAR, rng: np.random.Generator) -> Array:
    design = model.design
    (coefficients,), (covariance,) = model.coefficients, model.covariance
    shocks = rng.standard_normal(design.y.shape) @ np.linalg.cholesky(covariance).T
    # Only the two-step estimator's VAR has a constant; for the others this is 0.
    constants = design.x[:, design.lag_count :] @ coefficients[design.lag_count :]
    initial = design.levels[: design.lags]
    inputs = (shocks + constants).reshape(1, 1, *shocks.shape)  # one draw, with one path
    later = propagate(model.coefficients, design.lags, inputs, initial)
    return np.vstack([initial, later.reshape(shocks.shape)])


def _refit(fit: FAVAR, values: Array) -> tuple[StateSpace, str]:
    """The parameters and the status that the same estimator gives on these standardised values."""
    recipe, design = fit._recipe, fit.factors.design
    policy, slow = recipe.problem.panel.policy, recipe.problem.panel.slow
    if recipe.tolerance is None:  # two-step
        centred = Panel(values - np.nanmean(values, axis=0), policy, slow)
        _, system = two_steps(recipe.problem, centred, len(design.variables), design.lags)
        return system, CONVERGED
    result = maximise(recipe, Panel(values, policy, slow), to_system(fit))
    return result.system, result.status

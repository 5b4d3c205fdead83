"""The two-step estimator of Bernanke, Boivin and Eliasz (2005)."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from macrorep._numerics.types import Array
from macrorep.factors._climb import CONVERGED
from macrorep.factors._components import principal_components
from macrorep.factors._panel import Panel
from macrorep.factors._problem import Problem, prepare
from macrorep.factors._result import FAVAR, Recipe, from_systems
from macrorep.kalman import StateSpace
from macrorep.var import Design, least_squares


def fit_two_step(
    panel: pd.DataFrame, policy: str, factors: int, lags: int, *, slow: Sequence[str] = ()
) -> FAVAR:
    """Bernanke, Boivin and Eliasz (2005): principal components, then least squares.

    `factors` counts the rate. The `slow` series serve only to purge the components of the rate;
    every series then loads freely on every factor.
    """
    problem = prepare(panel, policy, factors, lags, slow, without_identities=False)
    design, system = two_steps(problem, problem.panel, factors, lags)
    return from_systems(Recipe(problem), design, [system], [CONVERGED])


def two_steps(problem: Problem, panel: Panel, count: int, lags: int) -> tuple[Design, StateSpace]:
    """The factors' regression and the parameters. The transition's last column is the constant."""
    factors = two_step_factors(panel, count)
    model = least_squares(problem.design(factors, lags, constant=True))
    unrestricted = Panel(panel.values, panel.policy, np.zeros_like(panel.slow))
    loadings, noise = unrestricted.regress(factors)
    (coefficients,), (shocks,) = model.coefficients, model.covariance
    return model.design, StateSpace(loadings, noise, coefficients.T, shocks)


def two_step_factors(panel: Panel, count: int) -> Array:
    """The latent factors C - b R, and then the rate R, (T, count).

    C holds the principal components of the whole panel, and b is the rate's coefficient when they
    are regressed on the slow series' components and the rate. A gap in the rate is filled from C.
    """
    components, fit = principal_components(panel.values, count - 1)
    observed_rate = panel.values[:, panel.policy]
    rate = np.where(np.isnan(observed_rate), fit[:, panel.policy], observed_rate)
    if panel.slow.any():
        slow_components, _ = principal_components(panel.values[:, panel.slow], count - 1)
        slopes, *_ = np.linalg.lstsq(np.column_stack([slow_components, rate]), components)
        components = components - np.outer(rate, slopes[-1])
    return np.column_stack([components, rate])

"""One iteration of EM (Shumway and Stoffer 1982; Banbura and Modugno 2014).

The first state is N(0, I) whatever the parameters. That keeps the M-step exact, so the objective
cannot fall, and the VAR need not be stationary on the way.
"""

from macrorep.factors._algebra import solve_definite
from macrorep.factors._panel import Panel
from macrorep.factors._path import Moments, smooth_factors
from macrorep.factors._prior import Prior
from macrorep.kalman import StateSpace


def step(
    panel: Panel, system: StateSpace, prior: Prior | None = None
) -> tuple[Moments, StateSpace]:
    """One iteration: the factors' moments under `system`, and the parameters that they imply.

    In the factors' VAR, Y = X A' + U, the M-step is least squares on the expected moments:

        A = E Y'X inv(E X'X),    Q = (E Y'Y - A E X'Y) / (T - 1).

    A prior adds to those moments and to the number of periods. The loadings and the noise come
    from each series' regression on the factors.
    """
    moments = smooth_factors(panel, system)
    factors, covariance = moments.factors, moments.covariance
    squares, periods = moments.squares, len(factors) - 1.0
    if prior is None:
        loadings, noise = panel.regress(factors, covariance)
    else:
        loadings, noise = prior.measurement(panel, factors, covariance, system.noise)
        squares = squares + prior.squares
        periods += prior.freedom
    r = factors.shape[1]
    past, cross, present = squares[:-r, :-r], squares[:-r, -r:], squares[-r:, -r:]
    transition = solve_definite(past, cross).T
    shocks = (present - transition @ cross) / periods
    shocks = (shocks + shocks.T) / 2
    return moments, StateSpace(loadings, noise, transition, shocks, system.initial_covariance)

"""Geweke's (2004) test. Alternating a Gibbs sweep with fresh data from the likelihood leaves the
prior invariant if, and only if, the conditionals are right. The prior is drawn here with scipy.
"""

import numpy as np
import pytest
from scipy import stats

from macrorep._numerics.spike_and_slab import tableau_for
from macrorep.bvar._axes import in_principal_axes
from macrorep.bvar._gibbs import Beliefs, Chain, State, run_chain

N, WIDTH, ROWS, SWEEPS = 3, 2, 6, 12_000
# Two regressors that are strongly correlated: noise, and that noise plus a trend.
NOISE = np.random.default_rng(0).standard_normal(ROWS)
X = np.column_stack([NOISE, NOISE + np.arange(ROWS) / 6])
# A spike with variance 0.04, and a slab with 0.5.
SPIKE_AND_SLAB = Beliefs(np.full(N, 0.04), selects=True, widening=11.5, inclusion=0.3)
BELIEFS = {
    "independent": Beliefs(np.full(N, 0.3), scale=4.0),
    "ssvs-wishart": SPIKE_AND_SLAB._replace(scale=4.0),
    "ssvs-full": SPIKE_AND_SLAB._replace(
        factor_spike=0.2, factor_slab=0.8, factor_inclusion=0.4, shape=3.0, rate=3.0
    ),
}


def prior_draws(beliefs, count, rng):
    included = (rng.random((count, WIDTH, N)) < beliefs.inclusion) & beliefs.selects
    variances = beliefs.variances * np.where(included, 1 + beliefs.widening, 1)
    linked = np.zeros((count, N, N), bool)
    if beliefs.scale:
        precision = stats.wishart(N + 1, np.eye(N) / beliefs.scale).rvs(count, random_state=rng)
    else:
        linked = np.triu(rng.random(linked.shape) < beliefs.factor_inclusion, 1)
        psi = np.triu(rng.normal(0, np.where(linked, beliefs.factor_slab, beliefs.factor_spike)), 1)
        psi += np.eye(N) * np.sqrt(rng.gamma(beliefs.shape, 1 / beliefs.rate, (count, N, 1)))
        precision = psi @ psi.swapaxes(1, 2)
    return Chain(rng.normal(0, np.sqrt(variances)), included, np.linalg.inv(precision), linked)


def features(chain):
    """Functions of the parameters whose means are compared, a row a draw."""
    arrays = chain.coefficients, chain.included, np.linalg.inv(chain.covariance), chain.linked
    b, included, precision, linked = (array.reshape(len(array), -1) for array in arrays)
    products = [b[:, :1] * b, included * b**2, linked * precision**2]
    return np.hstack([b, b**2, included, precision, np.abs(precision), linked, *products])


def largest_z_score(beliefs, sweep=run_chain, sweeps=SWEEPS):
    rng = np.random.default_rng(1)
    chain = prior_draws(beliefs, sweeps, rng)
    coefficients, included, covariance, linked = (array[0].copy() for array in chain)
    without_y, axes = in_principal_axes(X, rng.standard_normal((ROWS, N)))
    tableau = tableau_for(axes)
    state = State(coefficients.T @ axes.T, included.T.copy(), linked)
    least_squares = np.linalg.pinv(X)
    for position in range(sweeps):
        y = X @ coefficients + rng.standard_normal((ROWS, N)) @ np.linalg.cholesky(covariance).T
        fitted = least_squares @ y
        residuals = y - X @ fitted
        data = without_y._replace(fitted=fitted.T @ axes.T, squares=residuals.T @ residuals)
        room = Chain._make(array[position : position + 1] for array in chain)
        sweep(data, beliefs, state, tableau, room, 0, rng)
        coefficients, covariance = chain.coefficients[position], chain.covariance[position]
    ours = features(chain)
    direct = features(prior_draws(beliefs, 100_000, rng))
    batches = ours.reshape(40, -1, ours.shape[1]).mean(axis=1)
    error = np.sqrt(batches.var(axis=0, ddof=1) / 40 + direct.var(axis=0) / len(direct))
    return np.max(np.abs(ours.mean(axis=0) - direct.mean(axis=0)) / (error + 1e-12))


@pytest.mark.parametrize("name", BELIEFS)
def test_sampler_leaves_the_joint_distribution_invariant(name):
    assert largest_z_score(BELIEFS[name]) < 4.5


# Each of these breaks one conditional, the only one that reads what it changes.
def variance_as_precision(data, beliefs, *rest):
    run_chain(data, beliefs._replace(variances=1 / beliefs.variances), *rest)


def even_odds(data, beliefs, *rest):
    run_chain(data, beliefs._replace(inclusion=0.5), *rest)


def one_row_short(data, *rest):
    run_chain(data._replace(rows=data.rows - 1), *rest)


@pytest.mark.parametrize(
    ("name", "broken_sweep"),
    [
        ("independent", variance_as_precision),
        ("independent", one_row_short),
        ("ssvs-wishart", even_odds),
        ("ssvs-full", one_row_short),
    ],
)
def test_a_broken_conditional_is_caught(name, broken_sweep):
    assert largest_z_score(BELIEFS[name], broken_sweep, sweeps=4000) > 6

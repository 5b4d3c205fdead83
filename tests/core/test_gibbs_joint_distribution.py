"""Geweke's (2004) test. Alternating a Gibbs sweep with fresh data from the likelihood leaves the
prior invariant if, and only if, the conditionals are right. The prior is drawn here with scipy.
"""

import numpy as np
import pytest
from scipy import stats

from macrorep.bvar import _gibbs
from macrorep.bvar._sample import summarise

N, WIDTH, ROWS, SWEEPS = 3, 2, 6, 12_000
X = np.random.default_rng(0).standard_normal((ROWS, 1)) + [0.0, 0.5] * np.arange(ROWS)[:, None] / 3
SPIKE_AND_SLAB = np.array([np.full((N, WIDTH), 0.04), np.full((N, WIDTH), 0.5)])
BELIEFS = {
    "independent": _gibbs.Beliefs(np.full((2, N, WIDTH), 0.3), False, 0.5, 4.0),
    "ssvs-wishart": _gibbs.Beliefs(SPIKE_AND_SLAB, True, 0.3, 4.0),
    "ssvs-full": _gibbs.Beliefs(SPIKE_AND_SLAB, True, 0.3, 0.0, 0.2, 0.8, 0.4, 3.0, 3.0),
}


def prior_draws(beliefs, count, rng):
    included = (rng.random((count, N, WIDTH)) < beliefs.inclusion) & beliefs.selects
    spread = np.sqrt(np.where(included, beliefs.variances[1], beliefs.variances[0]))
    linked = np.zeros((count, N, N), bool)
    if beliefs.scale:
        precision = stats.wishart(N + 1, np.eye(N) / beliefs.scale).rvs(count, random_state=rng)
    else:
        linked = np.triu(rng.random(linked.shape) < beliefs.factor_inclusion, 1)
        psi = np.triu(rng.normal(0, np.where(linked, beliefs.factor_slab, beliefs.factor_spike)), 1)
        psi += np.eye(N) * np.sqrt(rng.gamma(beliefs.shape, 1 / beliefs.rate, (count, N, 1)))
        precision = psi @ psi.swapaxes(1, 2)
    return _gibbs.State(
        rng.normal(0, spread), included.astype(np.uint8), precision, linked.astype(np.uint8)
    )


def features(chain):
    b, included, precision, linked = (array.reshape(len(array), -1) * 1.0 for array in chain)
    products = [b[:, :1] * b, included * b**2, linked * precision**2]
    return np.hstack([b, b**2, included, precision, np.abs(precision), linked, *products])


def largest_z_score(beliefs, run_chain, sweeps=SWEEPS):
    rng = np.random.default_rng(1)
    chain = prior_draws(beliefs, sweeps, rng)
    state = _gibbs.State(*(array[0].copy() for array in chain))
    for sweep in range(sweeps):
        root = np.linalg.inv(np.linalg.cholesky(state.precision))
        y = X @ state.coefficients.T + rng.standard_normal((ROWS, N)) @ root
        room = _gibbs.State(*(array[sweep : sweep + 1] for array in chain))
        run_chain(summarise(X, y), beliefs, state, room, 0, rng)
    ours, direct = features(chain), features(prior_draws(beliefs, 100_000, rng))
    batches = ours.reshape(40, -1, ours.shape[1]).mean(axis=1)
    error = np.sqrt(batches.var(axis=0, ddof=1) / 40 + direct.var(axis=0) / len(direct))
    return np.max(np.abs(ours.mean(axis=0) - direct.mean(axis=0)) / (error + 1e-12))


@pytest.mark.parametrize("name", BELIEFS)
def test_sampler_leaves_the_joint_distribution_invariant(name):
    assert largest_z_score(BELIEFS[name], _gibbs.run_chain) < 4.5


def variance_as_precision(right):
    return lambda information, target, variances, *rest: right(
        information, target, 1 / variances, *rest
    )


def even_odds(right):
    return lambda information, target, variances, beliefs, *rest: right(
        information, target, variances, beliefs._replace(inclusion=0.5), *rest
    )


def one_row_short(right):
    return lambda squares, rows, *rest: right(squares, rows - 1, *rest)


@pytest.mark.parametrize(
    ("name", "conditional", "damage"),
    [
        ("independent", "draw_equation", variance_as_precision),
        ("independent", "draw_wishart", one_row_short),
        ("ssvs-wishart", "draw_equation", even_odds),
        ("ssvs-full", "draw_factor", one_row_short),
    ],
)
def test_a_broken_conditional_is_caught(monkeypatch, name, conditional, damage):
    monkeypatch.setattr(_gibbs, conditional, damage(getattr(_gibbs, conditional)))
    assert largest_z_score(BELIEFS[name], _gibbs.run_chain.py_func, sweeps=4000) > 6

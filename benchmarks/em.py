"""A race for one iteration of the FAVAR's EM algorithm, on a simulated panel."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from benchmarks.problems import factor_panel, statsmodels_factor_model
from benchmarks.races import Race, Row
from benchmarks.timing import best_time
from macrorep import kalman
from macrorep.factors import _em

SERIES, PERIODS, FACTORS, LAGS = 120, 100, 6, 3


def em() -> Iterator[Row]:
    """statsmodels has no observed factor, so the two are compared on the likelihood alone."""
    data = factor_panel(SERIES, PERIODS, FACTORS)
    peer = statsmodels_factor_model(data, FACTORS, LAGS)
    start = peer.start_params
    their_seconds, _ = best_time(lambda: peer._em_iteration(start), repeats=10)
    their_likelihood = peer.loglike(start)
    system = kalman.StateSpace(
        peer["design"][:, :FACTORS],
        np.diag(peer["obs_cov"]),
        peer["transition"][:FACTORS],
        peer["state_cov"],
    )
    our_likelihood = kalman.log_likelihood(system, data.to_numpy())

    rate_column = SERIES - 1
    is_slow = np.arange(SERIES) < SERIES // 2
    panel = _em.Panel(data.to_numpy(), rate_column, is_slow)
    # A first step imposes our restrictions on the peer's parameters.
    _, restricted = _em.step(panel, replace(system, initial_covariance=np.eye(FACTORS * LAGS)))
    our_seconds, _ = best_time(lambda: _em.step(panel, restricted), repeats=200)
    yield Row(
        task="EM iterations, 120 x 100, 6 factors, 3 lags",
        peer="statsmodels",
        ours=1 / our_seconds,
        theirs=1 / their_seconds,
        target=15,
        measure="log likelihood",
        gap=abs(our_likelihood - their_likelihood),
        allowed=1e-5,
    )


RACES: dict[str, Race] = {"em": em}

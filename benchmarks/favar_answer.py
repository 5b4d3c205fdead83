"""The time from a panel to a converged factor model, beside statsmodels' DynamicFactorMQ.

The peer has no observed factor and no slow series. So we name no slow series, and it takes the
rate as one more series. Its factors are then a rotation of ours, and the common components can be
compared. Their sampling error in this panel is about 0.2 standard deviations of a series.
"""

from collections.abc import Iterator
from functools import partial

import numpy as np
import pandas as pd

from benchmarks.problems import factor_panel, statsmodels_factor_model
from benchmarks.races import Answer, AnswerRace
from benchmarks.timing import best_time
from macrorep import factors
from replikit.arrays import Array

SERIES = 120
PERIODS = 100
FACTORS = 6
LAGS = 3
_PEER_ITERATIONS = 2000
_ESTIMATORS = {"maximum likelihood": factors.fit_em, "penalised": factors.fit_penalised}


def favar_fit() -> Iterator[Answer]:
    data = factor_panel(SERIES, PERIODS, FACTORS)
    their_seconds, their_common = best_time(partial(_statsmodels_common, data), repeats=2)
    for name, estimator in _ESTIMATORS.items():
        our_seconds, fit = best_time(partial(estimator, data, "rate", FACTORS, LAGS), repeats=5)
        if not fit.converged:
            raise RuntimeError(f"our fit ({name}) {fit.status[0]}")
        gaps = fit.common_component() - their_common
        yield Answer(
            task=f"FAVAR, {name}, {SERIES} x {PERIODS}, {FACTORS} factors, {LAGS} lags",
            criterion="EM has converged by each program's default rule",
            our_seconds=our_seconds,
            peer="statsmodels",
            their_seconds=their_seconds,
            measure="common components, root mean square in the series' s.d.",
            gap=float(np.sqrt(np.mean(gaps**2))),
            allowed=0.05,
        )


def _statsmodels_common(data: pd.DataFrame) -> Array:
    """The common components, (T, N), of plain maximum likelihood.

    The peer stops when one iteration gains under a millionth of the log likelihood.
    """
    model = statsmodels_factor_model(data, FACTORS, LAGS)
    result = model.fit_em(maxiter=_PEER_ITERATIONS)
    if result.mle_retvals.iter >= _PEER_ITERATIONS:
        raise RuntimeError(f"statsmodels did not converge in {_PEER_ITERATIONS} iterations")
    return np.asarray(result.smoother_results.smoothed_forecasts.T)


ANSWERS: dict[str, AnswerRace] = {"favar_fit": favar_fit}

"""A race for conditional forecasts."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from benchmarks.problems import us_quarters
from benchmarks.races import Race, Row, gap_in_sds
from benchmarks.timing import best_time
from macrorep import bvar, forecasting, var
from replikit.arrays import Array

DRAWS, LAGS, HORIZON = 10_000, 5, 12


def conditional() -> Iterator[Row]:
    """Both sides are given the same independent draws of the parameters, so every path counts."""
    from bvar.forecast.conditional import draw_constrained_forecasts, get_constraint

    data = us_quarters()
    model = bvar.sample(var.design(data, LAGS), bvar.Diffuse(), DRAWS, seed=0).model
    conditions = _conditions(data)
    our_seconds, paths = best_time(
        lambda: forecasting.conditional(model, HORIZON, conditions, seed=1), repeats=5
    )

    constraints = get_constraint(conditions.to_numpy(), None, None)
    constant_first = np.roll(model.coefficients, 1, axis=1)
    latest = data.to_numpy()[-LAGS:].copy()

    def theirs() -> list[Array]:
        rng = np.random.default_rng(2)
        return [
            draw_constrained_forecasts(
                covariance,
                coefficients,
                *constraints,
                last_p_obs=latest,
                p=LAGS,
                n=data.shape[1],
                h=0,
                H=HORIZON,
                point_only=False,
                constraint_sampler=None,
                method="andersson_et_al",
                rng=rng,
            )
            for covariance, coefficients in zip(model.covariance, constant_first, strict=True)
        ]

    their_seconds, their_paths = best_time(theirs, repeats=2)
    free = conditions.isna().to_numpy()
    yield Row(
        task="Conditional forecast paths, 4 variables, 5 lags, 10 fixed cells in 12 steps",
        peer="bvar",
        ours=DRAWS / our_seconds,
        theirs=DRAWS / their_seconds,
        target=10,
        measure="medians, predictive s.d.",
        gap=gap_in_sds(paths[:, free], np.reshape(their_paths, paths.shape)[:, free]),
        allowed=0.1,
    )


def _conditions(data: pd.DataFrame) -> pd.DataFrame:
    """Two years of the interest rate, and one later value each of inflation and unemployment."""
    future = pd.period_range(data.index[-1] + 1, periods=HORIZON)
    conditions = pd.DataFrame(np.nan, future, data.columns)
    conditions.loc[future[:8], "rate"] = [0.25, 0.25, 0.25, 0.25, 0.5, 1, 1.5, 2]
    conditions.loc[future[3], "infl"] = 2
    conditions.loc[future[-1], "unemp"] = 7
    return conditions


RACES: dict[str, Race] = {"conditional": conditional}

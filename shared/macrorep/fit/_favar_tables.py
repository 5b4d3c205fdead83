"""The tables of a FAVAR, whose responses are those of the panel and not of its VAR."""

import numpy as np
import pandas as pd

from macrorep import var
from macrorep._numerics.types import Array
from macrorep.factors import FAVAR
from macrorep.fit import _tables
from macrorep.fit._run import Run


def favar_tables(run: Run, fit: FAVAR, draws: FAVAR, is_posterior: bool) -> dict[str, pd.DataFrame]:
    """The column `value` holds the estimate, which respects any identity among the series.

    The variance shares of a posterior are its medians instead. If a share is near 0 at the
    estimate, nearly all of its draws lie above it.
    """
    options, design = run.options, fit.factors.design
    cumulated = [fit.series.index(name) for name in options.cumulate]
    policy_shock = fit.factors.shocks[-1]

    def table(by_draw: Array, value: Array | None, first_horizon: int) -> pd.DataFrame:
        band = var.bands(by_draw, options.coverage, value=value)
        with_shock_axis = var.Bands._make(array[..., None] for array in band)
        return _tables.band_table(with_shock_axis, fit.series, [policy_shock], first_horizon)

    (responses,) = _responses(fit, options.horizon, cumulated)
    shares = None
    if not is_posterior:
        (shares,) = _variance_shares(fit, options.horizon, cumulated)
    drawn_responses = _responses(draws, options.horizon, cumulated)
    drawn_shares = _variance_shares(draws, options.horizon, cumulated)
    factor_labels = {"period": run.data.index, "factor": design.variables}
    return {
        "irf": table(drawn_responses, responses, first_horizon=0),
        "fevd": table(drawn_shares, shares, first_horizon=1),
        "coefficients": _tables.estimate_table(fit.factors, draws.factors),
        "factors": _tables.long_table(factor_labels, value=design.levels),
    }


def _responses(fit: FAVAR, horizon: int, cumulated: list[int]) -> Array:
    """(draws, horizon + 1, series), with running sums for the series at `cumulated`."""
    responses = fit.responses(horizon)
    responses[..., cumulated] = responses[..., cumulated].cumsum(axis=1)
    return responses


def _variance_shares(fit: FAVAR, horizon: int, cumulated: list[int]) -> Array:
    """The policy shock's share in each series' forecast-error variance, (draws, horizon, series).

    Let c_sj be a series' cumulated response to shock j after s periods, and r the variance of its
    own noise. The share in its running sum, h steps ahead, is

        sum_{s<h} c_{s,policy}^2 / (sum_j sum_{s<h} c_sj^2 + h r).
    """
    shares = fit.variance_shares(horizon)
    factor_responses = var.impulse_responses(fit.factors, horizon - 1).cumsum(axis=1)
    responses = fit.loadings[:, None, cumulated] @ factor_responses
    by_shock = np.square(responses).cumsum(axis=1)
    steps = np.arange(1, horizon + 1)
    noise = fit.noise[:, None, cumulated] * steps[:, None]
    from_policy = by_shock[..., -1]
    shares[..., cumulated] = from_policy / (by_shock.sum(axis=-1) + noise)
    return shares

"""The tables of a FAVAR, whose responses are those of the panel and not of its VAR."""

import numpy as np
import pandas as pd

from macrorep import var
from macrorep._numerics.types import Array
from macrorep.factors import FAVAR
from macrorep.fit import _tables
from macrorep.fit._run import Run


def favar_tables(run: Run, fit: FAVAR, draws: FAVAR, is_posterior: bool) -> dict[str, pd.DataFrame]:
    """Values are estimates, which respect identities among the series.

    A posterior's variance shares are its medians instead: the draws of a share that is near 0 at
    the estimate nearly all lie above it.
    """
    options, design = run.options, fit.factors.design
    summed = [fit.series.index(name) for name in options.cumulate]
    tables = {}
    for name, compute, first in (("irf", _responses, 0), ("fevd", _variance_shares, 1)):
        value = None
        if name == "irf" or not is_posterior:
            (value,) = compute(fit, options.horizon, summed)[..., None]
        stack = compute(draws, options.horizon, summed)[..., None]
        band = var.bands(stack, options.coverage, value=value)
        tables[name] = _tables.band_table(band, fit.series, fit.factors.shocks[-1:], first)
    tables["coefficients"] = _tables.coefficient_table(
        design, mean=fit.factors.coefficients[0], sd=draws.factors.coefficients.std(axis=0)
    )
    labels = {"period": run.data.index, "factor": design.variables}
    tables["factors"] = _tables.long_table(labels, value=design.levels)
    return tables


def _responses(fit: FAVAR, horizon: int, summed: list[int]) -> Array:
    responses = fit.responses(horizon)
    responses[..., summed] = responses[..., summed].cumsum(axis=1)
    return responses


def _variance_shares(fit: FAVAR, horizon: int, summed: list[int]) -> Array:
    """The forecast error of a running sum h steps ahead holds h periods' noise."""
    shares = fit.variance_shares(horizon)
    of_factors = var.impulse_responses(fit.factors, horizon - 1).cumsum(axis=1)
    responses = fit.loadings[:, None, summed] @ of_factors
    variances = np.square(responses).cumsum(axis=1)
    noise = fit.noise[:, None, summed] * np.arange(1, horizon + 1)[:, None]
    shares[..., summed] = variances[..., -1] / (variances.sum(axis=-1) + noise)
    return shares

"""The tables that spec.yaml lists."""

import numpy as np
import pandas as pd

from replications.favar_shadow_rate.panel import RATE
from replications.favar_shadow_rate.summaries import (
    grid_warning,
    response_warning,
    seasons_note,
    size_note,
)
from replikit.estimates import Estimates
from replikit.exhibits import Table

_NAMED_BY_THE_PAPER = ("gdp", RATE, "cpi", "base_money", "oil_revenue", "exchange_rate")


def _grid_notes(estimates: Estimates, note: str) -> list[str]:
    return [
        note,
        size_note(estimates),
        seasons_note(estimates),
        grid_warning(estimates["grid"].fits),
    ]


def _with_best(criterion: pd.DataFrame) -> pd.DataFrame:
    """With a last row that holds the lag at which each column is least."""
    frame = criterion.rename(index=str)
    frame.loc["best"] = criterion.idxmin()
    return frame


def table_1(estimates: Estimates) -> Table:
    aic = _with_best(estimates["grid"].fits["aic"].unstack("factors"))
    aicc = _with_best(estimates["choice"].aicc).add_prefix("aicc_", axis="index")
    note = (
        "The first rows have the paper's AIC, from least squares on each fit's smoothed factors. "
        "The rest have the small-sample AIC (AICc) on principal components, which the claims use. "
        "Levels depend on the factors' scale, so compare only within a column. Each block ends "
        "with its best lag length."
    )
    return Table(pd.concat([aic, aicc]).add_prefix("factors_"), _grid_notes(estimates, note))


def table_2(estimates: Estimates) -> Table:
    fits = estimates["grid"].fits
    frame = fits[["statistic", "p_value"]].rename_axis(columns="value").stack().unstack("factors")
    passes = estimates["power"].claim_true["chi_squared"].value
    note = (
        f"The tests use {estimates.settings['portmanteau_lags']} autocorrelations of the residuals "
        "from Table 1's regressions. The p-values are chi-squared, as in the paper. With 6 factors "
        f"and 3 lags, they are above 0.05 on {passes:.0%} of panels simulated with no "
        "autocorrelation, where 95% should be, so the claim's rule uses a bootstrap."
    )
    return Table(frame.add_prefix("factors_"), _grid_notes(estimates, note), digits=3)


def factor_choice(estimates: Estimates) -> Table:
    return Table(
        estimates["choice"].bai_ng, [size_note(estimates), seasons_note(estimates)], digits=3
    )


def factor_members(estimates: Estimates) -> Table:
    grid = estimates["grid"]
    rows = {}
    for factor in grid.factors:
        correlations = grid.data.drop(columns=RATE).corrwith(grid.factors[factor])
        for rank, name in enumerate(correlations.abs().nlargest(3).index, start=1):
            rows[factor, rank] = {"series": name, "correlation": correlations[name]}
    frame = pd.DataFrame.from_dict(rows, "index").rename_axis(["factor", "rank"])
    note = (
        "The model has 6 factors and 3 lags. Latent factors are defined only up to a rotation; "
        "ours are anchored to the principal components that they start from."
    )
    return Table(frame, [note, seasons_note(estimates)])


def named_factors(estimates: Estimates) -> Table:
    grid = estimates["grid"]
    rows = {}
    depreciation = np.log(estimates.data.table["exchange_rate"]).diff()
    data = grid.data.assign(exchange_rate=depreciation)
    for name in _NAMED_BY_THE_PAPER:
        if name not in data:
            continue
        series = data[name].dropna()
        regressors = grid.factors.loc[series.index].assign(constant=1.0)
        coefficients, *_ = np.linalg.lstsq(regressors, series)
        fitted = regressors @ coefficients
        rows[name] = {**grid.factors.corrwith(series), "explained": fitted.var() / series.var()}
    note = (
        "The table has each series' correlation with each factor, and the share of its variance "
        "that all six explain, which no rotation changes. A series that is a factor would have a "
        "share of 1. All but the rate are quarterly changes."
    )
    return Table(
        pd.DataFrame.from_dict(rows, "index").rename_axis("series"), [note, seasons_note(estimates)]
    )


def panel(estimates: Estimates) -> Table:
    record = estimates["panel"].record.join(estimates["unit_roots"])
    doubtful = ((record["adf_p"] > 0.05) & (record["pp_p"] > 0.05)).sum()
    note = (
        "The shadow rate joins these series in the panel. At a break, that quarter's change is "
        "treated as missing, and at a fault, the level is. The p-values are from two unit-root "
        f"tests after transformation, and neither test rejects a unit root for {doubtful} of the "
        "series."
    )
    return Table(record, [note, size_note(estimates), seasons_note(estimates)], digits=3)


def responses(estimates: Estimates) -> Table:
    result = estimates["responses", "6x3"]
    frame = result.estimate.loc[[0, 1, 4, 8, 20]].T.add_prefix("quarter_")
    frame = frame.assign(lower_20=result.last_band.lower, upper_20=result.last_band.upper)
    note = (
        "The responses are to a shock of one standard deviation, in percent (points for rates), "
        "with the 68% posterior band at 20 quarters. A slow series is one whose response on "
        "impact is held to zero."
    )
    notes = [
        note,
        size_note(estimates),
        seasons_note(estimates),
        response_warning(estimates, "6x3"),
    ]
    return Table(frame.rename_axis("series"), notes)


def power(estimates: Estimates) -> Table:
    shares = estimates["power"]
    when_true = {rule: share.value for rule, share in shares.claim_true.items()}
    when_false = {rule: share.value for rule, share in shares.claim_false.items()}
    frame = pd.DataFrame({"claim_true": when_true, "claim_false": when_false})
    note = (
        f"These are simulations, not data: {estimates.settings['power_samples']} Gaussian panels "
        "with our panel's missing values. To make the claims true, we simulate from the fit with 6 "
        "factors and 3 lags, which fewer factors would need more lags to mimic. To make the claim "
        "of three lags false, we simulate from the fit with 7 lags. To make the delay false, we "
        "let the four series respond on impact by as much as they are estimated to a quarter later."
    )
    return Table(frame.rename_axis("rule"), [note, seasons_note(estimates)])


def convergence(estimates: Estimates) -> Table:
    note = (
        "Converged means that three accelerated iterations raised the penalised log likelihood by "
        f"under {estimates.settings['tolerance']:g} for each observed value. The log likelihood "
        "shown is without the penalty. The policy shock's standard deviation is in points."
    )
    frame = estimates["grid"].fits[["log_likelihood", "iterations", "policy_shock", "status"]]
    return Table(frame, _grid_notes(estimates, note), digits=1)

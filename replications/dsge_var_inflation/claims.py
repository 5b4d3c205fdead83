"""A finding for each claim in spec.yaml, and the further findings that RESULTS.md reports."""

from collections.abc import Callable, Hashable
from contextlib import suppress

import numpy as np
import pandas as pd

from replications.dsge_var_inflation import rules, summaries
from replications.dsge_var_inflation.grid import SHOCKS, Grid, Responses
from replikit.arrays import Array
from replikit.assessment import Assessment
from replikit.estimates import Estimates
from replikit.findings import Finding
from replikit.monte_carlo import Batched, Share, could_flip
from replikit.paper import MAIN
from replikit.run import NotRunError

# How far Laplace's value moves with the point at which the optimiser stops.
_OPTIMISER_ERROR = 0.02


def model_of(estimates: Estimates) -> Hashable:
    """What tells one variant's model from another's.

    It holds the data, since on a dataset with no filled quarters, recorded oil revenue gives the
    main model again.
    """
    settings = estimates.settings
    choices = [settings[key] for key in ("parameters", "count_presample", "minnesota_own_lag")]
    return estimates["observables"].table.to_numpy().tobytes(), repr(choices)


def _finding_on_grid(
    estimates: Estimates, rule: Callable[[pd.Series], float], values: pd.Series, evidence: str
) -> Finding:
    """For a `rule` whose margin is the difference of two cells' log marginal likelihoods."""
    margin = rule(values)
    cells = summaries.wide_grid(estimates).loc[values.index]
    error = np.sqrt(2) * cells["monte_carlo_error"].fillna(_OPTIMISER_ERROR).max()
    # Where random starts reach different modes, another seed may find another best one.
    several_modes = (cells["starts_at_mode"] < estimates.settings["starts"]).any()
    power = None
    if estimates.name == MAIN:
        simulated = [summaries.table_of(grid) for grid in estimates["simulations"]]
        power = Share.of([rule(summaries.laplace(table)) > 0 for table in simulated])
    return Finding(
        margin > 0,
        f"{evidence} {summaries.grid_warning(estimates)}",
        estimates.basis(),
        fragile=several_modes or could_flip(margin, error),
        power=power,
    )


def _best_cell(values: pd.Series, margin: float, whose: str) -> str:
    weight, lags = values.idxmax()
    other_outcome = "fail" if margin > 0 else "meet"
    return (
        f"On {whose} grid, a weight of {weight:g} with lag length {lags} fits best. Its log "
        f"marginal likelihood is {abs(margin):.1f} above that of the best model that would "
        f"{other_outcome} the rule."
    )


def best_lambda(estimates: Estimates) -> Finding:
    values = summaries.laplace(summaries.wide_grid(estimates))
    evidence = _best_cell(values, rules.low_weight_margin(values), "our wider")
    return _finding_on_grid(estimates, rules.low_weight_margin, values, evidence)


def _lag_3_gaps(estimates: Estimates) -> dict[str, float]:
    """`summaries.lag_3_gap` for each variant that could be run."""
    gaps = {}
    for name, variant in estimates.variants().items():
        with suppress(NotRunError):
            gaps[name] = summaries.lag_3_gap(variant)
    return gaps


def best_lag(estimates: Estimates) -> Finding:
    values = summaries.evidence(estimates)
    margin = rules.lag_margin(values)
    evidence = _best_cell(values, margin, "the paper's")
    main_fails = estimates.name == MAIN and margin <= 0
    if main_fails and _lag_3_gaps(estimates).get("unadjusted", 0) > 0:
        evidence += " That turns on our seasonal adjustment: without it, three lags are best."
    return _finding_on_grid(estimates, rules.lag_margin, values, evidence)


def dsge_alone_worst(estimates: Estimates) -> Finding:
    values = summaries.evidence(estimates)
    gaps = ", ".join(f"{gap:.1f}" for gap in rules.gaps_above_model(values))
    evidence = (
        "From the shortest lag length to the longest, the worst finite weight has a log marginal "
        f"likelihood above the DSGE model's by {gaps}."
    )
    return _finding_on_grid(estimates, rules.model_alone_margin, values, evidence)


def _distances_and_widths(responses: Responses) -> Batched[Array]:
    return responses.bands.map(lambda band: rules.distance_and_width(band, responses.model))


def _response_ratios(estimates: Estimates, grid: Grid) -> Batched[Array]:
    """The distances and widths at the high weight over those at the paper's, (2, shocks)."""
    at_low, at_high = summaries.compared_responses(estimates, grid)
    return Batched.combine(np.divide, _distances_and_widths(at_high), _distances_and_widths(at_low))


def responses_converge(estimates: Estimates) -> Finding:
    ratios = _response_ratios(estimates, summaries.cells(estimates))
    parts = [
        f"{distance:.2f} and {width:.2f} for the {shock} shock"
        for shock, (distance, width) in zip(SHOCKS, ratios.whole.T, strict=True)
    ]
    low, high = summaries.compared_weights(estimates)
    evidence = (
        f"As multiples of their values at a weight of {low}, the distance from the model's "
        f"response and the band's width are {', and '.join(parts)}. "
        f"{summaries.grid_warning(estimates, low, high)}"
    )
    probability = None
    if estimates.name == MAIN:
        simulated = [_response_ratios(estimates, grid) for grid in estimates["simulations"]]
        probability = Share.of([sample.whole.max() < 1 for sample in simulated])
    margin = ratios.map(lambda table: float(1 - table.max()))
    return Finding.from_margin(margin, evidence, estimates.basis(), probability)


def _beats(estimates: Estimates, rival: str) -> Finding:
    """Whether the DSGE-VAR gains on the rival at every horizon, as in the paper's Table 3."""
    gains = summaries.gains(estimates)[rival]
    mean_gains = summaries.resampled_gains(estimates, rival).mean(axis=1)
    lower, upper = np.quantile(mean_gains, [0.05, 0.95])
    evidence = (
        f"The DSGE-VAR has the smaller RMSE at {(gains > 0).sum()} of {len(gains)} horizons. Its "
        f"gains run from {gains.min():.1f}% to {gains.max():.1f}%. Their mean is "
        f"{gains.mean():.1f}%, with a 90% interval of {lower:.1f}% to {upper:.1f}%. "
        f"{summaries.forecast_warning(estimates)}"
    )
    noise = summaries.rmse(estimates, "monte_carlo_error")
    gain_error = 100 * np.hypot(noise["dsge_var"], noise[rival]) / summaries.rmse(estimates)[rival]
    # The forecasts' own Monte Carlo error moves every replication's mean gain alike, so it could
    # carry half of those that lie within that error of zero across it.
    could_cross = np.mean(np.abs(mean_gains) < gain_error.mean()) / 2
    share = Share.of(mean_gains > 0)
    margin = rules.gain_margin(gains)
    return Finding(
        margin > 0,
        evidence,
        estimates.basis(),
        fragile=could_flip(margin, gain_error[gains.idxmin()]),
        probability=Share(share.value, float(np.hypot(share.error, could_cross))),
    )


def beats_var(estimates: Estimates) -> Finding:
    return _beats(estimates, "var")


def beats_bvar(estimates: Estimates) -> Finding:
    return _beats(estimates, "bvar")


def _on_the_lag(estimates: Estimates) -> str:
    gaps = _lag_3_gaps(estimates)
    best_by_lag = summaries.evidence(estimates).groupby("lags").max()
    first, second = best_by_lag.nlargest(2).index
    lead = best_by_lag[first] - best_by_lag[second]
    others = "".join(
        f", {gaps[name]:+.1f} with {estimates.paper.label(name)}"
        for name in ("oil_recorded", "unadjusted")
        if name in gaps
    )
    return (
        f"With the paper's weights, lag length {first} fits best, and its log marginal likelihood "
        f"is {lead:.1f} above that of lag length {second}. The choice depends on how the data are "
        "treated, which the paper does not say. By Laplace's method, the lead of three lags over "
        f"the best other length is {gaps[MAIN]:+.1f} on our main reading{others}."
    )


def _on_oil(estimates: Estimates) -> str:
    spread = estimates["observables"].table.std()
    text = (
        f"Real oil revenue's growth has a standard deviation of {spread['oil_revenue']:.0f}% a "
        f"quarter, and GDP's has one of {spread['gdp']:.1f}%. The equations that we add to close "
        "the model pass a fixed share of the first into the second, so the model's fit is a "
        "verdict on them too."
    )
    with suppress(NotRunError):
        ours = summaries.oil_elasticity(estimates)
        with_price = summaries.oil_elasticity(estimates.variants()["oil_price"])
        text += (
            " The paper prints 0.708 for the elasticity of spending to oil. Our posterior mode is "
            f"{ours:.2f}, or {with_price:.2f} with the real oil price in place of revenue."
        )
    return text


def _on_forecasts(estimates: Estimates) -> list[str]:
    rmse = summaries.rmse(estimates)
    origins = len(estimates["forecasts"].diagnostics)
    ranking = ", ".join(
        f"{estimates.paper.label(name)} {value:.2f}"
        for name, value in rmse.mean().sort_values().items()
    )
    peak = rmse[["dsge_var", *summaries.RIVALS]].max(axis=None)
    axis = (
        f"The axis of the paper's Figure 4 ends at {summaries.PRINTED_AXIS_END}, and the RMSEs of "
        f"the same three models here peak at {peak:.2f}."
    )
    if peak > summaries.PRINTED_AXIS_END:
        axis += " So the paper probably forecasts a different measure of inflation."
    doubt = (
        f"Those forecasts start from {origins} dates, called origins, and their horizons overlap. "
        "They cover one episode of inflation, which settles little about any model, and a block "
        "bootstrap of so few origins is likely to understate the doubt."
    )
    with suppress(NotRunError):
        later = estimates.variants()["origins_to_1393"]
        wins = (summaries.gains(later) > 0).sum()
        doubt += (
            " With origins up to 1393Q4, which go beyond the paper's and do not count, the "
            f"DSGE-VAR beats the VAR at {wins['var']} of the {len(rmse)} horizons, and the BVAR at "
            f"{wins['bvar']}."
        )
    ranked = f"From best to worst, the mean RMSEs over the eight horizons are: {ranking}."
    return [f"{ranked} {axis}", doubt]


def findings(estimates: Estimates, assessment: Assessment) -> list[str]:
    return [_on_the_lag(estimates), _on_oil(estimates), *_on_forecasts(estimates)]

import numpy as np
import pandas as pd

from replications.dsge_var_inflation import summaries
from replications.dsge_var_inflation.analysis import SHOCKS
from replikit.estimates import Estimates
from replikit.findings import Finding
from replikit.labels import words
from replikit.monte_carlo import could_flip


def _of_grid(estimates: Estimates, margin: float, evidence: str) -> Finding:
    """`margin` is the difference of two cells' log marginal likelihoods."""
    grid = summaries.grid(estimates)
    # Where random starts reach different modes, another seed may find another best one.
    several_modes = (grid["starts_at_mode"] < estimates.settings["starts"]).any()
    fragile = several_modes or could_flip(margin, np.sqrt(2) * grid["monte_carlo_error"].max())
    evidence = f"{evidence} {summaries.grid_warning(estimates)}"
    return Finding(margin > 0, evidence, estimates.basis(), fragile)


def _best_among(estimates: Estimates, level: str, low: float, high: float) -> Finding:
    values = summaries.evidence(estimates)
    inside = values.index.get_level_values(level).to_series().between(low, high).to_numpy()
    margin = values[inside].max() - values[~inside].max()
    weight, lags = values.idxmax()
    evidence = (
        f"The best cell is lambda {weight:g} at lag {lags}, {abs(margin):.1f} log points above the "
        f"best that would {'fail' if margin > 0 else 'meet'} the rule."
    )
    return _of_grid(estimates, margin, evidence)


def best_lambda(estimates: Estimates) -> Finding:
    return _best_among(estimates, "lambda", 0.5, 1)


def best_lag(estimates: Estimates) -> Finding:
    return _best_among(estimates, "lags", 3, 3)


def dsge_alone_worst(estimates: Estimates) -> Finding:
    table = summaries.evidence(estimates).unstack("lags")
    gaps: pd.Series = table.drop(np.inf).min() - table.loc[np.inf]
    evidence = (
        f"By lag, the worst finite lambda exceeds it by {', '.join(f'{gap:.1f}' for gap in gaps)} "
        "log points."
    )
    return _of_grid(estimates, gaps.min(), evidence)


def responses_converge(estimates: Estimates) -> Finding:
    weights = (estimates.settings["chosen"]["weight"], 5)
    low, high = (
        np.array(
            [
                [
                    np.sqrt(np.mean((band.value - cell.model_responses) ** 2, axis=0)),
                    np.mean(band.upper - band.lower, axis=0),
                ]
                for band in cell.var_responses
            ]
        )
        for cell in (summaries.chosen_cell(estimates, weight) for weight in weights)
    )
    ratios = high / low
    parts = [
        f"{distance:.2f} and {width:.2f} for the {shock} shock"
        for shock, (distance, width) in zip(SHOCKS, ratios[0].T, strict=True)
    ]
    evidence = (
        f"As ratios to those at {weights[0]}, the distance and the band's width are "
        f"{', and '.join(parts)}. " + summaries.grid_warning(estimates, *weights)
    )
    return Finding.from_margins(1 - ratios.max(axis=(1, 2)), evidence, estimates.basis())


def _beats(estimates: Estimates, rival: str) -> Finding:
    gains, rmse, errors = (
        summaries.gains(estimates)[rival],
        summaries.rmse(estimates),
        summaries.rmse(estimates, "monte_carlo_error"),
    )
    margins = rmse[rival] - rmse["dsge_var"]
    worst = margins.idxmin()
    evidence = (
        f"{(gains > 0).sum()} of {len(gains)} gains are positive; they run from "
        f"{gains.min():.1f}% to {gains.max():.1f}%. "
        f"{summaries.warning(summaries.origins(estimates), 'origins')}"
    )
    fragile = could_flip(margins[worst], np.hypot(*errors.loc[worst, [rival, "dsge_var"]]))
    return Finding(margins[worst] > 0, evidence, estimates.basis(), fragile)


def beats_var(estimates: Estimates) -> Finding:
    return _beats(estimates, "var")


def beats_bvar(estimates: Estimates) -> Finding:
    return _beats(estimates, "bvar")


def findings(estimates: Estimates) -> list[str]:
    values, chosen = summaries.evidence(estimates), estimates.settings["chosen"]
    weight, lags = values.idxmax()
    edge = ", the lowest on the grid," * bool(weight == min(estimates.settings["weights"]))
    papers = values.get((chosen["weight"], chosen["lags"]), np.nan)
    mean = summaries.rmse(estimates).mean().sort_values()
    ranking = ", ".join(f"{words(name)} ({value:.2f})" for name, value in mean.items())
    spread = estimates["observables"].table.std()
    return [
        f"The data prefer lambda {weight:g}{edge} at lag {lags}. The paper's cell is "
        f"{values.max() - papers:.1f} log points lower, and the model alone at its best "
        f"{values.max() - values.get(np.inf, pd.Series(dtype=float)).max():.1f} lower.",
        f"Real oil revenue's growth has a standard deviation of {spread['oil_revenue']:.0f}% a "
        f"quarter and GDP's {spread['gdp']:.1f}%, while our closure passes a fixed share of the "
        "first into the second. The model's fit is therefore a verdict on that closure too.",
        f"By mean RMSE over the eight horizons the forecasts rank: {ranking}. They rest on "
        f"{len(estimates.settings['held_back'])} overlapping origins.",
    ]

import numpy as np

from macrorep.var import Bands
from replications.favar_shadow_rate.analysis import FREED, PREFERRED
from replications.favar_shadow_rate.panel import RATE
from replications.favar_shadow_rate.summaries import (
    best_lags,
    grid_warning,
    response_warning,
    size_note,
)
from replikit.estimates import Estimates
from replikit.findings import Finding
from replikit.labels import words


def _of_panel(estimates: Estimates, holds: bool, *evidence: str) -> Finding:
    """Claims on the whole panel rest on a stand-in, whatever a few of its members are."""
    return Finding(holds, " ".join([evidence[0], size_note(estimates), *evidence[1:]]), "stand_in")


def six_factors(estimates: Estimates) -> Finding:
    chosen = estimates["grid"].criteria[["ic1", "ic2"]].idxmin()
    return _of_panel(
        estimates, 5 <= chosen["ic2"] <= 7, f"IC2 picks {chosen['ic2']}, and IC1 {chosen['ic1']}."
    )


def half_the_variance(estimates: Estimates) -> Finding:
    share = estimates["grid"].criteria.loc[6, "share"]
    return _of_panel(estimates, share > 0.5, f"Six principal components explain {share:.3f}.")


def three_lags(estimates: Estimates) -> Finding:
    best, fits = best_lags(estimates)[6], estimates["grid"].fits.loc[[6]]
    return _of_panel(estimates, best == 3, f"AIC picks {best} lags.", grid_warning(fits))


def lag_tradeoff(estimates: Estimates) -> Finding:
    best = best_lags(estimates)
    varies = best.nunique() > 1
    correlation = np.corrcoef(best.rank(), best.index)[0, 1] if varies else np.nan
    evidence = (
        f"For {best.index[0]} to {best.index[-1]} factors the best lags are "
        f"{', '.join(map(str, best))}: "
        + (f"a rank correlation of {correlation:.2f}." if varies else "no trade-off.")
    )
    return _of_panel(estimates, correlation < 0, evidence, grid_warning(estimates["grid"].fits))


def white_residuals(estimates: Estimates) -> Finding:
    fit = estimates["grid"].fits.loc[[PREFERRED]]
    p_value = fit["p_value"].iloc[0]
    return _of_panel(estimates, p_value > 0.05, f"The p-value is {p_value:.3g}.", grid_warning(fit))


def _clearance(band: Bands) -> np.ndarray:
    """How far the band lies from 0, in its first-year width; negative where it covers 0."""
    return np.maximum(band.lower, -band.upper) / ((band.upper - band.lower)[:5].mean() or 1.0)


def _of_responses(
    estimates: Estimates, fit: str, margins: np.ndarray, evidence: str, *series: str
) -> Finding:
    evidence = f"{evidence} {size_note(estimates)} {response_warning(estimates, fit)}"
    # The shock itself is built from these two.
    return Finding.from_margins(
        list(margins), evidence, estimates.basis(*series, "cpi", "exchange_rate")
    )


def delayed(estimates: Estimates) -> Finding:
    result, margins, parts = estimates["responses", "delayed"], [], []
    for name in FREED["delayed"]:
        clear = np.array([_clearance(band) for band in result.of(name)])
        margins.append(np.minimum(-clear[:, 0], clear[:, 1:5].max(axis=1)))
        timing = (
            "at once" if clear[0, 0] > 0 else "late" if margins[-1][0] > 0 else "not within a year"
        )
        parts.append(f"{words(name)} {timing}")
    evidence = f"With free loadings the bands leave 0: {', '.join(parts)}."
    return _of_responses(
        estimates, "delayed", np.sort(margins, axis=0)[-3], evidence, *FREED["delayed"]
    )


def immediate(estimates: Estimates) -> Finding:
    prices, stocks = (
        estimates["responses", "immediate"].of(name) for name in ("cpi", "stock_index")
    )
    margins = np.min(
        [[_clearance(band)[0] for band in bands] for bands in (prices, stocks)], axis=0
    )
    first, second = (
        f"{band.lower[0]:.2f} to {band.upper[0]:.2f}" for band in (prices[0], stocks[0])
    )
    evidence = f"The impact bands are {first} for inflation and {second} for stocks, in percent."
    return _of_responses(estimates, "immediate", margins, evidence, "stock_index")


def findings(estimates: Estimates) -> list[str]:
    grid = estimates["grid"]
    rate, deposit = grid.data[RATE], estimates.data.table["deposit_rate"][grid.data.index]
    count, lags = grid.fits.index[-1]
    longer = estimates.across_variants("grid").get("longer_em", grid).fits
    gains, shrunk = (
        longer["log_likelihood"] - grid.fits["log_likelihood"],
        longer["policy_shock"] < 1,
    )
    return [
        f"The shadow rate runs from {rate.min():.0f}% to {rate.max():.0f}%, while the deposit rate "
        f"stays between {deposit.min():.0f}% and {deposit.max():.0f}%. Their correlation is "
        f"{rate.corr(deposit):.2f}.",
        f"{size_note(estimates)} Of its cells, {grid.data.isna().to_numpy().mean():.0%} are "
        f"missing. The largest fit has {count * lags} regressors an equation for "
        f"{len(rate) - lags} quarters, where AIC and the portmanteau test are poor guides. "
        f"{(grid.fits['p_value'] > 0.05).sum()} of the {len(grid.fits)} fits pass that test at 5%.",
        f"In {(grid.fits['policy_shock'] < 1).sum()} of the fits the policy shock is under one "
        "point: the latent factors have taken over the rate's innovations, and the likelihood is "
        "heading for a singular covariance. With a tolerance ten times tighter it gains a median "
        f"of {gains.median():.0f} log points, and {shrunk.sum()} fits are like that.",
    ]

"""The rule of each claim in spec.yaml, and the paragraphs that follow the claims."""

from collections.abc import Hashable

import numpy as np
from scipy.special import chdtri

from macrorep import var
from replications.favar_shadow_rate import rules
from replications.favar_shadow_rate.model import DELAYED, IMMEDIATE, PREFERRED
from replications.favar_shadow_rate.panel import RATE
from replications.favar_shadow_rate.summaries import (
    clear_of_zero,
    fit_warning,
    in_words,
    response_warning,
    seasons_note,
    size_note,
    with_band,
)
from replikit.assessment import Assessment
from replikit.dataset import Basis
from replikit.estimates import Estimates
from replikit.findings import Finding
from replikit.monte_carlo import Batched, Share, could_flip
from replikit.paper import MAIN
from replikit.run import NotRunError
from replikit.weighing import LEAST_POWER

# Claims on the whole panel rest on a stand-in, whatever a few of its members are.
_PANEL: Basis = "stand_in"
_A_YEAR = 4  # quarters
_NO_REFITS = "plain maximum likelihood has no reliable maximum here for a bootstrap to refit"


def model_of(estimates: Estimates) -> Hashable:
    """A tighter stopping rule gives the same model."""
    return MAIN if estimates.name == "longer_em" else estimates.name


def _power(estimates: Estimates, claim: str) -> Share | None:
    return estimates["power"].claim_true[claim] if estimates.name == MAIN else None


def _false_passes(estimates: Estimates, claim: str) -> Share | None:
    return estimates["power"].claim_false[claim] if estimates.name == MAIN else None


def _sentences(*parts: str) -> str:
    """The parts that are not empty, as one text."""
    return " ".join(part for part in parts if part)


def six_factors(estimates: Estimates) -> Finding:
    chosen = estimates["choice"].bai_ng.idxmin()
    evidence = (
        f"The criterion IC2 picks {chosen['ic2']} factors, and IC1 picks {chosen['ic1']}. "
        f"{size_note(estimates)}"
    )
    return Finding(5 <= chosen["ic2"] <= 7, evidence, _PANEL)


def half_the_variance(estimates: Estimates) -> Finding:
    share = estimates["choice"].bai_ng.loc[6, "share"]
    evidence = (
        f"Six principal components explain {share:.3f} of the variance. {size_note(estimates)}"
    )
    return Finding(share > 0.5, evidence, _PANEL)


def three_lags(estimates: Estimates) -> Finding:
    choice = estimates["choice"]
    best = choice.aicc[PREFERRED.factors].idxmin()
    evidence = (
        f"The small-sample AIC (AICc) picks {best} lags in the paper's range, and "
        f"{choice.unbounded_lags} if it may go down to one."
    )
    return Finding(
        best == PREFERRED.lags,
        evidence,
        _PANEL,
        power=_power(estimates, "three_lags"),
        false_passes=_false_passes(estimates, "three_lags"),
    )


def lag_tradeoff(estimates: Estimates) -> Finding:
    best = estimates["choice"].aicc.idxmin()
    correlation = rules.tradeoff(best)
    evidence = (
        f"For {best.index[0]} to {best.index[-1]} factors, the small-sample AIC picks "
        f"{', '.join(map(str, best))} lags: a rank correlation of {correlation:.2f}. That is "
        "partly arithmetic, as the criterion charges more for a lag of more factors."
    )
    power = _power(estimates, "lag_tradeoff")
    if correlation < 0 and power is not None and power.value < LEAST_POWER:
        evidence += (
            f" The rule passes in {power.value:.0%} of simulated panels in which fewer factors do "
            "need more lags, so passing here is no evidence for the claim."
        )
    return Finding(correlation < 0, evidence, _PANEL, power=power)


def white_residuals(estimates: Estimates) -> Finding:
    tests = estimates["tests"]
    if not tests.replications:
        raise NotRunError(_NO_REFITS)
    p_value = rules.bootstrap_p_value(tests.portmanteau.statistic, tests.replications)
    error = np.sqrt(p_value * (1 - p_value) / len(tests.replications))
    evidence = _sentences(
        f"The bootstrap p-value is {p_value:.2f}, and the chi-squared one "
        f"{tests.portmanteau.p_value:.3f}.",
        fit_warning({"6x3": tests.statuses["6x3"]}),
    )
    return Finding(
        p_value > rules.LEVEL,
        evidence,
        _PANEL,
        fragile=could_flip(p_value - rules.LEVEL, error),
        power=_power(estimates, "white_residuals"),
    )


def _basis(estimates: Estimates, *series: str) -> Basis:
    """The basis of these series and of the shock, which is built from prices and depreciation."""
    return estimates.basis(*series, "cpi", "exchange_rate")


def delayed(estimates: Estimates) -> Finding:
    tests = estimates["tests"]
    evidence = _sentences(
        f"The likelihood ratio for no response on impact is {tests.delay.statistic:.1f}, against a "
        f"critical value of {chdtri(len(DELAYED), rules.LEVEL):.2f}.",
        fit_warning({"delayed": tests.statuses["delayed"]}),
    )
    return Finding(
        tests.delay.passes,
        evidence,
        _basis(estimates, *DELAYED),
        # Where plain EM stops turns on rounding.
        fragile=estimates.settings["estimator"] == "em",
        power=_power(estimates, "delayed"),
        false_passes=_false_passes(estimates, "delayed"),
    )


def immediate(estimates: Estimates) -> Finding:
    result = estimates["responses", "6x3"]
    if result.impacts is None:
        raise NotRunError(_NO_REFITS)
    impacts = result.impacts[list(IMMEDIATE)].to_numpy()

    def margin(draws: slice) -> float:
        """The distance from 0 of the nearer band, in standard deviations; negative if inside."""
        band = var.bands(impacts[draws])
        distances = np.maximum(band.lower, -band.upper)
        return float((distances / impacts.std(axis=0)).min())

    prices, stocks = result.scaled["cpi"], result.scaled["stock_index"]
    signs = np.sign([prices.value[0], stocks.value[0]])
    evidence = _sentences(
        f"A shock of {estimates.settings['shock']} points moves prices at once by "
        f"{with_band(prices, 0)} percent, and stocks by {with_band(stocks, 0)}.",
        response_warning(estimates, "6x3"),
    )
    probability = Share.of((np.sign(impacts) == signs).all(axis=1))
    basis = _basis(estimates, "stock_index")
    return Finding.from_margin(Batched.of(len(impacts), margin), evidence, basis, probability)


def findings(estimates: Estimates, assessment: Assessment) -> list[str]:
    paragraphs = (_on_the_rate, _on_the_delay, _on_the_estimator, _on_the_panel)
    return [paragraph(estimates) for paragraph in paragraphs]


def _on_the_rate(estimates: Estimates) -> str:
    rate = estimates["grid"].data[RATE]
    scaled = estimates["responses", "6x3"].scaled
    deposit = estimates.data.table["deposit_rate"][rate.index]
    raised = [name for name in ("gdp", "cpi", "stock_index") if scaled[name].lower[_A_YEAR] > 0]
    reading = (
        f"A rise that lifts {in_words(raised)} does not act like a monetary tightening: the rate "
        "is mostly depreciation and inflation, which the central bank does not set."
    )
    return _sentences(
        f"The shadow rate runs from {rate.min():.0f}% to {rate.max():.0f}%, while the deposit rate "
        f"stays between {deposit.min():.0f}% and {deposit.max():.0f}%. Their correlation is "
        f"{rate.corr(deposit):.2f}. A year after a rise of {estimates.settings['shock']} points, "
        f"GDP has moved by {with_band(scaled['gdp'], _A_YEAR)} percent, prices by "
        f"{with_band(scaled['cpi'], _A_YEAR)} and stocks by "
        f"{with_band(scaled['stock_index'], _A_YEAR)}, with 68% bands in brackets.",
        reading if raised else "",
    )


def _on_the_delay(estimates: Estimates) -> str:
    scaled = estimates["responses", "delayed"].scaled
    at_once = [name for name in DELAYED if clear_of_zero(scaled[name])[0]]
    later = [name for name in DELAYED if clear_of_zero(scaled[name])[1]]
    if at_once == later:
        when = f"for {in_words(at_once)}, both on impact and a quarter later"
    else:
        when = f"for {in_words(at_once)} on impact, and for {in_words(later)} a quarter later"
    return (
        "The test of the delay asks only whether a response on impact can be detected, so passing "
        "it is weak support: a series that never responds passes too. When GDP, unemployment, "
        f"consumption and deposits may all respond at once, the 68% band excludes zero {when}. "
        f"In that model GDP has moved by {with_band(scaled['gdp'], _A_YEAR)} percent after a year."
    )


def _on_the_estimator(estimates: Estimates) -> str:
    shocks = estimates["grid"].fits["policy_shock"]
    stopping = estimates["stopping"]
    plain = ", ".join(f"{shock:.1f}" for shock in stopping["plain_shock"])
    return (
        f"Across our {len(shocks)} penalised fits, the policy shock's standard deviation is "
        f"{shocks.min():.1f} to {shocks.max():.1f} points. A stopping rule a hundred times tighter "
        f"moves no response in Figure 6 by more than {stopping['move'].max():.3%} of its peak. "
        f"Plain maximum likelihood, the paper's estimator, gives shocks of {plain} points for that "
        f"figure's models, and {stopping['plain_converged'].sum()} of those {len(stopping)} fits "
        "converge."
    )


def _on_the_panel(estimates: Estimates) -> str:
    missing = estimates["grid"].data.isna().to_numpy().mean()
    text = f"{size_note(estimates)} Of our values, {missing:.0%} are missing."
    if seasons_note(estimates):
        return f"{text} {seasons_note(estimates)}"
    choices = estimates.across_variants("choice")
    if "unadjusted" not in choices:
        return text
    table = choices["unadjusted"].bai_ng
    return (
        f"{text} The paper names no seasonal adjustment. Without ours, six components explain "
        f"{table.loc[6, 'share']:.3f} of the variance, IC1 picks {table['ic1'].idxmin()} factors "
        f"and IC2 {table['ic2'].idxmin()}."
    )

"""The paper's claims, each judged by its rule, and further findings for the report."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import replace
from functools import wraps

from replications.blanchard_quah import rules
from replications.blanchard_quah.analysis import DEMAND, GDP, LABOUR, SUPPLY, VARIABLES
from replications.blanchard_quah.summaries import (
    MEASURED,
    against_measured_points,
    is_stand_in,
    printed_shares,
)
from replikit.assessment import Assessment
from replikit.dataset import Basis
from replikit.estimates import Estimates
from replikit.findings import Finding
from replikit.paper import MAIN
from replikit.run import NotRunError

Claim = Callable[[Estimates], Finding]


def model_of(estimates: Estimates) -> Hashable:
    """What makes two variants one model. AIC and BIC may choose the same lags as another does."""
    choices = [str(estimates.settings[key]) for key in (*VARIABLES, "labour", "first", "last")]
    try:
        return (*choices, estimates["shocks"].lags)
    except NotRunError:
        return estimates.name


def _basis(estimates: Estimates) -> Basis:
    return estimates.basis(estimates.settings["gdp"], estimates.settings["unemployment"])


def _about_unemployment(claim: Claim) -> Claim:
    """Adapt a claim about unemployment to the dataset's labour variable.

    If the main reading uses the stand-in, its evidence also quotes the variants with the measured
    rate. If it has measured data, the variants that use a stand-in are left out.
    """

    @wraps(claim)
    def judged(estimates: Estimates) -> Finding:
        main_has_stand_in = is_stand_in(estimates)
        uses_stand_in = is_stand_in(estimates, estimates.settings["unemployment"])
        if uses_stand_in and not main_has_stand_in:
            raise NotRunError("it uses a stand-in, and the main reading has measured data")
        finding = claim(estimates)
        if main_has_stand_in and estimates.name == MAIN:
            evidence = f"{finding.evidence} {_with_measured_rate(claim, estimates)}"
            return replace(finding, evidence=evidence)
        return finding

    return judged


def _with_measured_rate(claim: Claim, estimates: Estimates) -> str:
    outcomes = []
    for name in MEASURED:
        with suppress(NotRunError):
            outcomes.append(claim(estimates.variants()[name]).holds)
    return (
        f"The claim holds in {sum(outcomes)} of the {len(outcomes)} variants that use the "
        "measured rate for 1375-1403."
    )


def _with_power(estimates: Estimates, claim: str, holds: bool, evidence: str) -> Finding:
    """The finding for a rule that is itself a test."""
    return Finding(holds, evidence, _basis(estimates), power=estimates["power"][claim])


def _with_probability(estimates: Estimates, claim: str, holds: bool, evidence: str) -> Finding:
    """The finding for a rule that each bootstrap replication can meet or fail."""
    probability = estimates["shocks"].probabilities[claim]
    return Finding(holds, evidence, _basis(estimates), probability=probability)


@_about_unemployment
def integrated(estimates: Estimates) -> Finding:
    levels, differences = estimates["tests"].adf("level"), estimates["tests"].adf("difference")
    parts = [
        f"{levels[position].p_value:.3f} and {differences[position].p_value:.3f} for {name}"
        for position, name in ((GDP, "GDP"), (LABOUR, "the labour variable"))
    ]
    evidence = f"The ADF p-values in levels and in differences are {', and '.join(parts)}."
    return _with_power(estimates, "integrated", rules.are_integrated(levels, differences), evidence)


@_about_unemployment
def no_cointegration(estimates: Estimates) -> Finding:
    johansen = estimates["tests"].johansen
    trace, critical = johansen.loc["rank_0", ["trace", "trace_critical"]]
    evidence = f"The trace statistic is {trace:.2f}, against a critical value of {critical:.2f}."
    return _with_power(
        estimates, "no_cointegration", rules.are_not_cointegrated(johansen), evidence
    )


@_about_unemployment
def four_lags(estimates: Estimates) -> Finding:
    aic = estimates["tests"].criteria["aic"]
    evidence = (
        f"AIC is lowest at lag {aic.idxmin()} ({aic.min():.2f}); at {rules.CLAIMED_LAGS} it is "
        f"{aic[rules.CLAIMED_LAGS]:.2f}."
    )
    return _with_power(estimates, "four_lags", rules.picks_claimed_lags(aic), evidence)


def _most_of(estimates: Estimates, claim: str, variable: int, shock: int) -> Finding:
    """Whether the shock explains most of the variable's variance at 10 years."""
    shares = estimates["shocks"].shares
    share = shares.least_squares[rules.YEAR_10, variable, shock]
    median, lower, upper = shares.bootstrap.at(rules.YEAR_10, variable, shock)
    evidence = (
        f"The share at 10 years is {share:.1f}% by least squares; the bootstrap's median is "
        f"{median:.0f}%, with a 68% band of {lower:.0f}-{upper:.0f}%."
    )
    return _with_probability(estimates, claim, bool(rules.is_most(share)), evidence)


def supply_drives_output(estimates: Estimates) -> Finding:
    return _most_of(estimates, "supply_drives_output", GDP, SUPPLY)


@_about_unemployment
def demand_drives_unemployment(estimates: Estimates) -> Finding:
    return _most_of(estimates, "demand_drives_unemployment", LABOUR, DEMAND)


def demand_fades(estimates: Estimates) -> Finding:
    path = estimates["shocks"].levels.least_squares[:, GDP, DEMAND]
    impact, later = path[rules.IMPACT], path[rules.YEAR_7]
    evidence = (
        f"The effect on the level of GDP is {impact:.2f}% on impact and {later:.2f}% in year 7."
    )
    return _with_probability(
        estimates, "demand_fades", bool(rules.has_faded(impact, later)), evidence
    )


def findings(estimates: Estimates, assessment: Assessment) -> list[str]:
    return [_on_the_data(estimates), _on_the_labour_variable(estimates), _on_power(estimates)]


def _on_the_data(estimates: Estimates) -> str:
    results = estimates.across_variants("shocks")
    shares = {
        name: result.shares.least_squares[rules.YEAR_10, GDP, SUPPLY]
        for name, result in results.items()
    }
    text = (
        f"Supply's share of the variance of GDP growth at 10 years is {shares[MAIN]:.1f}% on the "
        f"main reading, and runs from {min(shares.values()):.0f}% to {max(shares.values()):.0f}% "
        "across the variants."
    )
    if "penn" not in shares:
        return text
    printed = printed_shares(estimates)[GDP].iloc[-1]
    is_nearer = abs(shares["penn"] - printed) < abs(shares[MAIN] - printed)
    comparison = "nearer to" if is_nearer else "further from"
    return (
        f"{text} With the Penn World Table's series it is {shares['penn']:.1f}%, which is "
        f"{comparison} the printed {printed:.1f}%."
    )


def _on_the_labour_variable(estimates: Estimates) -> str:
    results = estimates.across_variants("shocks")
    impact = results[MAIN].responses.least_squares[rules.IMPACT, :, DEMAND]
    measured = [results[name].residual_sd[LABOUR] for name in MEASURED if name in results]
    text = (
        f"On impact, a demand shock moves GDP by {impact[GDP]:+.1f}% and the labour variable by "
        f"{impact[LABOUR]:+.1f}%. That variable's residual standard deviation is "
        f"{results[MAIN].residual_sd[LABOUR]:.1f}%."
    )
    if measured:
        text += f" With the IMF's measured rate it is {min(measured):.1f}% to {max(measured):.1f}%."
    if not is_stand_in(estimates):
        return text
    check = against_measured_points(estimates).loc["unemployment"]
    return (
        f"{text} Between the {check['years']:.0f} scattered years with a measured rate, the "
        f"stand-in's changes correlate {check['change_correlation']:.2f} with the rate's, and are "
        f"{check['relative_sd']:.2f} times as large."
    )


def _on_power(estimates: Estimates) -> str:
    power = estimates["power"]
    return (
        f"We simulated {estimates.settings['simulations']} samples of the same length from the "
        "fitted VAR. In them both series are I(1), they are not cointegrated and the true lag "
        "length is four, as the paper claims. The unit-root rule "
        f"passes in {power['integrated'].value:.0%} of them, the cointegration rule in "
        f"{power['no_cointegration'].value:.0%}, and AIC picks four lags in "
        f"{power['four_lags'].value:.0%}."
    )

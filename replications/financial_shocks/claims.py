"""The paper's claims, as rules on the posterior draws.

A claim has parts, each about one variable in one model. A part's probability is the share of
draws in which all of its comparisons hold at once. Draws of different models cannot be paired, so
a claim is given the probability of its weakest part, which is an upper bound on its own.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd

from replications.financial_shocks import commentary
from replications.financial_shocks.analysis import IMPACT, LONG_RUN, STATISTICS
from replications.financial_shocks.summaries import result_of
from replikit.arrays import Array
from replikit.assessment import Assessment
from replikit.estimates import Estimates
from replikit.findings import Finding
from replikit.labels import words
from replikit.monte_carlo import Batched, Share, could_flip
from replikit.run import NotRunError

# The shock that the claims call financial in each model.
_FINANCIAL = {"1": "financial", "2": "loan_supply"}
# A shock matters if its share exceeds this.
_MATTERS = 0.1


class Comparison(NamedTuple):
    """The claim that `larger` exceeds `smaller`, each a value for every posterior draw."""

    larger: Array
    smaller: Array
    part: str


def _margin(estimates: Estimates, comparison: Comparison) -> Batched[float]:
    """The median, or mean, of the side said to be larger, less that of the other."""
    statistic = STATISTICS[estimates.settings["statistic"]]
    larger, smaller = comparison.larger, comparison.smaller
    return Batched.of(len(larger), lambda rows: statistic(larger[rows]) - statistic(smaller[rows]))


def _finding(estimates: Estimates, comparisons: list[Comparison], evidence: str) -> Finding:
    """The claim holds if every margin is positive. One sure failure settles it."""
    holds, in_doubt, surely_fails = True, False, False
    for comparison in comparisons:
        margin = _margin(estimates, comparison)
        is_met = bool(margin.whole > 0)
        holds = holds and is_met
        if could_flip(margin.whole, margin.error()):
            in_doubt = True
        elif not is_met:
            surely_fails = True

    passes: dict[str, Array] = {}
    for larger, smaller, part in comparisons:
        passes[part] = passes.get(part, True) & (larger > smaller)
    weakest = min(passes, key=lambda part: passes[part].mean())
    probability = Share.of(passes[weakest])
    if len(passes) > 1:
        evidence += f" The lowest probability, {probability.value:.2f}, is {weakest}."
    fragile = in_doubt and not surely_fails
    return Finding(holds, evidence, estimates.basis(), fragile, probability)


def _draws(
    estimates: Estimates, model: str, variable: str, quarter: int = LONG_RUN
) -> tuple[pd.DataFrame, pd.Series]:
    """Each shock's share in every draw, and the medians or means of those shares."""
    draws = result_of(estimates, model).share_draws[variable, quarter]
    return draws, draws.agg(estimates.settings["statistic"])


def _exceeds(draws: pd.DataFrame, larger: str, smaller: str, part: str) -> Comparison:
    return Comparison(draws[larger].to_numpy(), draws[smaller].to_numpy(), part)


def _leads(draws: pd.DataFrame, shock: str, place: str) -> list[Comparison]:
    part = f"that {words(shock)} is the largest of all {place}"
    return [_exceeds(draws, shock, other, part) for other in draws if other != shock]


def supply_largest(estimates: Estimates) -> Finding:
    comparisons, phrases = [], []
    for model in _FINANCIAL:
        for variable in ("gdp", "inflation"):
            draws, typical = _draws(estimates, model, variable)
            place = f"for {words(variable)} in model {model}"
            comparisons += _leads(draws, "supply", place)
            rival = typical.drop("supply").idxmax()
            phrases.append(
                f"{place} it has {typical['supply']:.2f} against {typical[rival]:.2f} "
                f"({words(rival)}, which it exceeds with probability "
                f"{(draws['supply'] > draws[rival]).mean():.2f})"
            )
    evidence = f"We compare supply's share with the largest other one: {'; '.join(phrases)}."
    return _finding(estimates, comparisons, evidence)


def financial_matters(estimates: Estimates) -> Finding:
    comparisons, phrases = [], []
    for model, shock in _FINANCIAL.items():
        draws, typical = _draws(estimates, model, "gdp")
        threshold = np.full(len(draws), _MATTERS)
        part = f"in model {model}"
        comparisons.append(Comparison(draws[shock].to_numpy(), threshold, part))
        phrases.append(f"{typical[shock]:.3f} in model {model}")
    evidence = f"The financial shock's share of GDP's variance is {' and '.join(phrases)}."
    return _finding(estimates, comparisons, evidence)


def loans_beat_housing(estimates: Estimates) -> Finding:
    draws, typical = _draws(estimates, "2", "gdp")
    evidence = (
        f"Loan supply has {typical['loan_supply']:.3f} of GDP's variance, and house prices "
        f"{typical['house_price']:.3f}."
    )
    comparison = _exceeds(draws, "loan_supply", "house_price", "for GDP")
    return _finding(estimates, [comparison], evidence)


def policy_least_for_inflation(estimates: Estimates) -> Finding:
    draws, typical = _draws(estimates, "1", "inflation", IMPACT)
    others = typical.drop("monetary")
    evidence = (
        f"On impact, monetary policy explains {typical['monetary']:.3f} of inflation's variance. "
        f"The smallest other share is {others.min():.3f} ({words(others.idxmin())})."
    )
    comparisons = [_exceeds(draws, other, "monetary", "for inflation") for other in others.index]
    return _finding(estimates, comparisons, evidence)


def recent_recession(estimates: Estimates) -> Finding:
    statistic = estimates.settings["statistic"]
    comparisons, phrases = [], []
    for model, shock in _FINANCIAL.items():
        history = result_of(estimates, model).history
        if history is None:
            raise NotRunError("with reused columns there is no historical decomposition")
        if history.in_recession is None or history.otherwise is None:
            raise NotRunError("the sample does not cover both 1390-94 and other years")
        then, rest = history.in_recession[shock], history.otherwise[shock]
        comparisons.append(Comparison(then.to_numpy(), rest.to_numpy(), f"in model {model}"))
        phrases.append(
            f"In model {model}, the financial shock accounts for {then.agg(statistic):.3f} of the "
            f"shocks' effects on GDP in 1390-94 and {rest.agg(statistic):.3f} in other years; the "
            f"first is larger in {(then > rest).mean():.0%} of draws."
        )
    return _finding(estimates, comparisons, " ".join(phrases))


def robust_to_rate(estimates: Estimates) -> Finding:
    comparisons, phrases = [], []
    for full, reduced in (("1", "A"), ("2", "B")):
        draws_with_rate, with_rate = _draws(estimates, full, "gdp")
        draws_without_rate, without_rate = _draws(estimates, reduced, "gdp")
        leader = without_rate.idxmax()
        comparisons += _leads(draws_with_rate, leader, f"in model {full}")
        comparisons += _leads(draws_without_rate, leader, f"in model {reduced}")
        phrases.append(
            f"In model {full}, the largest shock for GDP is {words(with_rate.idxmax())} with the "
            f"deposit rate, and {words(leader)} without it (model {reduced})."
        )
    return _finding(estimates, comparisons, " ".join(phrases))


def findings(estimates: Estimates, assessment: Assessment) -> list[str]:
    return [
        commentary.on_evenness(estimates),
        commentary.on_the_conjecture(estimates),
        commentary.against_the_conjecture(assessment),
        commentary.on_the_signs(estimates),
    ]

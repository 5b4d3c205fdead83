"""The paper's claims, judged by rules.py, and what we found beyond them."""

from collections.abc import Hashable
from functools import partial

import numpy as np
import pandas as pd

from replications.ssvs_monetary import rules, summaries
from replications.ssvs_monetary.analysis import EXPLOSIVE_ROOT
from replications.ssvs_monetary.regression import PRIORS
from replications.ssvs_monetary.summaries import warning
from replikit.arrays import Array
from replikit.assessment import Assessment
from replikit.estimates import Estimates
from replikit.findings import Finding
from replikit.monte_carlo import Batched, Share, could_flip
from replikit.paper import MAIN

_ADDED = {
    "hierarchical": "hierarchical prior",
    "random_walk": "random walk",
    "seasonal_walk": "seasonal random walk",
}


def model_of(estimates: Estimates) -> Hashable:
    """Where oil revenue has no filled quarters, the recorded series gives the main model again."""
    oil = estimates.settings["oil"]
    same_oil = estimates.data.table[oil].equals(estimates.data.table["oil_revenue"])
    if estimates.name == "oil_recorded" and same_oil:
        return MAIN
    return estimates.name


def resampled_rmse(table: pd.DataFrame, resamples: Array) -> pd.DataFrame:
    """Table 2's mean RMSE (equation 28), with a row a resample of the origins, a column a model."""
    errors = table.pivot_table("error", "origin", ["model", "horizon", "variable"])
    times_drawn = np.array([np.bincount(drawn, minlength=len(errors)) for drawn in resamples])
    # The last origins have no outcome at the longer horizons.
    squares = times_drawn @ errors.fillna(0).to_numpy() ** 2
    outcomes = times_drawn @ errors.notna().to_numpy(float)
    rmse = np.sqrt(pd.DataFrame(squares, columns=errors.columns) / outcomes)
    summed = rmse.T.groupby(["model", "horizon"]).sum(min_count=1)
    return summed.groupby("model").mean().T


def _ranks_first(estimates: Estimates, model: str, ranking: str) -> Finding:
    """Whether `model` is the "best" of the six priors by mean RMSE, or the "worst"."""
    sign = 1 if ranking == "best" else -1
    rmse = summaries.mean_rmse(estimates)
    margin = rules.lowest_margin(sign * rmse.to_frame().T, model).item()
    rival = (sign * rmse.drop(model)).idxmin()
    errors = summaries.mean_rmse(estimates, "monte_carlo_error")
    error = np.hypot(errors[model], errors[rival])
    evidence = (
        f"Its mean RMSE is {rmse[model]:.3f}; the {ranking} of the "
        f"others is {estimates.paper.label(rival)}, at {rmse[rival]:.3f}. "
        f"{warning(estimates, 'recursive_forecasts')}"
    )
    probability = None
    if estimates.name == MAIN:
        result = estimates["forecasts"]
        resampled = resampled_rmse(result.table, result.resamples)[list(PRIORS)]
        margins = rules.lowest_margin(sign * resampled, model)
        share = Share.of(margins > 0)
        # The forecasts' own Monte Carlo error moves every replication's margin alike.
        moved = np.mean(margins.abs() < error) / 2
        probability = Share(share.value, float(np.hypot(share.error, moved)))
    return Finding(margin > 0, evidence, estimates.basis(), could_flip(margin, error), probability)


def ols_worst(estimates: Estimates) -> Finding:
    return _ranks_first(estimates, "ols", "worst")


def ssvs_best(estimates: Estimates) -> Finding:
    return _ranks_first(estimates, "ssvs_wishart", "best")


def sparse(estimates: Estimates) -> Finding:
    ours = summaries.inclusion(estimates) > 0.5
    printed = summaries.printed(estimates, "table_3") > 0.5
    # A variant with fewer lags lacks some of the printed rows.
    shared = printed & ours.reindex(printed.index, columns=printed.columns, fill_value=False)
    evidence = (
        f"Of {ours.size} coefficients, {ours.sum(axis=None)} have an inclusion probability above "
        f"0.5. They include {shared.sum(axis=None)} of the paper's {printed.sum(axis=None)}. "
        f"{warning(estimates, 'inclusion')}"
    )
    margin = estimates["posterior"].inclusion.map(rules.sparse_margin)
    passes = [rules.sparse_margin(sample.inclusion) > 0 for sample in estimates["simulations"]]
    return Finding.from_margin(margin, evidence, estimates.basis(), power=Share.of(passes))


def tighter_bands(estimates: Estimates) -> Finding:
    bands = estimates["posterior"].responses
    ratios_of = partial(summaries.width_ratios, estimates)
    ratios = Batched.combine(ratios_of, bands["ssvs_wishart"], bands["ols"])
    gdp, price = ratios.whole
    evidence = (
        f"The SSVS band's mean width is {gdp:.2f} times that of OLS for GDP, and {price:.2f} times "
        f"for prices. {warning(estimates, 'responses')}"
    )
    probability = None
    if estimates.name == MAIN:
        narrower = [
            ratios_of(sample.responses["ssvs_wishart"], sample.responses["ols"]).max() < 1
            for sample in estimates["simulations"]
        ]
        probability = Share.of(narrower)
    margin = ratios.map(lambda pair: 1 - pair.max())
    return Finding.from_margin(margin, evidence, estimates.basis(), probability)


def _on_responses(estimates: Estimates, claim: str, template: str) -> Finding:
    """The evidence is `template`, filled from the summaries of `output` and of `prices`."""
    result = estimates["posterior"]
    medians = result.responses["ssvs_wishart"].map(lambda bands: bands.value)

    def margin_of(median: Array) -> float:
        output, prices = summaries.output_and_prices(estimates, median)
        return rules.ON_RESPONSES[claim](output, prices)

    output, prices = summaries.output_and_prices(estimates, medians.whole)
    evidence = f"{template.format(output=output, prices=prices)} {warning(estimates, 'responses')}"
    margin = medians.map(margin_of)
    return Finding.from_margin(margin, evidence, estimates.basis(), result.probabilities[claim])


def money_raises_output(estimates: Estimates) -> Finding:
    template = "Over 12 quarters the median response averages {output[mean_first_12]:.3f}."
    return _on_responses(estimates, "money_raises_output", template)


def money_raises_prices(estimates: Estimates) -> Finding:
    template = "Over 12 quarters the median response averages {prices[mean_first_12]:.3f}."
    return _on_responses(estimates, "money_raises_prices", template)


def prices_last_longer(estimates: Estimates) -> Finding:
    template = (
        "Prices peak at {prices[peak]:.3f} in quarter {prices[peak_quarter]}, and output at "
        "{output[peak]:.3f} in quarter {output[peak_quarter]}."
    )
    return _on_responses(estimates, "prices_last_longer", template)


def prices_respond_faster(estimates: Estimates) -> Finding:
    template = (
        "Over the first year the median response averages {prices[mean_first_year]:.3f} for "
        "prices, and {output[mean_first_year]:.3f} for output."
    )
    return _on_responses(estimates, "prices_respond_faster", template)


def _on_forecasts(estimates: Estimates) -> str:
    priors = summaries.mean_rmse(estimates).sort_values()
    ours = summaries.summed_rmse(estimates).mean(axis=1).drop(list(PRIORS))
    label = estimates.paper.label
    ranking = ", ".join(f"{label(name)} {value:.3f}" for name, value in priors.items())
    added = "; ".join(
        f"{value:.3f} for the {_ADDED[name]}, which beats {(value < priors).sum()} of those priors"
        for name, value in ours.items()
    )
    return (
        f"From best to worst, the six priors' mean RMSEs are: {ranking}. The models that we add "
        f"take no part in the claims. Their mean RMSEs are {added}."
    )


def _ratios_in_words(estimates: Estimates, prior: str) -> str:
    bands = estimates["posterior"].responses
    gdp, price = summaries.width_ratios(estimates, bands[prior].whole, bands["ols"].whole)
    return f"{gdp:.2f} and {price:.2f}"


def _on_bands(estimates: Estimates) -> str:
    result = estimates["posterior"]
    identity_scale = _ratios_in_words(estimates, "ssvs_wishart")
    data_scale = _ratios_in_words(estimates.variants()["data_scale"], "ssvs_wishart")
    no_scale = _ratios_in_words(estimates, "ssvs_full")
    return (
        "SSVS-Wishart's prior on the covariance adds 1 to each residual sum of squares, while the "
        f"data's sum for prices is {result.squares['price']:.3f}. Under that prior "
        f"{result.explosive:.0%} of the draws have a root above {EXPLOSIVE_ROOT}, and the bands of "
        f"GDP and prices are {identity_scale} times as wide as those of OLS. With the prior's "
        f"scale set from the data they are {data_scale} times as wide. Under full SSVS, which has "
        f"no such scale, they are {no_scale} times as wide. The claim about the bands is therefore "
        "judged on this prior's scale as much as on variable selection."
    )


def _on_inclusion(estimates: Estimates) -> str:
    ours, printed = summaries.inclusion(estimates), summaries.printed(estimates, "table_3")
    agreeing = (ours.reindex_like(printed) > 0.5) == (printed > 0.5)
    return (
        "The claim that few coefficients matter does not say which. Our inclusion probabilities "
        f"are on the same side of 0.5 as the paper's for {agreeing.sum(axis=None)} of the "
        f"{printed.size} coefficients, but a table of zeros would be for "
        f"{(printed <= 0.5).sum(axis=None)}."
    )


def _on_the_conjecture(estimates: Estimates) -> str:
    variants = estimates.variants()
    peaks = {}
    for name, result in estimates.across_variants("posterior").items():
        _, prices = summaries.output_and_prices(variants[name], result.transposed)
        peaks[name] = prices["peak"]
    others = "".join(
        f", {peaks[name]:.2f} with {estimates.paper.label(name)}"
        for name in ("oil_recorded", "deflator")
        if name in peaks
    )
    return (
        "Under our conjecture of transposed lags, the peak of prices depends on the data, so a "
        f"close match is partly luck. It is {peaks[MAIN]:.2f} on our main reading{others}. "
        "The reconstruction also has oil revenue as recorded, but its draws are its own, so its "
        "peak can differ by Monte Carlo error."
    )


def findings(estimates: Estimates, assessment: Assessment) -> list[str]:
    """The paragraphs on what we found beyond the claims."""
    paragraphs = (_on_the_conjecture, _on_forecasts, _on_bands, _on_inclusion)
    return [paragraph(estimates) for paragraph in paragraphs]

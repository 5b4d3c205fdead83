from collections.abc import Hashable

import numpy as np
import pandas as pd

from replications.ssvs_monetary import rules, summaries
from replications.ssvs_monetary.analysis import EXPLOSIVE_ROOT
from replications.ssvs_monetary.regression import PRIORS
from replications.ssvs_monetary.summaries import OUTPUT_AND_PRICES, warning
from replikit.estimates import Estimates
from replikit.findings import Finding
from replikit.monte_carlo import Share, could_flip
from replikit.paper import MAIN


def model_of(estimates: Estimates) -> Hashable:
    """Where oil revenue has no filled quarters, the recorded series gives the main model again."""
    oil = estimates.settings["oil"]
    same_oil = estimates.data.table[oil].equals(estimates.data.table["oil_revenue"])
    return MAIN if estimates.name == "oil_recorded" and same_oil else estimates.name


def resampled_rmse(table: pd.DataFrame, resamples: np.ndarray) -> pd.DataFrame:
    """Table 2's mean RMSE, with a row for each resample of the origins and a column a model."""
    errors = table.pivot_table("error", "origin", ["model", "horizon", "variable"])
    counts = np.array([np.bincount(drawn, minlength=len(errors)) for drawn in resamples])
    # The last origins have no outcome at the longer horizons.
    squares = counts @ errors.fillna(0).to_numpy() ** 2
    rmse = np.sqrt(pd.DataFrame(squares, columns=errors.columns) / (counts @ errors.notna().values))
    summed = rmse.T.groupby(["model", "horizon"]).sum(min_count=1)
    return summed.groupby("model").mean().T


def _ranks_first(estimates: Estimates, model: str, direction: int) -> Finding:
    """`direction` is 1 for the lowest RMSE, and -1 for the highest."""
    rmse, errors = (summaries.mean_rmse(estimates, name) for name in ("rmse", "monte_carlo_error"))
    margin = rules.lowest_margin(direction * rmse.to_frame().T, model).item()
    rival = (direction * rmse.drop(model)).idxmin()
    error = np.hypot(errors[model], errors[rival])
    evidence = (
        f"Its mean RMSE is {rmse[model]:.3f}; the {'best' if direction > 0 else 'worst'} of the "
        f"others is {estimates.paper.label(rival)}, at {rmse[rival]:.3f}. "
        f"{warning(estimates, 'recursive_forecasts')}"
    )
    probability = None
    if estimates.name == MAIN:
        result = estimates["forecasts"]
        resampled = resampled_rmse(result.table, result.resamples)[list(PRIORS)]
        margins = rules.lowest_margin(direction * resampled, model)
        share = Share.of(margins > 0)
        # The forecasts' own Monte Carlo error moves every replication's margin alike.
        moved = np.mean(margins.abs() < error) / 2
        probability = Share(share.value, float(np.hypot(share.error, moved)))
    return Finding(margin > 0, evidence, estimates.basis(), could_flip(margin, error), probability)


def ols_worst(estimates: Estimates) -> Finding:
    return _ranks_first(estimates, "ols", -1)


def ssvs_best(estimates: Estimates) -> Finding:
    return _ranks_first(estimates, "ssvs_wishart", 1)


def sparse(estimates: Estimates) -> Finding:
    ours = summaries.inclusion(estimates) > 0.5
    printed = summaries.printed(estimates, "table_3") > 0.5
    shared = printed & ours.reindex_like(printed).eq(True)
    evidence = (
        f"{ours.sum(axis=None)} of {ours.size} have inclusion above 0.5, and they include "
        f"{shared.sum(axis=None)} of the paper's {printed.sum(axis=None)}. "
        f"{warning(estimates, 'inclusion')}"
    )
    margins = [rules.sparse_margin(table.to_numpy()) for table in estimates["posterior"].inclusion]
    power = Share.of(
        [rules.sparse_margin(sample.inclusion) > 0 for sample in estimates["simulations"]]
    )
    return Finding.from_margins(margins, evidence, estimates.basis(), power=power)


def tighter_bands(estimates: Estimates) -> Finding:
    bands = estimates["posterior"].responses
    ratios = [
        summaries.width_ratios(estimates, *pair)
        for pair in zip(bands["ssvs_wishart"], bands["ols"], strict=True)
    ]
    (gdp, price), *_ = ratios
    evidence = (
        f"The SSVS band's mean width is {gdp:.2f} times that of OLS for GDP, and {price:.2f} times "
        f"for prices. {warning(estimates, 'responses')}"
    )
    probability = None
    if estimates.name == MAIN:
        simulated = [sample.responses for sample in estimates["simulations"]]
        widest = [
            summaries.width_ratios(estimates, sample["ssvs_wishart"], sample["ols"]).max()
            for sample in simulated
        ]
        probability = Share.of(np.less(widest, 1))
    margins = [1 - pair.max() for pair in ratios]
    return Finding.from_margins(margins, evidence, estimates.basis(), probability)


def _on_responses(estimates: Estimates, claim: str, evidence: str) -> Finding:
    """`evidence` is a template, with the summaries of `output` and of `prices`."""
    result = estimates["posterior"]
    columns = [summaries.position(estimates, name) for name in OUTPUT_AND_PRICES]
    pairs = [
        [rules.summary(band.value[:, column]) for column in columns]
        for band in result.responses["ssvs_wishart"]
    ]
    margins = [rules.ON_RESPONSES[claim](*pair) for pair in pairs]
    (output, prices), *_ = pairs
    text = f"{evidence.format(output=output, prices=prices)} {warning(estimates, 'responses')}"
    return Finding.from_margins(margins, text, estimates.basis(), result.probabilities[claim])


def money_raises_output(estimates: Estimates) -> Finding:
    evidence = "Over 12 quarters the median response averages {output[mean_first_12]:.3f}."
    return _on_responses(estimates, "money_raises_output", evidence)


def money_raises_prices(estimates: Estimates) -> Finding:
    evidence = "Over 12 quarters the median response averages {prices[mean_first_12]:.3f}."
    return _on_responses(estimates, "money_raises_prices", evidence)


def prices_last_longer(estimates: Estimates) -> Finding:
    evidence = (
        "Prices peak at {prices[peak]:.3f} in quarter {prices[peak_quarter]}, and output at "
        "{output[peak]:.3f} in quarter {output[peak_quarter]}."
    )
    return _on_responses(estimates, "prices_last_longer", evidence)


def prices_respond_faster(estimates: Estimates) -> Finding:
    evidence = (
        "Over the first year the median response averages {prices[mean_first_year]:.3f} for "
        "prices, and {output[mean_first_year]:.3f} for output."
    )
    return _on_responses(estimates, "prices_respond_faster", evidence)


def _on_forecasts(estimates: Estimates) -> str:
    priors = summaries.mean_rmse(estimates).sort_values()
    ours = summaries.summed_rmse(estimates).mean(axis=1).drop(list(PRIORS))
    label = estimates.paper.label
    ranking = ", ".join(f"{label(name)} {value:.3f}" for name, value in priors.items())
    added = "; ".join(
        f"{label(name).removesuffix(' (ours)')} {value:.3f}, which beats {(value < priors).sum()}"
        for name, value in ours.items()
    )
    return (
        f"By mean RMSE the six priors rank: {ranking}. Our three added models are outside that "
        f"ranking: {added}."
    )


def _whole_ratios(estimates: Estimates, prior: str) -> str:
    bands = estimates["posterior"].responses
    (band, *_), (ols, *_) = bands[prior], bands["ols"]
    gdp, price = summaries.width_ratios(estimates, band, ols)
    return f"{gdp:.2f} and {price:.2f}"


def _on_bands(estimates: Estimates) -> str:
    result, scaled = estimates["posterior"], estimates.variants()["data_scale"]
    return (
        "SSVS-Wishart's prior adds 1 to each residual sum of squares, and that of prices is "
        f"{result.squares['price']:.3f}. Under it {result.explosive:.0%} of the draws have a root "
        f"above {EXPLOSIVE_ROOT}, and the bands of GDP and prices are "
        f"{_whole_ratios(estimates, 'ssvs_wishart')} times as wide as those of OLS. With that "
        f"scale set from the data they are {_whole_ratios(scaled, 'ssvs_wishart')} times as wide, "
        f"and under full SSVS, which has no such scale, {_whole_ratios(estimates, 'ssvs_full')}. "
        "The claim about the bands is therefore judged on this prior's scale as much as on "
        "variable selection."
    )


def _on_inclusion(estimates: Estimates) -> str:
    ours, printed = summaries.inclusion(estimates), summaries.printed(estimates, "table_3")
    agreeing = (ours.reindex_like(printed) > 0.5) == (printed > 0.5)
    return (
        "That few coefficients matter says nothing of which. Our Table 3 is on the same side of "
        f"0.5 as the paper's in {agreeing.sum(axis=None)} of {printed.size} cells, and a table of "
        f"zeros would be in {(printed <= 0.5).sum(axis=None)}."
    )


def _on_the_conjecture(estimates: Estimates) -> str:
    peaks = {
        name: result.transposed[:, summaries.position(estimates.variants()[name], "price")].max()
        for name, result in estimates.across_variants("posterior").items()
    }
    others = "".join(
        f", {peaks[name]:.2f} with {estimates.paper.label(name)}"
        for name in ("oil_recorded", "deflator")
        if name in peaks
    )
    return (
        "Under our conjecture of transposed lags, the peak of prices depends on the data, so a "
        f"close match is partly luck. It is {peaks[MAIN]:.2f} on our main reading{others}."
    )


def findings(estimates: Estimates) -> list[str]:
    paragraphs = (_on_the_conjecture, _on_forecasts, _on_bands, _on_inclusion)
    return [paragraph(estimates) for paragraph in paragraphs]

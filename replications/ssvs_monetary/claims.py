import numpy as np

from replications.ssvs_monetary.summaries import response_summary, responses, summed_rmse, warning
from replikit.estimates import Estimates
from replikit.findings import Finding
from replikit.labels import words
from replikit.monte_carlo import could_flip


def _ranks_first(estimates: Estimates, model: str, direction: int) -> Finding:
    rmse, errors = (
        summed_rmse(estimates, column).drop("random_walk").mean(axis=1)
        for column in ("rmse", "monte_carlo_error")
    )
    rival = (direction * rmse.drop(model)).idxmin()
    margin = direction * (rmse[rival] - rmse[model])
    evidence = (
        f"Its mean RMSE is {rmse[model]:.3f}; the {'best' if direction > 0 else 'worst'} of the "
        f"others is {words(rival)}, at {rmse[rival]:.3f}. "
        f"{warning(estimates, 'recursive_forecasts')}"
    )
    fragile = could_flip(margin, np.hypot(errors[model], errors[rival]))
    return Finding(margin > 0, evidence, estimates.basis(), fragile)


def ols_worst(estimates: Estimates) -> Finding:
    return _ranks_first(estimates, "ols", -1)


def ssvs_best(estimates: Estimates) -> Finding:
    return _ranks_first(estimates, "ssvs_wishart", 1)


def sparse(estimates: Estimates) -> Finding:
    tables = estimates["posterior"].inclusion
    ranked = [np.sort(table.to_numpy(), axis=None)[::-1] for table in tables]
    evidence = (
        f"{(ranked[0] > 0.5).sum()} of {tables[0].size} have inclusion above 0.5. "
        f"{warning(estimates, 'inclusion')}"
    )
    margins = [min(each[4] - 0.5, 0.5 - each[20]) for each in ranked]
    return Finding.from_margins(margins, evidence, estimates.basis())


def _on_responses(estimates: Estimates, margins: list[float], evidence: str) -> Finding:
    return Finding.from_margins(
        margins, f"{evidence} {warning(estimates, 'responses')}", estimates.basis()
    )


def _width_ratio(estimates: Estimates, variable: str, prior: str) -> np.ndarray:
    """The bands' mean width over that of OLS."""
    own, ols = (
        np.array(
            [np.mean(band.upper - band.lower) for band in responses(estimates, variable, each)]
        )
        for each in (prior, "ols")
    )
    return own / ols


def tighter_bands(estimates: Estimates) -> Finding:
    gdp, price = (_width_ratio(estimates, name, "ssvs_wishart") for name in ("gdp", "price"))
    evidence = (
        f"The SSVS band's mean width is {gdp[0]:.2f} times that of OLS for GDP, and "
        f"{price[0]:.2f} times for prices."
    )
    return _on_responses(estimates, list(1 - np.maximum(gdp, price)), evidence)


def _raises(estimates: Estimates, variable: str) -> Finding:
    bands = responses(estimates, variable)
    quarter = int(bands[0].value.argmax())
    evidence = (
        f"The median peaks at {bands[0].value[quarter]:.3f} in quarter {quarter}, where the 10th "
        f"percentile is {bands[0].lower[quarter]:.3f}."
    )
    return _on_responses(estimates, [band.lower[band.value.argmax()] for band in bands], evidence)


def money_raises_output(estimates: Estimates) -> Finding:
    return _raises(estimates, "gdp")


def money_raises_prices(estimates: Estimates) -> Finding:
    return _raises(estimates, "price")


def prices_last_longer(estimates: Estimates) -> Finding:
    gdp, price = ([*map(response_summary, responses(estimates, name))] for name in ("gdp", "price"))
    margins = [
        min(
            prices["peak_quarter"] - output["peak_quarter"] - 0.5,
            100 * (prices["peak"] - output["peak"]),
        )
        for output, prices in zip(gdp, price, strict=True)
    ]
    evidence = (
        f"Prices peak at {price[0]['peak']:.3f} in quarter {price[0]['peak_quarter']}, and output "
        f"at {gdp[0]['peak']:.3f} in quarter {gdp[0]['peak_quarter']}."
    )
    return _on_responses(estimates, margins, evidence)


def findings(estimates: Estimates) -> list[str]:
    rmse = summed_rmse(estimates).mean(axis=1)
    walk, priors = rmse["random_walk"], rmse.drop("random_walk").sort_values()
    ranking = ", ".join(f"{words(name)} ({value:.3f})" for name, value in priors.items())
    scaled = estimates["posterior"].sd.loc[
        ["natural_conjugate", "independent_wishart", "ssvs_wishart"], "price"
    ]
    gdp, price = (_width_ratio(estimates, name, "ssvs_full")[0] for name in ("gdp", "price"))
    return [
        f"By mean RMSE the priors rank: {ranking}. A random walk with drift has {walk:.3f}, which "
        f"{(priors < walk).sum()} of the six beat.",
        "The three priors with an identity scale for the covariance give the log price level a "
        f"one-step standard deviation of {scaled.min():.2f} to {scaled.max():.2f}, against "
        f"{estimates['posterior'].sd.loc['ols', 'price']:.2f} under the diffuse prior. The gap is "
        "what that scale adds to the data's own residuals, and it widens the responses too. "
        f"Under full SSVS, which has no such scale, the bands are {gdp:.2f} times as wide as "
        f"those of OLS for GDP and {price:.2f} times for prices.",
    ]

"""Four sign-restricted VARs in four-quarter growth rates.

The paper's equation 1 is the structural VAR, equation 2 its reduced form, and equation 3 leads
from the second back to the first. Its six numbered steps are the search for a rotation.
"""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from macrorep import bvar, sign, var
from replications.financial_shocks import reconstruction
from replications.financial_shocks.history import History, history_of
from replikit.arrays import Array
from replikit.paper import Settings
from replikit.run import Run

PRIORS = {"dummy_observations": bvar.DummyObservations(), "diffuse": bvar.Diffuse()}
STATISTICS: dict[str, Callable[..., Any]] = {"median": np.median, "mean": np.mean}
# The quarters for which the paper prints variance shares. The impact is quarter 1.
IMPACT, LONG_RUN = 1, 20
QUARTERS = (IMPACT, 8, LONG_RUN)
# The model whose table of signs each model starts from.
_PARENTS = {"1": "1", "2": "2", "A": "1", "B": "2"}
# The random streams of the two side calculations.
_WITHOUT_DATA_STREAM, _WITH_REUSE_STREAM = 1, 2


@dataclass(frozen=True)
class Summary:
    """What the paper's Tables 3 to 6 would show under one sampler.

    Attributes:
        shares: a table of variance shares under "median", and another under "mean". Each has a
            row for each variable and quarter, and a column for each shock.
        distinct_shocks: the number in each draw, which is n unless columns are reused.
    """

    shares: dict[str, pd.DataFrame]
    distinct_shocks: Array


@dataclass(frozen=True)
class Model:
    """One model's results.

    Attributes:
        responses: bands of the impulse responses. None in the variants, which show none.
        bands: bands of the variance shares at all quarters. None in the variants too.
        share_draws: the shares that the claims use, by variable and quarter. Each table has a row
            for each draw and a column for each shock.
        history: None if columns are reused, as the shocks then do not add up to the residuals.
        without_data: the median shares on impact when the residuals are uncorrelated.
        with_reuse: the shares from the reconstruction's sampler under the correct prior.
        search: the counts in the table on the search for rotations.
    """

    periods: pd.Index
    variables: tuple[str, ...]
    shocks: tuple[str, ...]
    responses: var.Bands | None
    summary: Summary
    bands: var.Bands | None
    share_draws: dict[tuple[str, int], pd.DataFrame]
    history: History | None
    without_data: pd.DataFrame | None
    with_reuse: Summary | None
    search: dict[str, float]


def model(run: Run, name: str) -> Model:
    """Estimate the reduced form (equation 2), identify its shocks (equation 3), and summarise."""
    settings = run.settings
    signs = restrictions(settings, name)
    design = var.design(growth_rates(run, list(signs.index)), settings["lags"])
    identified = _identify(run, design, signs)
    draws = identified.model
    shares = var.variance_decomposition(draws, settings["horizon"])

    response_bands = share_bands = None
    if settings["bands"]:
        response_bands = var.bands(var.impulse_responses(draws, settings["horizon"]))
        share_bands = var.bands(shares)
    return Model(
        periods=design.periods,
        variables=design.variables,
        shocks=draws.shocks,
        responses=response_bands,
        summary=_summary(draws, shares),
        bands=share_bands,
        share_draws=_share_draws(draws, shares),
        history=None if settings["conjecture"] else history_of(draws),
        without_data=_without_data(run, draws, signs),
        with_reuse=_with_reuse(run, design, signs),
        search={
            "observations": len(design.y),
            "draws": len(draws),
            "distinct_vars": len(np.unique(draws.covariance[:, 0, 0])),
            "tries_a_rotation": 1 / identified.acceptance_rate / settings["nearest_of"],
            "skipped": identified.skipped,
        },
    )


def restrictions(settings: Settings, name: str) -> pd.DataFrame:
    """The paper's Table 1 or 2, or the appendix's version of it."""
    parent = _PARENTS[name]
    signs = sign.read_restrictions(Path(__file__).with_name(f"model_{parent}.csv"))
    for changed_model, variable, shock, cell in settings["other_signs"]:
        if changed_model == parent:
            signs.loc[variable, shock] = cell
    if name == parent:
        return signs
    return signs.drop(index="deposit_rate", columns="monetary")


def growth_rates(run: Run, variables: list[str]) -> pd.DataFrame:
    """100 (log x_t - log x_{t-4}), and the deposit rate, from the first complete quarter."""
    deflated = ["stock_index", "loans", "house_price"]
    names = ["gdp", "cpi", "investment", *deflated]
    logs = run.logs(*(f"{name}_adjusted" for name in names)).set_axis(names, axis=1)
    logs[deflated] = logs[deflated].sub(logs["cpi"], axis=0)
    rates = 100 * logs.diff(4).rename(columns={"cpi": "inflation"})
    rates = run.sample(rates.join(run.data.series("deposit_rate"))[variables])
    has_started = rates.notna().all(axis=1).cummax()
    return rates[has_started]


def _identify(run: Run, design: var.Design, signs: pd.DataFrame) -> sign.Identified:
    """The paper's steps 1 to 6: draw a reduced form, and rotate it until the signs hold."""
    settings, rng = run.settings, run.rng()
    if settings["conjecture"]:
        reduced = reconstruction.posterior_scaled_by_variances(design, settings["draws"], rng)
        return reconstruction.rotate_reusing_columns(reduced, signs, rng)

    prior, rotations = PRIORS[settings["prior"]], settings["nearest_of"]
    options = {"seed": rng, "through": settings["through"], "max_tries": settings["max_tries"]}
    if rotations == 1:
        return sign.sample(
            design, prior, signs, settings["draws"], sampling=settings["sampling"], **options
        )
    # Each VAR draw now costs many rotations, so there are fewer draws.
    first = sign.sample(design, prior, signs, max(8, settings["draws"] // 10), **options)
    copies = first.model.select(np.repeat(np.arange(len(first.model)), rotations))
    rotated = sign.rotate(copies, signs, **options)
    return sign.Identified(nearest_to_median(rotated.model), rotated.tries, first.skipped)


def nearest_to_median(rotated: var.VAR) -> var.VAR:
    """For each reduced form, the rotation whose impact matrix is nearest the median of them all.

    Rotations of one reduced form stand next to each other in the stack. Distance is the sum of
    squared gaps, as in Blake and Mumtaz's example 7.
    """
    impacts = np.asarray(rotated.impact)
    starts_another = np.diff(rotated.covariance, axis=0).any(axis=(1, 2))
    nearest = []
    for positions in np.split(np.arange(len(rotated)), np.flatnonzero(starts_another) + 1):
        gaps = impacts[positions] - np.median(impacts[positions], axis=0)
        nearest.append(positions[np.square(gaps).sum(axis=(1, 2)).argmin()])
    return rotated.select(nearest)


def _summary(draws: var.VAR, shares: Array) -> Summary:
    """`shares` is the draws' variance decomposition, (D, horizon, n, m)."""
    rows = pd.MultiIndex.from_product(
        [draws.design.variables, QUARTERS], names=["variable", "quarter"]
    )
    printed_quarters = shares[:, np.array(QUARTERS) - 1]
    by_row = printed_quarters.swapaxes(1, 2).reshape(len(draws), len(rows), -1)
    tables = {
        name: pd.DataFrame(statistic(by_row, axis=0), rows, draws.shocks)
        for name, statistic in STATISTICS.items()
    }
    return Summary(tables, reconstruction.distinct_shocks(draws))


def _share_draws(draws: var.VAR, shares: Array) -> dict[tuple[str, int], pd.DataFrame]:
    tables = {}
    for variable in ("gdp", "inflation"):
        of_variable = shares[:, :, draws.design.variables.index(variable)]
        for quarter in (IMPACT, LONG_RUN):
            at_quarter = of_variable[:, quarter - 1]
            tables[variable, quarter] = pd.DataFrame(at_quarter, columns=draws.shocks)
    return tables


def _without_data(run: Run, draws: var.VAR, signs: pd.DataFrame) -> pd.DataFrame | None:
    """The impact shares when Sigma = I, which the signs and uniform rotations settle alone.

    This is the implicit prior that Baumeister and Hamilton (2015) point to.
    """
    count = run.settings["draws_without_data"]
    if not count:
        return None
    blank = var.VAR(
        draws.design,
        coefficients=np.zeros((count, *draws.coefficients.shape[1:])),
        covariance=np.tile(np.eye(len(signs)), (count, 1, 1)),
    )
    rotated = sign.rotate(blank, signs, seed=run.rng(_WITHOUT_DATA_STREAM)).model
    on_impact = var.variance_decomposition(rotated, IMPACT)[:, 0]
    return pd.DataFrame(np.median(on_impact, axis=0), signs.index, signs.columns)


def _with_reuse(run: Run, design: var.Design, signs: pd.DataFrame) -> Summary | None:
    """The reconstruction's first mistake without its second, to show what each explains."""
    count = run.settings["draws_with_reuse"]
    if not count:
        return None
    rng = run.rng(_WITH_REUSE_STREAM)
    reduced = bvar.sample(design, PRIORS[run.settings["prior"]], count, seed=rng).model
    draws = reconstruction.rotate_reusing_columns(reduced, signs, rng).model
    return _summary(draws, var.variance_decomposition(draws, run.settings["horizon"]))

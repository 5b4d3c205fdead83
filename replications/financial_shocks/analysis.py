"""Four sign-restricted VARs in four-quarter growth rates."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from macrorep import bvar, sign, var
from replications.financial_shocks import reconstruction
from replikit.arrays import Array
from replikit.paper import Settings
from replikit.run import Run

PRIORS = {"dummy_observations": bvar.DummyObservations(), "diffuse": bvar.Diffuse()}
STATISTICS: dict[str, Callable[..., Any]] = {"median": np.median, "mean": np.mean}
IMPACT, LONG_RUN = 1, 20
QUARTERS = (IMPACT, 8, LONG_RUN)
RECESSION = range(1390, 1395)
_AT_ONCE = 250  # historical decompositions, which are large
_PARENTS = {"1": "1", "2": "2", "A": "1", "B": "2"}


def restrictions(settings: Settings, name: str) -> pd.DataFrame:
    """The paper's Table 1 or 2, or the appendix's version of it."""
    parent = _PARENTS[name]
    table = sign.read_restrictions(Path(__file__).with_name(f"model_{parent}.csv"))
    for changed, variable, shock, cell in settings["other_signs"]:
        if changed == parent:
            table.loc[variable, shock] = cell
    return table if name == parent else table.drop(index="deposit_rate", columns="monetary")


def growth_rates(run: Run, variables: list[str]) -> pd.DataFrame:
    """Percent over four quarters, from the first quarter that is complete."""
    real = ["stock_index", "loans", "house_price"]
    names = ["gdp", "cpi", "investment", *real]
    logs = run.logs(*(f"{name}_adjusted" for name in names)).set_axis(names, axis=1)
    logs[real] = logs[real].sub(logs["cpi"], axis=0)
    rates = (
        (100 * logs.diff(4))
        .rename(columns={"cpi": "inflation"})
        .join(run.data.series("deposit_rate"))
    )
    rates = run.sample(rates[variables])
    return rates[rates.notna().all(axis=1).cummax()]


@dataclass(frozen=True)
class Summary:
    """Variance shares, in tables with rows (variable, quarter) and a column a shock.

    Attributes:
        shares: under "median" and "mean".
        distinct_shocks: the number in each draw, which is n unless columns are reused.
    """

    shares: dict[str, pd.DataFrame]
    distinct_shocks: Array


@dataclass(frozen=True)
class History:
    """The historical decomposition.

    Attributes:
        contributions: means over the stable draws, or over all if none is, (T, n, m).
        in_recession: a row for every draw and a column a shock: the shock's part of the absolute
            contributions to GDP in 1390-94. None if the sample lacks those years or others.
        otherwise: the same, in the other years.
    """

    contributions: Array
    stable_draws: int
    in_recession: pd.DataFrame | None
    otherwise: pd.DataFrame | None


@dataclass(frozen=True)
class Model:
    """
    Attributes:
        bands: of the shares, at all quarters.
        share_draws: for the claims, by (variable, quarter): a row a draw and a column a shock.
        history: None if columns are reused, as the shocks then do not add up to the residuals.
        without_data: the shares when the residuals are uncorrelated, on impact.
        with_reuse: the reconstruction's sampler under the correct prior.
    """

    periods: pd.Index
    variables: tuple[str, ...]
    shocks: tuple[str, ...]
    responses: var.Bands
    summary: Summary
    bands: var.Bands
    share_draws: dict[tuple[str, int], pd.DataFrame]
    history: History | None
    without_data: pd.DataFrame | None
    with_reuse: Summary | None
    search: dict[str, float]


def model(run: Run, name: str) -> Model:
    settings, table = run.settings, restrictions(run.settings, name)
    design = var.design(growth_rates(run, list(table.index)), settings["lags"])
    found = _identify(run, design, table)
    draws, horizon = found.model, settings["horizon"]
    shares = var.variance_decomposition(draws, horizon)
    share_draws = {
        (variable, quarter): pd.DataFrame(
            shares[:, quarter - 1, design.variables.index(variable)], columns=draws.shocks
        )
        for variable in ("gdp", "inflation")
        for quarter in (IMPACT, LONG_RUN)
    }
    return Model(
        periods=design.periods,
        variables=design.variables,
        shocks=draws.shocks,
        responses=var.bands(var.impulse_responses(draws, horizon)),
        summary=_summary(draws, shares),
        bands=var.bands(shares),
        share_draws=share_draws,
        history=None if settings["conjecture"] else history(draws),
        without_data=_without_data(run, draws, table),
        with_reuse=_with_reuse(run, design, table),
        search={
            "observations": len(design.y),
            "draws": len(draws),
            "distinct_vars": len(np.unique(draws.covariance[:, 0, 0])),
            "tries_a_rotation": 1 / found.acceptance_rate / settings["nearest_of"],
            "skipped": found.skipped,
        },
    )


def _summary(draws: var.VAR, shares: Array) -> Summary:
    """`shares` is (D, horizon, n, m)."""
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


def history(draws: var.VAR) -> History:
    design, stable = draws.design, draws.is_stable()
    # An explosive draw's parts grow without bound, and a single one can swamp the mean.
    averaged = stable if stable.any() else np.ones(len(draws), bool)
    total, sizes = np.zeros((*design.y.shape, len(draws.shocks))), []
    for first in range(0, len(draws), _AT_ONCE):
        part = slice(first, first + _AT_ONCE)
        contributions = var.historical_decomposition(draws.select(part)).contributions
        total += contributions[averaged[part]].sum(axis=0)
        sizes.append(np.abs(contributions[:, :, design.variables.index("gdp")]))

    def parts(periods: Array) -> pd.DataFrame:
        summed = np.concatenate([size[:, periods].sum(axis=1) for size in sizes])
        return pd.DataFrame(summed / summed.sum(axis=1, keepdims=True), columns=draws.shocks)

    recession = np.isin(design.periods.year, RECESSION)
    comparable = recession.any() and not recession.all()
    return History(
        contributions=total / averaged.sum(),
        stable_draws=int(stable.sum()),
        in_recession=parts(recession) if comparable else None,
        otherwise=parts(~recession) if comparable else None,
    )


def _identify(run: Run, design: var.Design, table: pd.DataFrame) -> sign.Identified:
    settings, rng = run.settings, run.rng()
    options = {"seed": rng, "through": settings["through"], "max_tries": settings["max_tries"]}
    prior, count = PRIORS[settings["prior"]], settings["nearest_of"]
    if settings["conjecture"]:
        reduced = reconstruction.posterior_scaled_by_variances(design, settings["draws"], rng)
        return reconstruction.rotate_reusing_columns(reduced, table, rng)
    if count == 1:
        return sign.sample(
            design, prior, table, settings["draws"], sampling=settings["sampling"], **options
        )
    # Each draw costs `count` rotations, so there are fewer of them.
    first = sign.sample(design, prior, table, max(8, settings["draws"] // 10), **options)
    tries, impacts = 0, []
    for draw in range(len(first.model)):
        found = sign.rotate(first.model.select([draw] * count), table, **options)
        candidates = np.asarray(found.model.impact)
        distances = np.square(candidates - np.median(candidates, axis=0)).sum(axis=(1, 2))
        impacts.append(candidates[distances.argmin()])
        tries += found.tries
    return sign.Identified(replace(first.model, impact=np.array(impacts)), tries, first.skipped)


def _without_data(run: Run, draws: var.VAR, table: pd.DataFrame) -> pd.DataFrame | None:
    """Baumeister and Hamilton (2015): what the signs and uniform rotations say alone."""
    count, n = run.settings["draws_without_data"], len(table)
    if not count:
        return None
    blank = var.VAR(
        draws.design,
        np.zeros((count, *draws.coefficients.shape[1:])),
        np.tile(np.eye(n), (count, 1, 1)),
    )
    shares = var.variance_decomposition(sign.rotate(blank, table, seed=run.rng(1)).model, 1)
    return pd.DataFrame(np.median(shares[:, 0], axis=0), table.index, table.columns)


def _with_reuse(run: Run, design: var.Design, table: pd.DataFrame) -> Summary | None:
    """The reconstruction's first mistake without its second, to show what each explains."""
    count, rng = run.settings["draws_with_reuse"], run.rng(2)
    if not count:
        return None
    reduced = bvar.sample(design, PRIORS[run.settings["prior"]], count, seed=rng).model
    draws = reconstruction.rotate_reusing_columns(reduced, table, rng).model
    return _summary(draws, var.variance_decomposition(draws, run.settings["horizon"]))

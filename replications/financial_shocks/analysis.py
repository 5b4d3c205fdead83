"""Four sign-restricted VARs in four-quarter growth rates."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd

from macrorep import bvar, sign, var
from replikit.arrays import Array
from replikit.monte_carlo import batches
from replikit.paper import Settings
from replikit.run import Run

PRIORS = {"dummy_observations": bvar.DummyObservations(), "diffuse": bvar.Diffuse()}
QUARTERS = (1, 8, 20)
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
class Model:
    """Lists hold a result for each of `monte_carlo.batches`.

    Attributes:
        shares: by statistic, tables with rows (variable, quarter) and a column a shock.
        bands: of the shares, at all quarters.
        contributions: of each batch's median-target draw, (T, n, m).
        without_data: the shares when the residuals are uncorrelated, on impact.
    """

    periods: pd.Index
    variables: tuple[str, ...]
    shocks: tuple[str, ...]
    responses: var.Bands
    shares: dict[str, list[pd.DataFrame]]
    bands: var.Bands
    contributions: list[Array]
    without_data: pd.DataFrame | None
    search: dict[str, float]


def model(run: Run, name: str) -> Model:
    settings, table = run.settings, restrictions(run.settings, name)
    design = var.design(growth_rates(run, list(table.index)), settings["lags"])
    found = _identify(run, design, table)
    draws, horizon = found.model, settings["horizon"]
    parts = batches(len(draws))
    shares = var.variance_decomposition(draws, horizon)
    reported = (
        shares[:, np.array(QUARTERS) - 1].swapaxes(1, 2).reshape(len(draws), -1, len(draws.shocks))
    )
    rows = pd.MultiIndex.from_product([design.variables, QUARTERS], names=["variable", "quarter"])
    targets = [
        (each := draws.select(part)).select([sign.median_target(each, horizon)]) for part in parts
    ]
    return Model(
        design.periods,
        design.variables,
        draws.shocks,
        var.bands(var.impulse_responses(draws, horizon)),
        {
            statistic: [
                pd.DataFrame(getattr(np, statistic)(reported[part], axis=0), rows, draws.shocks)
                for part in parts
            ]
            for statistic in ("median", "mean")
        },
        var.bands(shares),
        [var.historical_decomposition(target).contributions[0] for target in targets],
        _without_data(run, draws, table),
        {
            "observations": len(design.y),
            "draws": len(draws),
            "distinct_vars": len(np.unique(draws.covariance[:, 0, 0])),
            "tries_a_rotation": 1 / found.acceptance_rate / settings["nearest_of"],
            "skipped": found.skipped,
        },
    )


def _identify(run: Run, design: var.Design, table: pd.DataFrame) -> sign.Identified:
    settings, rng = run.settings, run.rng()
    options = {"seed": rng, "through": settings["through"], "max_tries": settings["max_tries"]}
    prior, count = PRIORS[settings["prior"]], settings["nearest_of"]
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

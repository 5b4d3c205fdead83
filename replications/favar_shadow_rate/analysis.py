"""The grid of 35 FAVARs, and responses with bootstrap bands."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrorep import factors, var
from replications.favar_shadow_rate.panel import RATE, Panel, build_panel, shadow_rate
from replikit.monte_carlo import batches
from replikit.run import Run

PREFERRED = (6, 3)
FREED = {"delayed": ("gdp", "unemployment", "consumption", "quasi_money"), "immediate": ("cpi",)}


def panel(run: Run) -> Panel:
    return build_panel(run)


def _fit(
    run: Run, panel: Panel, count: int, lags: int, freed: tuple[str, ...] = ()
) -> factors.FAVAR:
    """The paper's equations 4-15."""
    settings, data = run.settings, panel.values.join(shadow_rate(run))
    slow = panel.record.query("speed == 'slow'").index.difference([*settings["free"], *freed])
    if settings["estimator"] == "two_step":
        return factors.fit_two_step(data, RATE, count, lags, slow=slow)
    stopping = {name: settings[name] for name in ("tolerance", "max_iterations")}
    return factors.fit_em(data, RATE, count, lags, slow=slow, **stopping)


@dataclass(frozen=True)
class Grid:
    """`fits` has a row for each (factors, lags); `common` is from the preferred fit."""

    data: pd.DataFrame
    criteria: pd.DataFrame
    fits: pd.DataFrame
    common: pd.DataFrame


def grid(run: Run, panel: Panel) -> Grid:
    settings, data = run.settings, panel.values.join(shadow_rate(run))
    rows, longest = {}, max(settings["lags"])
    for count in settings["factors"]:
        for lags in settings["lags"]:
            fit = _fit(run, panel, count, lags)
            # Every lag length is judged on the periods that the longest leaves.
            path = pd.DataFrame(fit.factors.design.levels[longest - lags :])
            statistic, p_value = var.portmanteau(
                var.least_squares(var.design(path, lags, constant=False)),
                settings["portmanteau_lags"],
            )
            rows[count, lags] = {
                "aic": var.information_criteria(path, lags, constant=False).loc[lags, "aic"],
                "statistic": statistic[0],
                "p_value": p_value[0],
                "log_likelihood": fit.log_likelihoods[-1] if len(fit.log_likelihoods) else np.nan,
                "iterations": len(fit.log_likelihoods),
                "policy_shock": fit.responses(0)[0, 0, -1],
                "status": fit.status[0],
            }
            if (count, lags) == PREFERRED:
                common = pd.DataFrame(fit.common_component(), data.index, data.columns)
    fits = pd.DataFrame.from_dict(rows, "index").rename_axis(["factors", "lags"])
    return Grid(data, factors.bai_ng(data, settings["max_factors"]), fits, common)


@dataclass(frozen=True)
class Responses:
    """`bands` holds (horizon, series) arrays for each of `monte_carlo.batches`."""

    series: tuple[str, ...]
    bands: list[var.Bands]
    status: str
    failed_replications: int

    def of(self, name: str) -> list[var.Bands]:
        return [band.at(slice(None), self.series.index(name)) for band in self.bands]


def responses(run: Run, name: str, panel: Panel) -> Responses:
    count, lags = PREFERRED if name in FREED else map(int, name.split("x"))
    fit = _fit(run, panel, count, lags, FREED.get(name, ()))
    refits = factors.bootstrap(fit, run.settings["replications"], seed=run.rng())
    differenced = np.append(panel.record["transformation"] != "level", False)
    point, draws = (
        np.where(differenced, paths.cumsum(axis=1), paths)
        for paths in (each.responses(run.settings["horizon"]) for each in (fit, refits))
    )
    bands = [var.bands(draws[part], value=point[0]) for part in batches(len(draws))]
    failed = sum(status != "converged" for status in refits.status)
    return Responses(fit.series, bands, fit.status[0], failed)

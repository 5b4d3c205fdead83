"""The steps: the grid of 35 FAVARs, the choice among them, two tests, and responses with bands."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from macrorep import factors, var
from replications.favar_shadow_rate import rules, simulation
from replications.favar_shadow_rate.model import DELAYED, IMMEDIATE, PREFERRED, Model
from replications.favar_shadow_rate.panel import RATE, Panel, build_panel
from replikit.arrays import Array
from replikit.monte_carlo import Share
from replikit.run import Run

PLOTTED = (RATE, *DELAYED, *IMMEDIATE)


def panel(run: Run) -> Panel:
    return build_panel(run)


@dataclass(frozen=True)
class Grid:
    """`fits` has a row for each (factors, lags). `common` and `factors` are the preferred fit's."""

    data: pd.DataFrame
    fits: pd.DataFrame
    common: pd.DataFrame
    factors: pd.DataFrame


def grid(run: Run, panel: Panel) -> Grid:
    model, rows = Model.of(run, panel), {}
    for count in run.settings["factors"]:
        for lags in run.settings["lags"]:
            fit = model.fit(count, lags)
            path = pd.DataFrame(rules.factor_regression(model, fit).design.levels)
            statistic, p_value = rules.portmanteau(model, fit)
            rows[count, lags] = {
                "aic": var.information_criteria(path, lags, constant=False).loc[lags, "aic"],
                "statistic": statistic,
                "p_value": p_value,
                "log_likelihood": fit.log_likelihoods[-1] if len(fit.log_likelihoods) else np.nan,
                "iterations": len(fit.log_likelihoods),
                "policy_shock": _shock(fit),
                "status": fit.status[0],
            }
    data, preferred = model.data, model.fit()
    design = preferred.factors.design
    return Grid(
        data,
        pd.DataFrame.from_dict(rows, "index").rename_axis(["factors", "lags"]),
        pd.DataFrame(preferred.common_component(), data.index, data.columns),
        pd.DataFrame(design.levels, data.index, design.variables),
    )


def _shock(fit: factors.FAVAR) -> float:
    """The policy shock's standard deviation, in points."""
    return fit.responses(0)[..., fit.series.index(RATE)].item()


@dataclass(frozen=True)
class Choice:
    """`unbounded_lags` is AICc's choice for the preferred factors if it may go down to one lag."""

    bai_ng: pd.DataFrame
    aicc: pd.DataFrame
    unbounded_lags: int


def choice(run: Run, panel: Panel) -> Choice:
    model = Model.of(run, panel)
    path = rules.components(model.data, PREFERRED[0])
    every_lag = rules.corrected_aic(path, range(1, max(run.settings["lags"]) + 1))
    bai_ng = factors.bai_ng(model.data, run.settings["max_factors"])
    return Choice(bai_ng, rules.lag_criteria(model), int(every_lag.idxmin()))


@dataclass(frozen=True)
class Tests:
    """Of the preferred fit. `statuses` is by fit, and `replications` empty for plain EM."""

    portmanteau: float
    chi_squared_p: float
    replications: list[float]
    delay_ratio: float
    delay_p: float
    statuses: dict[str, str]


def tests(run: Run, panel: Panel) -> Tests:
    model, rng = Model.of(run, panel), run.rng()
    fit, freed = model.fit(), model.freed().fit()
    count = 0 if run.settings["estimator"] == "em" else run.settings["replications"]
    return Tests(
        *rules.portmanteau(model, fit),
        [simulation.simulated_portmanteau(model, fit, rng) for _ in range(count)],
        *rules.delay_test(model.data, freed.factors.design.levels),
        {"6x3": fit.status[0], "delayed": freed.status[0]},
    )


@dataclass(frozen=True)
class Responses:
    """In levels. Plain EM has no draws, so its bands are None.

    Attributes:
        estimate: to one standard deviation, with a row a quarter and a column a series.
        band: around that, (horizon + 1, N).
        scaled: for each plotted series, its response to the figures' shock.
        medians: the middle of those bands, with a column a plotted series.
        impacts: the draws of the plotted series' impact responses to that shock.
    """

    status: str
    estimate: pd.DataFrame
    band: var.Bands | None = None
    scaled: dict[str, var.Bands] | None = None
    medians: pd.DataFrame | None = None
    impacts: pd.DataFrame | None = None


def responses(run: Run, name: str, panel: Panel) -> Responses:
    model, settings = Model.of(run, panel), run.settings
    fit = model.freed().fit() if name == "delayed" else model.fit(*_size(name))
    point = model.levels(fit)
    estimate = pd.DataFrame(point[0], columns=fit.series)
    if settings["estimator"] == "em":
        return Responses(fit.status[0], estimate)
    draw = factors.bootstrap if settings["estimator"] == "two_step" else factors.posterior
    draws = model.levels(draw(fit, settings["draws"], seed=run.rng()))
    (value,), scaled = _plotted(model, point), _plotted(model, draws)
    band = var.bands(scaled, value=value)
    return Responses(
        fit.status[0],
        estimate,
        var.bands(draws, value=estimate.to_numpy()),
        {series: band.at(slice(None), column) for column, series in enumerate(PLOTTED)},
        pd.DataFrame(np.median(scaled, axis=0), columns=PLOTTED),
        pd.DataFrame(scaled[:, 0], columns=PLOTTED),
    )


def _size(name: str) -> tuple[int, int]:
    count, lags = name.split("x")
    return int(count), int(lags)


def _plotted(model: Model, paths: Array) -> Array:
    """The plotted series, with each draw scaled to the figures' shock."""
    paths = paths[..., model.data.columns.get_indexer(PLOTTED)]
    return model.settings["shock"] * paths / paths[:, :1, [PLOTTED.index(RATE)]]


def stopping(run: Run, panel: Panel) -> pd.DataFrame:
    """For each fit of Figure 6: the largest move in a plotted response, as a share of its peak,
    when the tolerance is a hundred times tighter; and what becomes of plain maximum likelihood.
    """
    model, rows = Model.of(run, panel), {}
    tighter = replace(model, settings=run.settings | {"tolerance": run.settings["tolerance"] / 100})
    plain = replace(model, settings=run.settings | {"estimator": "em", "tolerance": 1e-6})
    for name in run.settings["fits"]:
        if name != "delayed":
            first, second = (
                _plotted(model, model.levels(version.fit(*_size(name))))
                for version in (model, tighter)
            )
            plain_fit = plain.fit(*_size(name))
            rows[name] = {
                "move": (np.abs(second - first).max(axis=1) / np.abs(first).max(axis=1)).max(),
                "plain_shock": _shock(plain_fit),
                "plain_converged": plain_fit.converged,
            }
    return pd.DataFrame.from_dict(rows, "index")


@dataclass(frozen=True)
class Power:
    """By rule, the share of simulated panels on which it passes."""

    claim_true: dict[str, Share]
    claim_false: dict[str, Share]


def power(run: Run, panel: Panel) -> Power:
    model, samples = Model.of(run, panel), run.settings["power_samples"]
    return Power(
        simulation.with_claims_true(model, samples, run.rng(0)),
        simulation.with_claims_false(model, samples, run.rng(1)),
    )

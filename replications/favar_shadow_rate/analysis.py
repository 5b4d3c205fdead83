"""The steps: the grid of 35 FAVARs, the choice among them, two tests, and responses with bands."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrorep import factors, var
from macrorep.unit_roots import unit_root_test
from replications.favar_shadow_rate import rules, simulation
from replications.favar_shadow_rate.model import DELAYED, IMMEDIATE, PREFERRED, Model, Size
from replications.favar_shadow_rate.panel import RATE, Panel, build_panel
from replikit.arrays import Array
from replikit.monte_carlo import Share
from replikit.run import Run

PLOTTED = (RATE, *DELAYED, *IMMEDIATE)


def panel(run: Run) -> Panel:
    return build_panel(run)


def unit_roots(run: Run, panel: Panel) -> pd.DataFrame:
    """The p-values of two tests for a unit root, with a row for each series of the panel."""
    rows = {}
    for name, series in panel.values.items():
        rows[name] = {
            "adf_p": unit_root_test(series, "adf").p_value,
            "pp_p": unit_root_test(series, "pp").p_value,
        }
    return pd.DataFrame.from_dict(rows, "index")


@dataclass(frozen=True)
class Grid:
    """The fits behind the paper's Tables 1 and 2.

    Attributes:
        data: the panel with the shadow rate.
        fits: a row for each number of factors and of lags.
        common, factors: the preferred fit's common components (equation 1) and factors.
    """

    data: pd.DataFrame
    fits: pd.DataFrame
    common: pd.DataFrame
    factors: pd.DataFrame


def grid(run: Run, panel: Panel) -> Grid:
    model = Model.of(run, panel)
    rows = {}
    for count in run.settings["factors"]:
        for lags in run.settings["lags"]:
            rows[count, lags] = _grid_row(model, Size(count, lags))
    data, preferred = model.data, model.fit()
    design = preferred.factors.design
    return Grid(
        data=data,
        fits=pd.DataFrame.from_dict(rows, "index").rename_axis(["factors", "lags"]),
        common=pd.DataFrame(preferred.common_component(), data.index, data.columns),
        factors=pd.DataFrame(design.levels, data.index, design.variables),
    )


def _grid_row(model: Model, size: Size) -> dict[str, object]:
    fit = model.fit(size)
    path = rules.common_sample(model, fit)
    criteria = var.information_criteria(path, size.lags, constant=False)
    portmanteau = rules.portmanteau(model, fit)
    iterations = len(fit.log_likelihoods)  # none for the two-step estimator
    return {
        "aic": criteria.loc[size.lags, "aic"],
        "statistic": portmanteau.statistic,
        "p_value": portmanteau.p_value,
        "log_likelihood": fit.log_likelihoods[-1] if iterations else np.nan,
        "iterations": iterations,
        "policy_shock": _shock(fit),
        "status": _status(fit),
    }


def _shock(fit: factors.FAVAR) -> float:
    """The policy shock's standard deviation, in points."""
    return fit.responses(0)[..., fit.series.index(RATE)].item()


def _status(fit: factors.FAVAR) -> str:
    (status,) = fit.status
    return status


@dataclass(frozen=True)
class Choice:
    """How many factors and lags the criteria choose.

    Attributes:
        bai_ng: by number of factors. `ic1` and `ic2` are the paper's equations 20 and 21.
        aicc: a row for each lag and a column for each number of factors.
        unbounded_lags: AICc's choice for the preferred factors if it may go down to one lag.
    """

    bai_ng: pd.DataFrame
    aicc: pd.DataFrame
    unbounded_lags: int


def choice(run: Run, panel: Panel) -> Choice:
    model = Model.of(run, panel)
    path = rules.components(model.data, PREFERRED.factors)
    every_lag = rules.corrected_aic(path, range(1, max(run.settings["lags"]) + 1))
    return Choice(
        bai_ng=factors.bai_ng(model.data, run.settings["max_factors"]),
        aicc=rules.lag_criteria(model),
        unbounded_lags=int(every_lag.idxmin()),
    )


@dataclass(frozen=True)
class Tests:
    """The tests of the preferred model.

    Attributes:
        replications: the portmanteau statistic on bootstrap panels; empty for plain EM.
        statuses: whether each of the two fits converged.
    """

    portmanteau: rules.Test
    replications: list[float]
    delay: rules.Test
    statuses: dict[str, str]


def tests(run: Run, panel: Panel) -> Tests:
    model = Model.of(run, panel)
    fit, freed = model.fit(), model.freed().fit()
    count = 0 if run.settings["estimator"] == "em" else run.settings["replications"]
    rng = run.rng()
    return Tests(
        portmanteau=rules.portmanteau(model, fit),
        replications=[simulation.simulated_portmanteau(model, fit, rng) for _ in range(count)],
        delay=rules.delay_test(model.data, freed.factors.design.levels),
        statuses={"6x3": _status(fit), "delayed": _status(freed)},
    )


@dataclass(frozen=True)
class Responses:
    """Responses in levels, as in the paper's Figure 6. Plain EM has only an estimate.

    Attributes:
        estimate: to one standard deviation, with a row for each quarter and a column for each
            series.
        last_band: the band around the estimate's last row, (N,).
        scaled: for each plotted series, its response to the figures' shock, with its band.
        medians: the middle of those bands, with a column for each plotted series.
        impacts: the draws of the plotted series' impact responses to that shock.
    """

    status: str
    estimate: pd.DataFrame
    last_band: var.Bands | None = None
    scaled: dict[str, var.Bands] | None = None
    medians: pd.DataFrame | None = None
    impacts: pd.DataFrame | None = None


def responses(run: Run, name: str, panel: Panel) -> Responses:
    """`name` is a size such as "6x3", or "delayed" for the preferred size with free loadings."""
    model, settings = Model.of(run, panel), run.settings
    fit = model.freed().fit() if name == "delayed" else model.fit(Size.named(name))
    (levels,) = model.levels(fit)
    estimate = pd.DataFrame(levels, columns=fit.series)
    if settings["estimator"] == "em":
        return Responses(_status(fit), estimate)

    if settings["estimator"] == "two_step":
        stack = factors.bootstrap(fit, settings["draws"], seed=run.rng())
    else:
        sweeps, burn = settings["sweeps"], settings["burn"]
        stack = factors.posterior(fit, sweeps, seed=run.rng(), burn=burn, thin=1)
    draws = model.levels(stack)
    scaled_draws = _plotted(model, draws)
    posterior = var.bands(scaled_draws)
    band = posterior._replace(value=_plotted(model, levels))
    return Responses(
        status=_status(fit),
        estimate=estimate,
        last_band=var.bands(draws[:, -1], value=levels[-1]),
        scaled={series: band.at(slice(None), column) for column, series in enumerate(PLOTTED)},
        medians=pd.DataFrame(posterior.value, columns=PLOTTED),
        impacts=pd.DataFrame(scaled_draws[:, 0], columns=PLOTTED),
    )


def _plotted(model: Model, paths: Array) -> Array:
    """The plotted series' columns of (..., quarters, N), scaled to the figures' shock."""
    paths = paths[..., model.data.columns.get_indexer(PLOTTED)]
    rate_on_impact = paths[..., :1, [PLOTTED.index(RATE)]]
    return model.settings["shock"] * paths / rate_on_impact


def stopping(run: Run, panel: Panel) -> pd.DataFrame:
    """How much each fit of Figure 6 depends on where EM stops.

    `move` is the largest move in a plotted response, as a share of its peak, when the tolerance is
    a hundred times tighter. The other columns say what becomes of plain maximum likelihood.
    """
    model = Model.of(run, panel)
    tighter = model.with_settings(tolerance=run.settings["tolerance"] / 100)
    plain = model.with_settings(estimator="em", tolerance=1e-6)
    rows = {}
    for name in run.settings["fits"]:
        if name == "delayed":
            continue
        size = Size.named(name)
        (usual,) = _plotted(model, model.levels(model.fit(size)))
        (longer,) = _plotted(model, model.levels(tighter.fit(size)))
        moves = np.abs(longer - usual).max(axis=0) / np.abs(usual).max(axis=0)
        plain_fit = plain.fit(size)
        rows[name] = {
            "move": moves.max(),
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
        claim_true=simulation.with_claims_true(model, samples, run.rng(0)),
        claim_false=simulation.with_claims_false(model, samples, run.rng(1)),
    )

"""The last steps of every method: make the common tables, the diagnostics and the summary."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import pandas as pd

from macrorep import __version__, var
from macrorep._checks import listed
from macrorep._numerics.types import Array
from macrorep.fit import _diagnostics, _tables, _warnings
from macrorep.fit._results import Results
from macrorep.fit._run import Run
from macrorep.reader._transform import match_names


def conclude(
    run: Run,
    draws: var.VAR,
    *,
    point: var.VAR | None = None,
    representative: var.VAR | None = None,
    tables: Mapping[str, pd.DataFrame] | None = None,
) -> Results:
    """The results of an identified VAR, with bands from its `draws`.

    Args:
        point: an estimate, as a stack of one. Without it, values are medians over the draws.
        representative: the draw whose historical decomposition is shown if there is no `point`.
            Without either, the decomposition is the mean over the draws.
        tables: the method's own tables, which replace any common table of the same name. If they
            hold a `forecast`, the common one is kept as `unconditional_forecast`.
    """
    design = draws.design
    shocks = _shock_names(design, draws.shocks)
    new_names = dict(zip(draws.shocks, shocks, strict=True))
    for name, renamed in new_names.items():
        if renamed != name:
            run.notes.append(
                f"The shock {name} is called {renamed}, as the historical decomposition has a part "
                "of that name."
            )
    renaming = {"shock": new_names}
    method_tables = {name: table.replace(renaming) for name, table in (tables or {}).items()}

    estimate = point or _diagnostics.mean_model(draws)
    decomposed = point or representative or draws
    responses = _bands(run, var.impulse_responses, draws, point)
    shares = _bands(run, var.variance_decomposition, draws, point)
    forecast_name = "unconditional_forecast" if "forecast" in method_tables else "forecast"
    common_tables = {
        "irf": _tables.band_table(responses, design.variables, shocks, first_horizon=0),
        "fevd": _tables.band_table(shares, design.variables, shocks, first_horizon=1),
        "coefficients": _tables.estimate_table(estimate, draws),
        "historical": _tables.history_table(replace(decomposed, shocks=shocks)),
        forecast_name: _forecast(run, draws, point),
    }
    run.warnings += _warnings.explosive_or_outlying(estimate, draws)
    return assemble(run, estimate, draws, common_tables | method_tables)


def require_plot_shocks(run: Run, design: var.Design, shocks: Sequence[str]) -> None:
    """Refuse a shock to plot that the results will not have. Methods ask before they sample."""
    match_names(run.options.plot_shocks, pd.Index(_shock_names(design, shocks)), "--plot-shocks")


def _shock_names(design: var.Design, shocks: Sequence[str]) -> tuple[str, ...]:
    """The shocks, renamed where the historical decomposition has a part of that name."""
    reserved = {_tables.BASELINE}
    if len(shocks) != len(design.variables):
        reserved.add(_tables.UNIDENTIFIED)
    names = list(shocks)
    for position, name in enumerate(shocks):
        if name not in reserved:
            continue
        renamed = f"{name}_shock"
        while renamed in names:
            renamed += "_"
        names[position] = renamed
    return tuple(names)


def _bands(
    run: Run, compute: Callable[..., Array], draws: var.VAR, point: var.VAR | None
) -> var.Bands:
    """`compute` gives either the responses or the variance shares of a stack of VARs."""
    options = run.options
    value = None
    if point is not None:
        (value,) = compute(point, options.horizon, cumulate=options.cumulate)
    by_draw = compute(draws, options.horizon, cumulate=options.cumulate)
    return var.bands(by_draw, options.coverage, value=value)


def _forecast(run: Run, draws: var.VAR, point: var.VAR | None) -> pd.DataFrame | None:
    future = run.future_regressors(run.options.horizon)
    steps = len(future)
    if not steps:
        names = listed(run.options.exogenous)
        run.warnings.append(f"there is no forecast, for want of future values of {names}")
        return None
    value = None
    if point is not None:
        (value,) = var.forecast(point, steps, exogenous=future)
    paths = var.forecast(draws, steps, exogenous=future, seed=run.rng)
    return _tables.forecast_table(draws.design, var.bands(paths, run.options.coverage, value=value))


def assemble(run: Run, estimate: var.VAR, draws: var.VAR, tables: dict[str, Any]) -> Results:
    """Add the diagnostics and the summary to a method's tables. `estimate` is a stack of one."""
    options, design = run.options, estimate.design
    shocks = pd.Index(tables["irf"]["shock"].unique())
    banded_tables = [tables.get(name) for name in ("irf", "fevd", "forecast")]
    summary = {
        "format": 1,
        "version": __version__,
        "method": run.method,
        "variables": list(design.variables),
        "lags": design.lags,
        "constant": design.constant,
        "observations": len(design.y),
        "first": str(design.periods[0]),
        "last": str(design.periods[-1]),
        "adjust": list(options.adjust),
        "transform": options.transform,
        "lag_criterion": options.lags if isinstance(options.lags, str) else None,
        "trend": options.trend,
        "seasonal_dummies": options.seasonal_dummies,
        "exogenous": list(options.exogenous),
        "cumulate": list(options.cumulate),
        "horizon": options.horizon,
        "coverage": options.coverage,
        "draws": len(draws),
        "seed": options.seed,
        "plot_variables": list(options.plot_variables),
        "plot_shocks": match_names(options.plot_shocks, shocks, "--plot-shocks"),
        **run.details,
        "diagnostics": _diagnostics.measures(estimate, draws),
        "notes": run.notes,
        "warnings": run.warnings + _warnings.overflow(banded_tables),
    }
    return Results(
        summary,
        residual_tests=_diagnostics.residual_tests(estimate),
        data_used=_with_period_column(run.data),
        **tables,
    )


def _with_period_column(data: pd.DataFrame) -> pd.DataFrame:
    table = data.rename(columns=str).astype(float).reset_index(drop=True)
    table.insert(0, "period", data.index.to_flat_index(), allow_duplicates=True)
    return table

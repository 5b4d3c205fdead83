"""The end of the path that every method takes: tables, diagnostics and the summary."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import pandas as pd

from macrorep import __version__, var
from macrorep._checks import listed
from macrorep.fit import _diagnostics, _regressors, _tables, _warnings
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
    """The results of an identified VAR. Values are medians unless there is a `point` estimate.

    The historical decomposition is that of `point`, or of one `representative` draw, or else the
    mean over draws. The method's own `tables` are added to the common ones, or take their place;
    its own `forecast` makes the common one the `unconditional_forecast`.
    """
    options, design = run.options, draws.design
    shocks = _shock_names(run, draws)
    renamed = {"shock": dict(zip(draws.shocks, shocks, strict=True))}
    tables = {name: table.replace(renamed) for name, table in (tables or {}).items()}
    common: dict[str, pd.DataFrame | None] = {}
    for name, compute, first in (
        ("irf", var.impulse_responses, 0),
        ("fevd", var.variance_decomposition, 1),
    ):
        value = None
        if point is not None:
            (value,) = compute(point, options.horizon, cumulate=options.cumulate)
        stack = compute(draws, options.horizon, cumulate=options.cumulate)
        band = var.bands(stack, options.coverage, value=value)
        common[name] = _tables.band_table(band, design.variables, shocks, first)
    estimate = point or _diagnostics.mean_model(draws)
    common["coefficients"] = _tables.coefficient_table(
        design, mean=estimate.coefficients[0], sd=draws.coefficients.std(axis=0)
    )
    decomposed = point or representative or draws
    common["historical"] = _tables.history_table(replace(decomposed, shocks=shocks))
    forecast = "unconditional_forecast" if "forecast" in tables else "forecast"
    common[forecast] = _forecast(run, draws, point)
    run.warnings += _warnings.explosive_or_outlying(estimate, draws)
    return assemble(run, estimate, draws, common | tables)


def _shock_names(run: Run, model: var.VAR) -> tuple[str, ...]:
    """The model's, but for any that the historical decomposition uses for something else."""
    reserved = {_tables.BASELINE, _tables.UNIDENTIFIED}
    names = list(model.shocks)
    for position, name in enumerate(model.shocks):
        is_complete = len(names) == len(model.design.variables)
        if name not in reserved or (name == _tables.UNIDENTIFIED and is_complete):
            continue
        renamed = f"{name}_shock"
        while renamed in names:
            renamed += "_"
        names[position] = renamed
        run.notes.append(
            f"The shock {name} is called {renamed}, as the historical decomposition has a part "
            "of that name."
        )
    return tuple(names)


def _forecast(run: Run, draws: var.VAR, point: var.VAR | None) -> pd.DataFrame | None:
    future = _regressors.future_regressors(run.data, run.later, run.options, run.options.horizon)
    steps, value = len(future), None
    if not steps:
        names = listed(run.options.exogenous)
        run.warnings.append(f"there is no forecast, for want of future values of {names}")
        return None
    if point is not None:
        (value,) = var.forecast(point, steps, exogenous=future)
    paths = var.forecast(draws, steps, exogenous=future, seed=run.rng)
    return _tables.forecast_table(draws.design, var.bands(paths, run.options.coverage, value=value))


def assemble(run: Run, estimate: var.VAR, draws: var.VAR, tables: dict[str, Any]) -> Results:
    """Add the diagnostics and the summary to a method's tables. `estimate` is a stack of one."""
    options, design = run.options, estimate.design
    shocks = pd.Index(tables["irf"]["shock"].unique())
    with_values = [tables.get(name) for name in ("irf", "fevd", "forecast")]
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
        "warnings": run.warnings + _warnings.overflow(with_values),
    }
    return Results(
        summary,
        residual_tests=_diagnostics.residual_tests(estimate),
        data_used=_with_periods(run.data),
        **tables,
    )


def _with_periods(data: pd.DataFrame) -> pd.DataFrame:
    table = data.rename(columns=str).astype(float).reset_index(drop=True)
    table.insert(0, "period", data.index.to_flat_index(), allow_duplicates=True)
    return table

"""A fit's report, which is one offline page, and the shorter overview that Jupyter shows."""

from base64 import b64encode
from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined

from macrorep._checks import listed
from macrorep.fit._results import Results

_METHODS = {
    "blanchard-quah": "VAR with long-run restrictions",
    "bvar": "Bayesian VAR",
    "dsge-var": "DSGE-VAR",
    "favar": "Factor-augmented VAR",
    "proxy": "VAR with an external instrument",
    "sign": "Sign-restricted VAR",
}
_CAPTIONS = {
    "irf": "Impulse responses",
    "fevd": "Variance decomposition",
    "historical": "Historical decomposition",
    "forecast": "Forecasts",
    "robust_sets": "Weak-instrument robust sets",
}
# The summary's entries that say how well the sampler or optimiser did, and what it found.
_CONVERGENCE = {
    "converged": "Converged",
    "r_hat": "Largest R-hat",
    "ess": "Smallest effective sample",
    "effective_draws": "Effective number of draws",
    "acceptance_rate": "Acceptance rate",
    "monte_carlo_error": "Monte Carlo error of the log marginal likelihood",
}
_ESTIMATES = {
    "first_stage_f": "First-stage F",
    "first_stage_f_robust": "First-stage F, robust (HC0)",
    "hyperparameters": "Hyperparameters at the mode",
    "log_marginal_likelihood": "Log marginal likelihood",
    "laplace": "Log marginal likelihood, by Laplace",
    "log_likelihood": "Log likelihood of the standardised panel",
    "bai_ng": "Factors by Bai and Ng's criteria",
}
_SHOWN_ELSEWHERE = {"format", "version", "method", "diagnostics", "notes", "warnings", "inputs"}
_MOST_CELLS = 20_000  # of the data, for the page to list every value
_MOST_LISTED = 40


def page(results: Results, pictures: Mapping[str, bytes]) -> str:
    """`pictures` are the PNG files of `results.figures()`."""
    from macrorep.fit._plots import data_figure
    from macrorep.output.plotting import png_bytes

    data = results.data_used
    data_picture = None
    statistics = None
    if data is not None:
        statistics = _statistics(data)
        data_picture = png_bytes(data_figure(results, data))
    return _render(
        "report.html",
        results,
        pictures={_CAPTIONS[name]: picture for name, picture in pictures.items()},
        data_picture=data_picture,
        statistics=statistics,
        lists_every_value=data is not None and data.size <= _MOST_CELLS,
    )


def overview(results: Results) -> str:
    return _render("overview.html", results)


@cache
def _environment() -> Environment:
    """One environment for the process, so that each template is compiled once."""
    environment = Environment(
        loader=PackageLoader("macrorep.fit"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["text"] = _text
    environment.filters["base64"] = lambda content: b64encode(content).decode()
    return environment


def _render(template_name: str, results: Results, **further_values: Any) -> str:
    summary = results.summary
    template = _environment().get_template(template_name)
    return template.render(
        results=results,
        summary=summary,
        title=_METHODS.get(summary["method"], summary["method"]),
        convergence={label: summary[key] for key, label in _CONVERGENCE.items() if key in summary},
        estimates={label: summary[key] for key, label in _ESTIMATES.items() if summary.get(key)},
        settings=_settings(summary),
        **further_values,
    )


def _settings(summary: Mapping[str, Any]) -> dict[str, Any]:
    """The entries of the summary that are not empty and have no other place on the page."""
    not_settings = {*_SHOWN_ELSEWHERE, *_CONVERGENCE, *_ESTIMATES}
    return {
        key.replace("_", " ").capitalize(): value
        for key, value in summary.items()
        if key not in not_settings and value not in (None, [], {})
    }


def _statistics(data_used: pd.DataFrame) -> pd.DataFrame:
    series = data_used.iloc[:, 1:]  # The first column holds the periods.
    table = series.agg(["count", "mean", "std", "min", "max"]).T
    table = table.astype({"count": int}).rename(columns={"count": "values", "std": "sd"})
    return table.rename_axis("series").reset_index()


def _text(value: Any, digits: int = 4) -> str:
    """Any entry of the summary or cell of a table, as a reader would write it."""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, float | np.floating):
        if np.isnan(value):
            return ""
        is_large = 10 ** (digits - 2) <= abs(float(value)) < 1e12
        return f"{value:,.2f}" if is_large else f"{value:.{digits}g}"
    if isinstance(value, Mapping):
        pairs = [f"{key} = {_text(item)}" for key, item in value.items()]
        return listed(pairs, _MOST_LISTED)
    if isinstance(value, list | tuple):
        return listed(map(_text, value), _MOST_LISTED)
    return str(value)

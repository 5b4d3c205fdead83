"""One offline page a fit, and the shorter overview that Jupyter shows."""

from base64 import b64encode
from collections.abc import Mapping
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
_MOST_CELLS = 20_000


def page(results: Results, pictures: Mapping[str, bytes]) -> str:
    """`pictures` are the PNG files of `results.figures()`."""
    from macrorep.fit._plots import data_figure
    from macrorep.output.plotting import png_bytes

    data, data_picture = results.data_used, None
    if data is not None:
        data_picture = png_bytes(data_figure(results, data))
    return _render(
        "report.html",
        results,
        pictures={_CAPTIONS[name]: picture for name, picture in pictures.items()},
        data_picture=data_picture,
        statistics=None if data is None else _statistics(data),
        data_fits=data is not None and data.size <= _MOST_CELLS,
    )


def overview(results: Results) -> str:
    return _render("overview.html", results)


def _render(template: str, results: Results, **more: Any) -> str:
    environment = Environment(
        loader=PackageLoader("macrorep.fit"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"text": _text, "base64": lambda content: b64encode(content).decode()}
    summary = results.summary
    not_settings = _SHOWN_ELSEWHERE | _CONVERGENCE.keys() | _ESTIMATES.keys()
    return environment.get_template(template).render(
        results=results,
        summary=summary,
        title=_METHODS.get(summary["method"], summary["method"]),
        convergence={words: summary[key] for key, words in _CONVERGENCE.items() if key in summary},
        estimates={words: summary[key] for key, words in _ESTIMATES.items() if summary.get(key)},
        settings={
            key.replace("_", " ").capitalize(): value
            for key, value in summary.items()
            if key not in not_settings and value not in (None, [], {})
        },
        **more,
    )


def _statistics(data: pd.DataFrame) -> pd.DataFrame:
    table = data.iloc[:, 1:].agg(["count", "mean", "std", "min", "max"]).T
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
        return listed((f"{key} = {_text(item)}" for key, item in value.items()), 40)
    if isinstance(value, list | tuple):
        return listed(map(_text, value), 40)
    return str(value)

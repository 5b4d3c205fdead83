"""Time and peak memory at ten times the periods, the series and the draws."""

import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from benchmarks.problems import factor_panel
from benchmarks.timing import best_time
from macrorep import bvar, dsge, factors, sign, var


def _data(periods: int, series: int) -> pd.DataFrame:
    noise = np.random.default_rng(0).standard_normal((periods, series))
    return pd.DataFrame(noise).add_prefix("x")


def _design(periods: int, series: int) -> var.Design:
    return var.design(_data(periods, series), 2)


def bootstrap(periods: int, series: int, draws: int) -> None:
    var.bootstrap(var.least_squares(_design(periods, series)), draws, seed=0)


def conjugate(periods: int, series: int, draws: int) -> None:
    model = bvar.sample(_design(periods, series), bvar.Diffuse(), draws, seed=0).model
    var.impulse_responses(var.identify_cholesky(model), 20)


def ssvs(periods: int, series: int, draws: int) -> None:
    bvar.sample(_design(periods, series), bvar.SSVSFull(), draws, seed=0, burn=0)


def signs(periods: int, series: int, draws: int) -> None:
    table = pd.DataFrame({"supply": ["+", "-"], "demand": ["+", "+"]}, ["x0", "x1"])
    sign.sample(_design(periods, series), bvar.Diffuse(), table, draws, seed=0)


def em(periods: int, series: int, draws: int) -> None:
    """The sizes are scaled to suit EM: the base is 120 series, 100 periods and 50 iterations."""
    panel = factor_panel(40 * series, periods // 2, 6)
    factors.fit_em(panel, "rate", 6, 3, tolerance=-np.inf, max_iterations=draws // 20)


def dsge_var(periods: int, series: int, draws: int) -> None:
    data = _data(periods, series)
    definition = {
        "variables": list(data),
        "shocks": {f"e_{name}": 1 for name in data},
        "parameters": {"rho": {"prior": "beta", "mean": 0.3, "sd": 0.1}},
        "equations": [f"{name} = 0.1*{name}(+1) + rho*{name}(-1) + e_{name}" for name in data],
        "observables": {name: name for name in data},
    }
    dsge.estimate(dsge.DSGEVAR(dsge.parse_model(definition), data, 2, 1.0), draws, seed=0, starts=1)


# Each job, and how its time and its memory must grow with the number of series.
JOBS: dict[str, tuple[Callable[..., None], str]] = {
    "Bootstrap": (bootstrap, "n^3, n^2"),
    "Conjugate draws and responses": (conjugate, "n^3, n^2"),
    "Full SSVS": (ssvs, "n^4, n^2"),
    "Sign restrictions": (signs, "n^3, n^2"),
    "FAVAR by EM": (em, "N, N"),
    "DSGE-VAR by Metropolis": (dsge_var, "n^3, n^2"),
}
BASE = {"periods": 200, "series": 3, "draws": 1000}


class _Cost(NamedTuple):
    seconds: float
    megabytes: float


def _cost(job: Callable[..., None], sizes: dict[str, int]) -> _Cost:
    work = partial(job, **sizes)
    seconds, _ = best_time(work, repeats=2)
    tracemalloc.start()
    work()
    _, peak_bytes = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return _Cost(seconds, peak_bytes / 2**20)


def report() -> None:
    print("| Job | Base | 10x periods | 10x series | 10x draws | Needed in series |")
    print("|---|--:|--:|--:|--:|---|")
    for name, (job, needed) in JOBS.items():
        base = _cost(job, BASE)
        cells = [name, f"{1000 * base.seconds:.0f} ms, {base.megabytes:.1f} MB"]
        for dimension, size in BASE.items():
            larger = _cost(job, BASE | {dimension: 10 * size})
            slower = larger.seconds / base.seconds
            bigger = larger.megabytes / base.megabytes
            cells.append(f"{slower:.1f}x, {bigger:.1f}x")
        print("|", " | ".join([*cells, needed]), "|", flush=True)

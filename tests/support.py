"""Helpers that several test files share. Simulation here uses plain loops, not the core."""

import json
from pathlib import Path

import numpy as np
import pandas as pd

ROOT = Path(__file__).parents[1]
ANSWERS = ROOT / "tests" / "answers"


def answer(name):
    path = ANSWERS / name
    return json.loads(path.read_text()) if path.suffix == ".json" else pd.read_csv(path)


def simulate_var(slopes, impact, periods, seed, constant=0.0):
    """`slopes` is a list of (n, n) matrices, a lag each."""
    rng = np.random.default_rng(seed)
    n = len(impact)
    y = np.zeros((periods + 100, n))
    for t in range(len(slopes), len(y)):
        y[t] = constant + np.asarray(impact) @ rng.standard_normal(n)
        for lag, matrix in enumerate(slopes, start=1):
            y[t] += np.asarray(matrix) @ y[t - lag]
    return pd.DataFrame(y[100:], columns=list("abcdefgh"[:n]))


def random_data(n, periods, seed):
    rng = np.random.default_rng(seed)
    impact = np.eye(n) + 0.4 * np.tril(rng.standard_normal((n, n)), -1)
    slopes = 0.4 * np.eye(n) + 0.3 / n * rng.uniform(-1, 1, (n, n))
    return simulate_var([slopes], impact, periods, seed, constant=0.5)


def us_data(lags=None):
    """Output growth, inflation and the bill rate; with `lags`, Dynare's sample and presample."""
    from statsmodels.datasets import macrodata

    raw = macrodata.load_pandas().data
    raw.index = pd.period_range("1959Q1", periods=len(raw), freq="Q", name="period")
    data = pd.DataFrame(
        {
            "ygr": 100 * np.log(raw["realgdp"]).diff(),
            "infl": 400 * np.log(raw["cpi"]).diff(),
            "rate": raw["tbilrate"],
        }
    )
    return data.dropna() if lags is None else data.loc[pd.Period("1961Q1") - lags : "2007Q4"]


def planted_panel(series, periods, seed, missing=0.0):
    """Two latent factors and a rate; the first half of the series are slow.

    Returns the panel, the slow series and the true responses to the policy shock, (13, N).
    """
    rng = np.random.default_rng(seed)
    slopes = np.array([[0.6, 0.1, -0.3], [0.0, 0.5, 0.25], [0.2, 0.1, 0.7]])
    impact = np.array([[1.0, 0, 0], [0.3, 1.0, 0], [0.4, -0.2, 0.8]])
    factors = simulate_var([slopes], impact, periods, seed).to_numpy()
    loadings = rng.standard_normal((series, 3))
    loadings[: series // 2, 2] = 0
    loadings[-1] = [0, 0, 1]
    values = factors @ loadings.T
    noise = 0.8 * rng.standard_normal((periods, series - 1))
    values[:, :-1] += np.where(rng.random(noise.shape) < missing, np.nan, noise)
    names = [f"x{i}" for i in range(series - 1)] + ["rate"]
    truth = [loadings @ np.linalg.matrix_power(slopes, h) @ impact[:, 2] for h in range(13)]
    return pd.DataFrame(values, columns=names), names[: series // 2], np.array(truth)

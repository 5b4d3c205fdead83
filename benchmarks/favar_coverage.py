"""How often the FAVAR's 68% bands cover the truth, in panels of the Iranian paper's size.

    python -m benchmarks.favar_coverage [PANELS]

It needs a built dataset. docs/favar.md has the results.
"""

import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np
import pandas as pd

from macrorep import factors, var
from replications.favar_shadow_rate.model import Model
from replications.favar_shadow_rate.panel import RATE, build_panel
from replikit.arrays import Array
from replikit.dataset import load_data
from replikit.paper import Paper
from replikit.run import Run

PANELS = 60
HORIZON = 12
DRAWS = 200
_WARM_UP = 100  # simulated periods that are dropped
QUARTERS = {"impact": slice(0, 1), "quarters 1-4": slice(1, 5), "quarters 5-12": slice(5, 13)}


class Sample(NamedTuple):
    """A panel with the rate last, its slow series, and the true responses, (HORIZON + 1, N)."""

    panel: pd.DataFrame
    slow: Sequence[str]
    truth: Array


def planted(seed: int, series: int = 90, periods: int = 100) -> Sample:
    """Three factors with one lag. Half the series are slow, and a tenth of the cells missing."""
    rng = np.random.default_rng(seed)
    slopes = np.array([[0.7, 0.1, -0.2], [0.1, 0.4, 0.3], [0.2, 0.0, 0.8]])
    impact = np.array([[1.0, 0, 0], [0.2, 1.0, 0], [0.3, 0.3, 0.7]])
    path = rng.standard_normal((_WARM_UP + periods, 3)) @ impact.T
    for t in range(1, len(path)):
        path[t] += slopes @ path[t - 1]
    loadings = 0.5 * rng.standard_normal((series, 3))
    loadings[: series // 2, -1] = 0
    loadings[-1] = [0, 0, 1]
    noise = rng.standard_normal((periods, series))
    noise[rng.random(noise.shape) < 0.1] = np.nan
    noise[:, -1] = 0
    names = [*(f"x{i}" for i in range(1, series)), RATE]
    moves = [np.linalg.matrix_power(slopes, h) @ impact[:, -1] for h in range(HORIZON + 1)]
    panel = pd.DataFrame(path[_WARM_UP:] @ loadings.T + noise, columns=names)
    return Sample(panel, names[: series // 2], np.array(moves) @ loadings.T)


def iranian(truth: factors.FAVAR, slow: Sequence[str], seed: int) -> Sample:
    (responses,) = truth.responses(HORIZON)
    return Sample(factors.simulate(truth, seed=seed), slow, responses)


def measure(draw: Callable[[int], Sample], count: int, lags: int, panels: int) -> pd.Series:
    """The mean of each score over `panels` samples, fitted with `count` factors and `lags`."""
    scores = [_score(draw(seed), count, lags, seed=panels + seed) for seed in range(panels)]
    return pd.DataFrame(scores).mean()


def _score(sample: Sample, count: int, lags: int, seed: int) -> dict[str, float]:
    fit = factors.fit_penalised(sample.panel, RATE, count, lags, slow=sample.slow)
    draws = factors.posterior(fit, DRAWS, seed=seed, burn=30, thin=1)
    (estimate,) = fit.responses(HORIZON)
    band = var.bands(draws.responses(HORIZON))
    covers = (band.lower <= sample.truth) & (sample.truth <= band.upper)
    holds_estimate = (band.lower <= estimate) & (estimate <= band.upper)
    free = sample.truth != 0  # the slow series' zeros on impact are imposed
    shock = (0, -1)  # the rate's response on impact
    scores = {"shock / truth": estimate[shock] / sample.truth[shock], "covers shock": covers[shock]}
    for name, quarters in QUARTERS.items():
        scores[name] = covers[quarters][free[quarters]].mean()
    scores["estimate inside"] = holds_estimate[free].mean()
    scores["converged"] = fit.converged
    return scores


def main(panels: int) -> None:
    # Hardly shrunk, so that the truth does not flatter the prior.
    settings = Paper.named("favar_shadow_rate").settings() | {"tightness": 5.0}
    run = Run(load_data(), settings, 0)
    model = Model.of(run, build_panel(run))
    from_iran = partial(iranian, model.fit(), model.slow)
    table = {}
    for count, lags in [(6, 3), (9, 3), (6, 7)]:
        table["Iranian 6x3", f"{count}x{lags}"] = measure(from_iran, count, lags, panels)
    for count, lags in [(3, 1), (6, 1), (3, 7)]:
        table["made up 3x1", f"{count}x{lags}"] = measure(planted, count, lags, panels)
    print(pd.DataFrame(table).T.round(3).to_string())


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else PANELS)

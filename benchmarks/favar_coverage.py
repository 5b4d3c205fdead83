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

HORIZON, DRAWS = 12, 200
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
    path = rng.standard_normal((100 + periods, 3)) @ impact.T
    for t in range(1, len(path)):
        path[t] += slopes @ path[t - 1]
    loadings = 0.5 * rng.standard_normal((series, 3))
    loadings[: series // 2, -1], loadings[-1] = 0, [0, 0, 1]
    noise = rng.standard_normal((periods, series))
    noise[rng.random(noise.shape) < 0.1], noise[:, -1] = np.nan, 0
    names = [*(f"x{i}" for i in range(1, series)), RATE]
    moves = [np.linalg.matrix_power(slopes, h) @ impact[:, -1] for h in range(HORIZON + 1)]
    panel = pd.DataFrame(path[100:] @ loadings.T + noise, columns=names)
    return Sample(panel, names[: series // 2], np.array(moves) @ loadings.T)


def iranian(truth: factors.FAVAR, slow: Sequence[str], seed: int) -> Sample:
    return Sample(factors.simulate(truth, seed=seed), slow, truth.responses(HORIZON)[0])


def measure(draw: Callable[[int], Sample], count: int, lags: int, panels: int) -> pd.Series:
    rows = []
    for seed in range(panels):
        panel, slow, truth = draw(seed)
        fit = factors.fit_penalised(panel, RATE, count, lags, slow=slow)
        draws = factors.posterior(fit, DRAWS, seed=panels + seed, burn=30, thin=1)
        (estimate,), band = fit.responses(HORIZON), var.bands(draws.responses(HORIZON))
        covers, free = (band.lower <= truth) & (truth <= band.upper), truth != 0
        rows.append(
            {
                "shock / truth": estimate[0, -1] / truth[0, -1],
                "covers shock": covers[0, -1],
                **{name: covers[part][free[part]].mean() for name, part in QUARTERS.items()},
                "estimate inside": ((band.lower <= estimate) & (estimate <= band.upper))[
                    free
                ].mean(),
                "converged": fit.converged,
            }
        )
    return pd.DataFrame(rows).mean()


def main(panels: int = 60) -> None:
    # Hardly shrunk, so that the truth does not flatter the prior.
    settings = Paper.named("favar_shadow_rate").settings() | {"tightness": 5.0}
    run = Run(load_data(), settings, 0)
    model = Model.of(run, build_panel(run))
    truths: dict[str, tuple[Callable[[int], Sample], list[tuple[int, int]]]] = {
        "Iranian 6x3": (partial(iranian, model.fit(), model.slow), [(6, 3), (9, 3), (6, 7)]),
        "planted 3x1": (planted, [(3, 1), (6, 1), (3, 7)]),
    }
    table = {
        (name, f"{count}x{lags}"): measure(draw, count, lags, panels)
        for name, (draw, sizes) in truths.items()
        for count, lags in sizes
    }
    print(pd.DataFrame(table).T.round(3).to_string())


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

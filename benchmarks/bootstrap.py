"""Races for the residual and the block bootstrap, from the data to bands for the responses."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from benchmarks.problems import us_quarters
from benchmarks.races import Race, Row
from benchmarks.timing import best_time
from macrorep import proxy, var

LAGS, HORIZON = 4, 20
REPLICATIONS, BLOCK_REPLICATIONS = 20_000, 5000


def bootstrap() -> Iterator[Row]:
    import tsecon

    data = us_quarters()[["ygr", "unemp"]].iloc[:160]

    def ours() -> var.Bands:
        estimate = var.least_squares(var.design(data, LAGS))
        replications = var.bootstrap(estimate, REPLICATIONS, seed=0)
        return var.bands(var.impulse_responses(var.identify_cholesky(replications), HORIZON))

    our_seconds, band = best_time(ours, repeats=5)
    their_seconds, theirs = best_time(
        lambda: tsecon.var_irf_bands(
            data.to_numpy(),
            lags=LAGS,
            horizon=HORIZON,
            method="bootstrap",
            alpha=0.32,
            n_boot=REPLICATIONS,
        ),
        repeats=5,
    )
    # tsecon does not rescale the residuals for the degrees of freedom, which moves its bands by 3%.
    gaps = np.maximum(np.abs(band.lower - theirs["lower"]), np.abs(band.upper - theirs["upper"]))
    width = band.upper - band.lower
    yield Row(
        task="Bootstrap replications with 20-step responses and bands, 2 variables, 4 lags",
        peer="tsecon",
        ours=REPLICATIONS / our_seconds,
        theirs=REPLICATIONS / their_seconds,
        target=15,
        measure="band ends, median share of the width",
        gap=float(np.median(gaps[width > 0] / width[width > 0])),
        allowed=0.15,
    )


def external_instrument() -> Iterator[Row]:
    """With an instrument for every period, and with one that starts late, as most do."""
    data = us_quarters()
    instrument = _simulated_instrument(data)
    task = "Block-bootstrap replications with an instrument, 4 variables, 4 lags"
    yield _block_race(task, data, instrument)
    late = instrument.where(data.index >= "1975Q1")
    yield _block_race(f"{task}, with its first third empty", data, late)


def _simulated_instrument(data: pd.DataFrame) -> pd.Series:
    """The first variable's residual, with as much noise again."""
    model = var.least_squares(var.design(data, LAGS))
    (residuals,) = model.residuals()
    residual = pd.Series(residuals[:, 0], model.design.periods)
    noise = residual.std() * np.random.default_rng(0).standard_normal(len(residual))
    return (residual + noise).reindex(data.index)


def _block_race(task: str, data: pd.DataFrame, instrument: pd.Series) -> Row:
    import tsecon

    def ours() -> var.Bands:
        estimate = var.least_squares(var.design(data, LAGS))
        draws = proxy.bootstrap(estimate, instrument, BLOCK_REPLICATIONS, seed=0)
        responses = var.impulse_responses(draws, HORIZON).squeeze(axis=3)
        # As in tsecon, the shock is scaled to move the first variable by 1 on impact.
        return var.bands(responses / responses[:, :1, :1])

    our_seconds, band = best_time(ours, repeats=5)
    their_seconds, theirs = best_time(
        lambda: tsecon.proxy_svar_bands(
            data.to_numpy(),
            instrument.to_numpy(),
            lags=LAGS,
            horizon=HORIZON,
            alpha=0.32,
            n_boot=BLOCK_REPLICATIONS,
        )
    )
    gaps = np.abs([band.lower - theirs["lower_efron"], band.upper - theirs["upper_efron"]])
    width = band.upper - band.lower
    return Row(
        task=task,
        peer="tsecon",
        ours=BLOCK_REPLICATIONS / our_seconds,
        theirs=BLOCK_REPLICATIONS / their_seconds,
        target=10,
        measure="band ends, share of the width",
        gap=float((gaps[:, width > 0] / width[width > 0]).max()),
        allowed=0.15,
    )


RACES: dict[str, Race] = {"bootstrap": bootstrap, "external_instrument": external_instrument}

"""A race for the residual bootstrap, from the data to bands for the responses."""

from collections.abc import Iterator

import numpy as np

from benchmarks.problems import us_quarters
from benchmarks.races import Race, Row
from benchmarks.timing import best_time
from macrorep import var

LAGS, HORIZON, REPLICATIONS = 4, 20, 20_000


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


RACES: dict[str, Race] = {"bootstrap": bootstrap}

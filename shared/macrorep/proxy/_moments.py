"""The covariances of bootstrap residuals, with the instrument and with each other."""

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.types import Array
from macrorep.var._refit import Fits, Refit, fill_table


def residual_moments(
    refit: Refit, fits: Fits, instrument: Array, observed: Array, picks: Array
) -> tuple[Array, Array]:
    """cov(u, z), (D, n), and cov(u), (D, n, n), over the N observed periods and divided by N.

    `picks`, (D, T), gives each period's position in `observed` and in `instrument`, which is 0
    where it is not observed.
    """
    n = fits.slopes.shape[2]
    sums = _sums_of_products(
        refit.blank_table(), fits.paths, refit.pool, picks, fits.slopes, instrument, observed
    )
    # The last row holds the products with 1: the plain sums, and then N.
    averages = sums / sums[:, -1:, -1:]
    means = averages[:, -1]
    covariances = averages - means[:, :, None] * means[:, None]
    return covariances[:, n, :n], covariances[:, :n, :n]


@compiled
def _sums_of_products(
    table: Array,
    paths: Array,
    pool: Array,
    picks: Array,
    slopes: Array,
    instrument: Array,
    observed: Array,
) -> Array:
    """[u z 1]'[u z 1] over the observed periods, (D, n + 2, n + 2), with u the residuals."""
    draws, width, n = slopes.shape
    rows = picks.shape[1]
    sums = np.empty((draws, n + 2, n + 2))
    fitted = np.empty((n, rows))
    columns = np.empty((n + 2, rows))  # [u z 1]', with zeros in the periods not observed
    for draw in range(draws):
        fill_table(table, paths, pool, picks, draw)
        np.dot(slopes[draw].T, table[:width], fitted)
        for t in range(rows):
            pick = np.uint64(picks[draw, t])  # Unsigned, so not checked for wrapping round.
            columns[n, t] = instrument[pick]
            columns[n + 1, t] = observed[pick]
        for i in range(n):
            for t in range(rows):
                columns[i, t] = (table[width + i, t] - fitted[i, t]) * columns[n + 1, t]
        np.dot(columns, columns.T, sums[draw])
    return sums

"""The residuals' covariances, with the instrument and with each other, where it is observed."""

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.types import Array


def residual_moments(
    table: Array, slopes: Array, instrument: Array, observed: Array, picks: Array
) -> tuple[Array, Array]:
    """cov(u, z), (D, n), and cov(u), (D, n, n), over the N observed periods and divided by N.

    `table` is [X Y]', (D, k + n, T), and the residuals are Y - X `slopes`. `picks`, (D, T), gives
    each period's position in `observed` and in `instrument`, which is 0 where not observed.
    """
    n = slopes.shape[2]
    sums = _sums_of_products(table, slopes, instrument, observed, picks)
    averages = sums / sums[:, -1:, -1:]
    means = averages[:, -1]
    covariances = averages - means[:, :, None] * means[:, None]
    return covariances[:, n, :n], covariances[:, :n, :n]


@compiled
def _sums_of_products(
    table: Array, slopes: Array, instrument: Array, observed: Array, picks: Array
) -> Array:
    """[u z 1]'[u z 1] over the observed periods, (D, n + 2, n + 2)."""
    (draws, width, n), rows = slopes.shape, picks.shape[1]
    sums, columns = np.empty((draws, n + 2, n + 2)), np.empty((n + 2, rows))
    values, is_observed = columns[n], columns[n + 1]
    for draw in range(draws):
        for t in range(rows):
            pick = np.uint64(picks[draw, t])  # Unsigned, so not checked for wrapping round.
            values[t], is_observed[t] = instrument[pick], observed[pick]
        np.dot(slopes[draw].T, table[draw, :width], columns[:n])
        for i in range(n):
            outcome, column = table[draw, width + i], columns[i]
            for t in range(rows):
                column[t] = (outcome[t] - column[t]) * is_observed[t]
        np.dot(columns, columns.T, sums[draw])
    return sums

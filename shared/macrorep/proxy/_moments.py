"""The covariances of bootstrap residuals, over the periods in which the instrument is observed."""

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.types import Array
from macrorep.var._refit import Fits, Samples, fill_table

# The columns of the pool from which the samples are drawn.
_ERRORS, _INSTRUMENT, _OBSERVED = slice(-2), -2, -1


def pool_of(errors: Array, instrument: Array, observed: Array) -> Array:
    """The pool to draw from, (rows, n + 2). `instrument` is 0 where it is not `observed`."""
    return np.column_stack([errors, instrument, observed])


def instrument_covariance(fits: Fits) -> Array:
    """cov(u, z), (D, n), over each sample's N observed periods and divided by N.

    The residuals u are orthogonal to the regressors. So their product with any series is their
    product with what the regressors leave of that series.
    """
    count = fits.squares[:, _OBSERVED, _OBSERVED, None]
    mean_of_z = fits.squares[:, _INSTRUMENT, _OBSERVED, None] / count
    sums_of_u = fits.residual_squares[:, _ERRORS, _OBSERVED]
    return (fits.residual_squares[:, _ERRORS, _INSTRUMENT] - sums_of_u * mean_of_z) / count


def residual_covariance(fits: Fits) -> Array:
    """cov(u), (D, n, n), over each sample's N observed periods and divided by N."""
    count = fits.squares[:, _OBSERVED, _OBSERVED, None, None]
    periods = fits.samples.picks.shape[1]
    if (count == periods).all():
        products = fits.residual_squares[:, _ERRORS, _ERRORS]
    else:
        products = _observed_products(fits.samples, fits.slopes)
    means = fits.residual_squares[:, _ERRORS, _OBSERVED, None] / count
    return products / count - means * means.swapaxes(1, 2)


@compiled
def _observed_products(samples: Samples, slopes: Array) -> Array:
    """The residuals' cross-product over the observed periods, (D, n, n)."""
    draws, width, n = slopes.shape
    table = samples.table
    rows = table.shape[1]
    products = np.empty((draws, n, n))
    fitted = np.empty((n, rows))
    residuals = np.empty((n, rows))
    for draw in range(draws):
        fill_table(samples, draw)
        np.dot(slopes[draw].T, table[:width], fitted)
        for i in range(n):
            for t in range(rows):
                residuals[i, t] = (table[width + i, t] - fitted[i, t]) * table[_OBSERVED, t]
        np.dot(residuals, residuals.T, products[draw])
    return products

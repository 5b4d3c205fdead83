"""The covariances of bootstrap residuals, over the periods in which the instrument is observed."""

import numpy as np

from macrorep._numerics.types import Array
from macrorep.var._refit import Fits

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
    if fits.masked_squares is None:  # The instrument is observed in every period.
        products = fits.residual_squares[:, _ERRORS, _ERRORS]
    else:
        products = fits.masked_squares
    means = fits.residual_squares[:, _ERRORS, _OBSERVED, None] / count
    return products / count - means * means.swapaxes(1, 2)

"""Exact draws from the Normal-inverse-Wishart distribution, which every conjugate prior gives."""

import numpy as np

from macrorep._checks import qr_triangle
from macrorep._numerics.compile import compiled
from macrorep._numerics.linalg import solve_lower
from macrorep._numerics.types import Array


def draw_normal_inverse_wishart(
    factor: Array, n: int, freedom: float, draws: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """Draw Sigma ~ IW(S, freedom) and B | Sigma ~ N(B0, Sigma x inv(X'X)).

    `factor` is a lower-triangular L, (k + n, k + n), with L L' = [X Y]'[X Y]. Its blocks give
    B0 = inv(L11') L21' and S = L22 L22'. With C C' = Sigma and E standard normal, a draw is
    B' = (L21 + C E) inv(L11). Returns B, (D, k, n), and Sigma, (D, n, n).
    """
    width = len(factor) - n
    noise = np.empty((draws, n, width))
    fill_normal(rng, noise.reshape(-1))
    roots = np.empty((draws, n, n))
    _inverse_wishart_roots(np.ascontiguousarray(factor[width:, width:]), freedom, rng, roots)
    whitened = roots @ noise
    whitened += factor[width:, :width]
    transposed = whitened.reshape(-1, width) @ np.linalg.inv(factor[:width, :width])
    coefficients = transposed.reshape(draws, n, width).swapaxes(1, 2)
    return np.ascontiguousarray(coefficients), roots @ roots.swapaxes(1, 2)


def factor_of(x: Array, y: Array) -> Array:
    """The L of `draw_normal_inverse_wishart`, by QR, which stays accurate for data in levels."""
    return qr_triangle(np.hstack([x, y])).T


@compiled
def fill_normal(rng: np.random.Generator, out: Array) -> None:
    """Fill `out` with rng.standard_normal(len(out)), in less time than NumPy takes."""
    for i in range(len(out)):
        out[i] = rng.standard_normal()


@compiled
def bartlett(freedom: float, rng: np.random.Generator, out: Array) -> None:
    """Fill `out` with Bartlett's lower-triangular A, for which A A' ~ Wishart(I, freedom).

    A_ii^2 is chi-squared with freedom - i degrees, and each A_ij with j < i is standard normal.
    """
    for i in range(len(out)):
        out[i, i] = np.sqrt(2 * rng.standard_gamma((freedom - i) / 2))
        for j in range(i):
            out[i, j] = rng.standard_normal()
            out[j, i] = 0.0


@compiled
def _inverse_wishart_roots(
    scale_root: Array, freedom: float, rng: np.random.Generator, roots: Array
) -> None:
    """Fill `roots`, (D, n, n), with draws of C = L inv(A'), where L is `scale_root`.

    A is from `bartlett`, so C C' = L inv(A A') L' ~ IW(L L', freedom).
    """
    n = len(scale_root)
    triangle = np.empty((n, n))
    for root in roots:
        bartlett(freedom, rng, triangle)
        for i in range(n):
            for j in range(n):
                root[i, j] = scale_root[i, j]
            solve_lower(triangle, root[i], n)

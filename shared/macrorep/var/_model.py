"""The one VAR type, which every estimator returns."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from macrorep._checks import qr_triangle
from macrorep._numerics.compile import compiled
from macrorep._numerics.linalg import largest
from macrorep._numerics.types import Array
from macrorep.var._design import Design


@dataclass(frozen=True)
class VAR:
    """y_t' = x_t' B + u_t', with u_t = C e_t ~ N(0, Sigma), as a stack of D draws.

    A point estimate is a stack of one.

    Attributes:
        coefficients: B, (D, k, n), with rows as in `design.regressors`.
        covariance: Sigma, (D, n, n).
        impact: C, (D, n, m), the impact of one-standard-deviation shocks; None until identified.
        shocks: the m shocks' names.
    """

    design: Design
    coefficients: Array
    covariance: Array
    impact: Array | None = None
    shocks: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.coefficients)

    def select(self, draws: Array | slice | list[int]) -> Self:
        """The stack of the chosen draws: positions, a mask or a slice."""
        return replace(
            self,
            coefficients=self.coefficients[draws],
            covariance=self.covariance[draws],
            impact=None if self.impact is None else self.impact[draws],
        )

    def residuals(self) -> Array:
        """U = Y - X B, (D, T, n)."""
        return self.design.y - self.design.x @ self.coefficients

    def is_stable(self) -> Array:
        """Whether every root of the companion matrix has modulus below 1 - 1e-7, (D,)."""
        return stable_draws(np.ascontiguousarray(self.coefficients), self.design.lags)


def least_squares(design: Design) -> VAR:
    """B = inv(X'X) X'Y and Sigma = U'U / (T - k)."""
    rows, width = design.x.shape
    coefficients, squares = regress(design.x, design.y)
    return VAR(design, coefficients[None], squares[None] / (rows - width))


def regress(x: Array, y: Array) -> tuple[Array, Array]:
    """Least-squares coefficients, (k, n), and the residuals' cross-product, (n, n), by QR."""
    width = x.shape[1]
    triangle = qr_triangle(np.hstack([x, y]))
    rest = triangle[width:, width:]
    return np.linalg.solve(triangle[:width, :width], triangle[:width, width:]), rest.T @ rest


def unscaled_variances(x: Array) -> Array:
    """The diagonal of inv(X'X), (k,)."""
    return np.square(np.linalg.inv(qr_triangle(x))).sum(axis=1)


@compiled
def stable_draws(coefficients: Array, lags: int) -> Array:
    """Square the companion matrix F until its norm is under 1/2, which proves stability.

    That is several times faster than eigenvalues. F^(2^23) is where it gives up.
    """
    draws, _, n = coefficients.shape
    size = n * lags
    stable = np.zeros(draws, dtype=np.bool_)
    power, square = np.empty((size, size)), np.empty((size, size))
    for draw in range(draws):
        for i in range(size):
            for j in range(size):
                power[i, j] = coefficients[draw, j, i] if i < n else 1.0 * (i - n == j)
        for _ in range(24):
            bound = size * largest(power)
            stable[draw] = bound < 0.5
            if not 0.5 <= bound < 1e100:
                break
            np.dot(power, power, square)
            power, square = square, power
    return stable

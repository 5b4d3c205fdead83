"""The one VAR type, which every estimator returns."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from macrorep._checks import qr_triangle
from macrorep._numerics.types import Array
from macrorep.var._design import Design
from macrorep.var._stability import stable_draws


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
        """Whether every root of the companion matrix has modulus below about 1 - 1e-7, (D,)."""
        return stable_draws(np.asarray(self.coefficients), self.design.lags)


def least_squares(design: Design) -> VAR:
    """B = inv(X'X) X'Y and Sigma = U'U / (T - k), as a stack of one draw."""
    rows, width = design.x.shape
    coefficients, squares = regress(design.x, design.y)
    return VAR(design, coefficients[None], squares[None] / (rows - width))


def regress(x: Array, y: Array) -> tuple[Array, Array]:
    """Least-squares coefficients, (k, n), and the residuals' cross-product, (n, n), by QR."""
    width = x.shape[1]
    triangle = qr_triangle(np.hstack([x, y]))
    coefficients = np.linalg.solve(triangle[:width, :width], triangle[:width, width:])
    unexplained = triangle[width:, width:]
    return coefficients, unexplained.T @ unexplained


def unscaled_variances(x: Array) -> Array:
    """The diagonal of inv(X'X), (k,)."""
    return np.square(np.linalg.inv(qr_triangle(x))).sum(axis=1)

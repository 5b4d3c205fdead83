"""Signs of responses, written as vectors that the columns of a rotation must agree with.

A response to shock j is a row of the recursive responses times column j of Q. So each sign, at each
horizon, gives a row whose product with that column must be positive.
"""

from typing import NamedTuple

import numpy as np

from macrorep._numerics.types import Array
from macrorep.sign._restrictions import Pattern
from macrorep.var import VAR, identify_cholesky, impulse_responses


class Batch(NamedTuple):
    """Reduced forms, each in a basis of its own: the impact matrix is `factors` Q.

    Attributes:
        positions: their places in the stack being searched, (D,).
        factors: square roots of Sigma, (D, n, n).
        rows: unit vectors whose products with the columns of Q must be positive, (D, R, n).
    """

    positions: Array
    factors: Array
    rows: Array

    def select(self, chosen: Array) -> "Batch":
        return Batch(self.positions[chosen], self.factors[chosen], self.rows[chosen])

    def turned(self, bases: Array) -> "Batch":
        """The same in other orthonormal bases, (D, n, n). Haar measure is alike in all."""
        return Batch(self.positions, self.factors @ bases, self.rows @ bases)


class SignRows:
    """The R restrictions, in the order in which the search tests them.

    Attributes:
        order: the shocks in the order in which their columns are drawn.
        edges: column j has the rows from edges[j] up to edges[j + 1].
        horizons, variables, shocks: what each row restricts, (R,).
    """

    def __init__(self, pattern: Pattern, through: int) -> None:
        self.pattern = pattern
        self.through = through
        # Any order has the same law. The most restricted shock first fails soonest.
        sign_counts = np.count_nonzero(pattern.signs, axis=0)
        self.order = np.argsort(-sign_counts, kind="stable")
        self.edges = np.concatenate([[0], np.cumsum(sign_counts[self.order] * (through + 1))])
        restrictions = [
            (horizon, variable, shock)
            for shock in self.order
            for horizon in range(through + 1)
            for variable in np.flatnonzero(pattern.signs[:, shock])
        ]
        self.horizons, self.variables, self.shocks = np.array(restrictions).T

    def batch_of(self, reduced: VAR) -> Batch:
        """The reduced forms' rows, in the basis of their Cholesky shocks."""
        recursive = identify_cholesky(reduced)
        responses = impulse_responses(recursive, self.through)
        signs = self.pattern.signs[self.variables, self.shocks]
        rows = responses[:, self.horizons, self.variables] * signs[:, None]
        lengths = np.linalg.norm(rows, axis=2, keepdims=True)
        rows /= np.where(lengths > 0, lengths, 1)
        return Batch(np.arange(len(reduced)), np.asarray(recursive.impact), rows)

    def most_broken(self, reduced: VAR, rng: np.random.Generator) -> tuple[str, float]:
        """The sign most often broken by the random rotations that come closest, and how often.

        Only the first of the reduced forms is looked at.
        """
        (rows,) = self.batch_of(reduced.select([0])).rows
        n = rows.shape[1]
        count = max(200, 10**6 // rows.size)
        rotations = np.linalg.qr(rng.standard_normal((count, n, n))).Q
        broken = np.einsum("rk,dkr->dr", rows, rotations[:, :, self.shocks]) <= 0
        for shock in np.unique(self.shocks):
            of_shock = self.shocks == shock
            better_negated = broken[:, of_shock].mean(axis=1, keepdims=True) > 0.5
            broken[:, of_shock] ^= better_negated
        misses = broken.sum(axis=1)
        closest = broken[misses <= max(1, np.quantile(misses, 0.01))]
        worst = closest.sum(axis=0).argmax()
        culprit = self.pattern.describe(
            reduced.design.variables,
            variable=self.variables[worst],
            shock=self.shocks[worst],
            horizon=self.horizons[worst],
        )
        return culprit, float(closest[:, worst].mean())

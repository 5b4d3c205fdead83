"""The search for rotations that meet signs, with the law of plain rejection sampling.

A try draws the columns of a Haar matrix one by one, and ends at its first broken sign. The next
try starts again from the first column. Redrawing only the failed column would be wrong, since it
favours earlier columns that leave little room for the rest.

Nearly all the cost of a try is in drawing its normals. So when many reduced forms each need many
tries, they share a block of openings, which are the first few columns of independent Haar
matrices. Each reduced form turns the openings by a random rotation of its own. It thus sees a
sequence of independent Haar matrices, as it would alone, and its rotation has exactly the same
law. Two reduced forms succeed on unrelated openings, which leaves their rotations all but
independent.

Under joint sampling, a column may get a fixed number of tries on the same earlier columns, and
every success is kept. Each path through that tree is one try of plain rejection, so the kept
draws have its law, though some share columns.
"""

import math
from typing import NamedTuple

import numpy as np

from macrorep._numerics.types import Array, Seed
from macrorep.errors import EstimationError
from macrorep.sign._restrictions import Pattern
from macrorep.sign._search_loops import SCREENED, screen, search
from macrorep.var import VAR, Design, identify_cholesky, impulse_responses

# Reduced forms in a batch: at first, and once some have needed more than their own tries.
_BATCH, _HARD_BATCH = 250, 4000
# How much larger a batch of hard reduced forms may be than the number kept so far.
_HARD_GROWTH = 30
# A reduced form that needs no more than this many tries shares nothing.
_OWN_TRIES = 100
# Sharing openings saves no time for fewer reduced forms than this, or for more variables.
_FEWEST_SHARING, _MOST_VARIABLES = 6, 12
# The openings in a block, and the columns in each under per-draw sampling.
_BLOCK, _OPENING_COLUMNS = 2048, 2
# With this many reduced forms sharing it, one more column in an opening repays its normals.
_MANY_SHARING = 200
# `screen` is compiled for each length of vector, so shorter ones are padded to this with zeros.
_SHORTEST_SCREENED = 6
# The search may spend this many times `max_tries`, and as much again for each success.
_PATIENCE = 10


class _Batch(NamedTuple):
    """Reduced forms, each in a basis of its own: the impact matrix is `factors` Q.

    Attributes:
        positions: their places in the stack being searched, (D,).
        factors: square roots of Sigma, (D, n, n).
        rows: unit vectors whose products with the columns of Q must be positive, (D, R, n).
    """

    positions: Array
    factors: Array
    rows: Array

    def select(self, chosen: Array) -> "_Batch":
        return _Batch(self.positions[chosen], self.factors[chosen], self.rows[chosen])

    def turned(self, bases: Array) -> "_Batch":
        """The same in other orthonormal bases, (D, n, n). Haar measure is alike in all."""
        return _Batch(self.positions, self.factors @ bases, self.rows @ bases)


class SignSearch:
    """The restrictions, arranged for the compiled loops, and the rotations found so far.

    Attributes:
        order: the shocks in the order in which their columns are drawn.
        tried, passed: each column's counts, in that order.
        kept, tries, used: the successes, the tries of plain rejection and the reduced forms.
    """

    def __init__(self, design: Design, pattern: Pattern, through: int, seed: Seed) -> None:
        self.design = design
        self.pattern = pattern
        self.through = through
        self.rng = np.random.default_rng(seed)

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
        self.row_horizons, self.row_variables, self.row_shocks = np.array(restrictions).T

        self.tried = np.zeros(len(self.order), np.int64)
        self.passed = np.zeros(len(self.order), np.int64)
        self.kept = self.tries = self.used = 0
        self._has_met_hard_draws = False
        self._successes: list[tuple[Array, Array]] = []  # this batch's positions and impacts
        self._stacks: list[tuple[Array, Array, Array, Array]] = []

    def batch_size(self) -> int:
        """Small while little has passed, so that a hopeless search is noticed early."""
        if self._has_met_hard_draws and self._can_share(_HARD_BATCH):
            return min(_HARD_BATCH, 1 + _HARD_GROWTH * self.kept)
        return min(_BATCH, 1 + self.kept)

    def is_hopeless(self, max_tries: int) -> bool:
        return bool(self.tried.max() >= _PATIENCE * max_tries * (1 + self.kept))

    def keep_first(self, reduced: VAR, max_tries: int) -> None:
        """Keep each reduced form's first success, if it has one within `max_tries`."""
        spent = min(_OWN_TRIES, max_tries)
        pending = self._first_alone(self._batch_of(reduced), spent)
        if len(pending.positions) and spent < max_tries:
            self._has_met_hard_draws = True
            pending = self._turned_at_random(pending)
            while spent < max_tries and self._can_share(len(pending.positions)):
                block = min(_BLOCK, max_tries - spent)
                pending = self._first_in_block(pending, block)
                spent += block
            self._first_alone(pending, max_tries - spent)
        self._close_batch(reduced)

    def keep_all(self, reduced: VAR, allowed: list[int], room: int) -> None:
        """Give column j of each reduced form allowed[j] tries, and keep up to `room` successes."""
        first_tries, *later_tries = allowed
        goal, tried_before = self.kept + room, self.tried[0]
        batch = self._batch_of(reduced)
        if first_tries <= _OWN_TRIES or not self._can_share(len(reduced)):
            self._grow_alone(batch, allowed, room, keep_all=True)
        else:
            batch = self._turned_at_random(batch)
            while first_tries and self.kept < goal:
                block = min(_BLOCK, first_tries)
                self._all_in_block(batch, block, later_tries, goal - self.kept)
                first_tries -= block
        self.tries += int(self.tried[0] - tried_before) * math.prod(later_tries)
        self._close_batch(reduced)

    def result(self) -> tuple[VAR, Array]:
        """The kept draws, and the number of the reduced form behind each."""
        sources, coefficients, covariance, impact = map(
            np.concatenate, zip(*self._stacks, strict=True)
        )
        return VAR(self.design, coefficients, covariance, impact, self.pattern.shocks), sources

    def failure(self, reduced: VAR) -> EstimationError:
        """Name the restriction most often broken by the random rotations that came closest."""
        (rows,) = self._batch_of(reduced.select([0])).rows
        n = rows.shape[1]
        count = max(200, 10**6 // rows.size)
        rotations = np.linalg.qr(self.rng.standard_normal((count, n, n))).Q
        broken = np.einsum("rk,dkr->dr", rows, rotations[:, :, self.row_shocks]) <= 0
        for shock in np.unique(self.row_shocks):
            of_shock = self.row_shocks == shock
            better_negated = broken[:, of_shock].mean(axis=1, keepdims=True) > 0.5
            broken[:, of_shock] ^= better_negated
        misses = broken.sum(axis=1)
        closest = broken[misses <= max(1, np.quantile(misses, 0.01))]
        worst = closest.sum(axis=0).argmax()
        culprit = self.pattern.describe(
            self.design.variables,
            variable=self.row_variables[worst],
            shock=self.row_shocks[worst],
            horizon=self.row_horizons[worst],
        )
        return EstimationError(
            f"only {self.kept} of {self.tries:,} rotations met the restrictions, so the search "
            f"stopped. The one that fails most is {culprit} "
            f"(in {closest[:, worst].mean():.0%} of near misses)"
        )

    def _batch_of(self, reduced: VAR) -> _Batch:
        recursive = identify_cholesky(reduced)
        responses = impulse_responses(recursive, self.through)
        signs = self.pattern.signs[self.row_variables, self.row_shocks]
        rows = responses[:, self.row_horizons, self.row_variables] * signs[:, None]
        lengths = np.linalg.norm(rows, axis=2, keepdims=True)
        rows /= np.where(lengths > 0, lengths, 1)
        return _Batch(np.arange(len(reduced)), np.asarray(recursive.impact), rows)

    def _can_share(self, count: int) -> bool:
        return count >= _FEWEST_SHARING and len(self.design.variables) <= _MOST_VARIABLES

    def _turned_at_random(self, batch: _Batch) -> _Batch:
        count, _, n = batch.rows.shape
        return batch.turned(_haar_columns(n, n, count, self.rng).T)

    def _first_alone(self, batch: _Batch, tries: int) -> _Batch:
        """Give each reduced form up to `tries` of its own. Return those still without success."""
        count, tried_before = len(batch.positions), self.tried[0]
        if not (count and tries):
            return batch
        one_path = [tries] + [1] * (len(self.order) - 1)
        solved = self._grow_alone(batch, one_path, count, keep_all=False)
        self.tries += int(self.tried[0] - tried_before)
        return batch.select(np.delete(np.arange(count), solved))

    def _first_in_block(self, batch: _Batch, block: int) -> _Batch:
        """Give each reduced form up to `block` shared tries. Return those still without success."""
        count, shocks = len(batch.positions), len(self.order)
        columns = _OPENING_COLUMNS if count < _MANY_SHARING else _OPENING_COLUMNS + 1
        openings, candidates = self._screened(batch, min(columns, shocks), block)
        origins = self._grow(batch, openings, candidates, [1] * shocks, count, keep_all=False)
        solved, successful_openings = np.divmod(origins, block)
        tries = int((count - len(solved)) * block + (successful_openings + 1).sum())
        self.tried[0] += tries
        self.tries += tries
        return batch.select(np.delete(np.arange(count), solved))

    def _all_in_block(self, batch: _Batch, block: int, later_tries: list[int], room: int) -> None:
        """Give each reduced form `block` shared first columns, and keep up to `room` successes."""
        openings, candidates = self._screened(batch, 1, block)
        origins = self._grow(batch, openings, candidates, [1, *later_tries], room, keep_all=True)
        was_cut_short = len(origins) == room
        self.tried[0] += origins[-1] + 1 if was_cut_short else len(batch.positions) * block

    def _screened(self, batch: _Batch, columns: int, block: int) -> tuple[Array, Array]:
        """A fresh block of openings, and the candidates for `search` that `screen` lets by."""
        count, _, n = batch.rows.shape
        openings = _haar_columns(columns, n, block, self.rng)
        width = max(n, _SHORTEST_SCREENED)
        padded_openings = np.zeros((columns, width, block), np.float32)
        padded_openings[:, :n] = openings
        padded_rows = np.zeros((count, columns, SCREENED, width), np.float32)
        for j in range(columns):
            rows = batch.rows[:, self.edges[j] : self.edges[j + 1]][:, :SCREENED]
            padded_rows[:, j, : rows.shape[1], :n] = rows
        promising = np.ones((count, block), bool)
        screen(padded_rows, padded_openings, tuple(range(width)), promising)
        return openings, np.flatnonzero(promising)

    def _grow_alone(self, batch: _Batch, allowed: list[int], room: int, keep_all: bool) -> Array:
        """`_grow` with no openings, in the basis that makes the first shock's rows triangular."""
        count, _, n = batch.rows.shape
        first_rows = batch.rows[:, : self.edges[1]]
        triangular = batch.turned(np.linalg.qr(first_rows.swapaxes(1, 2), mode="complete").Q)
        no_opening = np.empty((0, n, 1))
        return self._grow(triangular, no_opening, np.arange(count), allowed, room, keep_all)

    def _grow(
        self,
        batch: _Batch,
        openings: Array,
        candidates: Array,
        allowed: list[int],
        room: int,
        keep_all: bool,
    ) -> Array:
        """Run `search`, note its successes, and return the candidate behind each."""
        given, n, block = openings.shape
        found = np.empty((room, len(self.order), n))
        origins = np.empty(room, np.int64)
        tried = np.zeros_like(self.tried)
        kept = search(
            np.ascontiguousarray(batch.rows),
            self.edges,
            openings,
            candidates,
            np.array(allowed),
            keep_all,
            self.rng,
            found,
            origins,
            tried,
            self.passed,
        )
        # The kernel sees only the openings that were let by, so the caller counts those.
        self.tried[given:] += tried[given:]
        origins = origins[:kept]
        draws = origins // block
        rotations = found[:kept, np.argsort(self.order)].swapaxes(1, 2)
        self._successes.append((batch.positions[draws], batch.factors[draws] @ rotations))
        self.kept += kept
        return origins

    def _close_batch(self, reduced: VAR) -> None:
        """Store the batch's successes in the order of their reduced forms."""
        positions, impacts = map(np.concatenate, zip(*self._successes, strict=True))
        in_order = np.argsort(positions, kind="stable")
        positions, impacts = positions[in_order], impacts[in_order]
        chosen = reduced.select(positions)
        sources = self.used + positions
        self._stacks.append((sources, chosen.coefficients, chosen.covariance, impacts))
        self._successes = []
        self.used += len(reduced)


def _haar_columns(columns: int, n: int, count: int, rng: np.random.Generator) -> Array:
    """The first columns of `count` independent Haar matrices, (columns, n, count).

    Gram-Schmidt on all the matrices at once is much quicker than a QR for each.
    """
    q = rng.standard_normal((columns, n, count))
    for j, column in enumerate(q):
        for earlier in q[:j]:
            column -= earlier * np.einsum("kb,kb->b", earlier, column)
        column /= np.sqrt(np.einsum("kb,kb->b", column, column))
    return q

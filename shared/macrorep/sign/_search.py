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

import numpy as np

from macrorep._numerics.types import Array, Seed
from macrorep.errors import EstimationError
from macrorep.sign._openings import haar_columns, promising_pairs
from macrorep.sign._restrictions import Pattern
from macrorep.sign._search_loops import search
from macrorep.sign._sign_rows import Batch, SignRows
from macrorep.var import VAR, Design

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
# The search may spend this many times `max_tries`, and as much again for each success.
_PATIENCE = 10


class SignSearch:
    """The rotations found so far, and the work that they took.

    Attributes:
        signs: the restrictions, and the order in which the shocks' columns are drawn.
        tried, passed: each column's counts, in that order.
        kept, tries, used: the successes, the tries of plain rejection and the reduced forms.
    """

    def __init__(self, design: Design, pattern: Pattern, through: int, seed: Seed) -> None:
        self.design = design
        self.shocks = pattern.shocks
        self.signs = SignRows(pattern, through)
        self.rng = np.random.default_rng(seed)
        self.tried = np.zeros(len(self.shocks), np.int64)
        self.passed = np.zeros(len(self.shocks), np.int64)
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
        pending = self._first_alone(self.signs.batch_of(reduced), spent)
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
        batch = self.signs.batch_of(reduced)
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
        return VAR(self.design, coefficients, covariance, impact, self.shocks), sources

    def failure(self, reduced: VAR) -> EstimationError:
        """Name the restriction most often broken by the random rotations that came closest."""
        culprit, share = self.signs.most_broken(reduced, self.rng)
        return EstimationError(
            f"only {self.kept} of {self.tries:,} rotations met the restrictions, so the search "
            f"stopped. The one that fails most is {culprit} (in {share:.0%} of near misses)"
        )

    def _can_share(self, count: int) -> bool:
        return count >= _FEWEST_SHARING and len(self.design.variables) <= _MOST_VARIABLES

    def _turned_at_random(self, batch: Batch) -> Batch:
        count, _, n = batch.rows.shape
        return batch.turned(haar_columns(n, n, count, self.rng).T)

    def _first_alone(self, batch: Batch, tries: int) -> Batch:
        """Give each reduced form up to `tries` of its own. Return those still without success."""
        count, tried_before = len(batch.positions), self.tried[0]
        if not (count and tries):
            return batch
        one_path = [tries] + [1] * (len(self.shocks) - 1)
        solved = self._grow_alone(batch, one_path, count, keep_all=False)
        self.tries += int(self.tried[0] - tried_before)
        return batch.select(np.delete(np.arange(count), solved))

    def _first_in_block(self, batch: Batch, block: int) -> Batch:
        """Give each reduced form up to `block` shared tries. Return those still without success."""
        count, shocks = len(batch.positions), len(self.shocks)
        columns = _OPENING_COLUMNS if count < _MANY_SHARING else _OPENING_COLUMNS + 1
        openings, candidates = self._screened(batch, min(columns, shocks), block)
        origins = self._grow(batch, openings, candidates, [1] * shocks, count, keep_all=False)
        solved, successful_openings = np.divmod(origins, block)
        tries = int((count - len(solved)) * block + (successful_openings + 1).sum())
        self.tried[0] += tries
        self.tries += tries
        return batch.select(np.delete(np.arange(count), solved))

    def _all_in_block(self, batch: Batch, block: int, later_tries: list[int], room: int) -> None:
        """Give each reduced form `block` shared first columns, and keep up to `room` successes."""
        openings, candidates = self._screened(batch, 1, block)
        origins = self._grow(batch, openings, candidates, [1, *later_tries], room, keep_all=True)
        was_cut_short = len(origins) == room
        self.tried[0] += origins[-1] + 1 if was_cut_short else len(batch.positions) * block

    def _screened(self, batch: Batch, columns: int, block: int) -> tuple[Array, Array]:
        """A fresh block of openings, and the candidates for `search` that `screen` lets by."""
        _, _, n = batch.rows.shape
        openings = haar_columns(columns, n, block, self.rng)
        return openings, promising_pairs(batch.rows, self.signs.edges, openings)

    def _grow_alone(self, batch: Batch, allowed: list[int], room: int, keep_all: bool) -> Array:
        """`_grow` with no openings, in the basis that makes the first shock's rows triangular."""
        count, _, n = batch.rows.shape
        first_rows = batch.rows[:, : self.signs.edges[1]]
        triangular = batch.turned(np.linalg.qr(first_rows.swapaxes(1, 2), mode="complete").Q)
        no_opening = np.empty((0, n, 1))
        return self._grow(triangular, no_opening, np.arange(count), allowed, room, keep_all)

    def _grow(
        self,
        batch: Batch,
        openings: Array,
        candidates: Array,
        allowed: list[int],
        room: int,
        keep_all: bool,
    ) -> Array:
        """Run `search`, note its successes, and return the candidate behind each."""
        given, n, block = openings.shape
        found = np.empty((room, len(self.shocks), n))
        origins = np.empty(room, np.int64)
        tried = np.zeros_like(self.tried)
        kept = search(
            np.ascontiguousarray(batch.rows),
            self.signs.edges,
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
        rotations = found[:kept, np.argsort(self.signs.order)].swapaxes(1, 2)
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

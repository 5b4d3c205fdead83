"""Sign-restricted posteriors, and the one draw that best stands for them."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from macrorep import _limits, bvar
from macrorep._checks import require_names
from macrorep._numerics.types import Array, Seed
from macrorep.errors import EstimationError
from macrorep.output._progress import progress
from macrorep.sign._restrictions import sign_matrix
from macrorep.sign._search import search
from macrorep.var import VAR, Design, bands, identify_cholesky, impulse_responses

_BATCH = 250
_MOST_TRIES = 10_000_000
# The search gives up once it has spent this many times `max_tries` for each success, plus one.
_PATIENCE = 10
# Under joint sampling, the successes to expect from one reduced form, or from one column's tries.
_YIELD = 0.2


@dataclass(frozen=True)
class Identified:
    """Draws that meet the restrictions.

    Attributes:
        model: the identified stack.
        tries: the rotations tried, whole or in part.
        skipped: reduced-form draws given up after `max_tries`; always 0 under joint sampling.
    """

    model: VAR
    tries: int
    skipped: int

    @property
    def acceptance_rate(self) -> float:
        """Kept draws a try, where a try may negate any column."""
        return len(self.model) / self.tries


class _Search:
    """The restrictions, arranged for the compiled search, and a running count of its work."""

    def __init__(self, design: Design, table: pd.DataFrame, through: int, seed: Seed) -> None:
        _limits.require_count("through", through, 0, _limits.HORIZON)
        self.signs = sign_matrix(table, design.variables)
        self.design, self.through = design, through
        self.shocks = tuple(map(str, table.columns))
        self.rng = np.random.default_rng(seed)
        # Any order has the same law. The most restricted shock first fails soonest.
        counts = np.count_nonzero(self.signs, axis=0)
        self.order = np.argsort(-counts, kind="stable")
        self.edges = np.concatenate([[0], np.cumsum(counts[self.order] * (through + 1))])
        self.horizon, self.variable, self.shock = np.array(
            [
                (horizon, variable, shock)
                for shock in self.order
                for horizon in range(through + 1)
                for variable in np.flatnonzero(self.signs[:, shock])
            ]
        ).T
        self.parts: list[tuple[Array, Array, Array]] = []
        self.kept = self.tries = self.used = 0
        self.counts = np.zeros((2, len(self.shocks)), np.int64)

    def rows(self, recursive: VAR) -> Array:
        """Each restriction as a vector whose product with the shock's column must be positive."""
        responses = impulse_responses(recursive, self.through)[:, self.horizon, self.variable]
        return responses * self.signs[self.variable, self.shock][:, None]

    def run(self, reduced: VAR, room: int, allowed: list[int], keep_all: bool) -> None:
        """`allowed` is each column's number of tries, in the order of the search."""
        recursive = identify_cholesky(reduced)
        rows = self.rows(recursive)
        # Haar measure is the same in any basis: take one that makes the first rows triangular.
        basis = np.linalg.qr(rows[:, : self.edges[1]].swapaxes(1, 2), mode="complete")[0]
        found = np.empty((room, len(self.shocks), rows.shape[2]))
        sources = np.empty(room, np.int64)
        rows = np.ascontiguousarray(rows @ basis)
        counts = np.zeros_like(self.counts)
        kept, used = search(
            rows, self.edges, np.array(allowed), keep_all, self.rng, found, sources, counts
        )
        self.counts += counts
        tries = int(counts[0, 0]) * math.prod(allowed[1:])
        sources, rotations = sources[:kept], found[:kept, np.argsort(self.order)].swapaxes(1, 2)
        impact = (recursive.impact @ basis)[sources] @ rotations
        self.parts.append((reduced.coefficients[sources], reduced.covariance[sources], impact))
        self.kept, self.tries, self.used = self.kept + kept, self.tries + tries, self.used + used

    def one_path(self, max_tries: int) -> list[int]:
        return [max_tries] + [1] * (len(self.shocks) - 1)

    def is_hopeless(self, max_tries: int) -> bool:
        return bool(self.counts[0].max() >= _PATIENCE * max_tries * (1 + self.kept))

    def batch_size(self) -> int:
        """Small while nothing has passed, so that a hopeless search is noticed early."""
        return min(_BATCH, 1 + self.kept)

    def failure(self, reduced: VAR) -> EstimationError:
        """Name the restriction most often broken by the random rotations that came closest."""
        rows = self.rows(identify_cholesky(reduced.select([0])))[0]
        n = rows.shape[1]
        rotations = np.linalg.qr(self.rng.standard_normal((max(200, 10**6 // rows.size), n, n)))[0]
        broken = np.einsum("rk,dkr->dr", rows, rotations[:, :, self.shock]) <= 0
        for shock in range(len(self.shocks)):
            own = self.shock == shock
            if own.any():
                broken[:, own] ^= broken[:, own].mean(axis=1, keepdims=True) > 0.5
        misses = broken.sum(axis=1)
        closest = broken[misses <= max(1, np.quantile(misses, 0.01))]
        worst = closest.sum(axis=0).argmax()
        variable, shock = self.variable[worst], self.shock[worst]
        return EstimationError(
            f"only {self.kept} of {self.tries:,} rotations met the restrictions, so the search "
            f"stopped. The one that fails most is {self.design.variables[variable]} "
            f"{'+' if self.signs[variable, shock] > 0 else '-'} for the shock {self.shocks[shock]} "
            f"at horizon {self.horizon[worst]} (in {closest[:, worst].mean():.0%} of near misses)"
        )

    def result(self, skipped: int) -> Identified:
        coefficients, covariance, impact = map(np.concatenate, zip(*self.parts, strict=True))
        model = VAR(self.design, coefficients, covariance, impact, self.shocks)
        return Identified(model, self.tries, skipped)


def rotate(
    model: VAR,
    restrictions: pd.DataFrame,
    *,
    seed: Seed,
    through: int = 0,
    max_tries: int = _MOST_TRIES,
) -> Identified:
    """For each draw of any stack, one C = chol(Sigma) Q, with Q Haar given that the signs hold
    at horizons 0 to `through`. A draw with none in `max_tries` is left out and counted.
    """
    _limits.require_count("max_tries", max_tries, 1, 10**12)
    state = _Search(model.design, restrictions, through, seed)
    while state.used < len(model):
        batch = model.select(slice(state.used, state.used + state.batch_size()))
        state.run(batch, len(batch), state.one_path(max_tries), keep_all=False)
        if state.is_hopeless(max_tries) or (state.used == len(model) and not state.kept):
            raise state.failure(batch)
    return state.result(state.used - state.kept)


def sample(
    design: Design,
    prior: bvar.Prior,
    restrictions: pd.DataFrame,
    draws: int,
    *,
    seed: Seed,
    through: int = 0,
    sampling: Literal["per-draw", "joint"] = "per-draw",
    max_tries: int = _MOST_TRIES,
) -> Identified:
    """Keep `draws` draws whose responses have the given signs at horizons 0 to `through`.

    The two ways of `sampling` are different posteriors. "per-draw" searches until each
    reduced-form draw has a rotation, so the restrictions do not revise the reduced form; a draw
    with none in `max_tries` is replaced and counted. "joint" weights each reduced-form draw by
    its chance of passing: all get the same number of tries, and every success is kept, so a
    reduced form may appear more than once. It is much the faster when the signs are seldom met.
    """
    require_names([sampling], ["per-draw", "joint"], "sampling")
    _limits.require_count("draws", draws, 1, _limits.DRAWS)
    _limits.require_count("max_tries", max_tries, 1, 10**12)
    _limits.require_room("the draws", draws, design.x.shape[1], len(design.variables))
    state = _Search(design, restrictions, through, seed)

    def reduced_forms(count: int) -> VAR:
        return bvar.sample(design, prior, count, seed=state.rng, chains=1).model

    joint = sampling == "joint"
    pilot = _Search(design, restrictions, through, state.rng)
    allowed = _plan(pilot, reduced_forms(_BATCH), max_tries) if joint else state.one_path(max_tries)
    for goal in progress([*range(_BATCH, draws, _BATCH), draws], "rotations"):
        while state.kept < goal:
            batch = reduced_forms(2 * _BATCH if joint else state.batch_size())
            state.run(batch, draws - state.kept, allowed, keep_all=joint)
            if state.is_hopeless(max_tries):
                raise state.failure(batch)
    return state.result(0 if joint else state.used - state.kept)


def _plan(pilot: _Search, batch: VAR, max_tries: int) -> list[int]:
    """The tries for each column under joint sampling, from a pilot run that is thrown away.

    A column that seldom passes is tried several times on the same earlier ones, which spares
    drawing them again. Few of those pass, so kept draws seldom have anything in common.
    """
    allowed = pilot.one_path(1)
    while pilot.kept < 20:
        if pilot.is_hopeless(max_tries):
            raise pilot.failure(batch)
        pilot.run(batch, 10 * _BATCH, allowed, keep_all=True)
        rates = (pilot.counts[1] + 1) / (pilot.counts[0] + 1)
        allowed = [2 * allowed[0], *(int(tries) for tries in np.clip(_YIELD / rates[1:], 1, 1000))]
    return [max(1, round(_YIELD / rates[0] / np.prod(rates[1:] * allowed[1:]))), *allowed[1:]]


def median_target(model: VAR, horizon: int) -> int:
    """Fry and Pagan (2011): the position of the draw nearest the pointwise median responses.

    Distance is the sum, over variables, shocks and horizons 0 to `horizon`, of squared gaps from
    the median in standard deviations. Unlike the medians, that draw is one model, so its
    variance shares and historical contributions add up.
    """
    responses = impulse_responses(model, horizon)
    spread = responses.std(axis=0)
    responses -= bands(responses).value
    responses /= np.where(spread > 0, spread, np.inf)
    return int(np.einsum("dhnm,dhnm->d", responses, responses).argmin())

"""Sign-restricted posteriors, and the one draw that best stands for them."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from macrorep import _limits, bvar
from macrorep._checks import listed, require_names
from macrorep._numerics.types import Array, Seed
from macrorep.errors import EstimationError, InputError
from macrorep.output._progress import progress
from macrorep.sign._narrative import Narrative, narrative_of
from macrorep.sign._restrictions import Pattern, pattern_of, unseparated
from macrorep.sign._search import search
from macrorep.sign._weighted import WeightedSearch
from macrorep.sign._weights import effective_draws
from macrorep.var import VAR, Design, bands, identify_cholesky, impulse_responses

_BATCH = 250
_MOST_TRIES = 10_000_000
# The search gives up once it has spent this many times `max_tries` for each success, plus one.
_PATIENCE = 10
# Under joint sampling, the successes to expect from one reduced form, or from one column's tries.
_YIELD = 0.2
# Weighted draws bring a warning if their effective number is under this count, or this share.
_FEW_DRAWS, _SMALL_SHARE = 200, 0.1


@dataclass(frozen=True)
class Identified:
    """Draws that meet the restrictions.

    Attributes:
        model: the identified stack.
        tries: the rotations tried, whole or in part.
        skipped: reduced-form draws given up after `max_tries`; always 0 under joint sampling.
        effective_draws: (sum w)^2 / sum w^2 of the importance weights, counting draws that share
            a reduced form as one. It does not allow for a Markov chain's autocorrelation.
        warnings: sentences for the user, on few effective draws and on shocks that the
            restrictions do not tell apart.
    """

    model: VAR
    tries: int
    skipped: int
    effective_draws: float = math.nan
    warnings: tuple[str, ...] = ()

    @property
    def acceptance_rate(self) -> float:
        """Kept draws a try, where a try may negate any column."""
        return len(self.model) / self.tries


class _Search:
    """The restrictions, arranged for the compiled search, and a running count of its work."""

    def __init__(self, design: Design, pattern: Pattern, through: int, seed: Seed) -> None:
        self.design, self.pattern, self.through = design, pattern, through
        self.signs, self.shocks = pattern.signs, pattern.shocks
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
        self.sources: list[Array] = []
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
        self.sources.append(self.used + sources)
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
        culprit = self.pattern.describe(
            self.design.variables, self.variable[worst], self.shock[worst], self.horizon[worst]
        )
        return EstimationError(
            f"only {self.kept} of {self.tries:,} rotations met the restrictions, so the search "
            f"stopped. The one that fails most is {culprit} "
            f"(in {closest[:, worst].mean():.0%} of near misses)"
        )

    def result(self, skipped: int, warnings: tuple[str, ...]) -> Identified:
        coefficients, covariance, impact = map(np.concatenate, zip(*self.parts, strict=True))
        model = VAR(self.design, coefficients, covariance, impact, self.shocks)
        effective = effective_draws(np.concatenate(self.sources))
        return Identified(model, self.tries, skipped, effective, warnings)


def _review(
    restrictions: pd.DataFrame, pattern: Pattern, narrative: Narrative, through: int, max_tries: int
) -> tuple[str, ...]:
    """Refuse a search that makes no sense, and return warnings on what it cannot tell."""
    _limits.require_count("through", through, 0, _limits.HORIZON)
    _limits.require_count("max_tries", max_tries, 1, 10**12)
    signed = np.asarray(pattern.signs.any(axis=0))
    signed[[dated.shock for dated in narrative.signs]] = True
    if not signed.any():
        raise InputError("the restrictions hold no sign")
    warnings = []
    if pairs := [f"{first} from {second}" for first, second in unseparated(restrictions)]:
        warnings.append(
            f"the signs do not separate {listed(pairs)}: the same responses, or their negatives, "
            "can meet the signs of both shocks. To separate two, have them move one variable the "
            "same way and another opposite ways"
        )
    if not signed.all():
        unsigned = listed(np.array(pattern.shocks)[~signed])
        warnings.append(
            f"no sign gives a direction to {unsigned}, so responses are symmetric around zero"
        )
    return tuple(warnings)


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
    pattern = pattern_of(restrictions, model.design.variables)
    if pattern.zeros.any():
        raise InputError("zeros reweight the reduced form, so they need `sample`, not `rotate`")
    warnings = _review(restrictions, pattern, Narrative(), through, max_tries)
    state = _Search(model.design, pattern, through, seed)
    while state.used < len(model):
        batch = model.select(slice(state.used, state.used + state.batch_size()))
        state.run(batch, len(batch), state.one_path(max_tries), keep_all=False)
        if state.is_hopeless(max_tries) or (state.used == len(model) and not state.kept):
            raise state.failure(batch)
    return state.result(state.used - state.kept, warnings)


def sample(
    design: Design,
    prior: bvar.Prior,
    restrictions: pd.DataFrame,
    draws: int,
    *,
    seed: Seed,
    through: int = 0,
    sampling: Literal["per-draw", "joint"] | None = None,
    max_tries: int = _MOST_TRIES,
    narrative: pd.DataFrame | None = None,
) -> Identified:
    """Keep `draws` draws whose responses have the given signs at horizons 0 to `through`.

    The two ways of `sampling` are different posteriors. "per-draw" searches until each
    reduced-form draw has a rotation, so the restrictions do not revise the reduced form; a draw
    with none in `max_tries` is replaced and counted. "joint" weights each reduced-form draw by
    its chance of passing: all get the same number of tries, and every success is kept, so a
    reduced form may appear more than once. It is much the faster when the signs are seldom met.

    With signs alone, sampling is per-draw unless asked otherwise. Zeros, which hold on impact
    only, and a `narrative` (see `read_narrative`) are defined for joint sampling. Their draws get
    importance weights and are resampled to equal weights, so some appear more than once. That
    search stops once it has spent `max_tries` for each success, plus one.
    """
    if sampling is not None:
        require_names([sampling], ["per-draw", "joint"], "sampling")
    _limits.require_count("draws", draws, 1, _limits.DRAWS)
    _limits.require_room("the draws", draws, design.x.shape[1], len(design.variables))
    pattern = pattern_of(restrictions, design.variables)
    history = Narrative() if narrative is None else narrative_of(narrative, design, pattern.shocks)
    warnings = _review(restrictions, pattern, history, through, max_tries)
    rng = np.random.default_rng(seed)

    def reduced_forms(count: int) -> VAR:
        return bvar.sample(design, prior, count, seed=rng, chains=1).model

    if pattern.zeros.any() or narrative is not None:
        _require_weights_defined(pattern, prior, sampling)
        weighted = WeightedSearch(design, pattern, history, through, max_tries)
        model, effective = weighted.sample(reduced_forms, draws, rng)
        if effective < max(_FEW_DRAWS, _SMALL_SHARE * draws):
            warnings += (
                f"the importance weights leave only {effective:,.0f} effective draws of "
                f"{draws:,}, so medians and bands are imprecise: ask for more draws",
            )
        return Identified(model, weighted.tries, 0, effective, warnings)

    joint = sampling == "joint"
    state, pilot = _Search(design, pattern, through, rng), _Search(design, pattern, through, rng)
    allowed = _plan(pilot, reduced_forms(_BATCH), max_tries) if joint else state.one_path(max_tries)
    for goal in progress([*range(_BATCH, draws, _BATCH), draws], "rotations"):
        while state.kept < goal:
            batch = reduced_forms(2 * _BATCH if joint else state.batch_size())
            state.run(batch, draws - state.kept, allowed, keep_all=joint)
            if state.is_hopeless(max_tries):
                raise state.failure(batch)
    return state.result(0 if joint else state.used - state.kept, warnings)


def _require_weights_defined(pattern: Pattern, prior: bvar.Prior, sampling: str | None) -> None:
    if sampling == "per-draw":
        raise InputError(
            "zero and narrative restrictions reweight the reduced form, so their sampling is "
            "joint, not per-draw"
        )
    if pattern.zeros.any() and isinstance(prior, bvar.Minnesota):
        raise InputError(
            "zeros need a prior that estimates the covariance, and Minnesota fixes it: use "
            "DummyObservations or Hierarchical"
        )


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

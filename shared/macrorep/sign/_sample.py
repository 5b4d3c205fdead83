"""Sign-restricted posteriors, and the one draw that best stands for them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from macrorep import _limits, bvar
from macrorep._checks import listed, require_names
from macrorep._numerics.types import Seed
from macrorep.errors import InputError
from macrorep.output._progress import progress
from macrorep.sign._narrative import Narrative, narrative_of
from macrorep.sign._restrictions import Pattern, pattern_of, unseparated
from macrorep.sign._search import SignSearch
from macrorep.sign._weighted import WeightedSearch
from macrorep.sign._weights import effective_draws
from macrorep.var import VAR, Design, bands, impulse_responses

_MOST_TRIES = 10_000_000
# The kept draws in one step of the progress bar.
_STEP = 250
# Under joint sampling, the reduced forms in a batch and in the pilot run.
_JOINT_BATCH, _PILOT_BATCH = 500, 250
# The pilot run ends once it has this many successes. One round of it keeps at most the second.
_PILOT_SUCCESSES, _PILOT_ROOM = 20, 2500
# The most tries that a column after the first gets on the same earlier columns.
_MOST_REPEATS = 1000
# Under joint sampling, the successes to expect from one reduced form, or from one column's tries.
_YIELD = 0.2
# Weighted draws bring a warning if their effective number is under this count, or this share.
_FEW_DRAWS, _SMALL_SHARE = 200, 0.1


@dataclass(frozen=True)
class Identified:
    """Draws that meet the restrictions.

    Attributes:
        model: the identified stack.
        tries: the rotations tried, whole or in part: as many as plain rejection would have drawn.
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
        """The share of tries that were kept. A try may negate any column to meet its signs."""
        return len(self.model) / self.tries


def _review(
    restrictions: pd.DataFrame, pattern: Pattern, narrative: Narrative, through: int, max_tries: int
) -> tuple[str, ...]:
    """Refuse a search that makes no sense, and return warnings on what it cannot tell."""
    _limits.require_count("through", through, 0, _limits.HORIZON)
    _limits.require_count("max_tries", max_tries, 1, 10**12)
    signed = np.asarray(pattern.signs.any(axis=0))
    for dated in narrative.signs:
        signed[dated.shock] = True
    if not signed.any():
        raise InputError("the restrictions hold no sign")
    warnings = []
    pairs = [f"{first} from {second}" for first, second in unseparated(restrictions)]
    if pairs:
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
    """Give each draw of a stack one impact matrix C = chol(Sigma) Q, (n, m).

    Q is uniform (Haar) among the rotations whose responses have the signs at horizons 0 to
    `through`. A draw that finds none in `max_tries` is left out, and counted as skipped.
    """
    pattern = pattern_of(restrictions, model.design.variables)
    if pattern.zeros.any():
        raise InputError("zeros reweight the reduced form, so they need `sample`, not `rotate`")
    warnings = _review(restrictions, pattern, Narrative(), through, max_tries)
    search = SignSearch(model.design, pattern, through, seed)
    while search.used < len(model):
        batch = model.select(slice(search.used, search.used + search.batch_size()))
        search.keep_first(batch, max_tries)
        all_failed = search.used == len(model) and not search.kept
        if all_failed or search.is_hopeless(max_tries):
            raise search.failure(batch)
    return _identified(search, search.used - search.kept, warnings)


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
    search may spend `max_tries`, and as much again for each success, before it gives up.
    """
    if sampling is not None:
        require_names([sampling], ["per-draw", "joint"], "sampling")
    _limits.require_count("draws", draws, 1, _limits.DRAWS)
    _limits.require_room("the draws", draws, design.x.shape[1], len(design.variables))
    pattern = pattern_of(restrictions, design.variables)
    events = Narrative() if narrative is None else narrative_of(narrative, design, pattern.shocks)
    warnings = _review(restrictions, pattern, events, through, max_tries)
    rng = np.random.default_rng(seed)

    def reduced_forms(count: int) -> VAR:
        return bvar.sample(design, prior, count, seed=rng, chains=1).model

    if pattern.zeros.any() or narrative is not None:
        _require_weights_defined(pattern, prior, sampling)
        weighted = WeightedSearch(design, pattern, events, through, max_tries)
        model, effective = weighted.sample(reduced_forms, draws, rng)
        if effective < max(_FEW_DRAWS, _SMALL_SHARE * draws):
            warnings += (
                f"the importance weights leave only {effective:,.0f} effective draws of "
                f"{draws:,}, so medians and bands are imprecise: ask for more draws",
            )
        return Identified(model, weighted.tries, 0, effective, warnings)

    search = SignSearch(design, pattern, through, rng)
    if sampling == "joint":
        pilot = SignSearch(design, pattern, through, rng)
        allowed = _plan(pilot, reduced_forms(_PILOT_BATCH), max_tries)
        _sample_jointly(search, reduced_forms, draws, allowed, max_tries)
        return _identified(search, 0, warnings)
    _sample_per_draw(search, reduced_forms, draws, max_tries)
    return _identified(search, search.used - search.kept, warnings)


def _sample_per_draw(
    search: SignSearch, reduced_forms: Callable[[int], VAR], draws: int, max_tries: int
) -> None:
    for goal in progress([*range(_STEP, draws, _STEP), draws], "rotations"):
        while search.kept < goal:
            batch = reduced_forms(search.batch_size()).select(slice(draws - search.kept))
            search.keep_first(batch, max_tries)
            if search.is_hopeless(max_tries):
                raise search.failure(batch)


def _sample_jointly(
    search: SignSearch,
    reduced_forms: Callable[[int], VAR],
    draws: int,
    allowed: list[int],
    max_tries: int,
) -> None:
    for goal in progress([*range(_STEP, draws, _STEP), draws], "rotations"):
        while search.kept < goal:
            batch = reduced_forms(_JOINT_BATCH)
            search.keep_all(batch, allowed, room=draws - search.kept)
            if search.is_hopeless(max_tries):
                raise search.failure(batch)


def _identified(search: SignSearch, skipped: int, warnings: tuple[str, ...]) -> Identified:
    model, sources = search.result()
    return Identified(model, search.tries, skipped, effective_draws(sources), warnings)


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


def _plan(pilot: SignSearch, batch: VAR, max_tries: int) -> list[int]:
    """The tries for each column under joint sampling, from a pilot run that is thrown away.

    A column that seldom passes is tried several times on the same earlier ones, which spares
    drawing them again. Few of those tries pass, so kept draws seldom have anything in common.
    """
    first_tries = 1
    later_tries = [1] * (len(pilot.shocks) - 1)
    while pilot.kept < _PILOT_SUCCESSES:
        if pilot.is_hopeless(max_tries):
            raise pilot.failure(batch)
        pilot.keep_all(batch, [first_tries, *later_tries], _PILOT_ROOM)
        first_rate, *later_rates = (pilot.passed + 1) / (pilot.tried + 1)
        first_tries *= 2
        later_tries = [int(np.clip(_YIELD / rate, 1, _MOST_REPEATS)) for rate in later_rates]
    successes_a_try = first_rate * np.prod(np.multiply(later_rates, later_tries))
    return [max(1, round(_YIELD / successes_a_try)), *later_tries]


def median_target(model: VAR, horizon: int) -> int:
    """The position of the draw nearest the pointwise median responses (Fry and Pagan 2011).

    Distance is the sum, over variables, shocks and horizons 0 to `horizon`, of squared gaps from
    the median in standard deviations. Unlike the medians, that draw is one model, so its
    variance shares and historical contributions add up.
    """
    responses = impulse_responses(model, horizon)
    spread = responses.std(axis=0)
    # In place, as the array is large. A response that is the same in every draw counts for nothing.
    gaps = np.subtract(responses, bands(responses).value, out=responses)
    gaps /= np.where(spread > 0, spread, np.inf)
    return int(np.einsum("dhnm,dhnm->d", gaps, gaps).argmin())

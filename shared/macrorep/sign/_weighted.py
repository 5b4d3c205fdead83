"""Importance sampling under zero and narrative restrictions.

Every reduced form gets the same number of tries and every success is kept, as in joint sampling.
The successes are then weighted, and resampled to equal weights.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from macrorep._numerics.types import Array
from macrorep.errors import EstimationError
from macrorep.output._progress import progress
from macrorep.sign import _weights
from macrorep.sign._narrative import Narrative
from macrorep.sign._restrictions import Pattern
from macrorep.sign._weighted_loops import search
from macrorep.var import VAR, Design, identify_cholesky, impulse_responses

_BATCH = 500
_PILOT_BATCH = 200
# The pilot run ends once it has this many successes. One round of it keeps at most the second.
_PILOT_SUCCESSES, _PILOT_ROOM = 50, 2000
# The number of other successes that a success should share its reduced form with, on average.
_SHARING = 0.1


class _Successes(NamedTuple):
    """`sources` numbers the reduced forms. The shocks are in the order of the search."""

    sources: Array
    coefficients: Array
    covariance: Array
    impact: Array
    paths: Array


class _Sign(NamedTuple):
    """A sign on one column of Q. `row` is among the responses, with the dated shocks under them."""

    column: int
    row: int
    sign: int
    description: str


class WeightedSearch:
    """The restrictions, arranged for the compiled search, and a running count of its work.

    Attributes:
        position: each shock's column in the search.
        broken: for each restriction, the number of tries that it ended.
        kept, used: the successes and the reduced forms so far.
    """

    def __init__(
        self, design: Design, pattern: Pattern, narrative: Narrative, through: int, max_tries: int
    ) -> None:
        self.design = design
        self.shocks = pattern.shocks
        self.max_tries = max_tries
        n, m = pattern.signs.shape
        # Most zeros first, so that every column has room. The weights undo the order's effect.
        sign_counts = np.count_nonzero(pattern.signs, axis=0)
        zero_counts = np.count_nonzero(pattern.zeros, axis=0)
        order = np.lexsort((-sign_counts, -zero_counts))
        self.position = np.argsort(order)
        self.contributions = _weights.Contributions(narrative, self.position, n)
        self.horizon = max(through, self.contributions.horizons.max(initial=0))
        # A contribution is compared with those of all shocks, named or not.
        self.columns = n if narrative.contributions else m
        self.zeros = pattern.zeros[:, order]
        zero_columns, self.zero_variables = np.nonzero(self.zeros.T)
        self.zero_edges = np.searchsorted(zero_columns, np.arange(self.columns + 1))

        signs = self._signs_by_column(pattern, narrative, through)
        self.rows = np.array([entry.row for entry in signs])
        self.signs = np.array([entry.sign for entry in signs])
        self.edges = np.searchsorted([entry.column for entry in signs], np.arange(self.columns + 1))
        self.periods = np.array([dated.period for dated in narrative.signs], np.int64)
        self.descriptions = [entry.description for entry in signs]
        self.descriptions += [event.description for event in narrative.contributions]
        self.broken = np.zeros(len(self.descriptions), np.int64)
        self.kept = self.used = 0

    def _signs_by_column(self, pattern: Pattern, narrative: Narrative, through: int) -> list[_Sign]:
        variables = self.design.variables
        signs = []
        for horizon in range(through + 1):
            for variable, shock in np.argwhere(pattern.signs):
                row = horizon * len(variables) + variable
                words = pattern.describe(variables, variable, shock, horizon)
                signs.append(
                    _Sign(self.position[shock], row, pattern.signs[variable, shock], words)
                )
        response_rows = (self.horizon + 1) * len(variables)
        for row, dated in enumerate(narrative.signs, start=response_rows):
            signs.append(_Sign(self.position[dated.shock], row, dated.sign, dated.description))
        return sorted(signs)

    @property
    def tries(self) -> int:
        return self.kept + int(self.broken.sum())

    def sample(
        self, reduced_forms: Callable[[int], VAR], draws: int, rng: np.random.Generator
    ) -> tuple[VAR, float]:
        """`draws` equally weighted draws, and their effective number."""
        tries = self._plan(reduced_forms, rng)
        self.broken[:] = 0
        self.kept = self.used = 0
        parts = []
        for goal in progress([*range(_BATCH, draws, _BATCH), draws], "rotations"):
            while self.kept < goal:
                parts.append(self._run(reduced_forms(_BATCH), tries, draws - self.kept, rng))
        successes = _Successes(*map(np.concatenate, zip(*parts, strict=True)))

        log_weights = _weights.zero_log_weights(successes.covariance, successes.impact, self.zeros)
        log_weights += self.contributions.log_weights(np.ascontiguousarray(successes.paths), rng)
        weights = np.exp(log_weights - log_weights.max())
        impact = successes.impact[:, :, self.position]
        impact[:, self.zeros[:, self.position]] = 0  # exactly, where rounding left a trace
        model = VAR(self.design, successes.coefficients, successes.covariance, impact, self.shocks)
        effective = _weights.effective_draws(successes.sources, weights)
        return model.select(_weights.resample(weights, rng)), effective

    def _plan(self, reduced_forms: Callable[[int], VAR], rng: np.random.Generator) -> int:
        """The tries for each reduced form, from a pilot run that is thrown away.

        More tries spare reduced forms, but successes that share one are worth less. The pilot
        measures how often a second try passes on a reduced form where one has.
        """
        tries = 1
        pairs_tried = 0
        pairs_passed = 1  # one too many, so that the rate is never zero
        while self.kept < _PILOT_SUCCESSES:
            tries *= 2
            successes = self._run(reduced_forms(_PILOT_BATCH), tries, _PILOT_ROOM, rng)
            counts = np.bincount(successes.sources)
            pairs_tried += counts.sum() * (tries - 1)
            pairs_passed += int(counts @ (counts - 1))
        return 1 + int(_SHARING * pairs_tried / pairs_passed)

    def _run(self, reduced: VAR, tries: int, room: int, rng: np.random.Generator) -> _Successes:
        """Give each reduced form `tries` rotations, and return up to `room` successes."""
        if self.tries >= self.max_tries * (1 + self.kept):
            raise self._failure()
        n = len(self.design.variables)
        recursive = identify_cholesky(reduced)
        factors = np.asarray(recursive.impact)
        responses = impulse_responses(recursive, self.horizon)
        dated = _weights.recursive_shocks(recursive, self.periods)
        stacked = np.concatenate([responses.reshape(len(reduced), -1, n), dated], axis=1)
        paths = np.ascontiguousarray(self.contributions.paths(recursive, responses))
        room = min(room, tries * len(reduced))
        found = np.empty((room, self.columns, n))
        sources = np.empty(room, np.int64)
        kept = search(
            np.ascontiguousarray(stacked[:, self.rows] * self.signs[:, None]),
            self.edges,
            np.ascontiguousarray(factors[:, self.zero_variables]),
            self.zero_edges,
            paths,
            self.contributions.partners,
            self.contributions.events,
            tries,
            rng,
            found,
            sources,
            self.broken,
        )
        sources = sources[:kept]
        rotations = found[:kept].swapaxes(1, 2)
        numbers = self.used + sources
        self.kept += kept
        self.used += len(reduced)
        return _Successes(
            sources=numbers,
            coefficients=reduced.coefficients[sources],
            covariance=reduced.covariance[sources],
            impact=factors[sources] @ rotations,
            paths=paths[sources] @ rotations,
        )

    def _failure(self) -> EstimationError:
        """Name the restriction least likely to hold once those tested before it do."""
        passed = self.tries - np.cumsum(self.broken)
        reached = passed + self.broken
        # The small constants keep the blame from one that hardly any try reached.
        worst = np.argmin((passed + 0.1) / (reached + 0.1))
        return EstimationError(
            f"only {self.kept} of {self.tries:,} rotations met the restrictions, so the search "
            f"stopped. The one that fails most is {self.descriptions[worst]}, which held in "
            f"{passed[worst]:,} of the {reached[worst]:,} that met the zeros and the restrictions "
            "tested before it"
        )

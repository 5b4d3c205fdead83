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
_PILOT_SUCCESSES = 50
# The number of other successes that a success should share its reduced form with, on average.
_SHARING = 0.1


class _Successes(NamedTuple):
    """`sources` numbers the reduced forms. The shocks are in the order of the search."""

    sources: Array
    coefficients: Array
    covariance: Array
    impact: Array
    paths: Array


class WeightedSearch:
    """The restrictions, arranged for the compiled search, and a running count of its work."""

    def __init__(
        self, design: Design, pattern: Pattern, narrative: Narrative, through: int, max_tries: int
    ) -> None:
        self.design, self.shocks, self.max_tries = design, pattern.shocks, max_tries
        n, m = pattern.signs.shape
        # Most zeros first, so that every column has room. The weights undo the order's effect.
        order = np.lexsort((-np.count_nonzero(pattern.signs, axis=0), -pattern.zeros.sum(axis=0)))
        self.position = np.argsort(order)
        self.contributions = _weights.Contributions(narrative, self.position, n)
        self.horizon = max(through, self.contributions.horizons.max(initial=0))
        # A contribution is compared with those of all shocks, named or not.
        self.columns = n if narrative.contributions else m
        self.zeros = pattern.zeros[:, order]
        zero_columns, self.zero_variables = np.nonzero(self.zeros.T)
        self.zero_edges = np.searchsorted(zero_columns, np.arange(self.columns + 1))

        # Each sign applies to a row of the responses, or of the dated shocks stacked under them.
        signed = [
            (
                self.position[shock],
                horizon * n + variable,
                pattern.signs[variable, shock],
                pattern.describe(design.variables, variable, shock, horizon),
            )
            for horizon in range(through + 1)
            for variable, shock in np.argwhere(pattern.signs)
        ]
        for row, dated in enumerate(narrative.signs, start=(self.horizon + 1) * n):
            signed.append((self.position[dated.shock], row, dated.sign, dated.description))
        signed.sort()
        numbers = np.array([entry[:3] for entry in signed], np.int64).reshape(-1, 3)
        sign_columns, self.rows, self.signs = numbers.T
        self.edges = np.searchsorted(sign_columns, np.arange(self.columns + 1))
        self.periods = np.array([dated.period for dated in narrative.signs], np.int64)
        self.descriptions = [entry[-1] for entry in (*signed, *narrative.contributions)]
        self.broken = np.zeros(len(self.descriptions), np.int64)
        self.kept = self.used = 0

    @property
    def tries(self) -> int:
        return self.kept + int(self.broken.sum())

    def sample(
        self, reduced_forms: Callable[[int], VAR], draws: int, rng: np.random.Generator
    ) -> tuple[VAR, float]:
        """`draws` equally weighted draws, and their effective number."""
        tries = self._plan(reduced_forms, rng)
        self.broken[:] = self.kept = self.used = 0
        parts = []
        for goal in progress([*range(_BATCH, draws, _BATCH), draws], "rotations"):
            while self.kept < goal:
                parts.append(self._run(reduced_forms(_BATCH), tries, draws - self.kept, rng))
        found = _Successes(*map(np.concatenate, zip(*parts, strict=True)))
        log_weights = _weights.zero_log_weights(found.covariance, found.impact, self.zeros)
        log_weights += self.contributions.log_weights(np.ascontiguousarray(found.paths), rng)
        weights = np.exp(log_weights - log_weights.max())
        impact = found.impact[:, :, self.position]
        impact[:, self.zeros[:, self.position]] = 0
        model = VAR(self.design, found.coefficients, found.covariance, impact, self.shocks)
        effective = _weights.effective_draws(found.sources, weights)
        return model.select(_weights.resample(weights, rng)), effective

    def _plan(self, reduced_forms: Callable[[int], VAR], rng: np.random.Generator) -> int:
        """The tries for each reduced form, from a pilot run that is thrown away.

        More tries spare reduced forms, but successes that share one are worth less. The pilot
        measures how often a second try passes on a reduced form where one has.
        """
        tries, pairs_tried, pairs_passed = 1, 0, 1
        while self.kept < _PILOT_SUCCESSES:
            tries *= 2
            found = self._run(reduced_forms(_PILOT_BATCH), tries, 10 * _PILOT_BATCH, rng)
            counts = np.bincount(found.sources)
            pairs_tried += counts.sum() * (tries - 1)
            pairs_passed += int(counts @ (counts - 1))
        return 1 + int(_SHARING * pairs_tried / pairs_passed)

    def _run(self, reduced: VAR, tries: int, room: int, rng: np.random.Generator) -> _Successes:
        if self.tries >= self.max_tries * (1 + self.kept):
            raise self._failure()
        recursive, n = identify_cholesky(reduced), len(self.design.variables)
        factors, responses = (
            np.asarray(recursive.impact),
            impulse_responses(recursive, self.horizon),
        )
        dated = _weights.recursive_shocks(recursive, self.periods)
        stacked = np.concatenate([responses.reshape(len(reduced), -1, n), dated], axis=1)
        paths = np.ascontiguousarray(self.contributions.paths(recursive, responses))
        room = min(room, tries * len(reduced))
        found, sources = np.empty((room, self.columns, n)), np.empty(room, np.int64)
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
        sources, rotations = sources[:kept], found[:kept].swapaxes(1, 2)
        numbers = self.used + sources
        self.kept += kept
        self.used += len(reduced)
        return _Successes(
            numbers,
            reduced.coefficients[sources],
            reduced.covariance[sources],
            factors[sources] @ rotations,
            paths[sources] @ rotations,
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

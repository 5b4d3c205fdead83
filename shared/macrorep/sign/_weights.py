"""Importance weights, and the way from weighted draws to equally weighted ones."""

from collections.abc import Iterator

import numpy as np

from macrorep._numerics.types import Array
from macrorep.sign._narrative import Narrative
from macrorep.sign._weighted_loops import END_TERM, FIRST_TERM, trials_per_pass
from macrorep.var import VAR


def zero_log_weights(covariance: Array, impact: Array, zeros: Array) -> Array:
    """Arias, Rubio-Ramirez and Waggoner's (2018, algorithm 3) log weights, up to a constant, (D,).

    They make the posterior conjugate over the structural parameters. Let zero number a be on
    variable i_a and shock j_a, and let z_j be the variables with a zero for shock j. Their ratio
    of volume elements is then

        sqrt(det[Sigma[i_a, i_b] (C'C)[j_a, j_b]] / prod_j det(C[z_j, j:] C[z_j, j:]')).

    The columns of `impact`, (D, n, m), and `zeros`, (n, m), are in the order they were drawn in.
    As C C' = Sigma, the last factor is Sigma[z_j, z_j] - C[z_j, :j] C[z_j, :j]', so shocks after
    the last one with a zero are not needed.
    """
    variables, shocks = np.nonzero(zeros)
    columns = impact[:, :, shocks]
    gram = covariance[:, variables[:, None], variables] * (columns.swapaxes(1, 2) @ columns)
    log_squares = np.linalg.slogdet(gram).logabsdet
    for shock in np.unique(shocks):
        rows = np.flatnonzero(zeros[:, shock])
        earlier = impact[:, rows, :shock]
        unexplained = covariance[:, rows[:, None], rows] - earlier @ earlier.swapaxes(1, 2)
        log_squares -= np.linalg.slogdet(unexplained).logabsdet
    return log_squares / 2


class Contributions:
    """A narrative's contributions, in the layout of `_weighted_loops`.

    Shock j adds the sum over h of Theta_h[i, j] e_{j, last - h} to variable i's forecast error.
    `position` is each shock's column in the search.

    Attributes:
        events: a row for each contribution, (E, 4).
        horizons, variables: each term's h and i.
        periods: the P periods that the terms cover.
        partners: for each term, the row of `paths` that holds the shocks of its period.
        signs: the sign that the narrative gives each shock in each row of `paths`, or 0.
    """

    def __init__(self, narrative: Narrative, position: Array, n: int) -> None:
        terms: list[tuple[int, int, int]] = []
        events = []
        for event in narrative.contributions:
            first_term = len(terms)
            for horizon in range(event.last - event.first + 1):
                terms.append((horizon, event.variable, event.last - horizon))
            events.append((position[event.shock], event.overwhelming, first_term, len(terms)))
        self.events = np.array(events, np.int64).reshape(-1, 4)
        self.horizons, self.variables, term_periods = np.array(terms, np.int64).reshape(-1, 3).T
        self.periods, places = np.unique(term_periods, return_inverse=True)
        self.partners = len(terms) + places
        self.signs = np.zeros((len(terms) + len(self.periods), n))
        for dated in narrative.signs:
            rows = self.partners[term_periods == dated.period]
            self.signs[rows, position[dated.shock]] = dated.sign

    def paths(self, recursive: VAR, responses: Array) -> Array:
        """The terms' responses and then the periods' shocks, (D, terms + P, n)."""
        terms = responses[:, self.horizons, self.variables]
        return np.concatenate([terms, recursive_shocks(recursive, self.periods)], axis=1)

    def log_weights(self, paths: Array, rng: np.random.Generator) -> Array:
        """Antolin-Diaz and Rubio-Ramirez's (2018, algorithm 1) log weights, up to a constant, (D,).

        A weight is 1 / the probability that standard normal shocks meet the narrative, given the
        draw's responses. A shock's sign halves that in every draw, so it is imposed, not waited
        for. Episodes with no period in common are independent, so each is simulated alone.
        """
        total = np.zeros(len(paths))
        for events, rows in self._episodes():
            total += np.log(trials_per_pass(paths, self.partners, events, rows, self.signs, rng))
        return total

    def _episodes(self) -> Iterator[tuple[Array, Array]]:
        """Each group of overlapping events, and the rows of its periods."""
        # An event's terms run back in time, from its last period to its first.
        lasts = self.partners[self.events[:, FIRST_TERM]]
        firsts = self.partners[self.events[:, END_TERM] - 1]
        start = len(self.partners)
        for end in np.unique(lasts):
            runs_on = (firsts <= end) & (end < lasts)
            if not runs_on.any():
                within = (start <= firsts) & (lasts <= end)
                yield self.events[within], np.arange(start, end + 1)
                start = end + 1


def recursive_shocks(recursive: VAR, periods: Array) -> Array:
    """inv(C) u_t at the given rows of the sample, (D, periods, n)."""
    design = recursive.design
    factors = np.asarray(recursive.impact)
    if not len(periods):
        return factors[:, :0]
    shocks = design.y[periods] - design.x[periods] @ recursive.coefficients
    # Forward substitution in all draws at once, which spares a LAPACK call for each.
    for i in range(len(design.variables)):
        shocks[:, :, i] -= np.einsum("dpj,dj->dp", shocks[:, :, :i], factors[:, i, :i])
        shocks[:, :, i] /= factors[:, i, i, None]
    return shocks


def effective_draws(sources: Array, weights: Array | None = None) -> float:
    """(sum w)^2 / sum w^2, after adding up the weights of draws that share a reduced form."""
    totals = np.bincount(sources, weights)
    return float(totals.sum() ** 2 / np.square(totals).sum())


def resample(weights: Array, rng: np.random.Generator) -> Array:
    """Systematic resampling: as many positions as there are weights.

    Each position appears its expected number of times, rounded up or down.
    """
    points = (rng.random() + np.arange(len(weights))) * weights.mean()
    return np.searchsorted(np.cumsum(weights[:-1]), points, side="right")

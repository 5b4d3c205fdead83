"""A VAR whose prior is lambda T artificial observations from a DSGE model."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._checks import listed, require_names
from macrorep._numerics.conjugate import draw_normal_inverse_wishart
from macrorep._numerics.lanes import first_lane, in_every_lane
from macrorep._numerics.types import Array, Seed
from macrorep.dsge._likelihood import Sample, log_marginal
from macrorep.dsge._model import Model
from macrorep.dsge._moments import regression_moments
from macrorep.dsge._solution import Solution, solve, solve_at
from macrorep.errors import EstimationError, InputError
from macrorep.output._progress import progress
from macrorep.var import VAR, design


class DSGEVAR:
    """The DSGE-VAR of Del Negro and Schorfheide (2004).

    `weight` is their lambda, and may be infinite.
    With G the model's uncentred moments, L = lambda T, and k regressors counting the constant,

        M = L Gxx + X'X,    B = inv(M) (L Gxy + X'Y),    S = L Gyy + Y'Y - B' M B,

    the posterior given theta is Sigma ~ IW(S, L + T - k) and N(B, Sigma x inv(M)). At infinite
    lambda it is the model's own VAR approximation (B*, Sigma*). The prior is proper only if lambda
    is at least (k + n) / T.

    `data` needs a column for each observable. With `count_presample`, T in the formulas counts the
    p initial rows too, as Dynare 5 does; the sums X'X stay as they are.
    """

    def __init__(
        self,
        model: Model,
        data: pd.DataFrame,
        lags: int,
        weight: float,
        *,
        constant: bool = True,
        count_presample: bool = False,
    ) -> None:
        model.require_observables()
        require_names(model.observables, data.columns, "the model's observables")
        _limits.require_count("lags", lags, 1, _limits.LAGS)
        self.model = model
        self.weight = float(weight)
        self.design = design(data[list(model.observables)], lags, constant=constant)
        joint = np.hstack([self.design.x, self.design.y])
        self._moments = joint.T @ joint
        self._rows = int(len(joint) + lags if count_presample else len(joint))
        least = joint.shape[1] / self._rows
        if not self.weight >= least:
            raise InputError(
                f"lambda {weight} is below (k + n) / T = {joint.shape[1]}/{self._rows} = "
                f"{least:.4f}, where the prior is improper: raise it, or use fewer lags"
            )

    def log_likelihood(self, parameters: Mapping[str, float] | None = None) -> float:
        """log p(Y | theta, lambda), with the VAR's parameters integrated out:

        -(nT/2) log pi - (n/2) log(|M| / |L Gxx|) - ((L+T-k)/2) log|S| + ((L-k)/2) log|L Sigma*|
        + log Gamma_n((L+T-k)/2) - log Gamma_n((L-k)/2).

        At infinite lambda this is the Gaussian likelihood at (B*, Sigma*), not the Kalman one.
        """
        return self._log_likelihood(self._checked_solution(parameters))

    @property
    def _sample(self) -> Sample:
        return Sample(
            self._moments,
            rows=self._rows,
            variables=len(self.model.observables),
            lags=int(self.design.lags),
            constant=bool(self.design.constant),
            weight=float(self.weight),
        )

    def _checked_solution(self, parameters: Mapping[str, float] | None) -> Solution:
        solution = solve(self.model, parameters)
        if not np.isfinite(self._log_likelihood(solution)):
            raise EstimationError(
                f"the model's moments of {listed(self.model.observables)} are numerically "
                "singular at these parameters: are some shocks far too small?"
            )
        return solution

    def _population(self, solution: Solution) -> Array:
        """G, the model's uncentred moments of [X Y], as a lane matrix."""
        covariances = solution._lane_autocovariances(self.design.lags)
        mean = in_every_lane(solution.mean[:, None])
        return regression_moments(covariances, mean, bool(self.design.constant))

    def _log_likelihood(self, solution: Solution) -> float:
        """Minus infinity if the model's moments are singular."""
        value, *_ = log_marginal(self._population(solution), self._sample).tolist()
        return -np.inf if np.isnan(value) else value

    def _log_likelihood_at(self, values: Array) -> float:
        """At these values of all the parameters; minus infinity without one stable solution."""
        try:
            with np.errstate(all="ignore"):
                solution = solve_at(self.model, values)
        except (EstimationError, np.linalg.LinAlgError):
            return -np.inf
        has_unit_root = solution._stationary is not solution._system
        if has_unit_root and not self.model._program.levels:
            return -np.inf  # a root has strayed to one, which is the edge of its prior
        return self._log_likelihood(solution)

    def sample(
        self,
        draws: int,
        *,
        seed: Seed,
        parameters: Mapping[str, float] | pd.DataFrame | None = None,
    ) -> VAR:
        """Identified VAR draws, given one set of `parameters` or spread evenly over the rows of a
        table of them, such as `Estimate.draws`.

        Write the model's impact on the observables as R Omega, with R lower triangular and Omega
        orthonormal. Each draw's impact is chol(Sigma) Omega (their section 4.3), so it tends to
        the model's as Sigma does.
        """
        _limits.require_count("draws", draws, 1, _limits.DRAWS)
        _limits.require_room("the draws", draws, self.design.x.shape[1], len(self.design.variables))
        rng = np.random.default_rng(seed)
        if isinstance(parameters, pd.DataFrame):
            row_of_draw = np.arange(draws) * len(parameters) // draws
            rows, counts = np.unique(row_of_draw, return_counts=True)
            points = parameters.iloc[rows].to_dict("records")
            solutions = [solve_at(self.model, self.model._values(point)) for point in points]
        else:
            solutions = [self._checked_solution(parameters)]
            counts = np.array([draws])

        shares = progress(list(zip(solutions, counts.tolist(), strict=True)), "VAR draws")
        parts = [self._draw(solution, count, rng) for solution, count in shares]
        coefficients = np.concatenate([drawn for drawn, _ in parts])
        covariance = np.concatenate([drawn for _, drawn in parts])
        impact = np.linalg.cholesky(covariance) @ np.repeat(_rotations(solutions), counts, axis=0)
        return VAR(self.design, coefficients, covariance, impact, self.model.shocks)

    def _draw(
        self, solution: Solution, count: int, rng: np.random.Generator
    ) -> tuple[Array, Array]:
        """Draws of B and Sigma given one theta, (count, k, n) and (count, n, n)."""
        population = first_lane(self._population(solution))
        n = len(solution.mean)
        k = len(population) - n
        if self.weight == np.inf:
            slopes = np.linalg.solve(population[:k, :k], population[:k, k:])
            covariance = population[k:, k:] - population[k:, :k] @ slopes
            return np.tile(slopes, (count, 1, 1)), np.tile(covariance, (count, 1, 1))
        artificial = self.weight * self._rows
        factor = np.linalg.cholesky(artificial * population + self._moments)
        return draw_normal_inverse_wishart(factor, n, artificial + self._rows - k, count, rng)


def _rotations(solutions: list[Solution]) -> Array:
    """Each solution's Omega, (solutions, n, shocks), from a QR decomposition of its impact."""
    systems = [solution._system for solution in solutions]
    impacts = np.array([system.output[:, len(system.backward) :] for system in systems])
    q, r = np.linalg.qr(impacts.swapaxes(1, 2))
    diagonal = np.diagonal(r, axis1=1, axis2=2)
    if (np.abs(diagonal) <= 1e-10 * np.abs(r).max(axis=1)).any():
        raise EstimationError(
            "the shocks cannot be identified: on impact they do not move every observable "
            "independently"
        )
    return (q * np.sign(diagonal)[:, None]).swapaxes(1, 2)

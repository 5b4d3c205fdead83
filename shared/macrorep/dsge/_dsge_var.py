"""A VAR whose prior is lambda T artificial observations from a DSGE model."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from macrorep import _limits
from macrorep._checks import listed, require_names
from macrorep._numerics.conjugate import draw_normal_inverse_wishart
from macrorep._numerics.types import Array, Seed
from macrorep.dsge._model import Model
from macrorep.dsge._moments import autocovariances, log_marginal, regression_moments
from macrorep.dsge._solution import Solution, solve, solve_at
from macrorep.errors import EstimationError, InputError
from macrorep.output._progress import progress
from macrorep.var import VAR, design


class DSGEVAR:
    """Del Negro and Schorfheide (2004). `weight` is their lambda, and may be infinite.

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
        self.model, self.weight = model, float(weight)
        self.design = design(data[list(model.observables)], lags, constant=constant)
        joint = np.hstack([self.design.x, self.design.y])
        self._sample, self._rows = joint.T @ joint, len(joint) + lags * count_presample
        if not self.weight >= (least := joint.shape[1] / self._rows):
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
        return self._log_likelihood(self._checked(parameters))

    def _checked(self, parameters: Mapping[str, float] | None) -> Solution:
        solution = solve(self.model, parameters)
        if not np.isfinite(self._log_likelihood(solution)):
            raise EstimationError(
                f"the model's moments of {listed(self.model.observables)} are numerically "
                "singular at these parameters: are some shocks far too small?"
            )
        return solution

    def _population(self, solution: Solution) -> Array:
        covariances = autocovariances(*solution._stationary, self.design.lags)
        return regression_moments(covariances, solution.mean, self.design.constant)

    def _log_likelihood(self, solution: Solution) -> float:
        n = len(solution.mean)
        return log_marginal(self._population(solution), self._sample, self._rows, n, self.weight)

    def _log_likelihood_at(self, values: Array) -> float:
        """For samplers: minus infinity where the model has no unique stable solution."""
        try:
            solution = solve_at(self.model, values)
            if solution._stationary is not solution._system and not self.model._program.levels:
                return -np.inf  # a root has strayed to one, which is the edge of its prior
            return self._log_likelihood(solution)
        except (EstimationError, np.linalg.LinAlgError):
            return -np.inf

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
        n, width = len(self.design.variables), self.design.x.shape[1]
        _limits.require_count("draws", draws, 1, _limits.DRAWS)
        _limits.require_room("the draws", draws, width, n)
        rng = np.random.default_rng(seed)
        if isinstance(parameters, pd.DataFrame):
            rows, counts = np.unique(
                np.arange(draws) * len(parameters) // draws, return_counts=True
            )
            points = parameters.iloc[rows].to_dict("records")
            solutions = [solve_at(self.model, self.model._values(point)) for point in points]
        else:
            solutions, counts = [self._checked(parameters)], np.array([draws])
        pairs = progress(list(zip(solutions, counts, strict=True)), "VAR draws")
        parts = [self._draw(solution, int(count), rng) for solution, count in pairs]
        coefficients, covariance = map(np.concatenate, zip(*parts, strict=True))
        states = len(self.model._program.backward)
        impacts = [solution._system.output[:, states:].T for solution in solutions]
        q, r = np.linalg.qr(np.array(impacts))
        diagonal = np.diagonal(r, axis1=1, axis2=2)
        if (np.abs(diagonal) <= 1e-10 * np.abs(r).max(axis=1)).any():
            raise EstimationError(
                "the shocks cannot be identified: on impact they do not move every observable "
                "independently"
            )
        rotations = np.repeat((q * np.sign(diagonal)[:, None]).swapaxes(1, 2), counts, axis=0)
        impact = np.linalg.cholesky(covariance) @ rotations
        return VAR(self.design, coefficients, covariance, impact, self.model.shocks)

    def _draw(
        self, solution: Solution, count: int, rng: np.random.Generator
    ) -> tuple[Array, Array]:
        population, n = self._population(solution), len(solution.mean)
        width = len(population) - n
        if self.weight == np.inf:
            slopes = np.linalg.solve(population[:width, :width], population[:width, width:])
            covariance = population[width:, width:] - population[width:, :width] @ slopes
            return np.tile(slopes, (count, 1, 1)), np.tile(covariance, (count, 1, 1))
        artificial = self.weight * self._rows
        factor = np.linalg.cholesky(artificial * population + self._sample)
        return draw_normal_inverse_wishart(factor, n, artificial + self._rows - width, count, rng)

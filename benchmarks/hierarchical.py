"""Races for the hierarchical prior of Giannone, Lenza and Primiceri (2015)."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from benchmarks.problems import us_quarters
from benchmarks.races import Race, Row, effective_rates, gap_in_sds
from benchmarks.timing import best_time
from macrorep import bvar, var
from macrorep.bvar import _hierarchical
from macrorep.bvar._hyperparameters import HYPERPRIORS
from macrorep.bvar._marginal import ar1_variances
from replikit.arrays import Array

DRAWS, LAGS, HORIZON, TARGET = 10_000, 5, 20, 10
# The prior variance of the constant, in units of the errors' variance.
CONSTANT_VARIANCE = 1e7


def _us_levels() -> pd.DataFrame:
    """Output and prices in 100 logs, the bill rate and unemployment."""
    data = us_quarters()
    return data.assign(ygr=790 + data["ygr"].cumsum(), infl=337 + data["infl"].cumsum() / 4)


def _afresh(data: pd.DataFrame, prior: bvar.Hierarchical) -> bvar.Posterior:
    _hierarchical._solve.cache_clear()  # so that every run pays for its grid and its mode
    return bvar.sample(var.design(data, LAGS), prior, DRAWS, seed=0)


class _Update(NamedTuple):
    """A Normal-inverse-Wishart posterior, and its log marginal likelihood less constants.

    The two roots are the Cholesky factors of the coefficients' precision and of the scale.
    """

    log_integral: float
    mean: Array
    precision_root: Array
    scale_root: Array


class _NumpyLoop:
    """The authors' algorithm in plain NumPy.

    It takes a random walk on the logs of lambda, mu and theta, and draws one VAR at each step. It
    is given its start and its proposal for free.
    """

    def __init__(self, design: var.Design) -> None:
        self.design = design
        self.psi = ar1_variances(design)
        self.n = len(self.psi)
        # The rows for the sums of coefficients, and then the one for the initial observation.
        start = design.levels[:LAGS].mean(axis=0)
        self.dummy_y = np.vstack([np.diag(start), start])
        constant = np.append(np.zeros(self.n), 1)
        self.dummy_x = np.column_stack([np.tile(self.dummy_y, LAGS), constant])
        self.lag_precisions = np.kron(np.arange(1, LAGS + 1) ** 2, self.psi)
        self.prior_mean = np.eye(design.x.shape[1], self.n)

    def update(self, x: Array, y: Array, precisions: Array) -> _Update:
        precision = x.T @ x + np.diag(precisions)
        revision = np.linalg.solve(precision, x.T @ (y - x @ self.prior_mean))
        mean = self.prior_mean + revision
        residuals = y - x @ mean
        scale = np.diag(self.psi) + residuals.T @ residuals + revision.T * precisions @ revision
        precision_root = np.linalg.cholesky(precision)
        scale_root = np.linalg.cholesky(scale)
        log_integral = -self.n * np.log(precision_root.diagonal()).sum()
        log_integral -= (self.n + 2 + len(y)) * np.log(scale_root.diagonal()).sum()
        return _Update(log_integral, mean, precision_root, scale_root)

    def evaluate(self, logs: Array) -> tuple[float, _Update | None]:
        """The log posterior of the hyperparameters' logs, and the VAR's posterior given them."""
        values = np.exp(logs)
        hyperpriors = list(zip(HYPERPRIORS.values(), values, strict=True))
        if not all(prior.least < value < prior.most for prior, value in hyperpriors):
            return -np.inf, None
        tightness, mu, theta = values
        divisors = np.array([mu] * self.n + [theta])[:, None]
        x, y = self.dummy_x / divisors, self.dummy_y / divisors
        precisions = np.append(self.lag_precisions / tightness**2, 1 / CONSTANT_VARIANCE)
        before = self.update(x, y, precisions)
        x, y = np.vstack([x, self.design.x]), np.vstack([y, self.design.y])
        after = self.update(x, y, precisions)
        log_prior = sum(prior.log_density(value) for prior, value in hyperpriors) + logs.sum()
        return after.log_integral - before.log_integral + log_prior, after

    def run(self, logs: Array, proposal: Array) -> Array:
        """A row for each draw, with the three hyperparameters and then the coefficients."""
        rng, n = np.random.default_rng(0), self.n
        freedoms = len(self.design.y) + 2 * n + 3 - np.arange(n)
        below_diagonal = np.tri(n, k=-1)
        density, posterior = self.evaluate(logs)
        rows = []
        for _ in range(DRAWS):
            proposed = logs + proposal @ rng.standard_normal(3)
            new_density, new_posterior = self.evaluate(proposed)
            if new_density > density - rng.standard_exponential():
                logs, density, posterior = proposed, new_density, new_posterior
            assert posterior is not None
            # Bartlett's factor of a Wishart draw.
            bartlett = below_diagonal * rng.standard_normal((n, n))
            bartlett += np.diag(rng.chisquare(freedoms) ** 0.5)
            covariance_root = np.linalg.solve(bartlett, posterior.scale_root.T)
            noise = rng.standard_normal(posterior.mean.shape) @ covariance_root
            coefficients = posterior.mean + np.linalg.solve(posterior.precision_root.T, noise)
            rows.append(np.append(np.exp(logs), coefficients))
        return np.array(rows)


def hierarchical() -> Iterator[Row]:
    data = _us_levels()
    yield from _against_the_loop(data)
    yield _against_the_mode(data)


def _against_the_loop(data: pd.DataFrame) -> Iterator[Row]:
    """No peer integrates over the hyperparameters, so this race is with a NumPy loop."""
    our_seconds, posterior = best_time(lambda: _afresh(data, bvar.Hierarchical()), repeats=5)
    assert posterior.hyperparameters is not None
    hyperparameters = posterior.hyperparameters.draws.to_numpy()
    ours = np.hstack([hyperparameters, posterior.model.coefficients.reshape(DRAWS, -1)])
    logs = np.log(hyperparameters)
    # The best scale for a random walk on a normal density in three dimensions.
    proposal = 2.38 / np.sqrt(3) * np.linalg.cholesky(np.cov(logs.T))
    loop = _NumpyLoop(posterior.model.design)
    their_seconds, theirs = best_time(lambda: loop.run(logs.mean(axis=0), proposal), repeats=2)
    rates = effective_rates(ours, our_seconds, theirs, their_seconds)
    for statistic, our_rate, their_rate in rates:
        yield Row(
            task=f"Hierarchical effective draws, 4 variables, 5 lags ({statistic} over parameters)",
            peer="NumPy loop",
            ours=our_rate,
            theirs=their_rate,
            target=TARGET,
            measure="medians, posterior s.d.",
            gap=gap_in_sds(ours, theirs),
            allowed=0.15,
        )


def _against_the_mode(data: pd.DataFrame) -> Row:
    """tsecon does less: it has no dummy rows, and it draws with lambda fixed at its mode."""
    import tsecon

    prior = bvar.Hierarchical(sum_of_coefficients=False, initial_observation=False)
    values = data.to_numpy()
    options: dict[str, Any] = {
        "lags": LAGS,
        "delta": 1.0,
        "lambda0": CONSTANT_VARIANCE**0.5,
        "scale_ar": 1,
    }

    def ours() -> Array:
        return var.impulse_responses(var.identify_cholesky(_afresh(data, prior).model), HORIZON)

    def theirs() -> Any:
        mode = tsecon.bvar_hierarchical(values, **options)["lambda1_opt"]
        return tsecon.bvar_irf_draws(
            values, horizon=HORIZON, n_draws=DRAWS, lambda1=mode, **options
        )

    our_seconds, our_responses = best_time(ours, repeats=5)
    their_seconds, their_responses = best_time(theirs)
    return Row(
        task="Hierarchical draws with 20-step responses, no dummy rows (the peer fixes lambda)",
        peer="tsecon",
        ours=DRAWS / our_seconds,
        theirs=DRAWS / their_seconds,
        target=TARGET,
        measure="median responses, posterior s.d.",
        gap=gap_in_sds(our_responses, np.array(their_responses)),
        allowed=0.15,
    )


RACES: dict[str, Race] = {"hierarchical": hierarchical}

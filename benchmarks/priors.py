"""Races for the hierarchical prior and for conditional forecasts, in effective draws a second."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.problems import us_quarters
from benchmarks.races import Race, Row, gap_in_sds
from benchmarks.timing import best_time
from macrorep import bvar, forecasting, var
from macrorep.bvar import _hierarchical
from macrorep.bvar._hyperparameters import HYPERPRIORS
from macrorep.bvar._marginal import ar1_variances
from macrorep.convergence import diagnose
from replikit.arrays import Array

DRAWS, LAGS, TARGET = 10_000, 5, 10


def _us_levels() -> pd.DataFrame:
    """Output and prices in 100 logs, the bill rate and unemployment."""
    data = us_quarters()
    return data.assign(ygr=790 + data["ygr"].cumsum(), infl=337 + data["infl"].cumsum() / 4)


def _afresh(data: pd.DataFrame, prior: bvar.Hierarchical) -> bvar.Posterior:
    _hierarchical._solve.cache_clear()  # so that every run pays for its grid and its mode
    return bvar.sample(var.design(data, LAGS), prior, DRAWS, seed=0)


def _effective_draws(draws: Array) -> pd.Series:
    return diagnose(draws.reshape(1, len(draws), -1), [""] * draws[0].size)["ess"]


class _NumpyLoop:
    """The authors' algorithm: a random walk on the logs of lambda, mu and theta, and one draw of
    the VAR at each step. It is given its start and its proposal for free.
    """

    def __init__(self, design: var.Design) -> None:
        self.design, self.psi = design, ar1_variances(design)
        n = len(self.psi)
        start = design.levels[:LAGS].mean(axis=0)
        self.dummy_y = np.vstack([np.diag(start), start])
        self.dummy_x = np.column_stack([np.tile(self.dummy_y, LAGS), np.eye(n + 1)[-1]])
        self.on_lags = np.kron(np.arange(1, LAGS + 1) ** 2, self.psi)
        self.centre = np.eye(design.x.shape[1], n)

    def update(self, x: Array, y: Array, precisions: Array) -> tuple[float, Array, Array, Array]:
        """The log integral, less constants; the mean; the roots of its precision and the scale."""
        information = x.T @ x + np.diag(precisions)
        mean = self.centre + np.linalg.solve(information, x.T @ (y - x @ self.centre))
        misses, moves = y - x @ mean, mean - self.centre
        scale = np.diag(self.psi) + misses.T @ misses + moves.T * precisions @ moves
        root, scale_root, n = np.linalg.cholesky(information), np.linalg.cholesky(scale), len(scale)
        value = -n * np.log(root.diagonal()).sum()
        value -= (n + 2 + len(y)) * np.log(scale_root.diagonal()).sum()
        return value, mean, root, scale_root

    def evaluate(self, logs: Array) -> tuple[float, list[Array]]:
        tightness, mu, theta = point = np.exp(logs)
        hyperpriors = list(zip(HYPERPRIORS.values(), point, strict=True))
        if not all(prior.least < value < prior.most for prior, value in hyperpriors):
            return -np.inf, []
        divisors = np.array([mu] * len(self.psi) + [theta])[:, None]
        x, y = self.dummy_x / divisors, self.dummy_y / divisors
        precisions = np.append(self.on_lags / tightness**2, 1e-7)
        before = self.update(x, y, precisions)[0]
        x, y = np.vstack([x, self.design.x]), np.vstack([y, self.design.y])
        after, *posterior = self.update(x, y, precisions)
        log_prior = sum(prior.log_density(value) for prior, value in hyperpriors) + logs.sum()
        return after - before + log_prior, posterior

    def run(self, logs: Array, proposal: Array) -> Array:
        """A row a draw: the three hyperparameters, and then the coefficients."""
        rng, n = np.random.default_rng(0), len(self.psi)
        freedoms = len(self.design.y) + 2 * n + 3 - np.arange(n)
        below, rows = np.tri(n, k=-1), []
        value, posterior = self.evaluate(logs)
        for _ in range(DRAWS):
            proposed = logs + proposal @ rng.standard_normal(3)
            new_value, new_posterior = self.evaluate(proposed)
            if new_value > value - rng.standard_exponential():
                logs, value, posterior = proposed, new_value, new_posterior
            mean, root, scale_root = posterior
            wishart = below * rng.standard_normal((n, n)) + np.diag(rng.chisquare(freedoms) ** 0.5)
            noise = rng.standard_normal(mean.shape) @ np.linalg.solve(wishart, scale_root.T)
            rows.append(np.append(np.exp(logs), mean + np.linalg.solve(root.T, noise)))
        return np.array(rows)


def hierarchical() -> Iterator[Row]:
    """No peer integrates over the hyperparameters, so the race is with a NumPy loop."""
    data = _us_levels()
    seconds, posterior = best_time(lambda: _afresh(data, bvar.Hierarchical()), 5)
    assert posterior.hyperparameters is not None
    hyperparameters = posterior.hyperparameters.draws.to_numpy()
    draws = np.hstack([hyperparameters, posterior.model.coefficients.reshape(DRAWS, -1)])
    logs = np.log(hyperparameters)
    proposal = 2.38 / np.sqrt(3) * np.linalg.cholesky(np.cov(logs.T))
    loop = _NumpyLoop(posterior.model.design)
    their_seconds, theirs = best_time(lambda: loop.run(logs.mean(axis=0), proposal), 2)
    our_rates = _effective_draws(draws) / seconds
    their_rates = _effective_draws(theirs) / their_seconds
    gap = gap_in_sds(draws, theirs)
    for statistic in ("median", "min"):
        task = f"Hierarchical effective draws, 4 variables, 5 lags ({statistic} over parameters)"
        rates = our_rates.agg(statistic), their_rates.agg(statistic)
        yield Row(task, "NumPy loop", *rates, TARGET, "medians, posterior s.d.", gap, 0.15)
    yield _against_the_mode(data)


def _against_the_mode(data: pd.DataFrame) -> Row:
    """tsecon does less: it has no dummy rows, and it draws with lambda fixed at its mode."""
    import tsecon

    prior = bvar.Hierarchical(sum_of_coefficients=False, initial_observation=False)
    values = data.to_numpy()
    shared: dict[str, Any] = {"lags": LAGS, "delta": 1.0, "lambda0": 1e7**0.5, "scale_ar": 1}

    def ours() -> Array:
        return var.impulse_responses(var.identify_cholesky(_afresh(data, prior).model), 20)

    def theirs() -> Any:
        mode = tsecon.bvar_hierarchical(values, **shared)["lambda1_opt"]
        return tsecon.bvar_irf_draws(values, horizon=20, n_draws=DRAWS, lambda1=mode, **shared)

    seconds, draws = best_time(ours, 5)
    their_seconds, their_draws = best_time(theirs)
    task = "Hierarchical draws with 20-step responses, no dummy rows (the peer fixes lambda)"
    rates, gap = (DRAWS / seconds, DRAWS / their_seconds), gap_in_sds(draws, np.array(their_draws))
    return Row(task, "tsecon", *rates, TARGET, "median responses, posterior s.d.", gap, 0.15)


def conditional() -> Iterator[Row]:
    """Both sides are given the same independent draws of the parameters, so every path counts."""
    from bvar.forecast.conditional import draw_constrained_forecasts, get_constraint

    data, horizon = us_quarters(), 12
    model = bvar.sample(var.design(data, LAGS), bvar.Diffuse(), DRAWS, seed=0).model
    future = pd.period_range(data.index[-1] + 1, periods=horizon)
    conditions = pd.DataFrame(np.nan, future, data.columns)
    conditions.loc[future[:8], "rate"] = [0.25, 0.25, 0.25, 0.25, 0.5, 1, 1.5, 2]
    conditions.loc[future[3], "infl"] = 2
    conditions.loc[future[-1], "unemp"] = 7
    seconds, paths = best_time(
        lambda: forecasting.conditional(model, horizon, conditions, seed=1), 5
    )

    constraints = get_constraint(conditions.to_numpy(), None, None)
    betas = np.roll(model.coefficients, 1, axis=1)  # their constant comes first
    latest, n = data.to_numpy()[-LAGS:].copy(), data.shape[1]

    def theirs() -> list[Array]:
        settings = LAGS, n, 0, horizon, False, None, "andersson_et_al", np.random.default_rng(2)
        return [
            draw_constrained_forecasts(sigma, beta, *constraints, latest, *settings)
            for sigma, beta in zip(model.covariance, betas, strict=True)
        ]

    their_seconds, their_paths = best_time(theirs, 2)
    free = conditions.isna().to_numpy()
    gap = gap_in_sds(paths[:, free], np.reshape(their_paths, paths.shape)[:, free])
    task = "Conditional forecast paths, 4 variables, 5 lags, 10 fixed cells in 12 steps"
    rates = DRAWS / seconds, DRAWS / their_seconds
    yield Row(task, "bvar", *rates, TARGET, "medians, predictive s.d.", gap, 0.1)


RACES: dict[str, Race] = {race.__name__: race for race in (hierarchical, conditional)}

"""Races for zero restrictions, narrative restrictions and external instruments.

Each side goes from the data to bands for one shock's responses. tsecon has no way to leave out
the other shocks of a sign-restricted model.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.problems import FLAT, in_residual_units, us_quarters
from benchmarks.races import Race, Row
from benchmarks.timing import best_time
from macrorep import proxy, sign, var
from replikit.arrays import Array

LAGS, HORIZON, TARGET = 4, 20, 10
INFLATION, RATE, EVENT = 1, 2, "1980Q4"
MEASURE = "impact medians, standard errors"
PEER: dict[str, Any] = {"lags": LAGS, "horizon": HORIZON, "lambda1": 1e4}
# Each kept draw's responses, (HORIZON + 1, n), and its weight.
Weighted = Iterator[tuple[Array, float]]


def _race_signs(
    data: pd.DataFrame, cells: dict[str, str], draws: int, **options: Any
) -> tuple[float, float, Array]:
    """Our seconds, effective draws and impacts, (D, n).

    Copies made by resampling count as one draw, which is stricter than `effective_draws`.
    """

    def ours() -> tuple[var.VAR, var.Bands]:
        table = pd.DataFrame({"shock": cells})
        model = sign.sample(var.design(data, LAGS), FLAT, table, draws, seed=0, **options).model
        return model, var.bands(var.impulse_responses(model, HORIZON))

    seconds, (model, _) = best_time(ours, 5)
    copies = np.unique(model.covariance[:, 0, 0], return_counts=True)[1]
    return seconds, draws**2 / float(copies @ copies), np.asarray(model.impact)[..., 0]


def _gap_from_medians(
    impacts: Array, medians: Array, sizes: tuple[float, float], weights: Array | None = None
) -> float:
    """How far the share of our draws below the peer's medians is from a half, in its errors."""
    below = np.average(impacts < medians, axis=0, weights=weights)[impacts.any(axis=0)]
    return float(np.abs(below - 0.5).max() / np.sqrt(sum(0.25 / size for size in sizes)))


def _impact_medians(result: dict[str, Any]) -> Array:
    return np.array(result["quantiles"])[0, :, 0, result["probs"].index(0.5)]


def zero_restrictions() -> Iterator[Row]:
    import tsecon

    data, count = in_residual_units(us_quarters()), 10_000
    seconds, effective, impacts = _race_signs(data, {"ygr": "0", "rate": "+"}, count)
    task = "Effective draws with a zero and a sign, 4 variables, 4 lags"

    signs, zeros = [(RATE, 0, 0, "+")], [(0, 0, 0)]
    their_seconds, result = best_time(
        lambda: tsecon.zero_sign_svar(data.to_numpy(), signs, zeros, n_draws=count, **PEER)
    )
    # tsecon weights all draws alike under zeros on impact, so ours are compared without weights.
    undone = 1 / np.linalg.norm(impacts, axis=1)
    gap = _gap_from_medians(impacts, _impact_medians(result), (effective, result["ess"]), undone)
    rates = effective / seconds, result["ess"] / their_seconds
    yield Row(task, "tsecon, with no weights", *rates, TARGET, MEASURE, gap, 4)

    yield _against_loop(task, lambda: _zero_loop(data, count), seconds, effective, impacts)


def _against_loop(
    task: str, loop: Callable[[], Weighted], seconds: float, effective: float, impacts: Array
) -> Row:
    def theirs() -> tuple[var.Bands, float]:
        responses, weights = map(np.array, zip(*loop(), strict=True))
        drawn = np.random.default_rng(0).choice(responses, len(weights), p=weights / weights.sum())
        return var.bands(drawn), weights.sum() ** 2 / (weights @ weights)

    their_seconds, (band, size) = best_time(theirs, 1)
    gap = _gap_from_medians(impacts, band.value[0], (effective, size))
    return Row(
        task, "NumPy loop", effective / seconds, size / their_seconds, TARGET, MEASURE, gap, 4
    )


def _reduced_forms(design: var.Design, count: int) -> Iterator[tuple[Array, Array]]:
    """Coefficients and the covariance's Cholesky factor under `FLAT`, a draw at a time."""
    from scipy.stats import invwishart

    rng, (rows, n) = np.random.default_rng(1), design.y.shape
    fitted = np.linalg.lstsq(design.x, design.y)[0]
    residuals = design.y - design.x @ fitted
    spread = np.linalg.cholesky(np.linalg.inv(design.x.T @ design.x))
    covariances = invwishart.rvs(rows + n + 1, residuals.T @ residuals + np.eye(n), count, rng)
    for factor in np.linalg.cholesky(covariances):
        yield fitted + spread @ rng.standard_normal(fitted.shape) @ factor.T, factor


def _respond(coefficients: Array, impact: Array) -> Array:
    path = np.zeros((LAGS + HORIZON + 1, len(impact)))
    path[LAGS] = impact
    for t in range(LAGS + 1, len(path)):
        path[t] = path[t - LAGS : t][::-1].ravel() @ coefficients[:-1]
    return path[LAGS:]


def _zero_loop(data: pd.DataFrame, count: int) -> Weighted:
    """With one zero, on the first variable, the weight is the length of the shock's impact."""
    rng = np.random.default_rng(2)
    for coefficients, factor in _reduced_forms(var.design(data, LAGS), count):
        direction = rng.standard_normal(len(factor) - 1)
        impact = factor[:, 1:] @ direction / np.linalg.norm(direction)
        impact *= np.sign(impact[RATE])
        yield _respond(coefficients, impact), float(np.linalg.norm(impact))


def narrative_restrictions() -> Iterator[Row]:
    """tsecon measures a contribution on the whole historical decomposition, not on a forecast
    error as the authors do, so only its restrictions on a shock's sign can be raced.
    """
    import tsecon

    data, cells = in_residual_units(us_quarters()), {"infl": "-", "rate": "+"}
    at = data.index.get_loc(EVENT) - LAGS
    dated = pd.DataFrame({"shock": ["shock"], "period": EVENT, "sign": "+"})
    seconds, effective, impacts = _race_signs(data, cells, 10_000, narrative=dated)
    signs = [(INFLATION, 0, 0, "-"), (RATE, 0, 0, "+")]
    events = [{"type": "shock_sign", "shock": 0, "period": at, "sign": "+"}]
    # A shock's sign has the same probability in every draw, so the peer is spared simulating it.
    options: dict[str, Any] = {"n_draws": 10_000, "n_weight_draws": 1, **PEER}
    their_seconds, result = best_time(
        lambda: tsecon.narrative_svar(data.to_numpy(), signs, events, **options), 2
    )
    size = result["diagnostics"]["accepted"]
    gap = _gap_from_medians(impacts, _impact_medians(result), (effective, size))
    task = "Effective draws with two signs and a dated shock's {}, 4 variables, 4 lags"
    rates = effective / seconds, size / their_seconds
    yield Row(task.format("sign"), "tsecon", *rates, TARGET, MEASURE, gap, 4)

    dominant = dated.assign(variable="rate", contribution="overwhelming")
    ours = _race_signs(data, cells, 5000, narrative=dominant)
    task = task.format("sign and contribution")
    yield _against_loop(task, lambda: _narrative_loop(data, at, 40_000), *ours)


def _narrative_loop(data: pd.DataFrame, at: int, count: int) -> Weighted:
    """Antolin-Diaz and Rubio-Ramirez's algorithm, with 1,000 simulations for a weight."""
    rng, design = np.random.default_rng(2), var.design(data, LAGS)

    def holds(on_rate: Array, shocks: Array) -> Array:
        parts = np.abs(on_rate * shocks)
        return (shocks[..., 0] > 0) & (2 * parts[..., 0] > parts.sum(axis=-1))

    for coefficients, factor in _reduced_forms(design, count):
        impact = factor @ np.linalg.qr(rng.standard_normal(factor.shape))[0]
        impact *= np.sign(impact[RATE])
        if impact[INFLATION, 0] > 0:
            continue
        shocks = np.linalg.solve(impact, design.y[at] - design.x[at] @ coefficients)
        if holds(impact[RATE], shocks):
            passes = holds(impact[RATE], rng.standard_normal((1000, len(factor)))).sum()
            yield _respond(coefficients, impact[:, 0]), 1 / max(passes, 1)


def external_instrument() -> Iterator[Row]:
    import tsecon

    data, count = us_quarters(), 5000
    model = var.least_squares(var.design(data, LAGS))
    # A simulated instrument: the first residual, with as much noise again.
    residual = pd.Series(model.residuals()[0, :, 0], model.design.periods)
    noise = residual.std() * np.random.default_rng(0).standard_normal(len(residual))
    instrument = (residual + noise).reindex(data.index)

    def ours() -> var.Bands:
        estimate = var.least_squares(var.design(data, LAGS))
        draws = proxy.bootstrap(estimate, instrument, count, seed=0)
        responses = var.impulse_responses(draws, HORIZON)[..., 0]
        return var.bands(responses / responses[:, :1, :1])

    seconds, band = best_time(ours, 5)
    options: dict[str, Any] = {"lags": LAGS, "horizon": HORIZON, "alpha": 0.32, "n_boot": count}
    their_seconds, result = best_time(
        lambda: tsecon.proxy_svar_bands(data.to_numpy(), instrument.to_numpy(), **options)
    )
    width = band.upper - band.lower
    gaps = np.abs([band.lower - result["lower_efron"], band.upper - result["upper_efron"]])
    gap = float((gaps[:, width > 0] / width[width > 0]).max())
    task = "Block-bootstrap replications with an instrument, 4 variables, 4 lags"
    measure = "band ends, share of the width"
    yield Row(task, "tsecon", count / seconds, count / their_seconds, TARGET, measure, gap, 0.15)


RACES: dict[str, Race] = {
    race.__name__: race for race in (zero_restrictions, narrative_restrictions, external_instrument)
}

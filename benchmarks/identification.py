"""Races for zero restrictions and narrative restrictions.

Each side goes from the data to bands for one shock's responses. tsecon has no way to leave out
the other shocks of a sign-restricted model.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from benchmarks.problems import FLAT, in_residual_units, us_quarters
from benchmarks.races import Race, Row
from benchmarks.timing import best_time
from macrorep import sign, var
from replikit.arrays import Array

LAGS, HORIZON = 4, 20
TARGET = 10
# The variables' positions in the data.
OUTPUT, INFLATION, RATE = 0, 1, 2
EVENT = "1980Q4"
MEASURE, ALLOWED_ERRORS = "impact medians, standard errors", 4
PEER: dict[str, Any] = {"lags": LAGS, "horizon": HORIZON, "lambda1": 1e4}
# Each kept draw's responses, (HORIZON + 1, n), and its weight.
Weighted = Iterator[tuple[Array, float]]


class Ours(NamedTuple):
    """Our side of a race. `impacts` is (D, n)."""

    seconds: float
    effective_draws: float
    impacts: Array


class Theirs(NamedTuple):
    """The peer's side of a race. `impact_medians` is (n,)."""

    name: str
    seconds: float
    effective_draws: float
    impact_medians: Array


def _ours(data: pd.DataFrame, cells: dict[str, str], draws: int, **options: Any) -> Ours:
    """Copies made by resampling count as one draw, which is stricter than `sign` itself is."""

    def work() -> tuple[var.VAR, var.Bands]:
        table = pd.DataFrame({"shock": cells})
        model = sign.sample(var.design(data, LAGS), FLAT, table, draws, seed=0, **options).model
        return model, var.bands(var.impulse_responses(model, HORIZON))

    seconds, (model, _) = best_time(work, 5)
    _, copies = np.unique(model.covariance[:, 0, 0], return_counts=True)
    return Ours(seconds, draws**2 / float(copies @ copies), np.asarray(model.impact)[..., 0])


def _numpy_loop(loop: Callable[[], Weighted]) -> Theirs:
    def work() -> tuple[var.Bands, float]:
        responses, weights = map(np.array, zip(*loop(), strict=True))
        drawn = np.random.default_rng(0).choice(responses, len(weights), p=weights / weights.sum())
        return var.bands(drawn), weights.sum() ** 2 / (weights @ weights)

    seconds, (bands, effective_draws) = best_time(work, 1)
    return Theirs("NumPy loop", seconds, effective_draws, bands.at(0).value)


def _impact_medians(result: dict[str, Any]) -> Array:
    """tsecon's quantiles are by horizon, variable, shock and probability."""
    return np.array(result["quantiles"])[0, :, 0, result["probs"].index(0.5)]


def _row(task: str, ours: Ours, theirs: Theirs, weights: Array | None = None) -> Row:
    """The two agree if about half of our draws lie below each of the peer's medians."""
    below = np.average(ours.impacts < theirs.impact_medians, axis=0, weights=weights)
    not_held_at_zero = ours.impacts.any(axis=0)
    error = np.sqrt(0.25 / ours.effective_draws + 0.25 / theirs.effective_draws)
    return Row(
        task,
        peer=theirs.name,
        ours=ours.effective_draws / ours.seconds,
        theirs=theirs.effective_draws / theirs.seconds,
        target=TARGET,
        measure=MEASURE,
        gap=float(np.abs(below[not_held_at_zero] - 0.5).max() / error),
        allowed=ALLOWED_ERRORS,
    )


def zero_restrictions() -> Iterator[Row]:
    import tsecon

    data = in_residual_units(us_quarters())
    count = 10_000
    ours = _ours(data, {"ygr": "0", "rate": "+"}, count)
    task = "Effective draws with a zero and a sign, 4 variables, 4 lags"

    # tsecon takes each restriction as a variable, a shock and a horizon.
    signs, zeros = [(RATE, 0, 0, "+")], [(OUTPUT, 0, 0)]
    seconds, result = best_time(
        lambda: tsecon.zero_sign_svar(data.to_numpy(), signs, zeros, n_draws=count, **PEER)
    )
    theirs = Theirs("tsecon, with no weights", seconds, result["ess"], _impact_medians(result))
    # tsecon weights all draws alike under zeros on impact, so our weights are undone.
    yield _row(task, ours, theirs, weights=1 / np.linalg.norm(ours.impacts, axis=1))

    yield _row(task, ours, _numpy_loop(lambda: _zero_loop(data, count)))


def _reduced_forms(design: var.Design, count: int) -> Iterator[tuple[Array, Array]]:
    """Coefficients and the covariance's Cholesky factor under `FLAT`, a draw at a time."""
    from scipy.stats import invwishart

    rng = np.random.default_rng(1)
    rows, n = design.y.shape
    fitted, *_ = np.linalg.lstsq(design.x, design.y)
    residuals = design.y - design.x @ fitted
    spread = np.linalg.cholesky(np.linalg.inv(design.x.T @ design.x))
    covariances = invwishart.rvs(rows + n + 1, residuals.T @ residuals + np.eye(n), count, rng)
    for factor in np.linalg.cholesky(covariances):
        yield fitted + spread @ rng.standard_normal(fitted.shape) @ factor.T, factor


def _respond(coefficients: Array, impact: Array) -> Array:
    """One shock's responses, (HORIZON + 1, n). The last row of `coefficients` is the constant."""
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
    """tsecon is raced on a dated shock's sign only.

    It measures a contribution on the whole historical decomposition, where Antolin-Diaz and
    Rubio-Ramirez measure it on a forecast error.
    """
    import tsecon

    data = in_residual_units(us_quarters())
    cells = {"infl": "-", "rate": "+"}
    at = data.index.get_loc(EVENT) - LAGS
    dated = pd.DataFrame({"shock": ["shock"], "period": EVENT, "sign": "+"})
    ours = _ours(data, cells, 10_000, narrative=dated)
    signs = [(INFLATION, 0, 0, "-"), (RATE, 0, 0, "+")]
    events = [{"type": "shock_sign", "shock": 0, "period": at, "sign": "+"}]
    # A shock's sign has the same probability in every draw, so the peer is spared simulating it.
    options: dict[str, Any] = {"n_draws": 10_000, "n_weight_draws": 1, **PEER}
    seconds, result = best_time(
        lambda: tsecon.narrative_svar(data.to_numpy(), signs, events, **options), 2
    )
    theirs = Theirs("tsecon", seconds, result["diagnostics"]["accepted"], _impact_medians(result))
    task = "Effective draws with two signs and a dated shock's {}, 4 variables, 4 lags"
    yield _row(task.format("sign"), ours, theirs)

    overwhelming = dated.assign(variable="rate", contribution="overwhelming")
    ours = _ours(data, cells, 5000, narrative=overwhelming)
    theirs = _numpy_loop(lambda: _narrative_loop(data, at, 40_000))
    yield _row(task.format("sign and contribution"), ours, theirs)


def _narrative_loop(data: pd.DataFrame, at: int, count: int) -> Weighted:
    """Antolin-Diaz and Rubio-Ramirez's algorithm, with 1,000 simulations for a weight."""
    rng = np.random.default_rng(2)
    design = var.design(data, LAGS)

    def holds(on_rate: Array, shocks: Array) -> Array:
        parts = np.abs(on_rate * shocks)
        return (shocks[..., 0] > 0) & (2 * parts[..., 0] > parts.sum(axis=-1))

    for coefficients, factor in _reduced_forms(design, count):
        impact = factor @ np.linalg.qr(rng.standard_normal(factor.shape)).Q
        impact *= np.sign(impact[RATE])
        if impact[INFLATION, 0] > 0:
            continue
        shocks = np.linalg.solve(impact, design.y[at] - design.x[at] @ coefficients)
        if holds(impact[RATE], shocks):
            passes = holds(impact[RATE], rng.standard_normal((1000, len(factor)))).sum()
            yield _respond(coefficients, impact[:, 0]), 1 / max(passes, 1)


RACES: dict[str, Race] = {
    "zero_restrictions": zero_restrictions,
    "narrative_restrictions": narrative_restrictions,
}

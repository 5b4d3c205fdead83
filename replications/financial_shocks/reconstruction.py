"""A conjecture about the code behind the printed tables. It makes two mistakes on purpose.

`rotate_reusing_columns` has one, and `posterior_scaled_by_variances` the other. They were found by
looking at the printed numbers, so they support no claim. README.md has the evidence for and
against.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from macrorep import bvar, sign, var
from macrorep.errors import EstimationError
from replikit.arrays import Array

# The rotations tried at once, which bounds the memory, and the most for one VAR draw.
_AT_ONCE, _MOST_TRIES = 20_000, 20_000


def posterior_scaled_by_variances(
    design: var.Design, draws: int, rng: np.random.Generator
) -> var.VAR:
    """The posterior under `bvar.DummyObservations()`, but with sigma_i^2 where it has sigma_i.

    Unlike that prior, this one depends on the data's units.
    """
    slopes, variances = own_autoregressions(design)
    return posterior_with_dummy_rows(design, slopes, variances, draws, rng)


def own_autoregressions(design: var.Design) -> tuple[Array, Array]:
    """Each variable's slope and residual variance, (n,), in an AR(1) with a constant."""
    levels = pd.DataFrame(design.levels[design.lags - 1 :], columns=design.variables)
    slopes, variances = [], []
    for name in levels:
        fit = var.least_squares(var.design(levels[[name]], lags=1))
        slope, _constant = fit.coefficients.squeeze()
        slopes.append(slope)
        variances.append(fit.covariance.item())
    return np.array(slopes), np.array(variances)


def posterior_with_dummy_rows(
    design: var.Design, slopes: Array, scales: Array, draws: int, rng: np.random.Generator
) -> var.VAR:
    """Banbura, Giannone and Reichlin's (2010) equations 5 and 9, with `scales` as their sigma.

    A conjugate prior is the diffuse one with artificial rows under the data. The design must have
    a constant and no exogenous series.
    """
    prior = bvar.DummyObservations()
    n = len(scales)
    on_lags = np.kron(np.arange(1, design.lags + 1), scales) / prior.tightness
    on_coefficients = np.diag([*on_lags, prior.constant])
    centre = np.eye(len(on_coefficients), n) * slopes * scales / prior.tightness
    level = np.diag(slopes * design.y.mean(axis=0) / prior.sum_of_coefficients)
    on_sums = np.hstack([np.tile(level, design.lags), np.zeros((n, 1))])
    padded = replace(
        design,
        x=np.vstack([design.x, on_coefficients, np.zeros_like(on_sums), on_sums]),
        y=np.vstack([design.y, centre, np.diag(scales), level]),
    )
    return replace(bvar.sample(padded, bvar.Diffuse(), draws, seed=rng).model, design=design)


def rotate_reusing_columns(
    model: var.VAR, restrictions: pd.DataFrame, rng: np.random.Generator
) -> sign.Identified:
    """`sign.rotate` on impact, except that a column that one shock has taken stays on offer.

    Each draw keeps its first rotation in which every shock finds a column. Where two shocks take
    the same one, C is singular and C C' is not Sigma. `var.variance_decomposition` then divides
    the shares by their own sum, as it does whenever C is square.
    """
    ordered = restrictions.loc[list(model.design.variables)].to_numpy()
    signs = np.select([ordered == "+", ordered == "-"], [1, -1], default=0)
    n = len(signs)
    factors = np.linalg.cholesky(model.covariance)
    impact = np.empty((len(model), *signs.shape))
    pending = np.arange(len(model))
    spent = 0  # on each pending draw
    tries = 0  # on all the draws
    while pending.size and spent < _MOST_TRIES:
        # Doubling wastes few tries on the easy draws, and few rounds on the hard ones.
        width = max(1, min(spent, _AT_ONCE // pending.size))
        # A column's sign is free, so the QR factor needs no normalising to be uniform.
        rotations = np.linalg.qr(rng.standard_normal((pending.size, width, n, n))).Q
        chosen, accepted = take_last_columns(factors[pending, None] @ rotations, signs)
        done = accepted.any(axis=1)
        first = accepted.argmax(axis=1)
        impact[pending[done]] = chosen[done, first[done]]
        tries += int(np.where(done, first + 1, width).sum())
        pending = pending[~done]
        spent += width
    if pending.size == len(model):
        raise EstimationError(f"no draw met the restrictions in {spent:,} rotations")
    identified = replace(model, impact=impact, shocks=tuple(restrictions.columns))
    kept = np.delete(np.arange(len(model)), pending)
    return sign.Identified(identified.select(kept), tries, skipped=pending.size)


def take_last_columns(candidates: Array, signs: Array) -> tuple[Array, Array]:
    """For each shock, the last column that has its signs, as it stands or negated.

    `candidates` is (..., n, n), and `signs` is (n, m), of 1, -1 and 0. Returns the columns taken,
    (..., n, m), and whether every shock found one, (...).
    """
    # Agreements less disagreements, (..., column, shock). A match has only one or the other.
    score = np.sign(candidates).swapaxes(-1, -2) @ signs.astype(float)
    matches = np.abs(score) == np.count_nonzero(signs, axis=0)
    from_the_end = np.flip(matches, axis=-2).argmax(axis=-2, keepdims=True)
    last = len(signs) - 1 - from_the_end
    direction = np.copysign(1, np.take_along_axis(score, last, axis=-2))
    all_matched = np.take_along_axis(matches, last, axis=-2).all(axis=(-2, -1))
    return direction * np.take_along_axis(candidates, last, axis=-1), np.asarray(all_matched)


def distinct_shocks(model: var.VAR) -> Array:
    """How many different columns each draw's shocks have, (D,)."""
    return np.asarray(np.linalg.matrix_rank(np.asarray(model.impact)))

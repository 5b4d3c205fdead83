"""The observables' means in a model whose equations have constants."""

from itertools import compress

import numpy as np

from macrorep._checks import listed
from macrorep._numerics.lane_algebra import eliminate
from macrorep._numerics.lanes import first_lane, in_every_lane
from macrorep._numerics.types import Array
from macrorep.dsge._model import Model
from macrorep.dsge._roots import coefficients
from macrorep.errors import EstimationError


def steady_means(model: Model, values: Array, matrix: Array) -> Array:
    """The observables at the x that solves M x + d = 0: the equations with no timing or shocks."""
    n, static = model._size, model._static_matrix(values)
    if not np.isfinite(static).all():
        raise EstimationError("a constant of the model is not finite at these parameters")
    lanes = in_every_lane(static)
    eliminate(lanes, n)
    constants = first_lane(lanes)[:, n]
    if np.isfinite(constants).all():
        return constants[n:]
    return _means_along_a_trend(model, static, matrix)


def _means_along_a_trend(model: Model, static: Array, matrix: Array) -> Array:
    """With a unit root, M is singular and levels may drift. A path x + g t needs

        M x + (A - C) g + d = 0,        (A + B + C) g = 0,

    and all such paths must give an observable the same value.
    """
    n, program = model._size, model._program
    now, lead, lag = coefficients(matrix, n, program.forward, program.backward)
    on_path = np.hstack([static[:, :n], lead - lag])  # the coefficients on (x, g)
    equations, observables = on_path[:n], on_path[n:]
    steady_growth = np.hstack([np.zeros((n, n)), (now + lead + lag)[:n]])
    system = np.vstack([equations, steady_growth])
    target = np.concatenate([-static[:n, n], np.zeros(n)])

    left, singular, right = np.linalg.svd(system)
    rank = int((singular > 1e-11 * singular.max()).sum())
    rotated = left.T @ target
    if (np.abs(rotated[rank:]) > 1e-8 * np.abs(target).max()).any():
        raise EstimationError("the model has no steady state, nor a path of steady growth")
    free_directions = right[rank:].T
    is_free = (np.abs(observables @ free_directions) > 1e-7).any(axis=1)
    if is_free.any():
        names = listed(compress(model.observables, is_free))
        raise EstimationError(f"the equations leave the mean of the observable {names} open")
    one_path = right[:rank].T @ (rotated[:rank] / singular[:rank])
    return static[n:, n] + observables @ one_path

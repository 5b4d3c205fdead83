"""The DSGE-VAR's likelihood, for eight parameter points at a time; see `_numerics.lanes`.

The Cholesky factor of a matrix of [X Y] moments holds both determinants that the likelihood needs.
The first k cells of its diagonal give that of the X block, and the last n give that of the
residuals' cross-product.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from macrorep._numerics.compile import compiled
from macrorep._numerics.lane_algebra import cholesky, eliminate, magnitude, take_rows
from macrorep._numerics.lanes import LANES, get, if_greater, put, repeated, zeros
from macrorep._numerics.types import Array
from macrorep.dsge._doubling import solve_by_doubling
from macrorep.dsge._model import Program
from macrorep.dsge._moments import autocovariances, regression_moments
from macrorep.dsge._tape import run_steps

# Numba would compile `zeros` a second time for a plain 1.
_ONE: Any = np.int64(1)


class Sample(NamedTuple):
    """All that the likelihood needs of the data and the VAR.

    Attributes:
        moments: [X Y]'[X Y], (k + n, k + n), for k regressors and n variables.
        rows: T.
        weight: lambda.
    """

    moments: Array
    rows: int
    variables: int
    lags: int
    constant: bool
    weight: float


@compiled
def log_likelihoods(points: Array, program: Program, sample: Sample) -> Array:
    """log p(Y | theta, lambda) for each row of `points`, which holds every parameter's value.

    The result is NaN wherever this fast path cannot tell, as at a unit root or where the model has
    no unique stable solution. The caller then solves the model at that point alone.
    """
    count, parameters = points.shape
    rows, columns = program.shape[0], program.shape[1]
    n = rows - sample.variables
    memory = np.empty((len(program.registers), LANES))
    for register in range(len(memory)):
        for lane in range(LANES):
            memory[register, lane] = program.registers[register]

    results, mean = np.empty(count), zeros(sample.variables, _ONE)
    for first in range(0, count, LANES):
        for lane in range(LANES):
            point = min(first + lane, count - 1)  # spare lanes repeat the last point
            for register in range(parameters):
                memory[register, lane] = points[point, register]
        run_steps(program.steps, memory)
        matrix = _filled(program.entries, memory, rows, columns)
        rule = solve_by_doubling(matrix, n, program.forward, program.backward)

        # After elimination, the observables' constants are their means. If the variables do not
        # rest at zero, the constants must be those of the equations at rest.
        kept = repeated(1.0)
        if len(program.static):
            matrix = _filled(program.static, memory, rows, n + 1)
            eliminate(matrix, n)
            kept = if_greater(np.inf, magnitude(matrix), kept, np.nan)
        for i in range(sample.variables):
            put(mean, i, 0, kept * get(matrix, n + i, matrix.shape[1] - 1))

        covariances = autocovariances(take_rows(rule, program.backward), rule[n:], sample.lags)
        population = regression_moments(covariances, mean, sample.constant)
        values = log_marginal(population, sample)
        for lane in range(min(LANES, count - first)):
            results[first + lane] = values[lane]
    return results


@compiled
def _filled(entries: Array, memory: Array, rows: int, columns: int) -> Array:
    """The lane matrix that has these `entries`, each a row, a column and a register."""
    matrix = zeros(rows, columns)
    for entry in range(len(entries)):
        row, column, register = entries[entry, 0], entries[entry, 1], entries[entry, 2]
        for lane in range(LANES):
            matrix[row, column, lane] = memory[register, lane]
    return matrix


@compiled
def log_marginal(population: Array, sample: Sample) -> Array:
    """log p(Y | theta, lambda) in each lane, or NaN where the model's moments are singular.

    This is equation A.2 of Del Negro and Schorfheide (2004), which `DSGEVAR.log_likelihood` writes
    out. `population` is from `regression_moments`, and is overwritten.
    """
    size, n, rows = len(population), sample.variables, sample.rows
    regressors = size - n
    values = np.empty(LANES)
    if sample.weight == np.inf:
        cholesky(population)
        squares = _squared_residuals(population, sample.moments, n)
        for lane in range(LANES):
            total = -rows * n / 2 * math.log(2 * math.pi) - squares[0, 0, lane] / 2
            for i in range(regressors, size):
                total -= rows * math.log(population[i, i, lane])
            values[lane] = total
        return values

    # Dividing the posterior's moments by lambda T leaves a constant factor in each determinant.
    artificial = sample.weight * rows
    posterior = zeros(size, size)
    for i in range(size):
        for j in range(i + 1):
            put(posterior, i, j, get(population, i, j) + sample.moments[i, j] / artificial)
    cholesky(population)
    cholesky(posterior)
    prior_freedom = artificial - regressors
    constant = -rows * n / 2 * math.log(math.pi * artificial)
    for j in range(n):
        constant += math.lgamma((prior_freedom + rows - j) / 2)
        constant -= math.lgamma((prior_freedom - j) / 2)
    for lane in range(LANES):
        total = constant
        for i in range(size):
            log_ratio = math.log(posterior[i, i, lane] / population[i, i, lane])
            if i < regressors:
                total -= n * log_ratio
            else:
                total -= prior_freedom * log_ratio + rows * math.log(posterior[i, i, lane])
        values[lane] = total
    return values


@compiled
def _squared_residuals(factor: Array, moments: Array, n: int) -> Array:
    """tr(inv(Sigma*) U'U), as a single cell, for the data's residuals U = Y - X B*.

    `factor` is the Cholesky factor L of the model's moments. Each of the last n rows of inv(L)
    holds the weights v that turn [X Y] into a white residual, whose squares sum to v' `moments` v.
    """
    size = len(factor)
    weights = zeros(size, _ONE)
    total = repeated(0.0)
    for row in range(size - n, size):
        put(weights, row, 0, 1.0 / get(factor, row, row))
        for i in range(row - 1, -1, -1):
            remainder = repeated(0.0)
            for j in range(i + 1, row + 1):
                remainder -= get(factor, j, i) * get(weights, j, 0)
            put(weights, i, 0, remainder / get(factor, i, i))
        for i in range(row + 1):
            for j in range(row + 1):
                total += get(weights, i, 0) * moments[i, j] * get(weights, j, 0)
    squares = zeros(_ONE, _ONE)
    put(squares, 0, 0, total)
    return squares

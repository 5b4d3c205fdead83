"""The moments of a solved model's observables, as lane matrices; see `_numerics.lanes`."""

from macrorep._numerics.compile import compiled
from macrorep._numerics.lane_algebra import (
    add_product,
    magnitude,
    multiply,
    nonzero_columns,
    take_columns,
    take_rows,
    transpose,
)
from macrorep._numerics.lanes import any_greater, get, put, zeros
from macrorep._numerics.types import Array

_MOST_DOUBLINGS = 40
# What the sum for the states' covariance leaves out is of the order of this number's square.
_VANISHED = 1e-8


@compiled
def autocovariances(motion: Array, output: Array, lags: int) -> Array:
    """Cov(y_t, y_{t-h}) for h = 0 to `lags`, one below the other: ((lags + 1) n, n).

    With `motion` = [A R] and `output` = [Z D], the states and the n observables follow

        s_t = A s_{t-1} + R e_t,        y_t = Z s_{t-1} + D e_t,

    and A must be stable. Var(s_t) = P = A P A' + R R', so Cov(y_t, y_t) = Z P Z' + D D'. The later
    ones are Z A^(h-1) C, where C = Cov(s_t, y_t) = A P Z' + R D'.
    """
    states, width, _ = motion.shape
    n = len(output)
    variance = _state_variance(motion)

    # The covariance of (s_{t-1}, e_t) with y_t is P Z' above D'.
    output_transposed, with_sources = zeros(width, n), zeros(width, n)
    transpose(output, output_transposed)
    transpose(output, with_sources)
    multiply(variance, output_transposed[:states], with_sources[:states])

    covariances = zeros((lags + 1) * n, n)
    add_product(output, with_sources, covariances[:n])
    with_states, next_with_states = zeros(states, n), zeros(states, n)
    add_product(motion, with_sources, with_states)
    for lag in range(1, lags + 1):
        add_product(output, with_states, covariances[lag * n : (lag + 1) * n])
        multiply(motion, with_states, next_with_states)
        with_states, next_with_states = next_with_states, with_states
    return covariances


@compiled
def _state_variance(motion: Array) -> Array:
    """P = A P A' + R R', for `motion` = [A R].

    P is the sum of A^j R R' A'^j, and each pass doubles the number of its terms. The passes are
    made only for the lasting states, which are those that have a column in A.
    """
    states, width, _ = motion.shape
    variance = zeros(states, states)
    for i in range(states):
        for k in range(states, width):
            for j in range(states):
                put(variance, i, j, get(variance, i, j) + get(motion, i, k) * get(motion, j, k))

    lasting = nonzero_columns(motion, states)
    count = len(lasting)
    transition = take_columns(motion, lasting)
    power = take_rows(transition, lasting)
    total = take_rows(take_columns(variance, lasting), lasting)
    product, product_transposed = zeros(count, count), zeros(count, count)
    next_power = zeros(count, count)
    for _ in range(_MOST_DOUBLINGS):
        if not any_greater(magnitude(power), _VANISHED):
            break
        multiply(power, total, product)
        transpose(product, product_transposed)
        add_product(power, product_transposed, total)
        multiply(power, power, next_power)
        power, next_power = next_power, power

    product, product_transposed = zeros(states, count), zeros(count, states)
    multiply(transition, total, product)
    transpose(product, product_transposed)
    add_product(transition, product_transposed, variance)
    return variance


@compiled
def regression_moments(covariances: Array, mean: Array, constant: bool) -> Array:
    """The uncentred E z z' for z = (y_{t-1}, ..., y_{t-p}, 1, y_t), in the order of [X Y].

    `covariances` is from `autocovariances`, and `mean` is a column, (n, 1).
    """
    n = len(mean)
    lags = len(covariances) // n - 1
    regressors = n * lags + 1 if constant else n * lags
    moments = zeros(regressors + n, regressors + n)
    for near in range(lags + 1):
        row = (near - 1) * n if near else regressors
        for far in range(near, lags + 1):
            column = (far - 1) * n if far else regressors
            for i in range(n):
                for j in range(n):
                    covariance = get(covariances, (far - near) * n + i, j)
                    moment = covariance + get(mean, i, 0) * get(mean, j, 0)
                    put(moments, row + i, column + j, moment)
                    put(moments, column + j, row + i, moment)
        if constant:
            for i in range(n):
                put(moments, row + i, regressors - 1, get(mean, i, 0))
                put(moments, regressors - 1, row + i, get(mean, i, 0))
    if constant:
        put(moments, regressors - 1, regressors - 1, 1.0)
    return moments

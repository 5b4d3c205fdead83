"""Conditional forecasts, against R's BVAR, Blake and Mumtaz's sampler and plain conditioning."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from numpy.testing import assert_allclose

from macrorep import bvar, var
from macrorep.errors import InputError
from macrorep.forecasting import conditional, predictive
from macrorep.reader import read_table
from tests.support import answer, random_data


def following(data, table):
    """The table, indexed by the periods that follow the data."""
    return table.set_axis(pd.period_range(data.index[-1] + 1, periods=len(table)))


@pytest.mark.parametrize("case", ["two_variables", "ragged"])
def test_moments_at_least_squares_match_r(reference_data, case):
    if case == "ragged":
        data = read_table(reference_data / "glp.csv")[["gdp", "deflator", "fedfunds"]]
        data, lags = data * [25, 25, 100], 4
    else:
        data, lags = read_table(reference_data / "blake_mumtaz.csv"), 2
    theirs = answer("conditional_fixed.csv").query("case == @case")
    theirs = theirs.drop(columns="case").pivot(index="horizon", columns="variable")
    model = var.least_squares(var.design(data, lags))
    conditions = following(data, theirs["condition"])
    density = predictive(model, len(theirs), conditions=conditions)
    assert_allclose(density.mean, theirs["mean"][data.columns], atol=1e-6, rtol=0)
    assert_allclose(density.sd, theirs["sd"][data.columns], atol=1e-6, rtol=0)


def test_quantiles_match_the_sampler_without_feedback_and_not_the_one_with(reference_data):
    data = read_table(reference_data / "blake_mumtaz.csv").loc["2001Q1":]
    model = bvar.sample(var.design(data, 1), bvar.Diffuse(), 60_000, seed=0).model
    conditions = following(data, pd.DataFrame({"inflation": [4, 6, 8]}))
    growth = conditional(model, 3, conditions, seed=1)[:, :, 0]
    batches = np.percentile(growth.reshape(20, -1, 3), [16, 50, 84], axis=1).T

    def largest_z_score(feedback):
        theirs = answer("conditional_gibbs.csv").query("case == 'short'")
        theirs = theirs[theirs["feedback"] == feedback]
        gaps = batches.mean(axis=1) - theirs[["q16", "q50", "q84"]]
        variances = batches.var(axis=1, ddof=1) / 20 + theirs[["mcse16", "mcse50", "mcse84"]] ** 2
        return np.abs(gaps.to_numpy() / np.sqrt(variances.to_numpy())).max()

    assert largest_z_score(feedback=0) < 4
    assert largest_z_score(feedback=1) > 8


def joint_normal(model, draw, future):
    """The stacked future's mean and covariance, from its equations as one linear system."""
    design = model.design
    coefficients = model.coefficients[draw]
    n, lags, length = len(design.variables), design.lags, len(future)
    system = np.eye((lags + length) * n)
    for lag in range(lags):
        on_lag = coefficients[lag * n : (lag + 1) * n].T
        system -= np.kron(np.eye(lags + length, k=-lag - 1), on_lag)
    on_past, on_future = np.hsplit(system[lags * n :], [lags * n])
    inverse = np.linalg.inv(on_future)
    fixed_terms = future @ coefficients[lags * n :]
    mean = inverse @ (fixed_terms.ravel() - on_past @ design.y[-lags:].ravel())
    return mean, inverse @ np.kron(np.eye(length), model.covariance[draw]) @ inverse.T


def conditioned(mean, covariance, values):
    """A normal's mean and covariance, given the elements of `values` that are not NaN."""
    fixed = ~np.isnan(values)
    gain = covariance[:, fixed] @ np.linalg.inv(covariance[np.ix_(fixed, fixed)])
    return mean + gain @ (values - mean)[fixed], covariance - gain @ covariance[fixed]


@given(arrays(bool, (5, 3)), st.integers(1, 3), st.integers(1, 5), st.booleans())
def test_any_pattern_gives_the_conditional_normal(pattern, lags, horizon, constant):
    data = random_data(4, 55, lags)
    past, future = data[:50], data[50:]
    design = var.design(past[["a", "b", "c"]], lags, constant=constant, exogenous=past[["d"]])
    model = bvar.sample(design, bvar.Diffuse(), 3, seed=0).model
    conditions = future[["a", "b", "c"]].where(pattern)
    shuffled = conditions.dropna(how="all").iloc[::-1, ::-1]
    density = predictive(model, horizon, exogenous=future, conditions=shuffled)
    regressors = future.assign(const=1.0)[list(design.regressors[3 * lags :])].to_numpy()
    for draw in range(3):
        joint = joint_normal(model, draw, regressors)
        mean, covariance = conditioned(*joint, conditions.to_numpy().ravel())
        assert_allclose(density.means[draw].ravel(), mean[: 3 * horizon], atol=1e-9)
        variances = np.diag(covariance)[: 3 * horizon]
        assert_allclose(density.variances[draw].ravel(), variances, atol=1e-9)
    scores = density.log_density(future[["a", "b", "c"]].to_numpy()[:horizon])
    assert np.array_equal(np.isnan(scores), pattern[:horizon])


def test_paths_have_the_conditional_covariance_whatever_the_identification():
    point = var.least_squares(var.design(random_data(2, 50, 0), 2))
    model = var.identify_long_run(point).select(np.zeros(40_000, int))
    conditions = pd.DataFrame({"a": [np.nan, 3, np.nan], "b": [-1, np.nan, 2]}, [50, 51, 52])
    paths = conditional(model, 3, conditions, seed=0).reshape(len(model), -1)
    values = conditions.to_numpy().ravel()
    mean, covariance = conditioned(*joint_normal(point, 0, np.ones((3, 1))), values)
    assert (paths[:, ~np.isnan(values)] == [-1, 3, 2]).all()
    assert_allclose(paths.mean(axis=0), mean, atol=0.02)
    assert_allclose(np.cov(paths.T), covariance, atol=0.03)


def test_no_fixed_cell_gives_the_unconditional_paths():
    model = bvar.sample(var.design(random_data(2, 30, 0), 1), bvar.Diffuse(), 5, seed=0).model
    paths = conditional(model, 4, pd.DataFrame({"a": [np.nan]}), seed=1)
    assert np.array_equal(paths, var.forecast(model, 4, seed=1))


QUARTERS = pd.period_range(end="2009Q4", periods=30, freq="Q")


def fitted_on(index):
    data = random_data(3, 30, 0).set_axis(index)
    return var.least_squares(var.design(data[["a", "b"]], 1, exogenous=data[["c"]]))


@pytest.mark.parametrize(
    ("index", "second_ahead"),
    [
        (QUARTERS, pd.Period("2010Q2")),
        (QUARTERS, "2010q2"),
        (QUARTERS, pd.Timestamp("2010-04-01")),
        (QUARTERS.astype(str), pd.Period("2010Q2")),
        (QUARTERS.to_timestamp(), pd.Timestamp("2010-04-01")),
        (pd.period_range(end="1399Q4", periods=30, freq="Q"), "1400Q2"),
        (pd.period_range(end="2009-12", periods=30, freq="M"), "2010-02"),
        (pd.period_range(end="2009-12-31", periods=30, freq="D"), pd.Period("2010-01-02")),
        (pd.date_range(end="2010-01-03", periods=30, freq="W"), "2010-01-17"),
        (pd.Index(range(1980, 2010)), 2011),
        (pd.RangeIndex(1, 31), 32),
        (pd.Index([f"wave {number}" for number in range(30)]), 2),
    ],
)
def test_conditions_continue_any_kind_of_index(index, second_ahead):
    conditions, future = pd.DataFrame({"b": [7]}, [second_ahead]), pd.DataFrame({"c": [0, 0, 0]})
    path = conditional(fitted_on(index), 3, conditions, exogenous=future)[0]
    assert np.argwhere(path == 7).tolist() == [[1, 1]]


@pytest.mark.parametrize(
    ("conditions", "message"),
    [
        ({"a": [1]}, "give a pandas DataFrame, not dict"),
        (pd.DataFrame({"z": [1]}, ["2010Q1"]), "there is no z; choose from a, b"),
        (pd.DataFrame({"c": [1]}, ["2010Q1"]), "c is exogenous"),
        (pd.DataFrame([[1, 2]], ["2010Q1"], ["a", "a"]), "repeated column: a"),
        (pd.DataFrame({"a": [1]}, ["2009Q4"]), "2009Q4 is not in the future.*2010Q1, 2010Q2"),
        (pd.DataFrame({"a": [1]}, ["2010-03"]), "2010-03 does not have the data's frequency"),
        (pd.DataFrame({"a": [1]}, ["1389Q1"]), "1389Q1 is not in the data's calendar"),
        (pd.DataFrame({"a": [1]}), "0 is not a period"),
        (pd.DataFrame({"a": [1, 2]}, ["2010Q1", "2010q1"]), "there are two rows for 2010Q1"),
        (pd.DataFrame({"a": ["high"]}, ["2010Q1"]), "a at 2010Q1 is 'high'"),
        (pd.DataFrame({"a": [np.inf]}, ["2010Q1"]), "a at 2010Q1 is inf"),
    ],
)
def test_bad_conditions_are_refused(conditions, message):
    with pytest.raises(InputError, match=f"conditions: {message}"):
        conditional(fitted_on(QUARTERS), 2, conditions, exogenous=pd.DataFrame({"c": [0, 0]}))


def test_the_exogenous_future_must_reach_the_last_condition():
    conditions = pd.DataFrame({"a": [1]}, ["2010Q4"])
    with pytest.raises(InputError, match="needs 4 future rows of c"):
        conditional(fitted_on(QUARTERS), 2, conditions, exogenous=pd.DataFrame({"c": [0, 0]}))

"""A race for the DSGE-VAR's posterior density, against Dynare on Octave."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.octave import has_dynare, run_dynare
from benchmarks.problems import us_quarters
from benchmarks.races import Race, Row
from benchmarks.timing import best_time
from macrorep import dsge
from macrorep._numerics.lanes import LANES
from macrorep.dsge._estimate import log_posterior
from replikit import ROOT

_TIMED_IN_DYNARE = Path(__file__).with_name("new_keynesian.mod")


def dsge_var() -> Iterator[Row]:
    if not has_dynare():
        return
    data = us_quarters().loc["1960Q1":"2007Q4", ["ygr", "infl", "rate"]]
    text = _TIMED_IN_DYNARE.read_text(encoding="utf-8")
    with run_dynare(text, data, needs="timed.csv") as folder:
        their_seconds, their_likelihood = np.loadtxt(folder / "timed.csv", delimiter=",")
    model = dsge.load_model(ROOT / "examples" / "new_keynesian.yaml")
    problem = dsge.DSGEVAR(model, data, 4, 1.0, count_presample=True)
    yield Row(
        task="DSGE-VAR posterior evaluations, the reference model, 4 lags",
        peer="Dynare",
        ours=evaluations_a_second(problem),
        theirs=1 / their_seconds,
        target=40,
        measure="log likelihood",
        gap=abs(problem.log_likelihood() - their_likelihood),
        allowed=1e-5,
    )


def evaluations_a_second(problem: dsge.DSGEVAR) -> float:
    """Of the log posterior, at the model's own parameter values."""
    model, density = problem.model, log_posterior(problem)
    point = [prior.unbounded(model.parameters[name]) for name, prior in model.priors.items()]
    points = np.tile(point, (LANES, 1))  # as many as the chains ask for at a time
    calls = 250
    seconds, _ = best_time(lambda: [density(points) for _ in range(calls)], repeats=5)
    return calls * len(points) / seconds


RACES: dict[str, Race] = {"dsge_var": dsge_var}

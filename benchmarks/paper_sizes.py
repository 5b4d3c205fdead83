"""Rates on the papers' own problems, which have a target and no peer."""

from benchmarks.dsge_var import evaluations_a_second
from benchmarks.problems import paper_run
from benchmarks.timing import best_time
from macrorep import bvar, dsge


def report() -> None:
    print(f"Full SSVS at the paper's size: {_ssvs_rate():,.0f} draws a second (target 10,000).")
    rate = _dsge_var_rate()
    print(f"The paper's DSGE-VAR: {rate:,.0f} posterior evaluations a second (target 3,000).\n")


def _ssvs_rate() -> float:
    from replications.ssvs_monetary.regression import arrange, log_series

    run = paper_run("ssvs_monetary")
    design, _ = arrange(run, log_series(run).iloc[:-1], 1)
    draws = 10_000
    seconds, _ = best_time(lambda: bvar.sample(design, bvar.SSVSFull(), draws, seed=0, burn=0))
    return draws / seconds


def _dsge_var_rate() -> float:
    from replications.dsge_var_inflation.analysis import observables
    from replications.dsge_var_inflation.estimation import scaled_model

    run = paper_run("dsge_var_inflation")
    data = observables(run).table
    return evaluations_a_second(dsge.DSGEVAR(scaled_model(run, data), data, 3, 0.75))

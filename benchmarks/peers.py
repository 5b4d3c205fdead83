"""Races for the estimators that the papers use."""

import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.problems import FLAT, factor_panel, in_residual_units, us_quarters
from benchmarks.races import Race, Row, gap_in_sds
from benchmarks.timing import best_time
from macrorep import bvar, dsge, kalman, sign, var
from macrorep.convergence import diagnose
from macrorep.dsge._estimate import log_posterior
from macrorep.factors import _em
from replikit import ROOT
from replikit.arrays import Array
from replikit.dataset import load_data
from replikit.paper import Paper
from replikit.run import Run


def _run_of(name: str) -> Run:
    return Run(load_data(), Paper.named(name).settings(), 0)


def sign_restrictions() -> Iterator[Row]:
    import tsecon

    from replications.financial_shocks.analysis import growth_rates, restrictions

    run = _run_of("financial_shocks")
    table = restrictions(run.settings, "2")
    data = in_residual_units(growth_rates(run, list(table.index)))
    cells = [(i, j, 0, cell) for (i, j), cell in np.ndenumerate(table.to_numpy()) if cell]

    def ours() -> Array:
        found = sign.sample(var.design(data, 4), FLAT, table, 2000, seed=0)
        return var.impulse_responses(found.model, 20)

    seconds, draws = best_time(ours, 2)
    options: dict[str, Any] = {
        "lags": 4,
        "horizon": 20,
        "n_draws": 150,
        "max_tries": 10**7,
        "lambda1": 1e4,
    }
    their_seconds, result = best_time(
        lambda: tsecon.sign_restricted_svar(data.to_numpy(), cells, **options), 1
    )
    kept = result["diagnostics"]["accepted"]
    below = (draws[:, 0] < np.array(result["quantiles"])[0, ..., 2]).mean(axis=0)
    gap = np.abs(below - 0.5).max() / np.sqrt(0.25 / kept + 0.25 / len(draws))
    task = "Kept sign-restricted draws, model 2"
    yield Row(
        task,
        "tsecon",
        len(draws) / seconds,
        kept / their_seconds,
        50,
        "impact medians, standard errors",
        gap,
        4,
    )


def ssvs() -> Iterator[Row]:
    import tsecon

    data = us_quarters()
    # tsecon always includes the constant. With centred data it is near 0 either way.
    data -= data.mean()

    def ours() -> Array:
        drawn = bvar.sample(
            var.design(data, 6), bvar.SSVSFull(), 20_000, seed=0, chains=1, burn=1000
        )
        return var.impulse_responses(var.identify_cholesky(drawn.model), 2)

    prior = {"ssvs_cov": True, "gamma_b": 0.01, "kappa0": 0.1, "kappa1": 6.0}
    options: dict[str, Any] = {"lags": 6, "n_draws": 21_000, "burn": 1000, "horizon": 2, **prior}
    seconds, draws = best_time(ours)
    their_seconds, result = best_time(lambda: tsecon.bvar_ssvs(data.to_numpy(), **options))
    their_draws = np.array(result["irf_draws"])
    sizes = [
        diagnose(each.reshape(1, len(each), -1), [""] * each[0].size)["ess"]
        for each in (draws, their_draws)
    ]
    gap = gap_in_sds(draws, their_draws)
    for statistic in ("median", "min"):
        task = f"SSVS effective draws, 4 variables, 6 lags ({statistic} over responses)"
        rates = sizes[0].agg(statistic) / seconds, sizes[1].agg(statistic) / their_seconds
        yield Row(task, "tsecon", *rates, 2, "median responses, posterior s.d.", gap, 0.25)


def conjugate() -> Iterator[Row]:
    import bvar as bank_bvar
    import tsecon

    data, count = in_residual_units(us_quarters()), 10_000

    def ours() -> tuple[var.VAR, Array]:
        model = var.identify_cholesky(bvar.sample(var.design(data, 6), FLAT, count, seed=0).model)
        return model, var.impulse_responses(model, 20)

    seconds, (model, draws) = best_time(ours, 5)
    options: dict[str, Any] = {"lags": 6, "horizon": 20, "n_draws": count, "lambda1": 1e4}
    their_seconds, result = best_time(lambda: tsecon.bvar_irf_draws(data.to_numpy(), **options))
    task, measure = "Conjugate draws with 20-step responses, 4 variables, 6 lags", "posterior s.d."
    gap = gap_in_sds(draws, np.array(result))
    yield Row(
        task,
        "tsecon",
        count / seconds,
        count / their_seconds,
        5,
        f"median responses, {measure}",
        gap,
        0.15,
    )

    def theirs() -> Array:
        prior = bank_bvar.NaturalConjugate(soc=False, sur=False)
        peer = bank_bvar.BVAR(6, prior, stationary=True, optimisation_method="none", random_state=0)
        peer.model.set_priors(c1=1e4)
        peer.sample(data, N_draws=2000, progressbar=False)
        peer.compute_girf(H=20, N_draws=2000, progressbar=False)
        return peer.beta

    their_seconds, coefficients = best_time(theirs, 2)
    gap = gap_in_sds(
        model.coefficients[:, :-1], coefficients.reshape(-1, 4, 25)[:, :, 1:].swapaxes(1, 2)
    )
    yield Row(
        task,
        "bvar",
        count / seconds,
        2000 / their_seconds,
        5,
        f"median coefficients, {measure}",
        gap,
        0.15,
    )


def em() -> Iterator[Row]:
    from statsmodels.tsa.statespace.dynamic_factor_mq import DynamicFactorMQ

    data = factor_panel(120, 100, 6)
    peer = DynamicFactorMQ(
        data,
        factors=1,
        factor_multiplicities=6,
        factor_orders=3,
        idiosyncratic_ar1=False,
        standardize=False,
    )
    start = peer.start_params
    their_seconds, _ = best_time(lambda: peer._em_iteration(start), 10)
    likelihood = peer.loglike(start)
    system = kalman.StateSpace(
        peer["design"][:, :6], np.diag(peer["obs_cov"]), peer["transition"][:6], peer["state_cov"]
    )
    gap = abs(kalman.log_likelihood(system, data.to_numpy()) - likelihood)
    panel = _em.Panel(data.to_numpy(), 119, np.arange(120) < 60)
    system = _em.step(panel, replace(system, initial_covariance=np.eye(18)))[1]
    seconds, _ = best_time(lambda: _em.step(panel, system), 200)
    task = "EM iterations, 120 x 100, 6 factors, 3 lags"
    yield Row(task, "statsmodels", 1 / seconds, 1 / their_seconds, 15, "log likelihood", gap, 1e-5)


def dsge_var() -> Iterator[Row]:
    if not (shutil.which("octave") and (home := _dynare())):
        print("Skipped: the DSGE-VAR race needs Dynare on Octave (Debian: apt-get install dynare).")
        return
    data = us_quarters().loc["1960Q1":"2007Q4", ["ygr", "infl", "rate"]]
    with tempfile.TemporaryDirectory() as folder:
        shutil.copy(Path(__file__).with_name("new_keynesian.mod"), folder)
        columns = [f"{name} = {data[name].tolist()}';\n" for name in data]
        Path(folder, "observed.m").write_text("".join(columns))
        command = [
            "octave",
            "--no-gui",
            "--quiet",
            "--eval",
            f"addpath {home}; dynare new_keynesian",
        ]
        output = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600)
    if not (printed := re.search(r"BENCHMARK (\S+) (\S+)", output.stdout)):
        raise RuntimeError(f"Dynare failed:\n{output.stdout[-2000:]}{output.stderr[-2000:]}")
    model = dsge.load_model(ROOT / "examples" / "new_keynesian.yaml")
    problem = dsge.DSGEVAR(model, data, 4, 1.0, count_presample=True)
    gap = abs(problem.log_likelihood() - float(printed[2]))
    task = "DSGE-VAR posterior evaluations, the reference model, 4 lags"
    yield Row(
        task,
        "Dynare",
        _evaluations(problem),
        1 / float(printed[1]),
        40,
        "log likelihood",
        gap,
        1e-5,
    )


def _dynare() -> Path | None:
    homes = [
        Path(prefix, "lib", "dynare", "matlab")
        for prefix in ("/usr", "/usr/local", "/opt/homebrew")
    ]
    return next(filter(Path.is_dir, homes), None)


def _evaluations(problem: dsge.DSGEVAR) -> float:
    model, density = problem.model, log_posterior(problem)
    point = np.array(
        [prior.unbounded(model.parameters[name]) for name, prior in model.priors.items()]
    )
    points = np.tile(point, (8, 1))  # as many as the chains ask for at a time
    return 250 * len(points) / best_time(lambda: [density(points) for _ in range(250)], 5)[0]


def bootstrap() -> Iterator[Row]:
    import tsecon

    data, count = us_quarters()[["ygr", "unemp"]].iloc[:160], 20_000

    def ours() -> var.Bands:
        replications = var.bootstrap(var.least_squares(var.design(data, 4)), count, seed=0)
        return var.bands(var.impulse_responses(var.identify_cholesky(replications), 20))

    seconds, band = best_time(ours, 5)
    options: dict[str, Any] = {
        "lags": 4,
        "horizon": 20,
        "method": "bootstrap",
        "alpha": 0.32,
        "n_boot": count,
    }
    their_seconds, result = best_time(lambda: tsecon.var_irf_bands(data.to_numpy(), **options), 5)
    width = band.upper - band.lower
    gaps = np.maximum(np.abs(band.lower - result["lower"]), np.abs(band.upper - result["upper"]))
    task = "Bootstrap replications with 20-step responses and bands, 2 variables, 4 lags"
    # tsecon does not rescale the residuals for the degrees of freedom, which moves its bands by 3%.
    gap = float(np.median(gaps[width > 0] / width[width > 0]))
    yield Row(
        task,
        "tsecon",
        count / seconds,
        count / their_seconds,
        15,
        "band ends, median share of the width",
        gap,
        0.15,
    )


def paper_sizes() -> None:
    """Rates that have a target of their own and no peer."""
    from replications.dsge_var_inflation import analysis as inflation
    from replications.ssvs_monetary import analysis as monetary

    run = _run_of("ssvs_monetary")
    design = monetary.arrange(run, monetary.log_series(run).iloc[:-1], 1)[0]
    seconds, _ = best_time(lambda: bvar.sample(design, bvar.SSVSFull(), 10_000, seed=0, burn=0))
    print(
        f"\nFull SSVS at the paper's size: {10_000 / seconds:,.0f} draws a second (target 10,000)."
    )
    run = _run_of("dsge_var_inflation")
    data: pd.DataFrame = inflation.observables(run).table
    rate = _evaluations(dsge.DSGEVAR(inflation.scaled_model(run, data), data, 3, 0.75))
    print(f"The paper's DSGE-VAR: {rate:,.0f} posterior evaluations a second (target 3,000).\n")


RACES: dict[str, Race] = {
    race.__name__: race for race in (sign_restrictions, ssvs, conjugate, em, dsge_var, bootstrap)
}

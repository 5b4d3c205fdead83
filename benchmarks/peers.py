"""A race for the DSGE-VAR's posterior density, against Dynare on Octave."""

import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks.problems import us_quarters
from benchmarks.races import Race, Row
from benchmarks.timing import best_time
from macrorep import dsge
from macrorep.dsge._estimate import log_posterior
from replikit import ROOT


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


RACES: dict[str, Race] = {"dsge_var": dsge_var}

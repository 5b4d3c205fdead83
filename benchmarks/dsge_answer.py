"""The time to a converged DSGE-VAR posterior, beside Dynare's.

Both sides read examples/new_keynesian.mod, find the mode of its 13 parameters from the same start,
run two chains, and compute the marginal likelihood by the modified harmonic mean. Each is timed at
the shortest of `_LENGTHS` at which its chains converge. Dynare is slow, so it runs only the longest
chains, and the time of shorter ones is taken in proportion.
"""

import time
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from benchmarks.octave import has_dynare, run_dynare
from benchmarks.problems import us_quarters
from benchmarks.races import Answer, AnswerRace
from macrorep import dsge
from macrorep.convergence import diagnose, has_converged
from macrorep.dsge._estimate import ESS, R_HAT
from replikit import ROOT
from replikit.arrays import Array

_MODEL = ROOT / "examples" / "new_keynesian.mod"
_WEIGHT, _LAGS, _CHAINS = 1, 4, 2
# The numbers of draws that a chain keeps. It first drops a quarter as many.
_LENGTHS = range(400, 6401, 400)

# The scale of the steps is the usual 2.38 / sqrt(13), so Dynare spends no time on tuning it.
_ESTIMATION = """
verbatim;
started = tic;
end;
estimation({options}, mode_compute=4, mh_replic=0);
verbatim;
mode_seconds = toc(started);
options_.mode_file = 'nk/Output/nk_mode';
started = tic;
end;
estimation({options}, mode_compute=0, mh_replic={steps}, mh_nblocks={chains}, mh_drop=0.2,
           mh_jscale=0.66);
verbatim;
chain_seconds = toc(started);
dlmwrite('seconds.csv', [mode_seconds, chain_seconds]);
fid = fopen('draws.csv', 'w');
fprintf(fid, '%s\\n', strjoin(bayestopt_.name', ','));
fclose(fid);
for chain = 1:{chains}
    stored = load(sprintf('nk/metropolis/nk_mh1_blck%d.mat', chain));
    dlmwrite('draws.csv', stored.x2, '-append');
end
end;
"""


class _DynareRun(NamedTuple):
    """`steps` holds every step of the chains, the burn-in too: (chains, steps, parameters)."""

    mode_seconds: float
    chain_seconds: float
    steps: Array
    names: list[str]

    def kept(self, length: int) -> Array:
        """The draws that shorter chains, each of which keeps `length`, would have given."""
        burn = length // 4
        return self.steps[:, burn : burn + length]

    def seconds(self, length: float) -> float:
        return self.mode_seconds + self.chain_seconds * length / max(_LENGTHS)


def _run_dynare(data: pd.DataFrame) -> _DynareRun:
    options = (
        f"datafile=observed, first_obs={_LAGS + 1}, nobs={len(data) - _LAGS}, dsge_var={_WEIGHT}, "
        f"dsge_varlag={_LAGS}, plot_priors=0, nograph, nodiagnostic"
    )
    steps = max(_LENGTHS) * 5 // 4
    model, _ = _MODEL.read_text(encoding="utf-8").split("stoch_simul")
    commands = _ESTIMATION.format(options=options, steps=steps, chains=_CHAINS)
    with run_dynare(model + commands, data, needs="draws.csv") as folder:
        mode_seconds, chain_seconds = np.loadtxt(folder / "seconds.csv", delimiter=",")
        draws = pd.read_csv(folder / "draws.csv")
    by_chain = draws.to_numpy().reshape(_CHAINS, steps, -1)
    return _DynareRun(mode_seconds, chain_seconds, by_chain, list(draws.columns))


def _dynares_seconds(run: _DynareRun) -> tuple[float, str]:
    """Dynare's time to an answer, and how it was arrived at."""
    for length in _LENGTHS:
        diagnostics = diagnose(run.kept(length), run.names)
        if has_converged(diagnostics, R_HAT, ESS):
            share = f"{length:,} of {max(_LENGTHS):,} draws a chain"
            return run.seconds(length), f"Dynare's time is prorated to its first {share}"
    needed = max(_LENGTHS) * max(1, ESS / diagnostics["ess"].min())
    how = "Dynare did not converge, and its time is extrapolated from its effective draws a second"
    return run.seconds(needed), how


def _our_answer(data: pd.DataFrame) -> tuple[float, dsge.Estimate]:
    """The seconds from reading the model file to a converged estimate, and that estimate."""

    def estimate(length: int) -> dsge.Estimate:
        model = dsge.load_model(_MODEL)
        problem = dsge.DSGEVAR(model, data, _LAGS, _WEIGHT, count_presample=True)
        return dsge.estimate(problem, _CHAINS * length, seed=0, chains=_CHAINS, starts=1)

    estimate(min(_LENGTHS))  # so that compilation is not timed
    for length in _LENGTHS:
        started = time.perf_counter()
        fit = estimate(length)
        if fit.converged:
            return time.perf_counter() - started, fit
    raise RuntimeError(f"our chains have not converged in {max(_LENGTHS):,} draws each")


def _gap_in_errors(ours: dsge.Estimate, theirs: _DynareRun) -> float:
    """The largest gap between the posterior means, in Monte Carlo errors of that gap."""
    kept = theirs.kept(max(_LENGTHS))
    # Dynare calls a shock's standard deviation by the shock's name.
    names = [name if name in ours.mode else f"stderr {name}" for name in theirs.names]
    draws = pd.DataFrame(np.concatenate(kept), columns=names)
    our_variance = ours.draws.var() / ours.diagnostics["ess"]
    their_variance = draws.var() / diagnose(kept, names)["ess"]
    gaps = (ours.draws.mean() - draws.mean()).abs() / np.sqrt(our_variance + their_variance)
    return float(gaps.max(skipna=False))


def dsge_var_posterior() -> Iterator[Answer]:
    if not has_dynare():
        return
    data = us_quarters().loc["1960Q1":"2007Q4", ["ygr", "infl", "rate"]]
    our_seconds, ours = _our_answer(data)
    theirs = _run_dynare(data)
    their_seconds, how = _dynares_seconds(theirs)
    yield Answer(
        task=f"A DSGE-VAR's mode, chains and marginal likelihood, 13 parameters, {_LAGS} lags",
        criterion=f"R-hat under {R_HAT} and effective samples over {ESS}. {how}",
        our_seconds=our_seconds,
        peer="Dynare",
        their_seconds=their_seconds,
        measure="posterior means, Monte Carlo errors",
        gap=_gap_in_errors(ours, theirs),
        allowed=4,
    )


ANSWERS: dict[str, AnswerRace] = {"dsge_var_posterior": dsge_var_posterior}

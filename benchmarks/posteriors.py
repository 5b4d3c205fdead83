"""Races for the SSVS and the conjugate posteriors of a VAR, on US data."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from benchmarks.problems import FLAT, FLAT_TIGHTNESS, in_residual_units, us_quarters
from benchmarks.races import Race, Row, effective_rates, gap_in_sds
from benchmarks.timing import best_time
from macrorep import bvar, var
from replikit.arrays import Array

LAGS, HORIZON = 6, 20


def ssvs() -> Iterator[Row]:
    import tsecon

    data = us_quarters()
    # tsecon always includes the constant. With centred data it is near 0 either way.
    data -= data.mean()
    draws, burn, horizon = 20_000, 1000, 2

    def ours() -> Array:
        design = var.design(data, LAGS)
        posterior = bvar.sample(design, bvar.SSVSFull(), draws, seed=0, chains=1, burn=burn)
        return var.impulse_responses(var.identify_cholesky(posterior.model), horizon)

    our_seconds, our_responses = best_time(ours)
    their_seconds, theirs = best_time(
        lambda: tsecon.bvar_ssvs(
            data.to_numpy(),
            lags=LAGS,
            n_draws=burn + draws,
            burn=burn,
            horizon=horizon,
            ssvs_cov=True,
            gamma_b=0.01,
            kappa0=0.1,
            kappa1=6.0,
        )
    )
    their_responses = np.array(theirs["irf_draws"])
    rates = effective_rates(our_responses, our_seconds, their_responses, their_seconds)
    for statistic, our_rate, their_rate in rates:
        yield Row(
            task=f"SSVS effective draws, 4 variables, 6 lags ({statistic} over responses)",
            peer="tsecon",
            ours=our_rate,
            theirs=their_rate,
            target=2,
            measure="median responses, posterior s.d.",
            gap=gap_in_sds(our_responses, their_responses),
            allowed=0.25,
        )


def conjugate() -> Iterator[Row]:
    import tsecon

    data = in_residual_units(us_quarters())
    draws, bvar_draws = 10_000, 2000

    def ours() -> tuple[var.VAR, Array]:
        posterior = bvar.sample(var.design(data, LAGS), FLAT, draws, seed=0)
        model = var.identify_cholesky(posterior.model)
        return model, var.impulse_responses(model, HORIZON)

    our_seconds, (model, responses) = best_time(ours, repeats=5)
    their_seconds, their_responses = best_time(
        lambda: tsecon.bvar_irf_draws(
            data.to_numpy(), lags=LAGS, horizon=HORIZON, n_draws=draws, lambda1=FLAT_TIGHTNESS
        )
    )
    against_tsecon = Row(
        task="Conjugate draws with 20-step responses, 4 variables, 6 lags",
        peer="tsecon",
        ours=draws / our_seconds,
        theirs=draws / their_seconds,
        target=5,
        measure="median responses, posterior s.d.",
        gap=gap_in_sds(responses, np.array(their_responses)),
        allowed=0.15,
    )
    yield against_tsecon

    their_seconds, their_slopes = best_time(lambda: _bvar_slopes(data, bvar_draws), repeats=2)
    yield against_tsecon._replace(
        peer="bvar",
        theirs=bvar_draws / their_seconds,
        measure="median coefficients, posterior s.d.",
        gap=gap_in_sds(model.coefficients[:, : model.design.lag_count], their_slopes),
    )


def _bvar_slopes(data: pd.DataFrame, draws: int) -> Array:
    """Draw and respond with the package `bvar`, and return its lag coefficients, (D, n p, n).

    Its responses are generalised ones, so it is the coefficients that can be compared.
    """
    from bvar import BVAR, NaturalConjugate

    prior = NaturalConjugate(soc=False, sur=False)
    peer = BVAR(LAGS, prior, stationary=True, optimisation_method="none", random_state=0)
    peer.model.set_priors(c1=FLAT_TIGHTNESS)
    peer.sample(data, N_draws=draws, progressbar=False)
    peer.compute_girf(H=HORIZON, N_draws=draws, progressbar=False)
    n = data.shape[1]
    by_equation = peer.beta.reshape(-1, n, 1 + n * LAGS)  # with the constant first
    return by_equation[:, :, 1:].swapaxes(1, 2)


RACES: dict[str, Race] = {"ssvs": ssvs, "conjugate": conjugate}

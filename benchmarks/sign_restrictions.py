"""A race for sign restrictions, on model 2 of the paper on financial shocks."""

from collections.abc import Iterator

import numpy as np

from benchmarks.problems import FLAT, FLAT_TIGHTNESS, in_residual_units, paper_run
from benchmarks.races import Race, Row
from benchmarks.timing import best_time
from macrorep import sign, var
from replikit.arrays import Array

LAGS, HORIZON = 4, 20
OUR_DRAWS, THEIR_DRAWS = 2000, 150


def sign_restrictions() -> Iterator[Row]:
    import tsecon

    from replications.financial_shocks.analysis import growth_rates, restrictions

    run = paper_run("financial_shocks")
    table = restrictions(run.settings, "2")
    data = in_residual_units(growth_rates(run, list(table.index)))

    def ours() -> Array:
        identified = sign.sample(var.design(data, LAGS), FLAT, table, OUR_DRAWS, seed=0)
        return var.impulse_responses(identified.model, HORIZON)

    our_seconds, responses = best_time(ours, repeats=2)
    on_impact = 0
    signs = [
        (variable, shock, on_impact, cell)
        for (variable, shock), cell in np.ndenumerate(table.to_numpy())
        if cell
    ]
    their_seconds, theirs = best_time(
        lambda: tsecon.sign_restricted_svar(
            data.to_numpy(),
            signs,
            lags=LAGS,
            horizon=HORIZON,
            n_draws=THEIR_DRAWS,
            max_tries=10**7,
            lambda1=FLAT_TIGHTNESS,
        ),
        repeats=1,
    )

    # If the two agree, half of our draws lie below the peer's median, up to a binomial error.
    kept = theirs["diagnostics"]["accepted"]
    medians = np.array(theirs["quantiles"])[on_impact, ..., theirs["probs"].index(0.5)]
    share_below = (responses[:, on_impact] < medians).mean(axis=0)
    error = np.sqrt(0.25 / kept + 0.25 / len(responses))
    yield Row(
        task="Kept sign-restricted draws, model 2",
        peer="tsecon",
        ours=len(responses) / our_seconds,
        theirs=kept / their_seconds,
        target=50,
        measure="impact medians, standard errors",
        gap=np.abs(share_below - 0.5).max() / error,
        allowed=4,
    )


RACES: dict[str, Race] = {"sign_restrictions": sign_restrictions}

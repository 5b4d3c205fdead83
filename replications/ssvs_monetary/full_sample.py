"""One prior's posterior on the whole sample, and what Tables 1, 3 and 4 need of its draws."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from macrorep import bvar, forecasting, var
from replications.ssvs_monetary import reconstruction, rules
from replications.ssvs_monetary.regression import (
    ConvergenceRow,
    convergence_row,
    ever_longer,
    priors,
    unit_responses,
)
from replikit.arrays import Array
from replikit.monte_carlo import Batched, Share
from replikit.run import Run

# The priors whose responses are reported.
RESPONDING = ("ols", "ssvs_wishart", "ssvs_full")
# The paper's bands are the 10th and 90th percentiles.
COVERAGE = 0.8
# There are few of these posteriors, so they can afford a longer burn-in than the forecasts'.
_BURN_MULTIPLE = 5


@dataclass(frozen=True)
class Drawn:
    """A posterior, and what is reported from it.

    Attributes:
        density: of the next quarter.
        responses: to money, (D, horizon + 1, n), for a prior in `RESPONDING`.
        convergence: for each kind of quantity. It is empty if the draws are independent.
    """

    posterior: bvar.Posterior
    density: forecasting.Predictive
    responses: Array
    convergence: dict[str, ConvergenceRow]

    def bands(self) -> Batched[var.Bands]:
        paths = self.responses
        return Batched.of(len(paths), lambda draws: var.bands(paths[draws], COVERAGE))

    def inclusion(self) -> Batched[pd.DataFrame]:
        """Pr(gamma_j = 1 | data) for the indicators of equation 23, a column an equation."""
        design, included = self.posterior.model.design, np.asarray(self.posterior.included)
        shares = Batched.of(len(included), lambda draws: included[draws].mean(axis=0))
        return shares.map(lambda share: pd.DataFrame(share, design.regressors, design.variables))

    def probabilities(self) -> dict[str, Share]:
        """For each claim about responses, the share of the draws in which it holds."""
        variables = self.posterior.model.design.variables
        output = rules.summary(self.responses[..., variables.index("gdp")])
        prices = rules.summary(self.responses[..., variables.index("price")])
        return {
            claim: Share.of(rule(output, prices) > 0) for claim, rule in rules.ON_RESPONSES.items()
        }


def draw(
    run: Run, name: str, design: var.Design, future: pd.DataFrame, rng: np.random.Generator
) -> Drawn:
    """Draw under the prior `name`, until all that is reported from it has converged."""
    burn = _BURN_MULTIPLE * run.settings["burn"]
    first_run = bvar.sample(design, priors(run)[name], run.settings["draws"], seed=rng, burn=burn)
    for posterior in ever_longer(run, first_run, rng):
        density = forecasting.predictive(posterior.model, 1, exogenous=future)
        monitored = {"forecast": density.means}
        responses = np.empty(0)
        if name in RESPONDING:
            responses = responses_to_money(run, posterior.model)
            monitored["responses"] = responses[:, ::4]
        if name == "ssvs_full":
            monitored["inclusion"] = np.asarray(posterior.included)
        convergence = {}
        if posterior.chains:
            for kind, values in monitored.items():
                convergence[kind] = convergence_row(posterior.diagnose(values))
        if all(row["converged"] for row in convergence.values()):
            break
    return Drawn(posterior, density, responses, convergence)


def responses_to_money(run: Run, model: var.VAR) -> Array:
    """To a unit shock, (D, horizon + 1, n). Only the reconstruction asks for them transposed."""
    if run.settings["transposed"]:
        return transposed_responses_to_money(run, model)
    money = model.design.variables.index("base_money")
    return unit_responses(model, money, run.settings["horizon"])


def transposed_responses_to_money(run: Run, model: var.VAR) -> Array:
    money = model.design.variables.index("base_money")
    return reconstruction.transposed_responses(model, money, run.settings["horizon"])


def share_explosive(model: var.VAR, root: float) -> float:
    """The share of draws with a root above `root`.

    Dividing each A_l by root^l divides every root by `root`, so those are the unstable draws then.
    """
    design, coefficients = model.design, model.coefficients.copy()
    lags = np.repeat(np.arange(1, design.lags + 1), len(design.variables))
    coefficients[:, : design.lag_count] /= root ** lags[:, None]
    return float(1 - replace(model, coefficients=coefficients).is_stable().mean())

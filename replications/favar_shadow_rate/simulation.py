"""How often each rule passes on panels simulated from the fitted model. None of this is data."""

from dataclasses import replace

import numpy as np
import pandas as pd

from macrorep import factors
from replications.favar_shadow_rate import rules
from replications.favar_shadow_rate.model import DELAYED, PREFERRED, Model, Size
from replikit.monte_carlo import Share


def simulated(model: Model, truth: factors.FAVAR, rng: np.random.Generator) -> Model:
    return replace(model, data=factors.simulate(truth, seed=rng), is_simulated=True)


def simulated_portmanteau(model: Model, truth: factors.FAVAR, rng: np.random.Generator) -> float:
    """One bootstrap replication of the portmanteau statistic."""
    sample = simulated(model, truth, rng)
    return rules.portmanteau(sample, sample.fit()).statistic


def with_claims_true(model: Model, samples: int, rng: np.random.Generator) -> dict[str, Share]:
    """The truth is the preferred fit: 6 factors, 3 lags, white shocks and a delay.

    Each panel gets one bootstrap replication of the portmanteau statistic, and those are pooled
    (the warp-speed method of Giacomini, Politis and White 2013).
    """
    truth = model.fit()
    outcomes, statistics, replications = [], [], []
    for _ in range(samples):
        sample = simulated(model, truth, rng)
        best_lags = rules.lag_criteria(sample).idxmin()
        fit = sample.fit()
        portmanteau = rules.portmanteau(sample, fit)
        outcomes.append(
            {
                "three_lags": best_lags[PREFERRED.factors] == PREFERRED.lags,
                "lag_tradeoff": rules.tradeoff(best_lags) < 0,
                "delayed": _delay_passes(sample),
                "chi_squared": portmanteau.passes,
            }
        )
        statistics.append(portmanteau.statistic)
        replications.append(simulated_portmanteau(sample, fit, rng))
    passes = pd.DataFrame(outcomes)
    p_values = np.array([rules.bootstrap_p_value(value, replications) for value in statistics])
    passes["white_residuals"] = p_values > rules.LEVEL
    return {rule: Share.of(passes[rule]) for rule in passes}


def with_claims_false(model: Model, samples: int, rng: np.random.Generator) -> dict[str, Share]:
    """For the rule on lags, the truth is the fit with the most lags. For the rule on the delay, it
    is the preferred fit with the four series' responses brought forward by a quarter.
    """
    lags = model.settings["lags"]
    most_lags = model.fit(Size(PREFERRED.factors, max(lags)))
    no_delay = _without_delay(model.fit())
    three_lags, delayed = [], []
    for _ in range(samples):
        path = rules.components(factors.simulate(most_lags, seed=rng), PREFERRED.factors)
        three_lags.append(rules.corrected_aic(path, lags).idxmin() == PREFERRED.lags)
        delayed.append(_delay_passes(simulated(model, no_delay, rng)))
    return {"three_lags": Share.of(three_lags), "delayed": Share.of(delayed)}


def _delay_passes(model: Model) -> bool:
    path = model.freed().fit().factors.design.levels
    return rules.delay_test(model.data, path).passes


def _without_delay(fit: factors.FAVAR) -> factors.FAVAR:
    """The delayed series respond on impact by as much as `fit` has them do a quarter later."""
    rows = [fit.series.index(name) for name in DELAYED]
    (coefficients,) = fit.factors.coefficients
    rate = len(fit.factors.design.variables) - 1
    on_last_quarters_rate = coefficients[rate]
    loadings = fit.loadings.copy()
    loadings[:, rows, rate] = fit.loadings[:, rows] @ on_last_quarters_rate
    return replace(fit, loadings=loadings)

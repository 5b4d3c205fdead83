"""How often each rule passes on panels simulated from the fitted model. None of this is data."""

from dataclasses import replace

import numpy as np
import pandas as pd

from macrorep import factors
from replications.favar_shadow_rate import rules
from replications.favar_shadow_rate.model import DELAYED, PREFERRED, Model
from replikit.monte_carlo import Share


def simulated(model: Model, truth: factors.FAVAR, rng: np.random.Generator) -> Model:
    return replace(model, data=factors.simulate(truth, seed=rng))


def simulated_portmanteau(model: Model, truth: factors.FAVAR, rng: np.random.Generator) -> float:
    sample = simulated(model, truth, rng)
    statistic, _ = rules.portmanteau(sample, sample.fit())
    return statistic


def with_claims_true(model: Model, samples: int, rng: np.random.Generator) -> dict[str, Share]:
    """The truth is the preferred fit: 6 factors, 3 lags, white shocks and a delay.

    Each panel gets one bootstrap replication of the portmanteau statistic, and those are pooled
    (the warp-speed method of Giacomini, Politis and White 2013).
    """
    truth, rows = model.fit(), []
    for _ in range(samples):
        sample = simulated(model, truth, rng)
        best, fit = rules.lag_criteria(sample).idxmin(), sample.fit()
        statistic, chi_squared_p = rules.portmanteau(sample, fit)
        rows.append(
            {
                "three_lags": best[PREFERRED[0]] == PREFERRED[1],
                "lag_tradeoff": rules.tradeoff(best) < 0,
                "delayed": _delay_passes(sample),
                "chi_squared": chi_squared_p > rules.LEVEL,
                "statistic": statistic,
                "replication": simulated_portmanteau(sample, fit, rng),
            }
        )
    passes = pd.DataFrame(rows)
    statistics, replications = passes.pop("statistic"), passes.pop("replication")
    p_values = np.array([rules.bootstrap_p_value(value, replications) for value in statistics])
    passes["white_residuals"] = p_values > rules.LEVEL
    return {name: Share.of(passes[name]) for name in passes}


def with_claims_false(model: Model, samples: int, rng: np.random.Generator) -> dict[str, Share]:
    """For the lags, the truth is the fit with the most of them. For the delay, it is the preferred
    fit with the four series responding on impact by as much as it has them do a quarter later.
    """
    count, lags = PREFERRED
    longest = model.fit(count, max(model.settings["lags"]))
    prompt = _without_delay(model.fit())
    three_lags, delayed = [], []
    for _ in range(samples):
        path = rules.components(factors.simulate(longest, seed=rng), count)
        three_lags.append(rules.corrected_aic(path, model.settings["lags"]).idxmin() == lags)
        delayed.append(_delay_passes(simulated(model, prompt, rng)))
    return {"three_lags": Share.of(three_lags), "delayed": Share.of(delayed)}


def _delay_passes(model: Model) -> bool:
    _, p_value = rules.delay_test(model.data, model.freed().fit().factors.design.levels)
    return p_value > rules.LEVEL


def _without_delay(fit: factors.FAVAR) -> factors.FAVAR:
    rows = [fit.series.index(name) for name in DELAYED]
    (coefficients,), count = fit.factors.coefficients, fit.loadings.shape[2]
    on_last_quarters_rate = coefficients[count - 1]
    loadings = fit.loadings.copy()
    loadings[:, rows, -1] = fit.loadings[:, rows] @ on_last_quarters_rate
    return replace(fit, loadings=loadings)

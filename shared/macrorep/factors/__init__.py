"""Factor-augmented VARs: X_t = Lambda F_t + noise, with a policy rate as the last factor.

A panel is a DataFrame of stationary series, with NaN where a value is missing. Shapes: T periods,
N series, r factors counting the rate, p lags, m = r p lagged factors, and D draws.
"""

from macrorep.factors._bootstrap import bootstrap, simulate
from macrorep.factors._components import bai_ng
from macrorep.factors._gibbs import posterior
from macrorep.factors._likelihood import fit_em, fit_penalised
from macrorep.factors._panel import correlations
from macrorep.factors._result import FAVAR
from macrorep.factors._two_step import fit_two_step

__all__ = [
    "FAVAR",
    "bai_ng",
    "bootstrap",
    "correlations",
    "fit_em",
    "fit_penalised",
    "fit_two_step",
    "posterior",
    "simulate",
]

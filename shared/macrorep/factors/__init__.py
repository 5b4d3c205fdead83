"""Factor-augmented VARs: X_t = Lambda F_t + noise, with a policy rate as the last factor.

A panel is a DataFrame of stationary series, with NaN where a value is missing. Shapes: T periods,
N series, r factors counting the rate, p lags.
"""

from macrorep.factors._components import bai_ng
from macrorep.factors._estimate import FAVAR, bootstrap, fit_em, fit_two_step
from macrorep.factors._panel import correlations

__all__ = ["FAVAR", "bai_ng", "bootstrap", "correlations", "fit_em", "fit_two_step"]

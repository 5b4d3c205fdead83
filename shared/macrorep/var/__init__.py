"""The vector autoregression, and everything computed from a stack of its draws.

Shapes throughout: D draws, T usable periods, n variables, p lags, k regressors, m shocks.
"""

from macrorep.var._bands import Bands, bands
from macrorep.var._bootstrap import bootstrap
from macrorep.var._design import Design, design
from macrorep.var._dynamics import (
    HistoricalDecomposition,
    forecast,
    historical_decomposition,
    impulse_responses,
    variance_decomposition,
)
from macrorep.var._identification import identify_cholesky, identify_long_run
from macrorep.var._model import VAR, least_squares
from macrorep.var._selection import information_criteria, portmanteau

__all__ = [
    "VAR",
    "Bands",
    "Design",
    "HistoricalDecomposition",
    "bands",
    "bootstrap",
    "design",
    "forecast",
    "historical_decomposition",
    "identify_cholesky",
    "identify_long_run",
    "impulse_responses",
    "information_criteria",
    "least_squares",
    "portmanteau",
    "variance_decomposition",
]

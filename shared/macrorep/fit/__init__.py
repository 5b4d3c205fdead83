"""Each method, from a DataFrame to labelled results. `macrorep fit` calls these functions.

`data` has one column for each variable and one row for each period. Rows with empty cells at its
start or end are dropped, with a warning in the summary. Only `favar` keeps them.

The methods share these arguments:

    transform, adjust, first, last: see `macrorep.reader.prepare`.
    lags: a number, or "aic", "bic" or "hq" to let that criterion choose.
    horizon: how many periods ahead the responses and forecasts reach.
    seed: the seed of all random draws.
    constant, trend, seasonal_dummies: the deterministic terms.
    exogenous: columns that are regressors only, and enter without lags. A forecast needs their
        future values, so add rows at the end in which only these columns are filled.
    cumulate: columns whose responses and variance shares are those of their running sums.
    coverage: the probability between the columns `lower` and `upper` of the results.
    plot_variables, plot_shocks: what the plots show, in this order. The tables hold everything.
"""

from macrorep.fit._blanchard_quah import blanchard_quah
from macrorep.fit._bvar import bvar
from macrorep.fit._dsge_var import dsge_var
from macrorep.fit._favar import favar
from macrorep.fit._proxy import proxy
from macrorep.fit._results import Results
from macrorep.fit._sign import sign

__all__ = ["Results", "blanchard_quah", "bvar", "dsge_var", "favar", "proxy", "sign"]

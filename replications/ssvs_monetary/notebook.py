# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Shrinkage and selection in a Bayesian VAR
#
# Four variables with six lags need more than a hundred coefficients, and there are some 75
# quarters to estimate them from. A prior trades a little bias for much less noise. Stochastic
# search variable selection (SSVS) gives each coefficient two priors, a narrow **spike** at zero
# and a wide **slab**, and lets the data say which it came from.

# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

from macrorep import bvar, forecasting, var
from replikit.dataset import load_data

dataset = load_data()
names = ["gdp", "cpi", "exchange_rate", "base_money"]
print(dataset.describe(names))
logs = np.log(dataset.series(*names).loc["1367Q1":"1387Q1"])
design = var.design(logs, lags=6)
print(len(design.y), "observations for", len(design.regressors), "regressors an equation")

# %% [markdown]
# To stay short, this notebook leaves out oil revenue and keeps our own units, so its numbers
# differ from the replication's.
#
# ## Draw, then check
#
# The Gibbs sampler draws each block of parameters given the rest. Its draws are dependent, so
# before using them, check that chains from different starts agree (R-hat under 1.01) and that they
# are worth enough independent draws (an effective sample over 400).

# %%
posterior = bvar.sample(design, bvar.SSVSFull(), 8000, seed=1)
posterior.diagnose().agg(["min", "median", "max"]).round(3)

# %% [markdown]
# ## Which coefficients matter?
#
# The inclusion probability is the share of draws in the slab. The prior puts it at one half, and a
# coefficient that the data say is zero ends near one tenth.

# %%
inclusion = pd.DataFrame(np.asarray(posterior.included).mean(axis=0), design.regressors, names)
inclusion[inclusion.max(axis=1) > 0.5].round(2)

# %% [markdown]
# ## What shrinkage does to the bands
#
# With money ordered last, its shock moves nothing else on impact. The same function gives the
# responses under every prior, because every prior returns the same kind of stack.

# %%
figure, panels = plt.subplots(1, 2, figsize=(7, 3), sharey=True, layout="constrained")
models = {
    "Diffuse": bvar.sample(design, bvar.Diffuse(), 4000, seed=1).model,
    "SSVS": posterior.model,
}
for axes, (name, model) in zip(panels, models.items(), strict=True):
    responses = var.impulse_responses(var.identify_cholesky(model), 24)
    band = var.bands(100 * responses[:, :, names.index("cpi"), -1], coverage=0.8)
    axes.fill_between(range(25), band.lower, band.upper, alpha=0.2)
    axes.plot(band.value)
    axes.set(title=name, xlabel="Quarters after a money shock", ylabel="Prices, %")

# %% [markdown]
# ## The test that counts
#
# Narrow bands are good only if they are right. `evaluate` hands each forecaster the past alone,
# and scores it on what came next.


# %%
def under(prior: bvar.Prior) -> forecasting.Forecaster:
    return lambda past, horizon: forecasting.predictive(
        bvar.sample(var.design(past, 6), prior, 400, seed=1, burn=50).model, horizon
    )


forecasters = {name: under(bvar.PRIORS[name]) for name in ("diffuse", "minnesota", "ssvs-full")}
forecasts = forecasting.evaluate(logs, forecasters, logs.index[-17:-1], horizon=1)
forecasting.accuracy(forecasts)["rmse"].unstack("variable").round(3)

# %% [markdown]
# ## Try this
#
# 1. Use `bvar.SSVSWishart()` and then `bvar.SSVSWishart(scale=1e-4)`. Why does the default scale
#    matter so much for residuals of a few hundredths?
# 2. Add `forecasting.random_walk` to the race.
# 3. Add 5 to log GDP, which only changes its units. Which priors notice?

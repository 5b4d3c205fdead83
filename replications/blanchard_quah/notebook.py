# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Supply and demand by long-run restrictions
#
# A VAR's forecast errors mix the shocks that we care about. With two variables, the errors'
# covariance gives three equations for the four effects of two shocks, so one more is needed.
# Blanchard and Quah's is that **demand does not change the level of output in the long run**.
# This notebook applies it to Iran, and then asks how much some thirty years of data can tell.

# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

from macrorep import fit, var
from replikit.dataset import load_data

dataset = load_data("annual")
print(dataset.describe(["gdp", "unemployment"]))
levels = np.log(dataset.series("gdp", "unemployment").loc["1351":"1386"])
growth = 100 * levels.diff().dropna()
growth.describe().round(2)

# %% [markdown]
# ## The reduced form
#
# `design` arranges the lags, and `least_squares` returns a VAR. Every VAR in `macrorep` is a stack
# of draws; a point estimate is a stack of one, which is why `[0]` appears below.

# %%
reduced = var.least_squares(var.design(growth, lags=4))
pd.DataFrame(reduced.coefficients[0], reduced.design.regressors, growth.columns).round(2)

# %% [markdown]
# ## The restriction
#
# Write the errors as `u = C e`, and `A(1) = I - A1 - ... - A4`. The summed effect of the shocks `e`
# on growth, which is their lasting effect on the level, is `L = inv(A(1)) C`. The restriction puts
# a zero in the top right of `L`, so `L` is the Cholesky factor of `inv(A(1)) Sigma inv(A(1))'`.
# Cumulating the responses far enough shows that zero.

# %%
model = var.identify_long_run(reduced, ["supply", "demand"])
lasting = var.impulse_responses(model, 300, cumulate=["gdp", "unemployment"])[0, -1]
pd.DataFrame(lasting, growth.columns, model.shocks).round(4)

# %% [markdown]
# ## How sure is it?
#
# The bootstrap rebuilds the sample from reshuffled residuals and estimates again. A replication
# with a unit root has no long run, and is left out. The shares below are the part of the
# forecast-error variance of GDP growth that is due to supply.

# %%
replications = var.bootstrap(reduced, 1000, seed=1, bias_correct=True)
draws = var.identify_long_run(replications.select(replications.is_stable()), model.shocks)
shares = 100 * var.variance_decomposition(draws, 10)[:, -1, 0, 0]
estimate = 100 * var.variance_decomposition(model, 10)[0, -1, 0, 0]

figure, axes = plt.subplots(figsize=(7, 3), layout="constrained")
axes.hist(shares, bins=30, color="#56B4E9")
axes.axvline(estimate, color="black", label="Estimate")
axes.set(xlabel="Supply's share of GDP growth at 10 years, %", ylabel="Replications")
axes.legend()
print(f"Estimate {estimate:.1f}%; above half in {np.mean(shares > 50):.0%} of the replications.")

# %% [markdown]
# ## All of it in one call
#
# `macrorep.fit` runs these steps on any table. It makes both lasting effects on the diagonal
# positive, so its second shock is the one that raises unemployment.

# %%
results = fit.blanchard_quah(growth, cumulate=["gdp"], horizon=15, draws=1000)
results.figures()["irf"]

# %% [markdown]
# ## Try this
#
# 1. Use 1 or 2 lags. How far does supply's share move, compared with the histogram's width?
# 2. Use `gdp_weo` and `unemployment_weo` for 1375-1403, which is measured unemployment.
# 3. Pass `levels` in place of `growth`. What would a long-run effect mean then?

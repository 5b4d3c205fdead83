# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # Identifying shocks by their signs
#
# If `C C' = Sigma`, so does `(C Q)(C Q)'` for any rotation `Q`: the data cannot tell these apart.
# Sign restrictions keep the rotations whose responses make economic sense, such as supply moving
# output and prices in opposite directions. The answer is a **set** of models, and this notebook
# shows how much of it comes from the data.

# %%
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

from macrorep import bvar, sign, var
from replikit.dataset import load_data

dataset = load_data()
names = ["gdp_adjusted", "cpi_adjusted", "loans_adjusted"]
print(dataset.describe(names))
logs = np.log(dataset.series(*names)).set_axis(["gdp", "inflation", "loans"], axis=1)
logs["loans"] -= logs["inflation"]
growth = 100 * logs.diff(4).loc["1370Q1":"1395Q4"].dropna()

# %% [markdown]
# ## The restrictions are a table
#
# This is a three-variable cousin of the paper's model 2. Any two columns here differ in some
# sign, so no shock can pass for another. The paper's own tables lack that property.

# %%
restrictions = pd.DataFrame(
    {"supply": ["+", "-", ""], "demand": ["+", "+", "-"], "loan_supply": ["+", "+", "+"]},
    index=growth.columns,
)
restrictions

# %% [markdown]
# ## Draw a VAR, then a rotation
#
# For each posterior draw, random rotations are tried until one meets every sign.

# %%
design = var.design(growth, lags=4)
found = sign.sample(design, bvar.DummyObservations(), restrictions, 2000, seed=1)
model = found.model
print(f"{found.acceptance_rate:.1%} of {found.tries:,} rotations passed")

band = var.bands(var.impulse_responses(model, 20)[..., -1])
figure, panels = plt.subplots(1, 3, figsize=(8, 2.6), layout="constrained")
for position, axes in enumerate(panels):
    axes.axhline(0, color="black", linewidth=0.6)
    axes.fill_between(range(21), band.lower[:, position], band.upper[:, position], alpha=0.2)
    axes.plot(band.value[:, position])
    axes.set(title=growth.columns[position], xlabel="Quarters")
panels[0].set_ylabel("Points, after a loan-supply shock")
plt.show()

# %% [markdown]
# ## Medians are not a model
#
# Each median comes from a different draw, so median variance shares need not sum to one. Fry and
# Pagan's median target is the single draw nearest the medians, and its shares do.

# %%
shares = var.variance_decomposition(model, 20)[:, -1, 0]
rows = {
    "medians": np.median(shares, axis=0),
    "median target": shares[sign.median_target(model, 20)],
}
pd.DataFrame(rows, model.shocks).T.assign(total=lambda table: table.sum(axis=1)).round(2)

# %% [markdown]
# ## What did the data add?
#
# Uniform rotations are not uniform on anything we report (Baumeister and Hamilton 2015). To see
# that prior, replace the covariance with the identity and rotate again. The nearer the two
# histograms, the less the data have said.

# %%
blank = replace(model, covariance=np.tile(np.eye(3), (len(model), 1, 1)))
stacks = {"With data": model, "Signs alone": sign.rotate(blank, restrictions, seed=2).model}
figure, axes = plt.subplots(figsize=(7, 3), layout="constrained")
for name, stack in stacks.items():
    impact_share = var.variance_decomposition(stack, 1)[:, 0, 0, -1]
    axes.hist(impact_share, bins=25, range=(0, 1), histtype="step", linewidth=1.5, label=name)
axes.set(xlabel="Loan supply's share of GDP's variance on impact", ylabel="Draws")
axes.legend()
plt.show()

# %% [markdown]
# ## Try this
#
# 1. Empty the `-` under demand. Loan supply is then one kind of demand: what happens to its share?
# 2. Pass `through=3`, and then `sampling="joint"`. Which changes the acceptance rate more?
# 3. Load the paper's table with `sign.read_restrictions("model_2.csv")` and add its other series.

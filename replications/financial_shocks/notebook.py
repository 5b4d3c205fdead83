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
# Let `Sigma` be the covariance of a VAR's errors, and `C` the shocks' effects on impact, so that
# `C C' = Sigma`. For any rotation `Q`, the effects `C Q` give the same covariance, and the data
# cannot tell them apart. Sign restrictions keep the rotations whose responses make economic sense,
# such as supply moving output and prices in opposite directions. The answer is a **set** of models.
#
# This notebook rebuilds the paper's Table 3, the variance shares of its model 1. It then lets you
# switch on a mistake that may explain why the printed shares are nearly all alike.
#
# ## The data
#
# Four of the variables are growth over four quarters, in percent, with stock prices in real terms.
# The fifth is **a stand-in**: the yearly ceiling on the deposit rate, held through each year. On
# `bundled`, GDP and investment are interpolated from annual data and the stock index is very
# short, so the numbers there only show the method.

# %%
from dataclasses import replace
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import yaml

from macrorep import bvar, sign, var
from replications.financial_shocks import reconstruction
from replikit.dataset import load_data

folder = Path(reconstruction.__file__).parent
settings = yaml.safe_load((folder / "spec.yaml").read_text(encoding="utf-8"))["settings"]
DRAWS = 2000  # the report has more

dataset = load_data()
names = ["gdp_adjusted", "cpi_adjusted", "investment_adjusted", "stock_index_adjusted"]
print(dataset.describe([*names, "deposit_rate"]))
logs = np.log(dataset.series(*names))
logs.columns = ["gdp", "inflation", "investment", "stock_index"]
logs["stock_index"] -= logs["inflation"]
rates = (100 * logs.diff(4)).join(dataset.series("deposit_rate"))

# %% [markdown]
# ## The restrictions are a table
#
# This is the paper's Table 1: the sign of each variable's response on impact, with a column for
# each shock. An empty cell is free.

# %%
restrictions = sign.read_restrictions(folder / "model_1.csv")
sample = rates.loc[settings["first"] : settings["last"], restrictions.index].dropna()
design = var.design(sample, lags=settings["lags"])
print(f"{len(design.y)} quarters, {design.periods[0]} to {design.periods[-1]}")
restrictions

# %% [markdown]
# Notice that the columns overlap. A shock that raises GDP, inflation, investment and stock prices
# has the signs of both demand and the financial shock. Only the rule that shocks are uncorrelated,
# so that each needs a column of `Q` to itself, keeps them apart.
#
# ## Draw a VAR, then a rotation
#
# For each posterior draw, random rotations are tried until one meets every sign. The table has the
# median share of each variable's forecast-error variance that is due to each shock.


# %%
def share_table(model: var.VAR) -> pd.DataFrame:
    shares = np.median(var.variance_decomposition(model, 20), axis=0)
    rows = {
        (variable, quarter): shares[quarter - 1, position]
        for position, variable in enumerate(design.variables)
        for quarter in (1, 8, 20)
    }
    return pd.DataFrame(rows, model.shocks).T.rename_axis(["variable", "quarter"])


identified = sign.sample(design, bvar.DummyObservations(), restrictions, DRAWS, seed=1)
headline = share_table(identified.model)
print(f"One rotation in {1 / identified.acceptance_rate:,.0f} passed.")
totals = headline.sum(axis=1)
print(f"The rows sum to between {totals.min():.2f} and {totals.max():.2f}.")
headline.round(2)

# %% [markdown]
# The rows fall short of one because each median comes from a different draw. Medians also hide how
# much the draws disagree. The paper says that supply has the largest share of GDP at five years;
# here is how often each shock does.

# %%
at_five_years = var.variance_decomposition(identified.model, 20)[:, -1]
gdp_shares = at_five_years[:, design.variables.index("gdp")]
leader = pd.DataFrame(gdp_shares, columns=identified.model.shocks).idxmax(axis=1)
print(f"Supply leads in {(leader == 'supply').mean():.0%} of draws; chance alone would give 20%.")
leader.value_counts(normalize=True).rename("share of draws").round(2).to_frame().T

# %% [markdown]
# ## A mistake, on and off
#
# We have not seen the authors' code, so what follows is **a conjecture**, and no evidence for any
# claim. A public routine by an author of the code that they cite looks through all the columns of
# the rotation for each shock, and does not strike out a column once it is taken. With overlapping
# signs, one column then serves as several shocks. That code also scales the prior by variances,
# where the method calls for standard deviations. Set each switch to `False` and run on from here.

# %%
REUSE_COLUMNS = True
SCALE_BY_VARIANCES = True

rng = np.random.default_rng(2)
if SCALE_BY_VARIANCES:
    reduced = reconstruction.posterior_scaled_by_variances(design, DRAWS, rng)
else:
    reduced = bvar.sample(design, bvar.DummyObservations(), DRAWS, seed=rng).model
if REUSE_COLUMNS:
    switched = reconstruction.rotate_reusing_columns(reduced, restrictions, rng).model
else:
    switched = sign.rotate(reduced, restrictions, seed=rng).model

distinct = reconstruction.distinct_shocks(switched)
print(f"A draw has {distinct.mean():.1f} distinct shocks on average, where the model names 5.")
switched_shares = share_table(switched)
switched_shares.round(2)

# %% [markdown]
# Shocks that share a column have the same share in that draw, which pulls a row's medians
# together. Is that what the paper prints? A count of near misses would not tell, since a constant
# is near every printed share. So we take each row's mean away, and ask who gets the pattern right.

# %%
published = pd.read_csv(folder / "published.csv").query("exhibit == 'table_3'")
printed = published.pivot(index=["row", "horizon"], columns="column", values="value")
printed = printed.loc[headline.index, headline.columns]


def pattern(table: pd.DataFrame) -> np.ndarray:
    """Every share, less the mean of its row."""
    return table.sub(table.mean(axis=1), axis=0).to_numpy().ravel()


tables = {"Correct sampler": headline, "With the switches as set": switched_shares}
figure, panels = plt.subplots(1, 2, figsize=(8, 3.4), layout="constrained", sharey=True)
for axes, (name, table) in zip(panels, tables.items(), strict=True):
    correlation = np.corrcoef(pattern(printed), pattern(table))[0, 1]
    error = np.abs(table.to_numpy() - printed.to_numpy()).mean()
    print(f"{name}: correlation within rows {correlation:.2f}, mean error {error:.3f}")
    axes.axline((0, 0), slope=1, color="black", linewidth=0.6)
    axes.plot(printed.to_numpy().ravel(), table.to_numpy().ravel(), ".")
    axes.set(title=name, xlabel="Printed share", xlim=(0, 0.3))
panels[0].set_ylabel("Computed share")
plt.show()

# %% [markdown]
# A point on the line is a printed number reproduced. With both switches off, the two panels differ
# by Monte Carlo error alone. This is one table of four; the report weighs the conjecture on all.
#
# ## What did the data add?
#
# Uniform rotations are not uniform on anything we report (Baumeister and Hamilton 2015). To see
# that prior, go back to the correct sampler, replace the covariance with the identity and rotate
# again.

# %%
some = identified.model.select(slice(500))
blank = replace(some, covariance=np.tile(np.eye(5), (len(some), 1, 1)))
rotated = sign.rotate(blank, restrictions, seed=3).model
alone = share_table(rotated).xs(1, level="quarter")
with_data = headline.xs(1, level="quarter")
correlation = np.corrcoef(np.ravel(alone), np.ravel(with_data))[0, 1]
print(f"On impact, the shares with and without data correlate {correlation:.2f}.")
alone.round(2)

# %% [markdown]
# These impact shares use no data, and they are far from equal: demand has few signs of its own, so
# it is left with whatever direction the other four shocks do not need. The nearer the correlation
# is to one, the more of the table above was settled by the signs before any data were seen.
#
# ## Try this
#
# 1. Switch on one mistake at a time. Which one flattens the rows?
# 2. Empty the `+` for investment under supply, which is unclear in the paper's text. Which shock
#    now leads for GDP?
# 3. Load `model_2.csv`, add real loans and house prices, and find investment's response to a
#    house-price shock with and without reused columns. The paper says that it rises.

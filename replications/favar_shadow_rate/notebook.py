# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # A factor-augmented VAR with a shadow rate
#
# A central bank watches far more series than a VAR can hold. A FAVAR summarises them in a few
# **factors**, runs the VAR on those and the policy rate, and then reads off the response of every
# series. The paper's equation 4 is `X = Lambda F + noise`, for the series `X`, the factors `F` and
# the loadings `Lambda`, with the rate as the last factor. This notebook rebuilds the first column
# of its Figure 6, which has six factors and three lags, for 1368-1392 (1989-2014).
#
# The paper does not list its 120 series, so **the panel is a stand-in**, listed in `panel.csv`.
# Urban unemployment stands in for unemployment, and quasi-money for deposits.

# %%
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

from macrorep import factors, seasonal, var
from replications import favar_shadow_rate
from replikit.dataset import load_data

dataset = load_data()
table = dataset.table
shown = ["gdp", "unemployment", "consumption", "quasi_money", "cpi", "stock_index"]
print(dataset.describe([*shown, "exchange_rate"]))

listing = Path(favar_shadow_rate.__file__).with_name("panel.csv")
members = pd.read_csv(listing, index_col="series", keep_default_na=False)
members = members[members.index.isin(table.columns)]
if dataset.record.loc["oil_revenue", "basis"] == "stand_in":  # a product of two other members
    members = members.drop("oil_revenue")

# %% [markdown]
# ## The panel
#
# Factors need stationary series, so nearly all enter as quarterly changes. Known faults and breaks
# are set to missing, which the model allows. The changes are then seasonally adjusted. A quick
# build skips that step in its tables, but this notebook never does.


# %%
def blank(series: pd.Series, spans: str) -> pd.Series:
    """Without the periods in text such as "1376Q1-1376Q2 1383Q1"."""
    series = series.copy()
    for span in spans.split():
        first, _, last = span.partition("-")
        series.loc[first : last or first] = np.nan
    return series


columns = {}
for name, member in members.iterrows():
    form = member["transformation"]
    level = 100 * np.log(table[name]) if form == "log_difference" else table[name]
    change = blank(level, member["faults"]).diff()
    if form == "change_over_m2":
        change = 100 * change / table["m2"].shift()
    change = blank(change, member["breaks"]).loc["1368Q1":"1392Q4"].rename(name)
    if change.count() < 20:
        continue
    if member["adjust"] == "yes":
        change = seasonal.adjust(change, additive=True).series
    columns[name] = change

# %% [markdown]
# Iran's deposit rate is set by decree, so the paper builds a **shadow rate**: inflation, plus the
# real foreign rate, plus depreciation. Keep that in mind below. A rise in it is mostly a fall in
# the rial, which is not a decision to tighten.

# %%
yearly = 100 * (table / table.shift(4) - 1)
rate = yearly["cpi"] + table["us_tbill_3m"] - yearly["us_cpi"] + yearly["exchange_rate"]
panel = pd.DataFrame(columns).assign(shadow_rate=rate)
slow = [name for name in columns if members.loc[name, "speed"] == "slow"]
print(f"{panel.shape[1]} series, of which {len(slow)} are slow.")
print(f"The rate's correlation with depreciation is {rate.corr(yearly['exchange_rate']):.2f}.")

# %% [markdown]
# ## EM, with a penalty
#
# If the factors were known, the loadings and the VAR would be regressions. If those were known,
# the Kalman smoother would give the factors. The EM algorithm alternates the two (equations 5-15).
# The **slow** series may not load on the rate, so they cannot respond to it within the quarter.
# That is what separates a policy shock from the other factors.
#
# The paper maximises the plain likelihood. With 100 quarters that often has no maximum: the latent
# factors learn to mimic the rate's surprises, and the policy shock dwindles. A weak penalty stops
# that. The model with nine factors, which the paper also plots, shows the difference.

# %%
for estimator in (factors.fit_em, factors.fit_penalised):
    large = estimator(panel, "shadow_rate", factors=9, lags=3, slow=slow, tolerance=1e-5)
    size = large.responses(0)[..., -1].item()  # the rate's own response on impact
    print(f"{estimator.__name__}: a shock of {size:.1f} points; status: {large.status[0]}")

# %% [markdown]
# ## The responses
#
# The penalty is the logarithm of a prior, so a Gibbs sampler gives the bands. The series are
# changes, and we add their responses up to get levels.


# %%
def in_levels(fit: factors.FAVAR) -> np.ndarray:
    """(draws, quarters, series). The rate, which is last, is a level already."""
    paths = fit.responses(20)
    paths[..., :-1] = paths[..., :-1].cumsum(axis=1)
    return paths


model = factors.fit_penalised(panel, "shadow_rate", factors=6, lags=3, slow=slow, tolerance=1e-10)
(levels,) = in_levels(model)  # an estimate is a stack of one draw
estimate = pd.DataFrame(levels, columns=panel.columns)
band = var.bands(in_levels(factors.posterior(model, 400, seed=0, thin=1)))
lower = pd.DataFrame(band.lower, columns=panel.columns)
upper = pd.DataFrame(band.upper, columns=panel.columns)

figure, panels = plt.subplots(2, 3, figsize=(7.5, 4.2), sharex=True, layout="constrained")
for axes, name in zip(panels.flat, shown, strict=True):
    axes.axhline(0, color="black", linewidth=0.6)
    axes.fill_between(estimate.index, lower[name], upper[name], alpha=0.2)
    axes.plot(estimate[name])
    axes.set(title=name, xticks=range(0, 21, 4))
figure.supxlabel(f"Quarters after a shock of {estimate.loc[0, 'shadow_rate']:.1f} points")
figure.supylabel("Percent, with 68% bands")
plt.show()

headline = estimate.loc[[0, 1, 4, 8, 20], [*shown, "shadow_rate"]].T.add_prefix("quarter_")
headline = headline.rename_axis("series")
headline.round(2)

# %% [markdown]
# A tightening should lower output, prices and stocks. Here is what this shock does in a year.

# %%
for name in shown:
    direction = "up" if estimate.loc[4, name] > 0 else "down"
    clear = lower.loc[4, name] > 0 or upper.loc[4, name] < 0
    print(f"{name} is {direction}, and its band {'excludes' if clear else 'covers'} zero.")

# %% [markdown]
# ## An assumption is not a finding
#
# The paper reports that the first four series respond a quarter late. But they are slow, so the
# zeros in the table's first column are imposed. To learn anything, let them load on the rate. A
# band that covers zero is then consistent with a delay, and also with a small response at once.

# %%
delayed = ["gdp", "unemployment", "consumption", "quasi_money"]
still_slow = [name for name in slow if name not in delayed]
freed = factors.fit_penalised(panel, "shadow_rate", factors=6, lags=3, slow=still_slow)
impact_draws = factors.posterior(freed, 400, seed=0, thin=1).responses(horizon=0).squeeze()
impact = var.bands(impact_draws, value=freed.responses(horizon=0).squeeze())
pd.DataFrame(impact._asdict(), panel.columns).loc[delayed].round(2)

# %% [markdown]
# ## Try this
#
# 1. Pass `tightness=5` or `0.1` to `fit_penalised`. Which responses keep their sign?
# 2. Compare `factors.fit_two_step`, with bands from `factors.bootstrap`.
# 3. Blank ten years of `gdp`, refit, and compare `common_component()` with what you removed.

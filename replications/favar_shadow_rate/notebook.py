# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # A factor-augmented VAR
#
# A central bank watches far more series than a VAR can hold. A FAVAR summarises them in a few
# **factors**, runs the VAR on those and the policy rate, and then reads off the response of every
# series: `X = Lambda F + noise`, with the rate as the last factor.

# %%
import matplotlib.pyplot as plt
import numpy as np

from macrorep import factors, var
from replikit.dataset import load_data

dataset = load_data()
table = dataset.table
slow = ["gdp", "consumption", "investment", "government_consumption", "cpi", "quasi_money"]
slow += [name for name in table if name.startswith(("building_", "rent_", "land_", "private_inv"))]
fast = ["base_money", "m1", "loans", "bank_required_reserves", "exchange_rate", "stock_index"]
print(dataset.describe(slow + fast))

# %% [markdown]
# ## A small panel, and the shadow rate
#
# Four-quarter growth removes the seasons in one line; the replication uses X-13 and many more
# series. Iran's deposit rate is set by decree, so the paper uses a **shadow rate**: inflation, plus
# the real foreign rate, plus depreciation.

# %%
growth = 100 * np.log(table[slow + fast]).diff(4)
change = 100 * table[["cpi", "us_cpi", "exchange_rate"]].pct_change(4)
rate = change["cpi"] + table["us_tbill_3m"] - change["us_cpi"] + change["exchange_rate"]
panel = growth.assign(rate=rate).loc["1370Q1":"1392Q4"]
print(panel.shape[1], f"series; {panel.isna().to_numpy().mean():.0%} of the cells are missing")

# %% [markdown]
# ## How many factors?
#
# Each principal component explains more, so Bai and Ng charge for each. Their criteria were made
# for large panels: with a few dozen series they may keep falling, and the share guides better.

# %%
factors.bai_ng(panel, 6).round(3)

# %% [markdown]
# ## EM
#
# If the factors were known, the loadings and the VAR would be regressions. If those were known,
# the Kalman smoother would give the factors, missing cells and all. EM alternates the two, and the
# likelihood cannot fall. The **slow** series may not load on the rate, which is what separates a
# policy shock from the other factors.

# %%
model = factors.fit_em(panel, "rate", factors=4, lags=2, slow=slow, tolerance=1e-5)
figure, axes = plt.subplots(figsize=(7, 2.6), layout="constrained")
axes.plot(model.log_likelihoods)
axes.set(xlabel="Iteration", ylabel="Log likelihood", title=f"EM: {model.status[0]}")
plt.show()

# %% [markdown]
# ## An assumption is not a finding
#
# The paper reports that GDP responds to policy a quarter late. But GDP is slow, so its impact
# response is zero by construction. To test the delay, let it load on the rate.

# %%
freed = factors.fit_em(panel, "rate", factors=4, lags=2, slow=slow[1:], tolerance=1e-5)
figure, panels = plt.subplots(1, 2, figsize=(7, 2.8), sharey=True, layout="constrained")
for axes, (name, each) in zip(panels, {"GDP slow": model, "GDP free": freed}.items(), strict=True):
    band = var.bands(factors.bootstrap(each, 30, seed=1).responses(12)[:, :, 0])
    axes.axhline(0, color="black", linewidth=0.6)
    axes.fill_between(range(13), band.lower, band.upper, alpha=0.2)
    axes.plot(each.responses(12)[0, :, 0])
    axes.set(title=name, xlabel="Quarters after a rate shock", ylabel="GDP growth, points")

# %% [markdown]
# ## Try this
#
# 1. Plot the response of `exchange_rate`. How much of the "policy" shock is just depreciation?
# 2. Compare `factors.fit_two_step` with EM.
# 3. Blank ten years of `gdp`, refit, and compare `common_component()` with what you removed.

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
#
# The paper applies this to Iran for 1351-1386 (1972-2007), and its Table 4 gives supply 54.6% of
# the variance of GDP growth at ten years. This notebook rebuilds that table with the paper's
# specification, and then asks how much some thirty years of data can tell.
#
# ## The data, and a stand-in
#
# GDP is the Central Bank's series at 1376 prices, as in the paper. The paper's unemployment rate
# cannot be found for these years. Unless you have supplied one, **the column `unemployment` is a
# stand-in**: population over employment, which rises when jobs are scarce, but also when more of
# the population is too young to work.

# %%
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import yaml

import replications.blanchard_quah
from macrorep import fit, var
from replikit.dataset import load_data

folder = Path(replications.blanchard_quah.__file__).parent
settings = yaml.safe_load((folder / "spec.yaml").read_text(encoding="utf-8"))["settings"]

dataset = load_data("annual")
print(dataset.describe(["gdp", "unemployment"]))
levels = np.log(dataset.series("gdp", "unemployment")).dropna()
years = pd.period_range(str(settings["first"]), str(settings["last"]), freq="Y")
if years.isin(levels.index).all():  # a series of your own may not cover the paper's years
    levels = levels.loc[years]
print(f"Sample: {levels.index[0]}-{levels.index[-1]}")
growth = 100 * levels.diff().dropna()
growth.describe().round(2)

# %% [markdown]
# Compare the two standard deviations. A measured unemployment rate moves by a tenth of itself in
# an ordinary year, and the stand-in by a fraction of that. Keep this in mind whenever a result
# below is about the second variable.
#
# ## The reduced form
#
# `design` arranges the lags, and `least_squares` returns a VAR. Every VAR in `macrorep` is a stack
# of draws; a point estimate is a stack of one, which is why `[0]` appears below.

# %%
reduced = var.least_squares(var.design(growth, lags=settings["lags"]))
print(f"{reduced.coefficients.size} coefficients from {len(reduced.design.y)} years")
pd.DataFrame(reduced.coefficients[0], reduced.design.regressors, growth.columns).round(2)

# %% [markdown]
# That is a great many coefficients for so few years, and the long-run restriction will depend on
# all the lags at once.
#
# ## The restriction
#
# Write the VAR's errors as `u = C e`, where `e` holds the two shocks, and call their covariance
# `Sigma`. With the lag matrices `A1` to `A4`, let `A(1) = I - A1 - ... - A4`. The summed effect of
# the shocks on growth, which is their lasting effect on the level, is `L = inv(A(1)) C`. The
# restriction puts a zero in the top right of `L`, so `L` is the Cholesky factor of
# `inv(A(1)) Sigma inv(A(1))'`.

# %%
model = var.identify_long_run(reduced, ["supply", "demand"])
lasting = var.impulse_responses(model, 300, cumulate=["gdp", "unemployment"])[0, -1]
pd.DataFrame(lasting, growth.columns, model.shocks).round(4)

# %% [markdown]
# These are the responses of the levels after 300 years, in percent. The zero is imposed, and is no
# finding. Nothing stops either shock from moving the labour variable for good.
#
# ## The paper's Table 4
#
# A shock's share is its part of the variance of the error in forecasting GDP growth so many years
# ahead. Year 1 is the impact.

# %%
published = pd.read_csv(folder / "published.csv")
table_4 = published.query("exhibit == 'table_4' and column == 'supply'")
printed = table_4.set_index(table_4["horizon"].astype(int))["value"]

GDP, SUPPLY = 0, 0  # the first variable, and the first shock
gdp_shares = 100 * var.variance_decomposition(model, 10)[0, :, GDP]  # draw, year, variable, shock
headline = pd.DataFrame(gdp_shares, range(1, 11), model.shocks).loc[printed.index]
headline.index.name = "year"

estimate = headline.loc[10, "supply"]
side = "above" if estimate > 50 else "below"
print(f"At ten years supply has {estimate:.1f}%, {side} half. The paper prints {printed[10]:.1f}%.")
headline.assign(printed_supply=printed).round(1)

# %% [markdown]
# We cannot tell how much of the gap comes from the labour variable, since we lack the paper's.
# But before explaining a gap, ask whether it is larger than the estimate's own error.
#
# ## How sure is it?
#
# The bootstrap rebuilds the sample from reshuffled residuals and estimates again, here with
# Kilian's correction for the bias of least squares. A replication with a unit root has no long
# run, and is left out.

# %%
drawn = var.bootstrap(reduced, settings["replications"], seed=1, bias_correct=True)
draws = var.identify_long_run(drawn.select(drawn.is_stable()), model.shocks)
shares = 100 * var.variance_decomposition(draws, 10)[:, -1, GDP, SUPPLY]

figure, axes = plt.subplots(figsize=(7, 3), layout="constrained")
axes.hist(shares, bins=25, range=(0, 100), color="#56B4E9")
axes.axvline(estimate, color="black", label="Our estimate")
axes.axvline(printed[10], color="#D55E00", linestyle="--", label="Printed")
axes.set(xlabel="Supply's share of GDP growth at 10 years, %", ylabel="Replications")
axes.legend()
plt.show()

median, lower, upper = var.bands(shares)
place = "inside" if lower <= printed[10] <= upper else "outside"
print(f"The 68% band is {lower:.0f}-{upper:.0f}%, and the printed share lies {place} it.")
print(f"Supply explains more than half in {np.mean(shares > 50):.0%} of the replications.")

# %% [markdown]
# That last number is the probability of the paper's claim that supply explains most of GDP. The
# report needs at least 84% to support a claim, and at most 16% to contradict it. Anything between
# means that the sample cannot say which shock matters more, whichever side of half the estimate
# falls. The paper prints no band, so its reader cannot see this.
#
# ## All of it in one call
#
# `macrorep.fit` runs these steps on any table. It makes both lasting effects on the diagonal
# positive, so its second shock is the one that raises the labour variable, which it labels with
# the column's name. In the top row, the second shock's effect on the level of GDP must return to
# zero; the data say only how fast.

# %%
results = fit.blanchard_quah(growth, lags=settings["lags"], cumulate=["gdp"], horizon=15, draws=500)
results.figures()["irf"]

# %% [markdown]
# ## Try this
#
# 1. Use 1 or 2 lags. How far does supply's share move, compared with the histogram's width?
# 2. Use `gdp_pwt` and `unemployment_pwt`, from the Penn World Table. Then replace that stand-in's
#    value for 1365 with the mean of its neighbours. How much rests on one year?
# 3. Use `gdp_weo` and `unemployment_weo` for 1375-1403, which is measured unemployment.

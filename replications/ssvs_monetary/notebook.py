# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # What does money do to output and prices?
#
# Four variables with six lags need more than a hundred coefficients, and there are some 75
# quarters to estimate them from. Stochastic search variable selection (SSVS) gives each coefficient
# two priors, a narrow **spike** at zero and a wide **slab**, and lets the data say which it came
# from. This notebook reproduces the paper's Table 4: the responses to a shock to base money under
# SSVS-Wishart. The paper finds that 1% more money raises prices by 0.67% after eight years.
#
# ## The data
#
# **Prices are the CPI, a stand-in** for the paper's GDP deflator. The line printed below names
# every other stand-in, splice and interpolation in the dataset at hand. The prior depends on units,
# so we put the logs into the paper's, from the values that it prints for 1387Q2.

# %%
from dataclasses import replace
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

import replications.ssvs_monetary
from macrorep import bvar, var
from macrorep.convergence import worst
from replications.ssvs_monetary.reconstruction import transposed_responses
from replikit.dataset import load_data

dataset = load_data()
names = ["gdp", "cpi", "exchange_rate", "base_money", "oil_revenue"]
print(dataset.describe(names))
logs = np.log(dataset.series(*names)).rename(columns={"cpi": "price"})
for name, printed_value in {"gdp": 11.91, "price": 6.58}.items():
    logs[name] += printed_value - logs.loc["1387Q2", name]
if dataset.record.loc["base_money", "quality"] != "user":
    logs["base_money"] += np.log(1000)  # to billion rials

logs = logs.loc["1367Q1":"1387Q1"]
order = ["gdp", "price", "exchange_rate", "base_money"]
design = var.design(logs[order], lags=6, exogenous=logs[["oil_revenue"]].shift())
print(len(design.y), "observations for", len(design.regressors), "regressors an equation")

# %% [markdown]
# ## Draw, then check
#
# The Gibbs sampler draws each block of parameters given the rest. Its draws are dependent, so
# before using them, check that chains from different starts agree (R-hat under 1.01) and that they
# are worth enough independent draws (an effective sample over 400).
#
# Money is ordered last, so its shock moves nothing else on impact. We scale each draw's shock to
# 1% of base money.

# %%
HORIZON = 40
MONEY = order.index("base_money")


def responses_to_money(model: var.VAR) -> np.ndarray:
    """An array of (draw, quarter, variable)."""
    impact = np.linalg.cholesky(model.covariance)[:, :, [MONEY]]
    identified = replace(model, impact=impact / impact[:, [MONEY]], shocks=("money",))
    return var.impulse_responses(identified, HORIZON).squeeze(axis=3)


posterior = bvar.sample(design, bvar.SSVSWishart(), 40_000, seed=1)
correct = responses_to_money(posterior.model)
checks = worst(posterior.diagnose(correct[:, [12, 26, 40]]))  # three of the quarters
print(f"Worst R-hat {checks['r_hat']:.3f}, least effective sample {checks['ess']:.0f}")

# %% [markdown]
# ## Table 4
#
# The table describes the posterior median. Beside it we put the paper's numbers, and the share of
# draws in which the response is positive on average over three years.

# %%
REPORTED = ["gdp", "price"]


def median_of(bands: var.Bands) -> pd.DataFrame:
    return pd.DataFrame(bands.value, columns=order)[REPORTED]


def table_4(median: pd.DataFrame) -> pd.DataFrame:
    columns = {
        "impact": median.iloc[0],
        "peak": median.max(),
        "peak_quarter": median.idxmax(),
        "mean_first_12": median.iloc[:12].mean(),
    }
    return pd.DataFrame(columns).rename_axis("variable")


published = pd.read_csv(Path(replications.ssvs_monetary.__file__).with_name("published.csv"))
printed = published.query("exhibit == 'table_4'").pivot(
    index="row", columns="column", values="value"
)
correct_bands = var.bands(correct, coverage=0.8)
correct_median = median_of(correct_bands)
ours = table_4(correct_median)
for name in REPORTED:
    probability = np.mean(correct[:, :12, order.index(name)].mean(axis=1) > 0)
    print(f"Money raises {name} over three years with probability {probability:.2f}")
# Where a median is nearly flat, the quarter of its peak is mostly Monte Carlo noise.
headline = ours.drop(columns="peak_quarter")
pd.concat({"ours": ours, "printed": printed}).round(3)

# %% [markdown]
# A probability near one half means that the data do not tell even the sign. We would want 0.84 or
# more before saying that money raises a variable.
#
# ## Where might the printed numbers come from?
#
# Our **conjecture** is a mistake in the public code that the paper builds on, which hands its lag
# matrices to the response routine transposed. With money ordered first, its "response of prices to
# money" is then money's response to an innovation in prices. We have not seen the authors' own
# code. Switch the mistake on and off here.

# %%
TRANSPOSE = True

shown = correct_median
if TRANSPOSE:
    shown = median_of(var.bands(transposed_responses(posterior.model, MONEY, HORIZON)))
figure, panels = plt.subplots(1, 2, figsize=(8, 3), sharey=True, layout="constrained")
for axes, name in zip(panels, REPORTED, strict=True):
    axes.plot(correct_median[name], label="Correct")
    if TRANSPOSE:
        axes.plot(shown[name], "--", label="Transposed (conjecture)")
    quarter, peak = printed.loc[name, ["peak_quarter", "peak"]]
    axes.plot(quarter, peak, "kD", label="Printed peak")
    axes.set(title=name, xlabel="Quarters after the shock", ylabel="Percent")
axes.legend()
plt.show()
peaks = table_4(shown)["peak"]
for name in REPORTED:
    print(f"The peak of {name} is {peaks[name]:.3f}, and {printed.loc[name, 'peak']} in the paper")

# %% [markdown]
# The mistake reverses the question. A dashed line that rises says that money follows that variable,
# which is no evidence that the variable follows money. Note also what it leaves unexplained:
# compare the quarter of GDP's peak with the diamond. The build's reconstruction also leaves oil
# revenue as recorded, which moves the peak of prices (see the first exercise).
#
# ## Why are the bands so wide?
#
# SSVS-Wishart adds an identity matrix to the residuals' sums of squares. For logs, whose residuals
# are a few hundredths, that swamps the data. Here is the mean width of the 10-90% band, under the
# paper's prior and with that scale set from the data, as a multiple of the width under the diffuse
# prior (the paper's "OLS").


# %%
def mean_widths(bands: var.Bands) -> pd.Series:
    return pd.Series(np.mean(bands.upper - bands.lower, axis=0), order)[REPORTED]


def bands_under(prior: bvar.Prior) -> var.Bands:
    model = bvar.sample(design, prior, 4000, seed=1).model
    return var.bands(responses_to_money(model), coverage=0.8)


ssvs_widths = {
    "identity scale": mean_widths(correct_bands),
    "scaled by the data": mean_widths(bands_under(bvar.SSVSWishart(scale_by_data=True))),
}
ols_widths = mean_widths(bands_under(bvar.Diffuse()))
pd.DataFrame(ssvs_widths).div(ols_widths, axis=0).round(2)

# %% [markdown]
# A number under 1 is the narrowing that the paper claims for SSVS. The gap between the two columns
# is the work of the prior's scale alone.
#
# ## Try this
#
# 1. Put `oil_revenue_recorded` in place of `oil_revenue`. On `observed` that changes two quarters.
#    How far does the transposed peak move, and how far the correct one?
# 2. Use `bvar.SSVSFull()`, the paper's other SSVS prior, and average its `included` over the
#    draws. That is the paper's Table 3.
# 3. Use `bvar.Hierarchical()`, which chooses its own tightness. Does money raise prices?
# 4. Add 5 to log GDP, which only changes its units. Which priors notice?

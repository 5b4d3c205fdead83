# ---
# jupyter:
#   kernelspec:
#     display_name: Python 3
#     language: python
#     name: python3
# ---

# %% [markdown]
# # A DSGE model as the prior of a VAR
#
# A structural model is too rigid to fit well, and a VAR too loose to forecast well. Del Negro and
# Schorfheide mix them: to T real observations they add `lambda T` artificial ones from the model.
# At small `lambda` the result is nearly the VAR; at infinity it is the model. The marginal
# likelihood says which weight `lambda`, and which lag length, the data prefer.
#
# This notebook reproduces the paper's Table 1, in which a weight of 0.75 with three lags is best.
#
# ## The data
#
# There are five quarterly series, as percent growth rates. **Oil is a stand-in**: the model's is
# export receipts in foreign currency, and ours is the budget's oil revenue. The line printed below
# names every other stand-in, splice and interpolation in the dataset at hand.

# %%
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import yaml

import replications.dsge_var_inflation
from macrorep import dsge, seasonal
from replikit.dataset import load_data

dataset = load_data()
names = ["government_consumption", "gdp", "cpi", "base_money", "oil_revenue"]
print(dataset.describe(names))
levels = dataset.series(*names).loc["1370Q1":"1393Q4"]
levels = levels.assign(oil_revenue=levels["oil_revenue"] / levels["cpi"])


def growth(table: pd.DataFrame) -> pd.DataFrame:
    rates = 100 * np.log(table).diff().dropna()
    return rates.rename(columns={"cpi": "inflation", "base_money": "money"})


adjusted = growth(levels.apply(lambda series: seasonal.adjust(series).series))
unadjusted = growth(levels)
pd.DataFrame({"adjusted": adjusted.std(), "unadjusted": unadjusted.std()}).round(1)

# %% [markdown]
# These are standard deviations. Where the second is much the larger, most of a series' movement is
# seasonal. The model has no seasons, so we adjust; the paper does not say what it did.
#
# ## A model is its equations
#
# `model.yaml` holds the paper's equations 12-37, where `x(+1)` is an expectation. As printed they
# cannot be solved, so two equations that close the model are ours. The priors on the shocks' sizes
# and on the means are written in standard units, and scaled here to the data.

# %%
folder = Path(replications.dsge_var_inflation.__file__).parent
SCALES = {
    "productivity": "gdp",
    "oil": "oil_revenue",
    "monetary": "money",
    "spending": "government_consumption",
    "u": "inflation",
}


def model_for(data: pd.DataFrame) -> dsge.Model:
    definition = yaml.safe_load((folder / "model.yaml").read_text(encoding="utf-8"))
    parameters = definition["parameters"]
    for shock, name in SCALES.items():
        spread = data[name].std()
        parameters[f"sd_{shock}"].update(mean=spread, sd=2 * spread)
        parameters[f"mean_{name}"].update(mean=data[name].mean(), sd=spread)
    return dsge.parse_model(definition)


model = model_for(adjusted)
(impact,) = dsge.solve(model).impulse_responses(0)
pd.DataFrame(impact, model.observables, model.shocks).round(2)

# %% [markdown]
# That is the impact of each shock at the prior means. Oil revenue answers to its own shock alone,
# since it is exogenous, while oil moves everything else.
#
# The last shock, `u`, is also ours. Once we have closed the model, the paper's tax and spending
# shocks enter as one, which leaves four shocks for five series. That singularity comes from our
# closure, not from the model as printed. Without `u`, `solve` says so:

# %%
try:
    dsge.solve(model, {"sd_u": 0})
except dsge.StochasticSingularityError as error:
    print(error)

# %% [markdown]
# ## Table 1
#
# Each pair of a weight and a lag length is a cell of the table. For each cell we find the
# posterior mode of the structural parameters, and approximate the marginal likelihood around it by
# Laplace's method (`draws=0` stops there). Every lag length must explain the same quarters, so
# shorter ones drop their first rows. The build also runs Metropolis chains, which give numbers
# that are higher by up to about 1. Each search starts `near` the estimate for the weight before,
# which saves most of its steps.

# %%
WEIGHTS, LAGS = [0.5, 0.75, 1, 2, 5, 10, np.inf], [1, 2, 3, 4]


def table_1(data: pd.DataFrame) -> pd.DataFrame:
    scaled = model_for(data)
    table = pd.DataFrame(np.nan, pd.Index(WEIGHTS, name="lambda"), LAGS)
    for lags in LAGS:
        fit = None
        for weight in WEIGHTS:
            problem = dsge.DSGEVAR(scaled, data.iloc[max(LAGS) - lags :], lags, weight)
            fit = dsge.estimate(problem, 0, seed=1, starts=1, near=fit)
            table.loc[weight, lags] = fit.laplace
    return table


def report_best(table: pd.DataFrame) -> None:
    weight, lags = table.stack().idxmax()
    best = table.loc[weight, lags]
    print(f"The best cell is lambda {weight:g} at lag length {lags}.")
    print(f"The paper's cell is {best - table.loc[0.75, 3]:.1f} log points below it.")
    print(f"The model alone is at least {best - table.loc[np.inf].max():.1f} below it.")


ours = table_1(adjusted)
report_best(ours)
headline = ours.add_prefix("laplace_").rename(index="{:g}".format)
headline.round(1)

# %% [markdown]
# A gap of 3 log points is odds of 20 to 1, so a gap of 10 is decisive and a gap of 1 is a tie. If
# the best weight is 0.5, it lies on the edge of the paper's grid, and the true optimum may be
# lower: the build extends the grid to find it.
#
# ## Why might the paper find three lags?
#
# Our **conjecture** is that its data were not seasonally adjusted. A quarterly seasonal pattern in
# growth rates sums to about zero over a year, so three lags are just enough to predict it. We have
# not seen the authors' code, and the differences between their printed cells do not come out this
# way either. Set the switch to `False` to go back to adjusted data.

# %%
SKIP_ADJUSTMENT = True

shown = table_1(unadjusted) if SKIP_ADJUSTMENT else ours
report_best(shown)
figure, panels = plt.subplots(1, 2, figsize=(8, 3), layout="constrained")
titles = ["Adjusted (ours)", "Unadjusted (conjecture)" if SKIP_ADJUSTMENT else "Adjusted again"]
for axes, table, title in zip(panels, [ours, shown], titles, strict=True):
    axes.plot(headline.index, table - table.max(axis=None), "o-", label=LAGS)
    axes.set(title=title, xlabel="lambda", ylabel="Log points below the best")
axes.legend(title="Lags")
plt.show()

# %% [markdown]
# Compare the order of the lines in the two panels. Where the seasons are strong, leaving them in
# rewards the longer lags for predicting the calendar, which says nothing about the economy.
# Interpolated series have few seasons, and then the panels differ less.
#
# ## Try this
#
# 1. Add 0.3 to `WEIGHTS`, and then 0.1. Why is there a lowest weight (the paper's equation 39)?
# 2. Run `dsge.estimate(problem, 24_000, seed=1)` for the paper's cell, and compare its
#    `log_marginal_likelihood` with its `laplace`.
# 3. Pass those `draws` to `problem.sample` as `parameters`, and forecast inflation with
#    `macrorep.forecasting.predictive`.

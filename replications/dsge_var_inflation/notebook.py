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
# likelihood says where in between the data are happiest.

# %%
import matplotlib.pyplot as plt
import numpy as np
import pandas as pd

from macrorep import dsge, forecasting, seasonal
from replikit.dataset import load_data

dataset = load_data()
names = ["gdp", "cpi", "base_money"]
print(dataset.describe(names))
levels = dataset.series(*names).loc["1370Q1":"1393Q4"]
adjusted = levels.apply(lambda series: seasonal.adjust(series).series)
data = (100 * np.log(adjusted).diff().dropna()).set_axis(["growth", "inflation", "money"], axis=1)

# %% [markdown]
# ## A model is its equations
#
# The paper's model is in `model.yaml`, beside this notebook. Here is a smaller one in the same
# spirit: demand depends on real balances, prices on demand, and money leans against inflation.
# `x(+1)` is an expectation.

# %%
persistence = {"prior": "beta", "mean": 0.5, "sd": 0.2}
size = {"prior": "inverse_gamma", "mean": 2, "sd": 4}
model = dsge.parse_model(
    {
        "variables": ["y", "pi", "m", "mu", "d"],
        "shocks": {"demand": "sd_d", "cost": "sd_c", "monetary": "sd_m"},
        "parameters": {
            "kappa": {"prior": "gamma", "mean": 0.2, "sd": 0.1},
            "alpha": {"prior": "gamma", "mean": 0.3, "sd": 0.15},
            "lean": {"prior": "normal", "mean": 0.3, "sd": 0.3},
            "rho_d": persistence,
            "rho_mu": persistence,
            **dict.fromkeys(["sd_d", "sd_c", "sd_m"], size),
            **{f"mean_{name}": data[name].mean() for name in data},
        },
        "equations": [
            "y = alpha*m + d",
            "pi = 0.6*pi(+1) + 0.39*pi(-1) + kappa*y + cost",
            "mu = rho_mu*mu(-1) - lean*pi + monetary",
            "m = m(-1) + mu - pi",
            "d = rho_d*d(-1) + demand",
        ],
        "observables": {
            "growth": "mean_growth + y - y(-1)",
            "inflation": "mean_inflation + pi",
            "money": "mean_money + mu",
        },
    }
)
pd.DataFrame(dsge.solve(model).impulse_responses(0)[0], model.observables, model.shocks).round(2)

# %% [markdown]
# That is the impact of each shock at the prior means. Not every model has such a solution, and
# `solve` says why. The paper's model, as printed, fails in the second of these ways.

# %%
for change in ({"rho_d": 1.1}, {"sd_c": 0}):
    try:
        dsge.solve(model, change)
    except (dsge.ExplosiveError, dsge.StochasticSingularityError) as error:
        print(change, "->", error)

# %% [markdown]
# ## How much weight?
#
# For each `lambda`, find the posterior mode of the structural parameters, and approximate the
# marginal likelihood around it (`draws=0` stops there).

# %%
weights = [0.25, 0.5, 1, 2, 5, np.inf]
problems = {weight: dsge.DSGEVAR(model, data, lags=3, weight=weight) for weight in weights}
evidence = pd.Series(
    {key: dsge.estimate(each, 0, seed=1).laplace for key, each in problems.items()}
)
figure, axes = plt.subplots(figsize=(7, 2.8), layout="constrained")
axes.plot([f"{weight:g}" for weight in weights], evidence, "o-")
axes.set(xlabel="lambda", ylabel="Log marginal likelihood")
plt.show()

# %% [markdown]
# ## The posterior, and a forecast
#
# Metropolis chains explore the structural parameters at the best weight. Given each draw, the VAR's
# coefficients can be drawn exactly, and the result is an ordinary stack.

# %%
best = problems[evidence.idxmax()]
estimate = dsge.estimate(best, 20_000, seed=1)
print("Converged:", estimate.converged)
estimate.draws.describe().T[["mean", "std"]].join(estimate.diagnostics).round(2)

# %%
density = forecasting.predictive(best.sample(500, seed=2, parameters=estimate.draws), horizon=4)
pd.DataFrame({"inflation": density.mean[:, 1], "sd": density.sd[:, 1]}, range(1, 5)).round(2)

# %% [markdown]
# ## Try this
#
# 1. Ask for `weight=0.1`. Why is there a lowest weight?
# 2. Compare `dsge.solve(model, estimate.mode).log_likelihood(data)`, the Kalman likelihood, with
#    `problems[np.inf].log_likelihood(estimate.mode)`. Why do they differ?
# 3. Drop the lagged inflation term. Does the best weight move?

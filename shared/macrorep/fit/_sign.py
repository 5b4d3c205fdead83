"""Sign restrictions on a Bayesian VAR."""

from typing import Literal

import numpy as np
import pandas as pd

from macrorep import bvar, var
from macrorep._checks import require_names
from macrorep.fit import _tables
from macrorep.fit._results import Results
from macrorep.sign import median_target, sample

# The fixed diagonal covariance of `bvar.Minnesota` would leave the signs no data to work on.
PRIORS = {"diffuse": bvar.Diffuse(), "minnesota": bvar.DummyObservations()}


def sign(
    data: pd.DataFrame,
    restrictions: pd.DataFrame,
    *,
    through: int = 0,
    prior: str = "diffuse",
    sampling: Literal["joint", "per-draw"] = "joint",
    lags: int = 4,
    horizon: int = 20,
    draws: int = 2000,
    seed: int = 0,
    constant: bool = True,
) -> Results:
    """Keep `draws` draws whose responses have the signs of `restrictions` through `through`.

    `prior` is "diffuse", or "minnesota" for `bvar.DummyObservations`. Values are medians; the
    historical decomposition is that of the median-target draw. See `macrorep.sign.sample`.
    """
    require_names([prior], PRIORS, "prior")
    data, warnings = _tables.trim(data)
    design = var.design(data, lags, constant=constant)
    _tables.require_feasible(design, draws, horizon, seed)
    rng = np.random.default_rng(seed)
    found = sample(
        design, PRIORS[prior], restrictions, draws, seed=rng, through=through, sampling=sampling
    )
    if found.skipped:
        warnings.append(
            f"{found.skipped} reduced-form draws met the signs in no try and were replaced"
        )
    target = found.model.select([median_target(found.model, horizon)])
    summary = _tables.describe(
        "sign",
        design,
        draws=draws,
        seed=seed,
        prior=prior,
        sampling=sampling,
        through=through,
        acceptance_rate=found.acceptance_rate,
        warnings=warnings,
    )
    return Results(
        summary, **_tables.structural_tables(found.model, horizon, rng, representative=target)
    )

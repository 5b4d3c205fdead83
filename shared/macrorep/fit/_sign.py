"""Sign restrictions on a Bayesian VAR."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import pandas as pd

from macrorep.fit import _priors
from macrorep.fit._conclude import conclude
from macrorep.fit._request import Lags, loaded, method
from macrorep.fit._results import Results
from macrorep.fit._run import arrange, start
from macrorep.reader._sample import Bound
from macrorep.reader._transform import Transform
from macrorep.sign import median_target, read_narrative, read_restrictions, sample


@method
def sign(
    data: pd.DataFrame,
    restrictions: pd.DataFrame | str | Path,
    *,
    through: int = 0,
    narrative: pd.DataFrame | str | Path | None = None,
    prior: str = "diffuse",
    stationary: Sequence[str] = (),
    sampling: Literal["joint", "per-draw"] = "joint",
    lags: Lags = 4,
    horizon: int = 20,
    draws: int = 2000,
    seed: int = 0,
    coverage: float = 0.68,
    constant: bool = True,
    trend: bool = False,
    seasonal_dummies: bool = False,
    exogenous: Sequence[str] = (),
    cumulate: Sequence[str] = (),
    transform: Transform | None = None,
    adjust: Sequence[str] = (),
    first: Bound | None = None,
    last: Bound | None = None,
    plot_variables: Sequence[str] = (),
    plot_shocks: Sequence[str] = (),
) -> Results:
    """Keep `draws` draws whose responses have the signs of `restrictions` through `through`.

    A cell "0" is a zero on impact, and `narrative` is as `macrorep.sign.read_narrative` gives it.
    Signs are those of the responses before any are cumulated. `prior` is "diffuse",
    "hierarchical" (with `stationary`, as in `bvar`), or "minnesota" for `bvar.DummyObservations`.
    Values are medians; the historical decomposition is that of the median-target draw. See
    `macrorep.sign.sample`, and `macrorep.fit` for shared arguments.
    """
    run = start("sign", data, locals())
    signs = loaded(restrictions, pd.DataFrame, read_restrictions, "restrictions")
    episodes = None
    if narrative is not None:
        episodes = loaded(narrative, pd.DataFrame, read_narrative, "narrative")
        run.details["narrative_rows"] = len(episodes)
    design = arrange(run)
    beliefs = _priors.choose(run, design, prior, _priors.SIGN_PRIORS, stationary)
    found = sample(
        design,
        beliefs,
        signs,
        draws,
        seed=run.rng,
        through=through,
        sampling=sampling,
        narrative=episodes,
    )
    run.details |= {
        "sampling": sampling,
        "through": through,
        "acceptance_rate": found.acceptance_rate,
        "effective_draws": found.effective_draws,
    }
    run.warnings += found.warnings
    if found.skipped:
        run.warnings.append(
            f"{found.skipped} reduced-form draws met the signs in no try and were replaced"
        )
    _priors.review(run, beliefs, found.model)
    target = found.model.select([median_target(found.model, horizon)])
    return conclude(run, found.model, representative=target)

"""Sign restrictions on a Bayesian VAR."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import pandas as pd

from macrorep.fit import _priors
from macrorep.fit._conclude import conclude, require_plot_shocks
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
    """A Bayesian VAR whose shocks are identified by the signs of their responses.

    Values are medians. The historical decomposition is that of the median-target draw.
    `macrorep.sign.sample` describes the method and `sampling`, and `macrorep.fit` the shared
    arguments.

    Args:
        restrictions: a row for each variable and a column for each shock. A cell is "+", "-",
            empty, or "0" for no response on impact. Signs apply before responses are cumulated.
        through: the last horizon at which the signs must hold, where 0 is the impact.
        narrative: restrictions on the shocks of given periods: see `macrorep.sign.read_narrative`.
        prior: "diffuse", "hierarchical", or "minnesota", which here is `bvar.DummyObservations`.
        stationary: the columns that the "hierarchical" prior should not centre on a random walk.
        draws: the number of draws to keep.
    """
    run = start("sign", data, locals())
    signs = loaded(restrictions, pd.DataFrame, read_restrictions, "restrictions")
    episodes = None
    if narrative is not None:
        episodes = loaded(narrative, pd.DataFrame, read_narrative, "narrative")
        run.details["narrative_rows"] = len(episodes)
    design = arrange(run)
    require_plot_shocks(run, design, [str(shock) for shock in signs.columns])
    chosen_prior = _priors.choose(run, design, prior, _priors.SIGN_PRIORS, stationary)
    accepted = sample(
        design,
        chosen_prior,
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
        "acceptance_rate": accepted.acceptance_rate,
        "effective_draws": accepted.effective_draws,
    }
    run.warnings += accepted.warnings
    if accepted.skipped:
        run.warnings.append(
            f"{accepted.skipped} reduced-form draws met the signs in no try and were replaced"
        )
    _priors.review(run, chosen_prior, accepted.model)
    target = accepted.model.select([median_target(accepted.model, horizon)])
    return conclude(run, accepted.model, representative=target)

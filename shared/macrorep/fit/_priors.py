"""Choosing a prior by its name and options, and reviewing its effect after the fit."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import pandas as pd

from macrorep import bvar, var
from macrorep._checks import listed, require_names
from macrorep.errors import InputError
from macrorep.fit import _warnings
from macrorep.fit._request import as_names
from macrorep.fit._run import Run
from macrorep.reader._transform import match_names

BVAR_PRIORS = {"hierarchical": bvar.Hierarchical(), **bvar.PRIORS}
# The fixed diagonal covariance of `bvar.Minnesota` would leave the signs no data to work on.
SIGN_PRIORS = {
    "hierarchical": bvar.Hierarchical(),
    "diffuse": bvar.Diffuse(),
    "minnesota": bvar.DummyObservations(),
}
# These priors fix a scale for the covariance, which --prior-scale can change.
_Scaled = bvar.NaturalConjugate | bvar.IndependentWishart | bvar.SSVSWishart | bvar.SSVSFull


def choose(
    run: Run,
    design: var.Design,
    prior: str | bvar.Prior,
    named: Mapping[str, bvar.Prior],
    stationary: Sequence[str],
) -> bvar.Prior:
    """The prior itself, or the one that it names in `named`, with its `stationary` columns set."""
    run.details["prior"] = str(prior)
    if isinstance(prior, str):
        require_names([prior], named, "prior")
        prior = named[prior]
    names = match_names(as_names(stationary), pd.Index(design.variables), "--stationary")
    if not names:
        return prior
    if not isinstance(prior, bvar.Hierarchical):
        raise InputError("--stationary belongs to --prior hierarchical")
    run.details["stationary"] = names
    return replace(prior, stationary=names)


def with_scale(run: Run, prior: bvar.Prior, scale: str) -> bvar.Prior:
    require_names([scale], ["identity", "data"], "--prior-scale")
    if not isinstance(prior, _Scaled):
        if scale == "data":
            run.notes.append("--prior-scale changes nothing here: this prior has no fixed scale.")
        return prior
    by_data = prior.scale_by_data or scale == "data"
    run.details["prior_scale"] = "data" if by_data else "identity"
    return replace(prior, scale_by_data=by_data)


def review(run: Run, prior: bvar.Prior, posterior: var.VAR) -> None:
    """Record the hyperparameters that were chosen, and warn of the faults of this kind of prior."""
    if isinstance(prior, bvar.Hierarchical):
        _review_hierarchical(run, prior, posterior.design)
        return
    run.warnings += _warnings.few_observations(posterior.design)
    if isinstance(prior, bvar.Minnesota):
        run.warnings += _warnings.zero_cross_impacts(posterior.design)
    elif isinstance(prior, _Scaled) and not prior.scale_by_data:
        run.warnings += _warnings.inflated_shocks(posterior, "Use --prior-scale data")
    elif not isinstance(prior, bvar.Diffuse):
        run.warnings += _warnings.inflated_shocks(posterior, "Use --prior hierarchical")


def _review_hierarchical(run: Run, prior: bvar.Hierarchical, design: var.Design) -> None:
    # One draw is enough to learn the mode, which is cached and does not depend on the seed.
    hyperparameters = bvar.sample(design, prior, 1, seed=0).hyperparameters
    assert hyperparameters is not None
    run.details["hyperparameters"] = hyperparameters.mode
    run.details["log_marginal_likelihood"] = hyperparameters.log_marginal_likelihood
    if hyperparameters.at_bound:
        run.warnings.append(
            f"the mode of {listed(hyperparameters.at_bound)} is at a bound: the data disagree with "
            "the prior. Name the series that have no unit root in --stationary"
        )

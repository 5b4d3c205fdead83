"""The paragraphs that follow the story in the report."""

import numpy as np
import pandas as pd

from replications.financial_shocks import summaries
from replications.financial_shocks.analysis import IMPACT
from replikit.assessment import Assessment
from replikit.estimates import Estimates

_MAIN_MODELS = ("1", "2")


def on_evenness(estimates: Estimates) -> str:
    table = summaries.evenness(estimates)
    printed, main = table.loc["printed"], table.loc["main"]
    ours = table.drop("printed")
    as_even = (ours["gap_from_equal"] <= printed["gap_from_equal"]).sum()
    return (
        f"The printed shares lie between {printed['smallest']:.2f} and {printed['largest']:.2f}, "
        f"on average {printed['gap_from_equal']:.3f} from an equal split among the shocks. Ours "
        f"lie between {main['smallest']:.2f} and {main['largest']:.2f}, on average "
        f"{main['gap_from_equal']:.3f} from it. Of our {len(ours)} specifications with a correct "
        f"sampler, {as_even} are as even as the printed tables."
    )


def on_the_conjecture(estimates: Estimates) -> str:
    table = summaries.explanations(estimates)
    described = summaries.described_responses(estimates)
    error, correlation = table["mean_error"], table["correlation"]
    reconstruction = table.loc["reconstruction"]
    return (
        "In our reconstruction, which is a conjecture, one column of the rotation may serve as "
        f"several shocks. It misses the printed shares by {error['reconstruction']:.3f} on "
        f"average, while equal shares miss by {error['constant']:.3f} and the correct sampler by "
        f"{error['correct']:.3f}. Equal shares cannot say which shock in a row is larger. Within "
        f"rows, the correlation with the printed shares is {correlation['reconstruction']:.2f} for "
        f"the reconstruction, {correlation['columns_reused']:.2f} without its change to the prior, "
        f"and {correlation['correct']:.2f} for the correct sampler. The paper also describes "
        f"{len(described)} unrestricted responses in words: the reconstruction matches "
        f"{described['reconstructed_agrees'].sum()} of them, and the correct sampler "
        f"{described['correct_agrees'].sum()}. The reconstruction's draws have "
        f"{reconstruction['distinct_shocks']:.1f} distinct shocks on average, and "
        f"{reconstruction['all_distinct']:.1f}% of them have as many as the model names."
    )


def against_the_conjecture(assessment: Assessment) -> str:
    tables = pd.DataFrame(assessment.agreement)
    better = (tables["reconstructed_error"] < tables["baseline_error"]).sum()
    outcomes = [row["reconstruction"] for row in assessment.claims if row["reconstruction"]]
    return (
        f"The conjecture has its limits. Its error is smaller than the best constant's in {better} "
        f"of the {len(tables)} tables, and {outcomes.count('fails')} of the {len(outcomes)} claims "
        "that the printed shares meet fail under it."
    )


def on_the_signs(estimates: Estimates) -> str:
    alone = [estimates["model", model].without_data for model in _MAIN_MODELS]
    with_data = [
        summaries.shares(estimates, model).xs(IMPACT, level="quarter") for model in _MAIN_MODELS
    ]
    prior = np.concatenate([np.ravel(table) for table in alone])
    posterior = np.concatenate([np.ravel(table) for table in with_data])
    return (
        f"With no data at all, the signs give impact shares from {prior.min():.2f} to "
        f"{prior.max():.2f} in models 1 and 2. These have a correlation of "
        f"{np.corrcoef(prior, posterior)[0, 1]:.2f} with the posterior shares, and differ from "
        f"them by {np.abs(prior - posterior).mean():.3f} on average."
    )

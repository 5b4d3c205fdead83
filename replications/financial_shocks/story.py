from collections import Counter

import pandas as pd

from replications.financial_shocks import summaries
from replikit.conclusions import judge
from replikit.estimates import Estimates
from replikit.exhibits import Story
from replikit.scorecard import agreement


def story(estimates: Estimates) -> Story:
    claims, _ = judge(estimates)
    counts = pd.DataFrame(agreement(estimates)).sum(numeric_only=True)
    fit = summaries.explanations(estimates)
    reused, correct = fit.loc["reconstruction"], fit.loc["correct"]
    explains = (
        reused["correlation"] > correct["correlation"]
        and reused["mean_error"] < correct["mean_error"]
    )
    headlines = [row for row in claims if row["headline"]]
    verdict = "which fits better" if explains else "but on these data that fits no better"
    differs = (
        "Our conjecture is that the code counted one and the same disturbance as several different "
        f"shocks, {verdict}: its pattern of shares correlates {reused['correlation']:.2f} with "
        f"the printed one, against {correct['correlation']:.2f} for a correct sampler."
    )
    cause = (
        "may come from counting one shock several times (a conjecture)"
        if explains
        else "are not explained here"
    )
    return Story(
        claimed=(
            "The paper claims that supply shocks have the largest share of the swings in Iran's "
            "output and inflation, but that shocks to stock prices and bank lending matter too, "
            "and weighed more in the recession of 1390-94 (2011-15)."
        ),
        reproduced=(
            f"With the method that it describes, {counts['close']:.0f} of its {counts['cells']:.0f}"
            f" variance shares come within {summaries.CLOSE} of ours, where one constant for each "
            f"table, with no data, gets {counts['baseline_close']:.0f}."
        ),
        differs=differs,
        correct=_correct(estimates, {row["claim"]: row for row in claims}),
        line=(
            f"The near-equal variance shares {cause}; done correctly, the main claims are "
            f"{_tally([row['conclusion'] for row in headlines])}."
        ),
    )


def _correct(estimates: Estimates, claims: dict[str, dict[str, object]]) -> str:
    phrases = {
        "supply_largest": "that supply is the largest shock",
        "financial_matters": "that financial shocks explain over a tenth of output",
        "recent_recession": "that they weighed more in the recession",
    }
    conclusions = [str(claims[claim]["conclusion"]) for claim in phrases]
    if "not_testable" in conclusions:
        return f"On the dataset {estimates.data.name}, its main claims are {_tally(conclusions)}."
    odds = [f"{claims[claim]['probability']:.2f} {phrase}" for claim, phrase in phrases.items()]
    return (
        f"Done correctly, the probability is at most {', '.join(odds[:-1])} and {odds[-1]}, so "
        f"these claims are {_tally(conclusions)}."
    )


def _tally(conclusions: list[str]) -> str:
    counts = Counter(word.replace("_", " ") for word in conclusions)
    if len(counts) == 1:
        return f"all {next(iter(counts))}"
    return ", ".join(f"{count} {word}" for word, count in counts.items())

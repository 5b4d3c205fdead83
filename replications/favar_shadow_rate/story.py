from replications.favar_shadow_rate.summaries import PAPERS_SERIES, in_words, listing
from replikit.conclusions import judge
from replikit.estimates import Estimates
from replikit.exhibits import Story

_SUBJECTS = {
    "three_lags": "(weakly) its three lags",
    "lag_tradeoff": "its trade-off between factors and lags",
    "white_residuals": "its uncorrelated residuals",
    "immediate": "the immediate responses",
    "delayed": "(weakly) the delay",
}
_DELAY = {
    "supported": "is built into the model, and only weakly supported once freed",
    "contradicted": "is built into the model, and rejected once freed",
    "inconclusive": "is built into the model, and unsettled once freed",
    "not_testable": "is built into the model, and these data cannot test it",
}


def story(estimates: Estimates) -> Story:
    claims, _ = judge(estimates)
    conclusions = {row["claim"]: row["conclusion"] for row in claims}
    supported = [text for claim, text in _SUBJECTS.items() if conclusions[claim] == "supported"]
    delay = _DELAY[conclusions["delayed"]]
    stopping, series = estimates["stopping"], estimates["grid"].data.shape[1]
    failures = len(stopping) - stopping["plain_converged"].sum()
    scaled = estimates["responses", "6x3"].scaled
    gdp, prices, stocks = (scaled[name].value[4] for name in ("gdp", "cpi", "stock_index"))
    raised = [name for name in ("cpi", "stock_index") if scaled[name].lower[4] > 0]
    unlike_tightening = ", which is not how a tightening acts" if raised else ""
    ending = f'; the "policy" shock lifts {in_words(raised)}' if raised else ""
    return Story(
        claimed=(
            f"The paper says that six factors summarise {PAPERS_SERIES} Iranian series, and that a "
            "shock to an interest rate built from inflation and depreciation moves prices and "
            "stocks at once, but output, jobs, consumption and deposits a quarter late."
        ),
        reproduced=(
            f"On a stand-in panel of {series} series, the data support "
            f"{listing(supported) if supported else 'none of its claims'}."
        ),
        differs=(
            "Its tables cannot be matched, as it does not list its series, and its estimator fails "
            f"to converge on our panel in {failures} of the {len(stopping)} models that it plots."
        ),
        correct=(
            f"The delay {delay}; and a year after the rate rises by {estimates.settings['shock']} "
            f"points, GDP has moved by {gdp:+.1f}%, prices by {prices:+.1f}% and stocks by "
            f"{stocks:+.1f}%{unlike_tightening}."
        ),
        line=f"The delay in output's response {delay}{ending}.",
    )

"""The sentences that open the paper in the report."""

from replications.favar_shadow_rate.summaries import PAPERS_SERIES, in_words, seasons_note
from replikit.assessment import Assessment
from replikit.estimates import Estimates
from replikit.exhibits import Story
from replikit.labels import listing

_SUBJECTS = {
    "three_lags": "its three lags",
    "lag_tradeoff": "its trade-off between factors and lags",
    "white_residuals": "its uncorrelated residuals",
    "immediate": "the immediate responses",
    "delayed": "the delay",
}
_DELAY = {
    "supported": "is built into the model, and is supported without that restriction too",
    "weak": "is built into the model, and is only weakly supported without that restriction",
    "contradicted": "is built into the model, and is rejected without that restriction",
    "inconclusive": "is built into the model, and is unsettled without that restriction",
    "not_testable": "is built into the model, and these data cannot test it",
}
_A_YEAR = 4  # quarters after the shock


def story(estimates: Estimates, assessment: Assessment) -> Story:
    is_weak = assessment.is_weakly_supported("delayed")
    delay = _DELAY["weak" if is_weak else assessment.conclusion("delayed")]
    responses = estimates["responses", "6x3"].scaled
    after_a_year = {name: band.value[_A_YEAR] for name, band in responses.items()}
    raised = [name for name in ("cpi", "stock_index") if responses[name].lower[_A_YEAR] > 0]
    effects = (
        f"A year after the rate rises by {estimates.settings['shock']} points, GDP has moved by "
        f"{after_a_year['gdp']:+.1f}%, prices by {after_a_year['cpi']:+.1f}% and stocks by "
        f"{after_a_year['stock_index']:+.1f}%"
    )
    line = f"The delay in output's response {delay}."
    if raised:
        effects += ", which is not how a monetary tightening acts"
        line += f' The "policy" shock raises {in_words(raised)}.'
    return Story(
        claimed=(
            f"The paper says that six factors summarise {PAPERS_SERIES} Iranian series, and that a "
            "shock to an interest rate built from inflation and depreciation moves prices and "
            "stocks at once, but output, jobs, consumption and deposits a quarter late."
        ),
        reproduced=_what_is_supported(estimates, assessment),
        differs=_why_it_differs(estimates),
        correct=f"The delay {delay}. {effects}.",
        line=line,
    )


def _what_is_supported(estimates: Estimates, assessment: Assessment) -> str:
    series = estimates["grid"].data.shape[1]
    supported = []
    for claim, subject in _SUBJECTS.items():
        if assessment.is_weakly_supported(claim):
            supported.append(f"{subject} (by a weak test)")
        elif assessment.conclusion(claim) == "supported":
            supported.append(subject)
    subjects = listing(supported) if supported else "none of its claims"
    text = f"On a stand-in panel of {series} series, the data support {subjects}."
    return f"{text} {seasons_note(estimates)}".strip()


def _why_it_differs(estimates: Estimates) -> str:
    stopping = estimates["stopping"]
    failures = len(stopping) - stopping["plain_converged"].sum()
    return (
        "The paper's tables cannot be matched, as it does not list its series. Its estimator fails "
        f"to converge on our panel in {failures} of the {len(stopping)} models that it plots, so "
        "we add a penalty to it."
    )

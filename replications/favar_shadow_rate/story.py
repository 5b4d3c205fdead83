from replications.favar_shadow_rate.claims import delayed
from replications.favar_shadow_rate.summaries import PAPERS_SERIES, with_band
from replikit.conclusions import judge
from replikit.estimates import Estimates
from replikit.exhibits import Story


def story(estimates: Estimates) -> Story:
    return Story("", "", "", "", "")

import numpy as np
import pytest

from macrorep import dsge
from replikit.paper import Paper, load_yaml
from tests.replications.support import run_of, with_another_future


@pytest.mark.parametrize("leaks", [False, True])
def test_dsge_var_forecasts_see_nothing_after_their_origin(bundled, leaks):
    """Seasonal adjustment and the priors' scales included. The variant that leaks is caught."""
    run, analysis = run_of(bundled, "dsge_var_inflation", hp_cycles=leaks)
    before, after = (
        analysis.forecast(each, 12, analysis.observables(each)).table
        for each in (run, with_another_future(run, "1390Q4"))
    )
    assert set(before["origin"].astype(str)) == {"1390Q4"}
    assert before["forecast"].equals(after["forecast"]) != leaks
    assert not before["actual"].equals(after["actual"])


def test_the_papers_model_is_singular_without_the_added_shock():
    definition = load_yaml(Paper.named("dsge_var_inflation").folder / "model.yaml")
    assert (
        np.linalg.matrix_rank(dsge.solve(dsge.parse_model(definition)).impulse_responses(0)[0]) == 5
    )
    # As printed: five shocks, but a tax shock in place of the cost-push one.
    equations = [
        text.replace("cost_push*u", "0").replace("rho_t*q", "rho_t*q + u")
        for text in definition["equations"]
    ]
    with pytest.raises(
        dsge.StochasticSingularityError, match="only 4 independent combinations of its 5"
    ):
        dsge.solve(dsge.parse_model(definition | {"equations": equations}))

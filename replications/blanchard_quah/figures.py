from macrorep.output import plotting
from macrorep.var import Bands
from replications.blanchard_quah.analysis import band_note
from replikit.estimates import Estimates
from replikit.exhibits import Plot

_SHOCKS = ("Supply shock", "Demand shock")


def _responses(estimates: Estimates, band: Bands, names: tuple[str, str]) -> Plot:
    figure = plotting.response_grid(band, names, _SHOCKS, first=1)
    figure.supxlabel("Year (1 is the impact)")
    signs = (
        "Shocks of one standard deviation, signed to raise GDP; the paper plots a negative "
        "supply shock."
    )
    return Plot(figure, [signs, band_note(estimates["shocks"], estimates.settings["replications"])])


def figure_1(estimates: Estimates) -> Plot:
    names = ("GDP growth, %", "Unemployment growth, %")
    return _responses(estimates, estimates["shocks"].responses, names)


def levels(estimates: Estimates) -> Plot:
    return _responses(estimates, estimates["shocks"].levels, ("GDP, %", "Unemployment, %"))


def history(estimates: Estimates) -> Plot:
    result = estimates["shocks"]
    figure, (*panels, gap) = plotting.wrapped_panels(3, 1)
    for variable, name in enumerate(("GDP growth, %", "Unemployment growth, %")):
        parts = dict(zip(_SHOCKS, result.contributions[:, variable].T, strict=True))
        plotting.draw_contributions(panels[variable], result.periods, parts)
        panels[variable].set_ylabel(name)
    years = plotting.time_axis(gap, result.periods)
    gap.axhline(0, color="black", linewidth=0.6)
    gap.plot(years, result.contributions[:, 0, 1].cumsum(), color=plotting.RED)
    gap.set(ylabel="Output gap, %", xlim=panels[0].get_xlim())
    plotting.legend(figure)
    return Plot(
        figure, ["The output gap is the cumulated contribution of demand shocks to GDP growth."]
    )

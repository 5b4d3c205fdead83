from macrorep.output import plotting
from replications.financial_shocks.summaries import sample_note
from replikit.estimates import Estimates
from replikit.exhibits import Plot
from replikit.labels import words

_NAMES = {
    "gdp": "GDP growth",
    "inflation": "Inflation",
    "deposit_rate": "Deposit rate",
    "investment": "Investment growth",
    "stock_index": "Real stock returns",
    "loans": "Real loan growth",
    "house_price": "Real house-price growth",
}
# A shock has one colour in all four models.
_COLOURS = {"supply": 0, "demand": 1, "monetary": 2, "investment": 3, "house_price": 5}


def _history(estimates: Estimates, model: str, variable: str) -> Plot:
    result = estimates["model", model]
    figure, (axes,) = plotting.wrapped_panels(1, 1, 3)
    columns = result.contributions[0][:, result.variables.index(variable)].T
    parts = {
        words(shock).capitalize(): part for shock, part in zip(result.shocks, columns, strict=True)
    }
    colours = [_COLOURS.get(shock, 4) for shock in result.shocks]
    plotting.draw_contributions(axes, result.periods, parts, colours)
    axes.set_ylabel(f"{_NAMES[variable]}, % over four quarters")
    plotting.legend(figure)
    note = (
        f"Model {model}, at the median-target draw (Fry and Pagan 2011), so that the parts add up."
    )
    return Plot(figure, [note, sample_note(estimates, model)])


def _responses(estimates: Estimates, model: str, shock: str) -> Plot:
    result = estimates["model", model]
    figure, panels = plotting.wrapped_panels(len(result.variables))
    for position, (axes, variable) in enumerate(zip(panels, result.variables, strict=True)):
        plotting.draw_response(
            axes, result.responses.at(slice(None), position, result.shocks.index(shock))
        )
        axes.set_title(_NAMES[variable])
    figure.supxlabel(f"Quarters after a {shock.replace('_', '-')} shock of one standard deviation")
    figure.supylabel("Percentage points")
    return Plot(
        figure, [f"Model {model}: posterior medians and 68% bands.", sample_note(estimates, model)]
    )


def figure_1(estimates: Estimates) -> Plot:
    return _history(estimates, "1", "gdp")


def figure_2(estimates: Estimates) -> Plot:
    return _history(estimates, "1", "stock_index")


def figure_3(estimates: Estimates) -> Plot:
    return _responses(estimates, "1", "financial")


def figure_4(estimates: Estimates) -> Plot:
    return _history(estimates, "2", "gdp")


def figure_5(estimates: Estimates) -> Plot:
    return _history(estimates, "2", "loans")


def figure_6(estimates: Estimates) -> Plot:
    return _history(estimates, "2", "house_price")


def figure_7(estimates: Estimates) -> Plot:
    return _responses(estimates, "2", "loan_supply")


def figure_8(estimates: Estimates) -> Plot:
    return _responses(estimates, "2", "house_price")


def figure_9(estimates: Estimates) -> Plot:
    return _history(estimates, "A", "gdp")


def figure_10(estimates: Estimates) -> Plot:
    return _history(estimates, "B", "gdp")

"""One picture of the series that the papers lean on most."""

from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator

from macrorep.output import plotting
from replikit.dataset import Dataset, periods_in
from replikit.labels import words
from workflow.plan.build import Build
from workflow.report.layout import settle_layout

_SHOWN = {
    "quarterly": (
        "gdp cpi deflator investment consumption government_consumption base_money m2 loans "
        "exchange_rate oil_revenue stock_index house_price deposit_rate us_cpi"
    ),
    "annual": "gdp unemployment unemployment_weo",
}
_TITLES = {"unemployment_weo": "unemployment (IMF)"}


def run(build: Build) -> None:
    shown = []
    for frequency, names in _SHOWN.items():
        data = Dataset.load(build.folder, frequency)
        shown += [(data, name) for name in names.split() if name in data.table]
    with plotting.style():
        figure, panels = plotting.wrapped_panels(len(shown), columns=3, height=1.65)
        for axes, (data, name) in zip(panels, shown, strict=True):
            _draw_series(axes, data, name)
            axes.set_title(_title(data, name), size=7.5)
        plotting.legend(figure)
        figure.supxlabel(f"Dataset: {build.name}. Fast-growing series are on a log scale.", size=7)
        settle_layout(figure)
        plotting.save_figure(figure, build.folder / "data" / "series.png")


def _draw_series(axes: Axes, data: Dataset, name: str) -> None:
    values = data.table[name]
    periods = values.index
    years = plotting.time_axis(axes, periods, ticks=4)
    interpolated = periods.isin(periods_in(data.record.loc[name, "interpolated"], periods.freqstr))
    axes.plot(years, values.mask(interpolated), linewidth=1, label="As recorded")
    if interpolated.any():
        axes.plot(years, values.where(interpolated), ":", color=plotting.RED, label="Interpolated")
    if f"{name}_adjusted" in data.table:
        adjusted = data.table[f"{name}_adjusted"].mask(interpolated)
        axes.plot(years, adjusted, color="black", linewidth=0.7, label="Seasonally adjusted")
    _scale_axis(axes, values.min(), values.max())


def _scale_axis(axes: Axes, smallest: float, largest: float) -> None:
    """Logarithmic for a series that grows a lot, with ticks at 1, 3, 10 or else at 1, 10, 100."""
    if smallest > 0 and largest > 20 * smallest:
        axes.set_yscale("log")
        axes.minorticks_off()
        if largest < 200 * smallest:
            axes.yaxis.set_major_locator(LogLocator(subs=[1, 3], numticks=10))
        else:
            axes.yaxis.set_major_locator(LogLocator(numticks=5))
    axes.yaxis.set_major_formatter(lambda value, _: _abbreviated(value))


def _title(data: Dataset, name: str) -> str:
    record = data.record.loc[name]
    title = _TITLES.get(name) or words(name)
    if record["frequency"] == "annual":
        title += ", annual"
    unit, _, _ = record["unit"].partition(", end")  # "end of quarter" would not fit
    return f"{title}\n{unit}"


def _abbreviated(value: float) -> str:
    if value >= 1e6:
        return f"{value / 1e6:g}M"
    if value >= 1e4:
        return f"{value / 1e3:g}k"
    return f"{value:g}"

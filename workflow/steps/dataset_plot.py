"""One picture of the series that the papers lean on most."""

from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from macrorep.output import plotting
from replikit.dataset import Dataset, periods_in
from workflow.plan.build import Build

_SHOWN = {
    "quarterly": "gdp cpi deflator investment consumption government_consumption base_money m2 "
    "loans exchange_rate oil_revenue stock_index house_price deposit_rate us_cpi",
    "annual": "gdp unemployment unemployment_weo",
}


def run(build: Build) -> None:
    datasets = {frequency: Dataset.load(build.folder, frequency) for frequency in _SHOWN}
    shown = [
        (frequency, data, name)
        for frequency, data in datasets.items()
        for name in _SHOWN[frequency].split()
        if name in data.table
    ]
    with plotting.style():
        figure, panels = plotting.wrapped_panels(len(shown), 3, 1.65)
        for axes, (frequency, data, name) in zip(panels, shown, strict=True):
            values = data.table[name]
            x = plotting.time_axis(axes, values.index, ticks=4)
            filled = values.index.isin(
                periods_in(data.record.loc[name, "interpolated"], values.index.freqstr)
            )
            axes.plot(x, values.mask(filled), linewidth=1, label="As recorded")
            if filled.any():
                axes.plot(x, values.where(filled), ":", color=plotting.RED, label="Interpolated")
            if f"{name}_adjusted" in data.table:
                adjusted = data.table[f"{name}_adjusted"].mask(filled)
                axes.plot(x, adjusted, color="black", linewidth=0.7, label="Seasonally adjusted")
            if values.max() > 20 * values.min() > 0:
                axes.set_yscale("log")
                axes.yaxis.set_major_locator(LogLocator(numticks=5))
                axes.yaxis.set_minor_formatter(NullFormatter())
            axes.yaxis.set_major_formatter(FuncFormatter(_short))
            title = name.replace("_", " ") + ", annual" * (frequency == "annual")
            axes.set_title(
                f"{title}\n{data.record.loc[name, 'unit'].partition(', end')[0]}", size=7.5
            )
        plotting.legend(figure)
        figure.supxlabel(f"Dataset: {build.name}. Fast-growing series are on a log scale.", size=7)
        plotting.save_figure(figure, build.folder / "data" / "series.png")


def _short(value: float, _: int) -> str:
    return (
        f"{value / 1e6:g}M"
        if value >= 1e6
        else f"{value / 1e3:g}k"
        if value >= 1e4
        else f"{value:g}"
    )

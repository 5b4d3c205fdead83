"""The values, priors and shock sizes that are in force, from all the places that can set them."""

import math
from dataclasses import dataclass, field

from macrorep.dsge import _tape
from macrorep.dsge._assemble import Shocks
from macrorep.dsge._dynare import keywords
from macrorep.dsge._dynare.estimated import label
from macrorep.dsge._dynare.formulas import UNSET, Unknown
from macrorep.dsge._dynare.script import Script
from macrorep.dsge._priors import ParameterPrior
from macrorep.errors import InputError


def error_shock(variable: str) -> str:
    return f"{variable} error"


@dataclass
class Calibration:
    """`values` holds the declared parameters, then sizes and correlations; see `label`.

    Attributes:
        shocks: those declared, then the observables that are measured with error.
        pairs: the correlated ones.
        covariances: of the pairs whose correlation follows from a fixed covariance.
        unestimable: the first reason that estimation is impossible, or empty.
    """

    values: dict[str, float | Unknown]
    shocks: list[str]
    pairs: list[frozenset[str]] = field(default_factory=list)
    covariances: dict[frozenset[str], float] = field(default_factory=dict)
    priors: dict[str, ParameterPrior] = field(default_factory=dict)
    starts: dict[str, float] = field(default_factory=dict)
    unestimable: str = ""

    def on_tape(self, tape: _tape.Tape, registers: dict[str, int], varobs: list[str]) -> Shocks:
        names = {name: error_shock(name) if name in varobs else name for name in self.shocks}
        sizes = {name: registers[label(name)] for name in self.shocks}
        correlations = {}
        for pair in self.pairs:
            if pair in self.covariances:
                scale = tape.step(_tape.MULTIPLY, *(sizes[name] for name in sorted(pair)))
                register = tape.step(_tape.DIVIDE, tape.constant(self.covariances[pair]), scale)
            else:
                register = registers[label(*pair)]
            correlations[frozenset(names[name] for name in pair)] = register
        return Shocks({names[name]: size for name, size in sizes.items()}, correlations)


def calibrate(script: Script) -> Calibration:
    calibration = Calibration(dict(script.values), _shocks(script))
    values, command = calibration.values, script.command.kind if script.command else ""
    # A simulation leaves out the shocks that have no size, whatever is estimated later.
    missing = 0.0 if command in keywords.SIMULATING else UNSET
    for name in calibration.shocks:
        values[label(name)] = script.covariance.sizes.get(name, missing)
    _add_correlations(script, calibration, missing)
    _add_estimated(script, calibration, is_estimating=command == "estimation")
    for name in calibration.shocks:
        if values[label(name)] is UNSET:
            values[label(name)] = 0.0
    for pair in calibration.covariances:
        if any(values[label(name)] == 0 for name in pair):
            place = script.covariance.links[pair].place
            raise InputError(f"{place}: a shock with no variance cannot have a covariance")
    return calibration


def _shocks(script: Script) -> list[str]:
    covariance, entries = script.covariance, script.estimated.entries.values()
    declared, varobs = script.names["varexo"], script.names["varobs"]
    groups = [
        *(({name}, covariance.places[name]) for name in covariance.sizes),
        *((set(pair), link.place) for pair, link in covariance.links.items()),
        *((set(entry.names), entry.place) for entry in entries if entry.kind != "parameter"),
    ]
    for names, place in groups:
        if not (names <= set(declared) or names <= set(varobs)):
            raise InputError(
                f"{place}: this must be of shocks alone, or of variables in varobs alone, as the "
                "errors in their measurement"
            )
    return [*declared, *(name for name in varobs if any(name in names for names, _ in groups))]


def _add_correlations(script: Script, calibration: Calibration, missing: float | Unknown) -> None:
    entries, sizes = script.estimated.entries, script.covariance.sizes
    # Dynare's estimation rebuilds the covariances from the correlations as they were given.
    is_rebuilt = missing is UNSET and any(entry.kind != "parameter" for entry in entries.values())
    for pair, link in script.covariance.links.items():
        name, scale = label(*pair), math.prod(sizes.get(shock, 0.0) for shock in pair)
        if link.correlation is not None and (is_rebuilt or not (scale or link.covariance)):
            calibration.values[name] = link.correlation
        elif scale and (link.correlation is not None or name in entries):
            calibration.values[name] = link.covariance / scale
        elif link.covariance and name not in entries:
            calibration.covariances[pair] = link.covariance
        else:
            continue
        calibration.pairs.append(pair)
    for name, entry in entries.items():
        if entry.kind == "correlation" and name not in calibration.values:
            calibration.values[name] = missing
            calibration.pairs.append(frozenset(entry.names))


def _add_estimated(script: Script, calibration: Calibration, is_estimating: bool) -> None:
    """Estimation starts from the initial value, or else the calibration if `use_calibration` asks
    for it, or else the prior's mean."""
    for name, entry in script.estimated.entries.items():
        calibrated = calibration.values[name]
        start: float | Unknown = entry.start
        if math.isnan(entry.start):
            prefers_calibration = script.estimated.uses_calibration and calibrated is not UNSET
            start = calibrated if prefers_calibration or math.isnan(entry.centre) else entry.centre
        value = start if is_estimating or calibrated is UNSET else calibrated
        if isinstance(value, Unknown):
            raise InputError(f"{entry.place}: {name} has no value ({value.reason})")
        calibration.values[name] = value
        try:
            prior = entry.prior()
            calibration.priors[name] = prior
            calibration.starts[name] = _inside(
                value if isinstance(start, Unknown) else start, prior
            )
        except InputError as error:
            fault = f"{entry.place}: {name} cannot be estimated: {error}"
            calibration.unestimable = calibration.unestimable or fault


def _inside(start: float, prior: ParameterPrior) -> float:
    """Dynare may start on a bound, which is infinitely far away in unbounded coordinates."""
    lower, upper = prior.support
    if not (lower <= start <= upper and math.isfinite(start)):
        raise InputError(f"its initial value {start:g} is outside its bounds or its prior")
    step = 0.01 * min(prior.sd, upper - lower, abs(prior.mean - start) or 1.0)
    return {lower: lower + step, upper: upper - step}.get(start, start)

"""The values, priors and shock sizes that are in force, from all the places that can set them."""

import math
from dataclasses import dataclass, field

from macrorep.dsge import _tape
from macrorep.dsge._assemble import Shocks
from macrorep.dsge._dynare import keywords
from macrorep.dsge._dynare.estimated import Entry, correlation_name, size_name
from macrorep.dsge._dynare.formulas import UNSET, Unknown
from macrorep.dsge._dynare.script import Script
from macrorep.dsge._priors import ParameterPrior
from macrorep.errors import InputError


def error_shock(variable: str) -> str:
    """The name of the shock that is the error in a variable's measurement."""
    return f"{variable} error"


@dataclass
class Calibration:
    """The numbers with which the model is solved.

    Attributes:
        values: the declared parameters, then the shocks' sizes and correlations, which go by
            `size_name` and `correlation_name`.
        shocks: the declared shocks, then the observables that are measured with error.
        pairs: the pairs of shocks that are correlated.
        covariances: the fixed covariance of each pair whose correlation is not in `values`.
        starts: the value from which each parameter with a prior is estimated.
        unestimable: the first reason why estimation is impossible, or "" if it is possible.
    """

    values: dict[str, float | Unknown]
    shocks: list[str]
    pairs: list[frozenset[str]] = field(default_factory=list)
    covariances: dict[frozenset[str], float] = field(default_factory=dict)
    priors: dict[str, ParameterPrior] = field(default_factory=dict)
    starts: dict[str, float] = field(default_factory=dict)
    unestimable: str = ""

    def on_tape(self, tape: _tape.Tape, registers: dict[str, int], varobs: list[str]) -> Shocks:
        """The registers of the sizes and correlations, under the shocks' names in the model."""
        renamed = {name: error_shock(name) if name in varobs else name for name in self.shocks}
        sizes = {renamed[name]: registers[size_name(name)] for name in self.shocks}
        correlations = {}
        for pair in self.pairs:
            first, second = (renamed[name] for name in sorted(pair))
            if pair in self.covariances:
                scale = tape.step(_tape.MULTIPLY, sizes[first], sizes[second])
                register = tape.step(_tape.DIVIDE, tape.constant(self.covariances[pair]), scale)
            else:
                register = registers[correlation_name(pair)]
            correlations[frozenset((first, second))] = register
        return Shocks(sizes, correlations)


def calibrate(script: Script) -> Calibration:
    calibration = Calibration(dict(script.values), _shocks(script))
    values = calibration.values
    command = script.solving_command.kind if script.solving_command else ""
    # In a simulation, a size or correlation that no shocks block gives is zero. Otherwise it stays
    # unset for now, so that estimated_params may give it a value.
    default = 0.0 if command in keywords.SIMULATING else UNSET
    for name in calibration.shocks:
        values[size_name(name)] = script.covariance.sizes.get(name, default)
    _add_correlations(script, calibration, default)
    _add_estimated(script, calibration, is_estimating=command == "estimation")
    for name in calibration.shocks:
        if values[size_name(name)] is UNSET:
            values[size_name(name)] = 0.0
    for pair in calibration.covariances:
        if any(values[size_name(name)] == 0 for name in pair):
            place = script.covariance.links[pair].place
            raise InputError(f"{place}: a shock with no variance cannot have a covariance")
    return calibration


def _shocks(script: Script) -> list[str]:
    """The declared shocks, then the observables that are given a measurement error."""
    covariance = script.covariance
    declared, varobs = script.names["varexo"], script.names["varobs"]
    # Each size or correlation in the file, as the names that it is about and its place.
    mentions = [({name}, covariance.places[name]) for name in covariance.sizes]
    mentions += [(set(pair), link.place) for pair, link in covariance.links.items()]
    mentions += [(set(entry.names), entry.place) for entry in script.estimated.of_shocks()]
    mentioned: set[str] = set()
    for names, place in mentions:
        if not (names.issubset(declared) or names.issubset(varobs)):
            raise InputError(
                f"{place}: this must be of shocks alone, or of variables in varobs alone, as the "
                "errors in their measurement"
            )
        mentioned |= names
    return declared + [name for name in varobs if name in mentioned]


def _add_correlations(script: Script, calibration: Calibration, default: float | Unknown) -> None:
    """Decide for each pair whether its correlation or its covariance is held fixed."""
    entries, sizes = script.estimated.entries, script.covariance.sizes
    # If it estimates any shock, Dynare rebuilds the covariances from the correlations as given.
    is_rebuilt = default is UNSET and bool(script.estimated.of_shocks())
    for pair, link in script.covariance.links.items():
        name = correlation_name(pair)
        is_estimated = name in entries
        scale = math.prod(sizes.get(shock, 0.0) for shock in pair)
        lacks_sizes = scale == 0 and link.covariance == 0
        if link.correlation is not None and (is_rebuilt or lacks_sizes):
            calibration.values[name] = link.correlation
        elif scale != 0 and (link.correlation is not None or is_estimated):
            # A later shocks block may have changed a size, and the covariance stays as it was.
            calibration.values[name] = link.covariance / scale
        elif link.covariance != 0 and not is_estimated:
            calibration.covariances[pair] = link.covariance
        else:
            continue
        calibration.pairs.append(pair)
    for name, entry in entries.items():
        if entry.kind == "correlation" and name not in calibration.values:
            calibration.values[name] = default
            calibration.pairs.append(frozenset(entry.names))


def _add_estimated(script: Script, calibration: Calibration, is_estimating: bool) -> None:
    """Give each estimated parameter its value, its prior and its start.

    A prior that cannot be used is only recorded here, because the model can still be solved.
    """
    for name, entry in script.estimated.entries.items():
        calibrated = calibration.values[name]
        start = _start(entry, calibrated, script.estimated.uses_calibration)
        value = start if is_estimating or calibrated is UNSET else calibrated
        if isinstance(value, Unknown):
            raise InputError(f"{entry.place}: {name} has no value ({value.reason})")
        calibration.values[name] = value
        if isinstance(start, Unknown):
            start = value
        try:
            prior = entry.prior()
            calibration.priors[name] = prior
            calibration.starts[name] = _off_the_bounds(start, prior)
        except InputError as error:
            if not calibration.unestimable:
                calibration.unestimable = f"{entry.place}: {name} cannot be estimated: {error}"


def _start(entry: Entry, calibrated: float | Unknown, uses_calibration: bool) -> float | Unknown:
    """Where Dynare starts to estimate a parameter, in its order of preference."""
    if not math.isnan(entry.start):
        return entry.start
    if uses_calibration and calibrated is not UNSET:
        return calibrated
    if not math.isnan(entry.prior_mean):
        return entry.prior_mean
    return calibrated


def _off_the_bounds(start: float, prior: ParameterPrior) -> float:
    """Move a start that is on a bound a little way inside.

    Dynare may start there, but in our sampler's coordinates a bound is infinitely far away.
    """
    lower, upper = prior.support
    if not (lower <= start <= upper and math.isfinite(start)):
        raise InputError(f"its initial value {start:g} is outside its bounds or its prior")
    distance_to_mean = abs(prior.mean - start) or 1.0
    step = 0.01 * min(prior.sd, upper - lower, distance_to_mean)
    if start == upper:
        return upper - step
    if start == lower:
        return lower + step
    return start

"""The `estimated_params` blocks: starting values, bounds and priors."""

import math
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, replace

from macrorep.dsge._dynare import grammar
from macrorep.dsge._dynare.statements import Statement
from macrorep.dsge._dynare.syntax import Node, token_in
from macrorep.dsge._priors import ParameterPrior
from macrorep.dsge._reading import at
from macrorep.errors import InputError

_FAMILIES = {
    "normal_pdf": "normal",
    "beta_pdf": "beta",
    "gamma_pdf": "gamma",
    "uniform_pdf": "uniform",
    "inv_gamma_pdf": "inverse_gamma_1",
    "inv_gamma1_pdf": "inverse_gamma_1",
    "inv_gamma2_pdf": "inverse_gamma",
}
_RANGES = {"deviation": (0.0, math.inf), "correlation": (-1.0, 1.0)}
_UNBOUNDED = (-math.inf, math.inf)


def size_name(shock: str) -> str:
    """The name of the parameter that is a shock's standard deviation."""
    return f"stderr {shock}"


def correlation_name(pair: Iterable[str]) -> str:
    """The name of the parameter that is the correlation of two shocks."""
    return f"corr {', '.join(sorted(pair))}"


def _given_or(value: float, default: float) -> float:
    return default if math.isnan(value) else value


@dataclass
class Entry:
    """One line of estimated_params. A number that was left out is NaN, as in Dynare.

    Attributes:
        kind: "parameter", or "deviation" for the size of a shock, or "correlation".
        names: the parameter, the shock, or the two shocks.
        shape: Dynare's name for the prior, such as beta_pdf, or "" if there is none.
        third, fourth: the further parameters of the prior, which are the ends of its support.
    """

    place: str
    kind: str
    names: tuple[str, ...]
    start: float = math.nan
    lower: float = math.nan
    upper: float = math.nan
    shape: str = ""
    mean: float = math.nan
    sd: float = math.nan
    third: float = math.nan
    fourth: float = math.nan

    @property
    def parameter(self) -> str:
        """The name of what is estimated, as `Model.parameters` has it."""
        if self.kind == "correlation":
            return correlation_name(self.names)
        (name,) = self.names
        return size_name(name) if self.kind == "deviation" else name

    @property
    def prior_mean(self) -> float:
        """A uniform prior may be given by its ends alone."""
        return _given_or(self.mean, (self.third + self.fourth) / 2)

    def prior(self) -> ParameterPrior:
        if not self.shape:
            raise InputError("it has no prior, and maximum likelihood is not supported")
        if self.shape not in _FAMILIES:
            raise InputError(f"the prior {self.shape} is not supported")
        prior = self._prior_without_bounds(_FAMILIES[self.shape])
        least, most = _RANGES.get(self.kind, _UNBOUNDED)
        lower = max(_given_or(self.lower, least), least)
        upper = min(_given_or(self.upper, most), most)
        # A bound that cuts nothing off the prior is left out.
        support_lower, support_upper = prior.support
        return replace(
            prior,
            lower=lower if lower > support_lower else -math.inf,
            upper=upper if upper < support_upper else math.inf,
        )

    def _prior_without_bounds(self, family: str) -> ParameterPrior:
        has_both_ends = not math.isnan(self.third + self.fourth)
        if family == "uniform" and has_both_ends:
            if not (math.isnan(self.mean) and math.isnan(self.sd)):
                raise InputError("a uniform prior takes its mean and sd or its ends, not both")
            return ParameterPrior.from_entry(family, {"lower": self.third, "upper": self.fourth})
        shift = _given_or(self.third, 0.0)
        if family == "beta":
            scale = _given_or(self.fourth, 1.0) - shift
            return ParameterPrior(family, self.mean, self.sd, shift=shift, scale=scale)

        # Of the other priors, only the gamma may move an end of its support: the lower one.
        usual_lower_end = 0.0 if "gamma" in family else -math.inf
        moves_lower_end = _given_or(self.third, usual_lower_end) != usual_lower_end
        moves_upper_end = _given_or(self.fourth, math.inf) != math.inf
        if moves_upper_end or (moves_lower_end and family != "gamma"):
            raise InputError(f"a third or fourth parameter of {self.shape} is not supported")
        if family == "gamma":
            return ParameterPrior(family, self.mean, self.sd, shift=shift)
        return ParameterPrior(family, self.mean, self.sd)


class Estimated:
    """What estimated_params and its _init and _bounds blocks have said so far.

    Attributes:
        entries: by `Entry.parameter`.
        uses_calibration: whether a block had the option use_calibration.
        has_prior_weight: whether dsge_prior_weight was listed. It is not among the entries.
    """

    def __init__(self) -> None:
        self.entries: dict[str, Entry] = {}
        self.uses_calibration = False
        self.has_prior_weight = False

    def of_shocks(self) -> list[Entry]:
        """The entries that are sizes or correlations."""
        return [entry for entry in self.entries.values() if entry.kind != "parameter"]

    def read(
        self,
        block: Statement,
        parameters: Collection[str],
        shocks: Collection[str],
        evaluate: Callable[[Node], float],
    ) -> None:
        options = grammar.option_words(block)
        if options - {"use_calibration"}:
            raise InputError(f"{block.place}: this option of {block.kind} is not supported")
        if block.kind == "estimated_params" and self.entries:
            raise InputError(
                f"{block.place}: Dynare's versions read a second estimated_params block "
                "differently: join the two"
            )
        if "use_calibration" in options:
            self.uses_calibration = True
        for statement in block.body:
            subject, *fields = grammar.parse("estimated_line", statement).children
            names = tuple(str(name) for name in subject.children)
            if names == ("dsge_prior_weight",):
                self.has_prior_weight = True
                continue
            entry = Entry(statement.place, kind=str(subject.data), names=names)
            with at(statement.place):
                declared = parameters if entry.kind == "parameter" else shocks
                if not all(name in declared for name in names):
                    raise InputError(f"{' or '.join(names)} is not declared for this use")
                if len(set(names)) < len(names):
                    raise InputError("name two different shocks")
                self._fill(block.kind, entry, fields, evaluate)

    def _fill(
        self, block: str, entry: Entry, fields: list[Node | None], evaluate: Callable[[Node], float]
    ) -> None:
        """estimated_params adds an entry, and the other two blocks amend one that it added."""
        name = entry.parameter
        if block == "estimated_params" and name not in self.entries:
            self.entries[name] = entry
        elif block == "estimated_params" or name not in self.entries:
            raise InputError(f"{name} must be listed in estimated_params, and only once")
        for role, field in zip(_roles(block, fields), fields, strict=False):
            if role == "shape":
                self.entries[name].shape = _shape(field)
            elif field is not None:
                setattr(self.entries[name], role, evaluate(field))


def _shape(field: Node | None) -> str:
    """The name of a prior, such as beta_pdf, or "" if the field holds anything else."""
    if field is None or field.data != "name":
        return ""
    word = token_in(field).lower()
    return word if word.endswith("_pdf") else ""


def _roles(block: str, fields: list[Node | None]) -> list[str]:
    """The attribute of `Entry` that each field after the name fills.

    A line of estimated_params has this form. Its last field, the proposal's scale, is not used.

        name [, start [, lower, upper]] [, shape, mean, sd [, third [, fourth [, scale]]]]
    """
    before_prior = 0
    while before_prior < len(fields) and not _shape(fields[before_prior]):
        before_prior += 1
    of_prior = len(fields) - before_prior
    if block == "estimated_params" and before_prior in (0, 1, 3) and of_prior in (0, 3, 4, 5, 6):
        leading = ["start", "lower", "upper"][:before_prior]
        return [*leading, "shape", "mean", "sd", "third", "fourth"]
    if block == "estimated_params_init" and before_prior == 1 and of_prior == 0:
        return ["start"]
    if block == "estimated_params_bounds" and before_prior == 2 and of_prior == 0:
        return ["lower", "upper"]
    raise InputError(f"this line of {block} has too many or too few fields")

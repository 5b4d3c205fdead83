"""The `estimated_params` blocks: starting values, bounds and priors."""

import math
from collections.abc import Callable, Collection
from dataclasses import dataclass, replace

from macrorep.dsge._dynare import formulas
from macrorep.dsge._dynare.statements import Statement
from macrorep.dsge._dynare.syntax import Node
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


def label(*shocks: str) -> str:
    """The parameter that is a shock's size, or a pair's correlation."""
    return f"stderr {shocks[0]}" if len(shocks) == 1 else f"corr {', '.join(sorted(shocks))}"


def _given(value: float, default: float) -> float:
    return default if math.isnan(value) else value


@dataclass
class Entry:
    """One line. A number that was left out is NaN, as in Dynare."""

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
    def centre(self) -> float:
        """The prior's mean."""
        return _given(self.mean, (self.third + self.fourth) / 2)

    def prior(self) -> ParameterPrior:
        if not self.shape:
            raise InputError("it has no prior, and maximum likelihood is not supported")
        if self.shape not in _FAMILIES:
            raise InputError(f"the prior {self.shape} is not supported")
        prior = self._uncut(_FAMILIES[self.shape])
        least, most = _RANGES.get(self.kind, _UNBOUNDED)
        lower, upper = max(_given(self.lower, least), least), min(_given(self.upper, most), most)
        first, last = prior.support
        return replace(
            prior,
            lower=lower if lower > first else -math.inf,
            upper=upper if upper < last else math.inf,
        )

    def _uncut(self, family: str) -> ParameterPrior:
        if family == "uniform" and not math.isnan(self.third + self.fourth):
            if not (math.isnan(self.mean) and math.isnan(self.sd)):
                raise InputError("a uniform prior takes its mean and sd or its ends, not both")
            return ParameterPrior.from_entry(family, {"lower": self.third, "upper": self.fourth})
        shift = _given(self.third, 0.0)
        if family == "beta":
            scale = _given(self.fourth, 1.0) - shift
            return ParameterPrior(family, self.mean, self.sd, shift=shift, scale=scale)
        origin = 0.0 if "gamma" in family else -math.inf
        is_moved = family != "gamma" and _given(self.third, origin) != origin
        if is_moved or _given(self.fourth, math.inf) != math.inf:
            raise InputError(f"a third or fourth parameter of {self.shape} is not supported")
        return ParameterPrior(family, self.mean, self.sd, shift=shift if family == "gamma" else 0.0)


class Estimated:
    """`entries` are by the name of the parameter; see `label`."""

    def __init__(self) -> None:
        self.entries: dict[str, Entry] = {}
        self.uses_calibration = self.has_prior_weight = False

    def read(
        self,
        block: Statement,
        parameters: Collection[str],
        shocks: Collection[str],
        evaluate: Callable[[Node], float],
    ) -> None:
        options = formulas.option_words(block)
        if options - {"use_calibration"}:
            raise InputError(f"{block.place}: this option of {block.kind} is not supported")
        if block.kind == "estimated_params" and self.entries:
            raise InputError(
                f"{block.place}: Dynare's versions read a second estimated_params block "
                "differently: join the two"
            )
        self.uses_calibration |= bool(options)
        for statement in block.body:
            subject, *fields = formulas.parse("estimated_line", statement).children
            entry = Entry(statement.place, str(subject.data), tuple(map(str, subject.children)))
            if entry.names == ("dsge_prior_weight",):
                self.has_prior_weight = True
                continue
            with at(statement.place):
                known = parameters if entry.kind == "parameter" else shocks
                if not all(name in known for name in entry.names):
                    raise InputError(f"{' or '.join(entry.names)} is not declared for this use")
                if len(set(entry.names)) < len(entry.names):
                    raise InputError("name two different shocks")
                self._fill(block.kind, entry, fields, evaluate)

    def _fill(
        self, block: str, entry: Entry, fields: list[Node | None], evaluate: Callable[[Node], float]
    ) -> None:
        name = entry.names[0] if entry.kind == "parameter" else label(*entry.names)
        is_new = block == "estimated_params"
        if is_new == (name in self.entries):
            raise InputError(f"{name} must be listed in estimated_params, and only once")
        entry = self.entries.setdefault(name, entry)
        for role, field in zip(_roles(block, fields), fields, strict=False):
            if role == "shape":
                entry.shape = _shape(field)
            elif field is not None:
                setattr(entry, role, evaluate(field))


def _shape(field: Node | None) -> str:
    word = str(*field.children).lower() if field is not None and field.data == "name" else ""
    return word if word.endswith("_pdf") else ""


def _roles(block: str, fields: list[Node | None]) -> list[str]:
    """What each field after the name holds. A last one, the proposal's scale, is not used."""
    count = next((i for i, field in enumerate(fields) if _shape(field)), len(fields))
    after = len(fields) - count
    if block == "estimated_params" and count in (0, 1, 3) and after in (0, 3, 4, 5, 6):
        return [*["start", "lower", "upper"][:count], "shape", "mean", "sd", "third", "fourth"]
    if block == "estimated_params_init" and (count, after) == (1, 0):
        return ["start"]
    if block == "estimated_params_bounds" and (count, after) == (2, 0):
        return ["lower", "upper"]
    raise InputError(f"this line of {block} has too many or too few fields")

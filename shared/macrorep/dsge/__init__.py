"""Linear rational-expectations models, and the DSGE-VAR of Del Negro and Schorfheide (2004).

docs/model-files.md describes the model file.
"""

from macrorep.dsge._dsge_var import DSGEVAR
from macrorep.dsge._estimate import Estimate, estimate
from macrorep.dsge._file import load_model, parse_model
from macrorep.dsge._model import Model
from macrorep.dsge._roots import ExplosiveError, IndeterminateError
from macrorep.dsge._solution import Solution, StochasticSingularityError, solve

__all__ = [
    "DSGEVAR",
    "Estimate",
    "ExplosiveError",
    "IndeterminateError",
    "Model",
    "Solution",
    "StochasticSingularityError",
    "estimate",
    "load_model",
    "parse_model",
    "solve",
]

"""Identification by an external instrument (Stock and Watson 2012; Mertens and Ravn 2013).

Every function starts from a least-squares `VAR` and a Series, the instrument, which is indexed
like the data and may have empty cells. It stands for the shock to one `variable`, by default the
first, and is unrelated to the other shocks. The shock takes that variable's name.
"""

from macrorep.proxy._bootstrap import block_length, bootstrap
from macrorep.proxy._estimate import FirstStage, first_stage, identify
from macrorep.proxy._robust import RobustSets, robust_sets

__all__ = [
    "FirstStage",
    "RobustSets",
    "block_length",
    "bootstrap",
    "first_stage",
    "identify",
    "robust_sets",
]

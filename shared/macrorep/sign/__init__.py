"""Identification by the signs of responses, with zeros on impact and narrative restrictions.

The methods are those of Uhlig (2005) and Rubio-Ramirez, Waggoner and Zha (2010) for signs, Arias,
Rubio-Ramirez and Waggoner (2018) for zeros, and Antolin-Diaz and Rubio-Ramirez (2018) for
narratives.

Restrictions are a DataFrame with a row for each variable and a column for each shock. Its cells
are "+", "-", "0" or empty. Variables without a row are unrestricted, and there may be fewer
shocks than variables.
"""

from macrorep.sign._narrative import read_narrative
from macrorep.sign._restrictions import read_restrictions, unseparated
from macrorep.sign._sample import Identified, median_target, rotate, sample

__all__ = [
    "Identified",
    "median_target",
    "read_narrative",
    "read_restrictions",
    "rotate",
    "sample",
    "unseparated",
]

"""Identification by the signs of responses (Uhlig 2005; Rubio-Ramirez, Waggoner and Zha 2010),
with zeros on impact (Arias, Rubio-Ramirez and Waggoner 2018) and narrative restrictions
(Antolin-Diaz and Rubio-Ramirez 2018).

Restrictions are a DataFrame: a row a variable, a column a shock, cells "+", "-", "0" or empty.
Variables without a row are unrestricted, and there may be fewer shocks than variables.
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

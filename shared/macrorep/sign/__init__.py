"""Identification by the signs of responses (Uhlig 2005; Rubio-Ramirez, Waggoner and Zha 2010).

Restrictions are a DataFrame: a row a variable, a column a shock, cells "+", "-" or empty.
Variables without a row are unrestricted, and there may be fewer shocks than variables.
"""

from macrorep.sign._restrictions import read_restrictions
from macrorep.sign._sample import Identified, median_target, rotate, sample

__all__ = ["Identified", "median_target", "read_restrictions", "rotate", "sample"]

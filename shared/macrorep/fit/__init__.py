"""The five methods, from a DataFrame to labelled results.

`data` has a column a variable, already transformed, and a row a period, oldest first. Rows with
empty cells at its start or end are dropped, with a note in the summary; `favar` keeps them.
`macrorep fit` on the command line calls these functions.
"""

from macrorep.fit._blanchard_quah import blanchard_quah
from macrorep.fit._bvar import bvar
from macrorep.fit._dsge_var import dsge_var
from macrorep.fit._favar import favar
from macrorep.fit._results import Results
from macrorep.fit._sign import sign

__all__ = ["Results", "blanchard_quah", "bvar", "dsge_var", "favar", "sign"]

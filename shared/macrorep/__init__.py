"""An estimation core for structural and Bayesian vector autoregressions.

Start with `macrorep.fit`: a DataFrame in, labelled results out. The public interface is the
`__all__` of each module whose name has no leading underscore; the rest may change.
"""

__version__ = "0.1.0"

"""The little that a paper's code imports beside the core. Internal: it may change in any release.

A step is given a `run.Run`, and an exhibit or a claim the `estimates.Estimates`. They return an
`exhibits.Table`, an `exhibits.Plot` or a `findings.Finding`. `rules` says when a printed number
is close to ours. Snakemake loads this module and `paper` at every start, so they import no
numerics.
"""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

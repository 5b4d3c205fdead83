"""The kit that papers are written against. It is internal, and may change in any release.

    A paper's       is given                   and returns
    step            run.Run                    anything that can be pickled
    table           estimates.Estimates        exhibits.Table
    figure          estimates.Estimates        exhibits.Plot
    claim           estimates.Estimates        findings.Finding
    scorecard       those, and a rules.Cell    rules.Replicated
    story           those, and an Assessment   exhibits.Story

Snakemake loads this module and `paper` at every start, so they import no numerics.
"""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

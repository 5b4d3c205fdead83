"""The build's steps, and what they offer a paper's folder. Internal: it may change in any release.

`build`, `paper` and `imports` are loaded by Snakemake at every start, so they import no numerics.
"""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

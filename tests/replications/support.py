"""Running a paper's steps outside a build."""

from dataclasses import replace

import numpy as np

from replikit.dataset import Dataset
from replikit.paper import Paper
from replikit.run import Run


def run_of(folder, name, **changes):
    paper = replace(Paper.named(name), quick=True)
    settings = paper.settings() | changes
    return Run(Dataset.load(folder, paper.spec["frequency"]), settings, 0), paper.module("analysis")


def with_another_future(run, origin, keep=()):
    table = run.data.table.copy()
    later = (table.index > origin) & ~table.index.astype(str).isin(keep)
    table.loc[later] *= np.random.default_rng(0).uniform(0.5, 2, table.loc[later].shape)
    return replace(run, data=replace(run.data, table=table))

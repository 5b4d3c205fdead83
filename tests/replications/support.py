"""Running a paper's steps outside a build."""

from dataclasses import replace

import numpy as np

from replikit.dataset import Dataset
from replikit.paper import Paper
from replikit.run import Run


def run_of(folder, name, **changes):
    """A quick run of a paper on the dataset in `folder`, and the paper's analysis module.

    `changes` replace some of its settings.
    """
    paper = replace(Paper.named(name), quick=True)
    data = Dataset.load(folder, paper.spec["frequency"])
    return Run(data, paper.settings() | changes, seed=0), paper.module("analysis")


def with_another_future(run, origin, keep=()):
    """The run with every value after `origin` changed at random, except in the periods `keep`."""
    table = run.data.table.copy()
    later = (table.index > origin) & ~table.index.astype(str).isin(keep)
    table.loc[later] *= np.random.default_rng(0).uniform(0.5, 2, table.loc[later].shape)
    return replace(run, data=replace(run.data, table=table))

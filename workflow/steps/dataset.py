"""Making the dataset from its raw files."""

from data.recipes.assemble import write_dataset
from workflow.plan.build import Build


def run(build: Build) -> None:
    write_dataset(build.folder / "data", build.dataset, build.own_data)

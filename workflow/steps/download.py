"""Fetching the observed dataset's files."""

from data.pinned import fetch_missing
from workflow.plan.build import Build


def run(build: Build) -> None:
    fetch_missing()

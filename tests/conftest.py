import gc
import os
from pathlib import Path

# As in a build: tiny matrices run slower on several threads.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=40,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


def folder_from(variable, what):
    if not os.environ.get(variable):
        pytest.skip(f"needs {what}: set {variable} (docs/validation.md)")
    return Path(os.environ[variable]).resolve()


@pytest.fixture(scope="session")
def reference_data():
    return folder_from("MACROREP_REFERENCE", "third-party reference data") / "data"


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="count a skipped test as a failure")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """With `-n`, one worker makes the build, and a file's other tests stay together."""
    for item in items:
        group = "built" if "built" in item.fixturenames else item.path.stem
        item.add_marker(pytest.mark.xdist_group(group))
    # The build's group is the longest, so it starts first.
    items.sort(key=lambda item: "built" not in item.fixturenames)


def pytest_collection_finish():
    """The imported libraries hold no garbage, so later collections need not look through them."""
    gc.freeze()
    gc.set_threshold(100_000)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome, report.longrepr = "failed", f"skipped: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def mirror():
    return folder_from("MACROREP_MIRROR", "a folder with the files of data/downloads.csv")


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """A copy of the project after a quick build of `bundled`."""
    from tests.project import Project

    project = Project.copied_to(tmp_path_factory.mktemp("project"))
    project.log = project.run()
    return project


@pytest.fixture(scope="session")
def data_folders(tmp_path_factory):
    return tmp_path_factory.mktemp("datasets")


def build_dataset(folder, name):
    from data import pinned
    from data.recipes.assemble import write_dataset

    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        if name == "observed":
            pinned.fetch_missing()
        write_dataset(folder / "results" / name / "data", name)
    return folder / "results" / name


@pytest.fixture(scope="session")
def bundled(data_folders):
    return build_dataset(data_folders, "bundled")


@pytest.fixture(scope="session")
def observed(data_folders, mirror):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MACROREP_MIRROR", str(mirror))
        return build_dataset(data_folders, "observed")


@pytest.fixture(params=["bundled", "observed"])
def either(request):
    return request.getfixturevalue(request.param)

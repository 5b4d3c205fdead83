import pytest

from pipeline import download
from pipeline.build import Build
from pipeline.datasets import assemble


@pytest.fixture(scope="session")
def data_folders(tmp_path_factory):
    return tmp_path_factory.mktemp("datasets")


def build_dataset(folder, name):
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        if name == "observed":
            download.run(Build(name, 0))
        assemble.run(Build(name, 0))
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

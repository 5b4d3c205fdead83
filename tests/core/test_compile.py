import os
import shutil
import subprocess
import sys

import pytest

INNER = "from macrorep._numerics.compile import compiled\n@compiled\ndef inner(): return {}\n"
OUTER = (
    "from macrorep._numerics.compile import compiled\nfrom first import inner\n"
    "@compiled\ndef outer(): return inner()\n"
)
# This prints the kernel's value, and then 1 if it was compiled or 0 if it was loaded.
CALL = "from second import outer; print(outer(), sum(outer.stats.cache_misses.values()))"


def test_jobs_that_start_together_compile_once_and_notice_edits_in_other_files(tmp_path):
    def together(count):
        environment = {**os.environ, "MACROREP_CACHE": str(tmp_path / "cache")}
        jobs = [
            subprocess.Popen(
                [sys.executable, "-B", "-c", CALL],
                cwd=tmp_path,
                env=environment,
                stdout=subprocess.PIPE,
                text=True,
            )
            for _ in range(count)
        ]
        return sorted(job.communicate()[0].strip() for job in jobs)

    (tmp_path / "first.py").write_text(INNER.format(1))
    (tmp_path / "second.py").write_text(OUTER)
    assert together(3) == ["1 0", "1 0", "1 1"]
    (tmp_path / "first.py").write_text(INNER.format(2))
    assert together(1) == ["2 1"]


def call(tmp_path, code=CALL, **variables):
    environment = {**os.environ, "MACROREP_CACHE": "", "XDG_CACHE_HOME": ""}
    environment |= {name: str(value) for name, value in variables.items()}
    command = [sys.executable, "-B", "-c", code]
    return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)


@pytest.fixture
def kernels(tmp_path):
    (tmp_path / "first.py").write_text(INNER.format(1))
    (tmp_path / "second.py").write_text(OUTER)
    return tmp_path


def test_an_unwritable_home_falls_back_to_a_private_folder_or_to_no_cache(kernels):
    # Nothing can be made under a file, even by root.
    places = {"HOME": kernels / "first.py", "TMPDIR": kernels}
    assert [call(kernels, **places).stdout for _ in range(2)] == ["1 1\n", "1 0\n"]
    (kernels / f"macrorep-{os.getuid()}").chmod(0o777)
    assert call(kernels, **places).stdout == "1 1\n"


def test_only_a_run_that_compiles_says_so(kernels):
    code = f"from macrorep.output._progress import showing_progress as on\nwith on(): {CALL}"
    runs = [call(kernels, code, MACROREP_CACHE=kernels / "cache") for _ in range(2)]
    assert [run.stderr.count("compiling") for run in runs] == [1, 0]


def test_a_copy_of_the_source_loads_the_originals_kernels(kernels):
    copy = kernels / "copy"
    copy.mkdir()
    for name in ("first.py", "second.py"):
        shutil.copy(kernels / name, copy)
    runs = [call(folder, MACROREP_CACHE=kernels / "cache") for folder in (kernels, copy)]
    assert [run.stdout for run in runs] == ["1 1\n", "1 0\n"]

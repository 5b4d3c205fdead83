import os
import subprocess
import sys

INNER = "from macrorep._numerics.compile import compiled\n@compiled\ndef inner(): return {}\n"
OUTER = (
    "from macrorep._numerics.compile import compiled\nfrom first import inner\n"
    "@compiled\ndef outer(): return inner()\n"
)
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

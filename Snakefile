"""Rebuilds every table and figure: raw file -> dataset -> estimate -> exhibit -> report."""

import shlex
import sys
from pathlib import Path

ROOT = Path(workflow.basedir)
SEARCH_PATH = [str(folder) for folder in (ROOT, ROOT / "shared") if folder.is_dir()]
sys.path[:0] = SEARCH_PATH

from macrorep.errors import MacrorepError
from workflow.plan.build import configure
from workflow.plan.sources import source_files
from workflow.plan.papers import find_papers


configfile: ROOT / "workflow" / "config.yaml"


try:
    PAPERS = find_papers()
    BUILD = configure(config, PAPERS)
except MacrorepError as error:
    raise WorkflowError(str(error)) from None

OUT = BUILD.folder
REPORT = f"{OUT}/report.html"
# Every rule runs one module of `workflow.steps`. Snakemake does not see imports, so each rule lists the
# source files of that module as inputs.
STEP = (
    f"PYTHONPATH={shlex.quote(':'.join(SEARCH_PATH))} {shlex.quote(sys.executable)} -P -m workflow.steps"
)
LOGGED = "2>&1 | tee {log:q}"


# A function, because Snakemake would read the braces of a plain string as wildcards.
def build_argument(wildcards):
    return BUILD.argument()


wildcard_constraints:
    paper="|".join(PAPERS),


rule all:
    input:
        REPORT,
    localrule: True


include: "workflow/rules/data.smk"
include: "workflow/rules/papers.smk"
include: "workflow/rules/report.smk"


onstart:
    for scratch in OUT.rglob("*.part"):  # left by a build that was killed
        scratch.unlink()
    print(BUILD.announcement(), file=sys.stderr)


onsuccess:
    # Asked again, because `download` changes the answer.
    print(configure(config, PAPERS).announcement(), file=sys.stderr)

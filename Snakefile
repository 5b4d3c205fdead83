"""Rebuilds every table and figure: raw file -> dataset -> estimate -> exhibit -> report."""

import shlex
import sys
from pathlib import Path

ROOT = Path(workflow.basedir)
SEARCH_PATH = [str(folder) for folder in (ROOT, ROOT / "shared") if folder.is_dir()]
PYTHONPATH = ":".join(SEARCH_PATH)
sys.path[:0] = SEARCH_PATH

from macrorep.errors import MacrorepError
from workflow.console import events
from workflow.console.summary import summary
from workflow.launch.start import start_server
from workflow.plan.build import configure
from workflow.plan.lock import claim
from workflow.plan.papers import find_papers
from workflow.plan.sources import source_files
from workflow.plan.stamps import stamp


def refuse(cause):
    """Stop the build, and tell the console why."""
    events.send("refused", cause=str(cause))
    raise WorkflowError(str(cause)) from None


configfile: ROOT / "workflow" / "config.yaml"


try:
    PAPERS = find_papers()
    BUILD = configure(config, PAPERS)
except MacrorepError as error:
    refuse(error)
events.send("configured", build=BUILD.argument(), papers=list(PAPERS))

OUT = BUILD.folder
REPORT = f"{OUT}/report.html"
# Every rule runs one module of `workflow.steps`. Snakemake does not see imports, so each rule lists
# that module's source files as inputs, and their `stamp` as a parameter.
STEP = f"PYTHONPATH={shlex.quote(PYTHONPATH)} {shlex.quote(sys.executable)} -P -m workflow.steps"
# Of the jobs that are ready, those with the highest priority start first.
URGENT = 1_000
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
    jobs = list(workflow.dag.needrun_jobs())
    if any(job.rule.name != "download" for job in jobs):
        try:
            claim(OUT)
        except MacrorepError as error:
            refuse(error)
    if workflow.local_exec:
        start_server(len(jobs), PYTHONPATH)
        # The limit on jobs a second is meant for clusters, and no option turns it off. Each job
        # that ends leaves it one more timer to wake the scheduler, which costs a third of a core.
        workflow.scheduler.job_rate_limiter = None
    if events.is_listening():
        events.follow(jobs, PAPERS, logger)


onsuccess:
    if not events.is_listening():
        targets = [job.rule.name for job in workflow.dag.targetjobs]
        print(summary(BUILD, targets, list(PAPERS)), file=sys.stderr)

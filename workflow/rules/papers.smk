from workflow.plan.jobs import jobs_of

JOBS = {name: jobs_of(BUILD.paper(name)) for name in PAPERS}


def estimates(paper, jobs=None):
    return [f"{OUT}/{paper}/estimates/{job}.pickle" for job in (JOBS[paper] if jobs is None else jobs)]


def job_of(wildcards):
    return JOBS[wildcards.paper][wildcards.job]


# One file stands for all that a paper's estimates depend on. Snakemake's scheduler looks at every
# input of every waiting job each time a job ends, and the full lists cost it half a core.
rule fingerprint:
    input:
        data=DATA,
        specification=lambda wildcards: PAPERS[wildcards.paper].specification_files(),
        code=lambda wildcards: source_files("workflow.steps.estimate", f"replications.{wildcards.paper}.analysis"),
    output:
        f"{OUT}/{{paper}}/estimates/sources.txt",
    localrule: True
    priority: 2
    shell:
        "cksum {input:q} > {output:q}.part && mv {output:q}.part {output:q}"


rule estimate:
    input:
        sources=rules.fingerprint.output,
        earlier=lambda wildcards: estimates(wildcards.paper, job_of(wildcards).needs),
    output:
        f"{OUT}/{{paper}}/estimates/{{job}}.pickle",
    params:
        build=build_argument,
    log:
        f"{OUT}/logs/{{paper}}/{{job}}.log",
    resources:
        mem_mb=lambda wildcards: job_of(wildcards).memory_mb,
        runtime=lambda wildcards: job_of(wildcards).minutes,
    priority: 1
    shell:
        "{STEP} estimate {params.build:q} {wildcards.paper} {wildcards.job} " + LOGGED


rule notebook:
    input:
        data=DATA,
        specification=lambda wildcards: PAPERS[wildcards.paper].specification_files(),
        code=lambda wildcards: source_files("workflow.steps.notebook", f"replications.{wildcards.paper}.notebook"),
    output:
        multiext(f"{OUT}/{{paper}}/notebook", ".html", ".ipynb", ".csv"),
    params:
        build=build_argument,
    log:
        f"{OUT}/logs/{{paper}}/notebook.log",
    resources:
        mem_mb=2000,
        runtime=15,
    shell:
        "{STEP} notebook {params.build:q} {wildcards.paper} " + LOGGED


def exhibit_files(paper, kind, *suffixes):
    names = PAPERS[paper].spec[kind]
    return [f"{OUT}/{paper}/{kind}/{name}.{suffix}" for name in names for suffix in suffixes]


def paper_files(paper):
    return [
        *exhibit_files(paper, "tables", "csv", "tex"),
        *exhibit_files(paper, "figures", "png", "pdf"),
        *(f"{OUT}/{paper}/{name}" for name in ("summary.json", "variants.csv", "figures.json", "notebook.html")),
    ]


# Each paper has its own exhibits, so these rules are made once a paper.
for paper in PAPERS:

    rule:
        name:
            f"{paper}_tables"
        input:
            estimates=estimates(paper),
            published=PAPERS[paper].folder / "published.csv",
            code=source_files("workflow.steps.tables", *(f"replications.{paper}.{name}" for name in ("tables", "claims", "scorecard", "story"))),
        output:
            exhibit_files(paper, "tables", "csv", "tex"),
            f"{OUT}/{paper}/summary.json",
            [f"{OUT}/{paper}/{name}.csv" for name in ("claims", "variants", "scorecard", "agreement")],
        params:
            build=build_argument,
            paper=paper,
        log:
            f"{OUT}/logs/{paper}/tables.log",
        resources:
            mem_mb=1000,
            runtime=10,
        shell:
            "{STEP} tables {params.build:q} {params.paper} " + LOGGED

    rule:
        name:
            f"{paper}_figures"
        input:
            estimates=estimates(paper),
            code=source_files("workflow.steps.figures", f"replications.{paper}.figures"),
        output:
            exhibit_files(paper, "figures", "png", "pdf"),
            f"{OUT}/{paper}/figures.json",
        params:
            build=build_argument,
            paper=paper,
        log:
            f"{OUT}/logs/{paper}/figures.log",
        resources:
            mem_mb=1000,
            runtime=10,
        shell:
            "{STEP} figures {params.build:q} {params.paper} " + LOGGED

    rule:
        name:
            paper
        input:
            paper_files(paper),
        localrule: True

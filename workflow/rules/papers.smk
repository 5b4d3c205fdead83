from workflow.plan.jobs import jobs_of

JOBS = {name: jobs_of(BUILD.paper(name)) for name in PAPERS}
# A paper's estimates have priorities that count down from this one.
FIRST_TURN = URGENT - 1


def estimate_files(paper, jobs):
    return [f"{OUT}/{paper}/estimates/{job}.pickle" for job in jobs]


def job_of(wildcards):
    return JOBS[wildcards.paper][wildcards.job]


def turn_of(wildcards):
    """Papers take turns, so that two cores seldom wait for the same kernel to compile."""
    position = list(JOBS[wildcards.paper]).index(wildcards.job)
    return FIRST_TURN - position


def last_turn(wildcards):
    """A notebook follows its paper's estimates, whose kernels it uses."""
    return FIRST_TURN - len(JOBS[wildcards.paper])


def sources(paper, step, *modules):
    """The code that a step runs for a paper, given the paper's own modules that it loads."""
    return source_files(f"workflow.steps.{step}", *(f"replications.{paper}.{name}" for name in modules))


def estimate_sources(wildcards):
    paper = wildcards.paper
    return [*PAPERS[paper].specification_files(), *sources(paper, "estimate", "analysis")]


def notebook_sources(wildcards):
    paper = wildcards.paper
    return [
        *PAPERS[paper].specification_files(),
        PAPERS[paper].folder / "published.csv",
        ROOT / "workflow" / "notebooks" / "page.html",
        *sources(paper, "notebook", "notebook"),
    ]


# One file stands for all that a paper's estimates depend on. Snakemake's scheduler looks at every
# input of every waiting job each time a job ends, and the full lists would slow it down.
rule fingerprint:
    input:
        data=DATA,
        sources=estimate_sources,
    output:
        f"{OUT}/{{paper}}/estimates/sources.txt",
    params:
        stamp=lambda wildcards: stamp(estimate_sources(wildcards)),
    localrule: True
    priority: URGENT
    shell:
        "(echo {params.stamp} && cksum {input.data:q}) > {output:q}.part && mv {output:q}.part {output:q}"


rule estimate:
    input:
        sources=rules.fingerprint.output,
        earlier=lambda wildcards: estimate_files(wildcards.paper, job_of(wildcards).needs),
    output:
        f"{OUT}/{{paper}}/estimates/{{job}}.pickle",
    params:
        build=build_argument,
    log:
        f"{OUT}/logs/{{paper}}/{{job}}.log",
    resources:
        mem_mb=lambda wildcards: job_of(wildcards).memory_mb,
        runtime=lambda wildcards: job_of(wildcards).minutes,
    priority: turn_of
    shell:
        "{STEP} estimate {params.build:q} {wildcards.paper} {wildcards.job} " + LOGGED


rule notebook:
    input:
        data=DATA,
        sources=notebook_sources,
    output:
        multiext(f"{OUT}/{{paper}}/notebook", ".html", ".ipynb", ".csv"),
    params:
        build=build_argument,
        stamp=lambda wildcards: stamp(notebook_sources(wildcards)),
    log:
        f"{OUT}/logs/{{paper}}/notebook.log",
    resources:
        mem_mb=2000,
        runtime=15,
    priority: last_turn
    shell:
        "{STEP} notebook {params.build:q} {wildcards.paper} " + LOGGED


def exhibit_files(paper, kind, *suffixes):
    names = PAPERS[paper].spec[kind]
    return [f"{OUT}/{paper}/{kind}/{name}.{suffix}" for name in names for suffix in suffixes]


def paper_files(paper):
    others = ["summary.json", "variants.csv", "figures.json"]
    notebook = ["notebook.html", "notebook.ipynb", "notebook.csv"]
    return [
        *exhibit_files(paper, "tables", "csv", "tex"),
        *exhibit_files(paper, "figures", "png", "pdf"),
        *(f"{OUT}/{paper}/{name}" for name in others + notebook),
    ]


# Each paper has its own exhibits, so these rules are made once a paper.
for paper in PAPERS:
    published = PAPERS[paper].folder / "published.csv"
    table_sources = [published, *sources(paper, "tables", "tables", "claims", "scorecard", "story")]
    figure_sources = [published, *sources(paper, "figures", "figures")]

    rule:
        name:
            f"{paper}_tables"
        input:
            estimates=estimate_files(paper, JOBS[paper]),
            sources=table_sources,
        output:
            exhibit_files(paper, "tables", "csv", "tex"),
            f"{OUT}/{paper}/summary.json",
            [f"{OUT}/{paper}/{name}.csv" for name in ("claims", "variants", "scorecard", "agreement")],
        params:
            build=build_argument,
            paper=paper,
            stamp=stamp(table_sources),
        log:
            f"{OUT}/logs/{paper}/tables.log",
        resources:
            mem_mb=1000,
            runtime=10,
        priority: URGENT
        shell:
            "{STEP} tables {params.build:q} {params.paper} " + LOGGED

    rule:
        name:
            f"{paper}_figures"
        input:
            estimates=estimate_files(paper, JOBS[paper]),
            sources=figure_sources,
        output:
            exhibit_files(paper, "figures", "png", "pdf"),
            f"{OUT}/{paper}/figures.json",
        params:
            build=build_argument,
            paper=paper,
            stamp=stamp(figure_sources),
        log:
            f"{OUT}/logs/{paper}/figures.log",
        resources:
            mem_mb=1000,
            runtime=10,
        priority: URGENT
        shell:
            "{STEP} figures {params.build:q} {params.paper} " + LOGGED

    rule:
        name:
            paper
        input:
            paper_files(paper),
        localrule: True

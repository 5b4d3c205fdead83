SCORES = [f"{OUT}/scorecard.csv", f"{OUT}/claims.csv"]


rule report:
    input:
        papers=[paper_files(paper) for paper in PAPERS],
        prose=[paper.folder / "README.md" for paper in PAPERS.values()],
        data=DATA + [f"{OUT}/data/series.png"],
        templates=sorted((ROOT / "workflow" / "report" / "templates").iterdir()),
        code=source_files("workflow.steps.report"),
    output:
        REPORT,
        SCORES,
    params:
        build=build_argument,
    log:
        f"{OUT}/logs/report.log",
    resources:
        mem_mb=1000,
        runtime=10,
    shell:
        "{STEP} report {params.build:q} " + LOGGED


rule verify:
    input:
        REPORT,
    params:
        build=build_argument,
    localrule: True
    shell:
        "{STEP} verify {params.build:q}"


rule publish:
    input:
        REPORT,
    params:
        build=build_argument,
    localrule: True
    shell:
        "{STEP} publish {params.build:q}"

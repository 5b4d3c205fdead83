REPORT_SOURCES = [
    *(paper.folder / "README.md" for paper in PAPERS.values()),
    *sorted((ROOT / "workflow" / "report" / "templates").iterdir()),
    *source_files("workflow.steps.report"),
]


rule report:
    input:
        papers=[paper_files(paper) for paper in PAPERS],
        data=DATA + [f"{OUT}/data/series.png"],
        sources=REPORT_SOURCES,
    output:
        REPORT,
        [f"{OUT}/{name}" for name in ("claims.csv", "scorecard.csv", "agreement.csv", "claims.png")],
        [f"{OUT}/{paper}/printed_against_ours.png" for paper in PAPERS],
    params:
        build=build_argument,
        stamp=stamp(REPORT_SOURCES),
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

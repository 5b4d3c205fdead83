from data.pinned import download_paths

DATA = [f"{OUT}/data/{name}.csv" for name in ("quarterly", "annual", "series", "inputs")]


# It has no output, so no other rule can set it off: a build never touches the network.
rule download:
    params:
        build=build_argument,
    localrule: True
    shell:
        "{STEP} download {params.build:q}"


def dataset_sources(wildcards):
    downloads = download_paths() if BUILD.dataset == "observed" else []
    missing = [path.name for path in downloads if not path.exists()]
    if missing:
        refuse(f"The observed dataset lacks {', '.join(missing)}: run the target `download` first.")
    return [
        *sorted((ROOT / "data").glob("raw/*.csv")),
        ROOT / "data" / "downloads.csv",
        *downloads,
        *(entry["file"] for entry in BUILD.own_data),
        *source_files("workflow.steps.dataset"),
    ]


rule dataset:
    input:
        dataset_sources,
    output:
        DATA,
    params:
        build=build_argument,
        stamp=lambda wildcards: stamp(dataset_sources(wildcards)),
    log:
        f"{OUT}/logs/dataset.log",
    resources:
        mem_mb=1000,
        runtime=10,
    shell:
        "{STEP} dataset {params.build:q} " + LOGGED


rule dataset_plot:
    input:
        data=DATA,
        code=source_files("workflow.steps.dataset_plot"),
    output:
        f"{OUT}/data/series.png",
    params:
        build=build_argument,
        stamp=stamp(source_files("workflow.steps.dataset_plot")),
    log:
        f"{OUT}/logs/dataset_plot.log",
    resources:
        mem_mb=1000,
        runtime=10,
    priority: URGENT
    shell:
        "{STEP} dataset_plot {params.build:q} " + LOGGED

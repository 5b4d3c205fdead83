"""What `./run` and `macrorep build` put around Snakemake: a question, progress and a summary."""

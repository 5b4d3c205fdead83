"""What is to be built. Snakemake loads these modules at every start, so they import no numerics."""

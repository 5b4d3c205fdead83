# Snakemake reads this with no flags, and lays it over any other profile, so it holds only what is
# also right on a cluster. There `cores` limits nothing: `jobs` does.
cores: all
scheduler: greedy
quiet: [rules, host, reason]
# Outputs are written atomically, so a killed build can simply be started again. Snakemake's own
# lock would outlive that build; the Snakefile takes one that does not.
rerun-incomplete: true
nolock: true

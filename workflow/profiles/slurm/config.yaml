# ./run --profile workflow/profiles/slurm, after `pip install '.[slurm]'`. See docs/cluster.md.
executor: slurm
jobs: 50
latency-wait: 60

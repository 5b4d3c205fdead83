# What ./run and `macrorep build` use.
cores: all
scheduler: greedy
quiet: [rules, host, reason]
# Outputs are written atomically, so a killed build can simply be started again.
rerun-incomplete: true
nolock: true

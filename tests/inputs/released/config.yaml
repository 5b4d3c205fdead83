# Defaults. Change them with `./run --config key=value` or `./run --configfile mine.yaml`.
# docs/own-data.md has examples; each paper's own settings are in its spec.yaml.

# observed, bundled, or auto: observed if its downloads are on disk.
dataset: auto

# Few draws, for trying things out. Writes to results/<dataset>-quick/.
quick: false

# Every random draw descends from this seed, the paper's name and the task's name.
seed: 1370

# Files whose columns replace the dataset's series of the same name, or join the FAVAR panel.
own_data: []

# Another first or last period for a paper, such as {blanchard_quah: {first: 1360, last: 1400}}.
samples: {}

# A build with its own data, samples or seed writes to results/<dataset>-<label>/. Left empty, the
# label is made from those settings.
label: ""

# Measured unemployment in place of the stand-in, on the years that the file covers.
label: measured
own_data:
  - file: examples/unemployment.csv
samples:
  blanchard_quah: {first: 1375, last: 1402}

# What `verify` allows. The bands are random. The fits are not, but accelerated EM on a flat
# likelihood magnifies rounding, which differs between machines.
table_1: &fits
  "factors_.*": {absolute: 0.005, relative: 0.005}
table_2: *fits
responses:
  "(lower|upper)_20": {absolute: 0.6, relative: 0.5}
  "quarter_.*": {absolute: 0.001, relative: 0.005}
convergence:
  iterations: skip
  log_likelihood: {absolute: 1}
  policy_shock: {absolute: 0.01}

# What `verify` allows. The bands are random. The fits are not, but accelerated EM on a flat
# likelihood magnifies rounding, which differs between machines.
table_1:
  "factors_.*": {absolute: 1, relative: 0.1}
table_2: &tests
  "factors_.*": {absolute: 0.05, relative: 0.1}
factor_choice:
  ".*": {absolute: 0.0001}
panel:
  ".*_p": {absolute: 0.001}
text:
  ".*": {absolute: 0.0001}
responses:
  ".*_20": {absolute: 0.3, relative: 0.5}
  ".*": {absolute: 0.01, relative: 0.02}
convergence:
  iterations: skip
  log_likelihood: {relative: 0.005}
  policy_shock: {absolute: 0.3}

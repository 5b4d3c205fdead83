# What `verify` allows. The bands and the simulations are random. The fits are not, but rounding
# changes the iteration at which EM stops.
table_1: &fits
  "factors_.*": {absolute: 0.005, relative: 0.005}
table_2: *fits
factor_members:
  correlation: {absolute: 0.001}
named_factors:
  ".*": {absolute: 0.001}
responses:
  "(lower|upper)_20": {absolute: 0.6, relative: 0.5}
  "quarter_.*": {absolute: 0.001, relative: 0.005}
power:
  # Three and a half standard errors of the gap between two shares near a half, of 40 panels each.
  "claim_.*": {absolute: 0.39}
convergence:
  iterations: skip
  log_likelihood: {absolute: 1}
  policy_shock: {absolute: 0.01}

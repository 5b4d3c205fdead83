# What `verify` allows for Monte Carlo error, and for where an optimiser stops.
table_1:
  "lags_.*": {absolute: 1}
  "laplace_.*": {absolute: 0.1}
table_2:
  mode: {absolute: 0.01, relative: 0.005}
  "posterior_mean|lower|upper": {absolute: 0.05, relative: 0.1}
table_3:
  "p_.*": skip
  "over_.*|gain": {absolute: 2}
rmse:
  "dsge_var|bvar|hierarchical": {relative: 0.02}
gaps:
  "adjusted|reconstructed": {absolute: 0.2}
treatments:
  nu: {absolute: 0.01}
  lag_3_gap: {absolute: 0.2}
  ".*_over_.*": {absolute: 2}
  peak_rmse: {relative: 0.02}
convergence:
  "(?!fit).*": skip

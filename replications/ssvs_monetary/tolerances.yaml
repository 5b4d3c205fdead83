# What `verify` allows for Monte Carlo error.
table_1:
  ".*": {absolute: 0.008}
table_2:
  monte_carlo_error: skip
  ".*": {relative: 0.15}
table_3:
  ".*": {absolute: 0.05}
table_4:
  peak_quarter: {absolute: 8}
  ".*": {absolute: 0.02}
accuracy:
  "rmse_.*": {absolute: 0.003, relative: 0.5}
  "log_score_.*": {absolute: 0.3}
forecast_tests:
  "statistic_.*": {absolute: 0.7, relative: 0.5}
  "p_.*": {absolute: 0.3}
convergence:
  "r_hat|ess|converged": skip

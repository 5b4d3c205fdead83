# What `verify` allows for Monte Carlo error.
table_1:
  ".*": {absolute: 0.008}
table_2:
  monte_carlo_error: skip
  ".*": {relative: 0.1}
table_3:
  ".*": {absolute: 0.05}
table_4:
  peak_quarter: {absolute: 8}
  ".*": {absolute: 0.02}
reconstructed_table_4:  # its peaks are several times larger
  peak_quarter: {absolute: 8}
  peak: {absolute: 0.02, relative: 0.15}
  ".*": {absolute: 0.02}
notebook:
  peak: {absolute: 0.012, relative: 0.15}
  mean_first_12: {absolute: 0.004}
peaks:  # the variants have a fifth of the draws
  ".*_peak": {absolute: 0.04, relative: 0.35}
  ".*_mean": {absolute: 0.012, relative: 0.1}
accuracy:
  "rmse_.*": {absolute: 0.003, relative: 0.2}
  "log_score_.*": {absolute: 0.1}
forecast_tests:
  statistic_1: {absolute: 0.3}
  p_1: {absolute: 0.1}
  # Further ahead the long-run variance can be near zero, and the test comes and goes.
  "(statistic|p)_.*": skip
convergence:
  "r_hat|ess|converged": skip

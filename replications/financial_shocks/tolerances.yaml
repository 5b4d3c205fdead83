# What `verify` allows for Monte Carlo error.
table_3: &shares
  "(?!quarter).*": {absolute: 0.035}
table_4: *shares
table_5: *shares
table_6: *shares
restrictions_alone:
  "(?!model).*": {absolute: 0.035}
equal_shares:
  largest: {absolute: 0.2}
  ".*": {absolute: 0.03}
sampler:
  "distinct_vars|tries_a_rotation|skipped": skip
explanations:
  mean_error: {absolute: 0.003}
  close: {absolute: 15}
  correlation: {absolute: 0.06}
  distinct_shocks: {absolute: 0.08}
  all_distinct: {absolute: 0.8}
unrestricted:
  ".*_median": {absolute: 0.25, relative: 0.1}
  ".*_agrees": skip  # these follow from the responses, and flip where one is near zero

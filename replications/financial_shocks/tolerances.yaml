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

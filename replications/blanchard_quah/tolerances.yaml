# What `verify` allows. Only the bootstrap is random.
table_4: &bands
  ".*_(lower|upper)": {absolute: 16}
  ".*_median": {absolute: 10}
table_5: *bands
variants: &probabilities
  ".*_probability": {absolute: 0.1}
measured: *probabilities

# What `verify` allows. Only the bootstrap bands are random.
table_4: &bands
  ".*_(lower|upper)": {absolute: 8}
table_5: *bands

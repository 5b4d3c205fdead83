# What `verify` allows. Only the bootstrap bands are random.
table_4: &bands
  ".*_(lower|upper)": {absolute: 16}
table_5: *bands

"""A module a rule. Each has a `run` that loads, calls and saves."""

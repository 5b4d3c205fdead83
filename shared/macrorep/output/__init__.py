"""Writing results: atomic `files`, `tables` as CSV and LaTeX, and `plotting` in one style."""

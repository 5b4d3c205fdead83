"""The raw tables, the pinned downloads, and the recipes that make the datasets from them."""

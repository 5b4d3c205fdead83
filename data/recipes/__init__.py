"""The two datasets, from raw files to results/<dataset>/data/."""

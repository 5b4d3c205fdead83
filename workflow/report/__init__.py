"""The report, and the Markdown that `publish` makes from the same content."""

"""One folder a paper. docs/adding-a-paper.md describes the shape that they share."""

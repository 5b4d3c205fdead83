"""Numerical helpers that the estimators share: compilation, linear algebra and samplers."""

"""Bayesian VARs: choose a prior, and call `sample`."""

from macrorep.bvar._hyperparameters import Hyperparameters
from macrorep.bvar._priors import (
    PRIORS,
    Diffuse,
    DummyObservations,
    Hierarchical,
    IndependentWishart,
    Minnesota,
    NaturalConjugate,
    Prior,
    SSVSFull,
    SSVSWishart,
)
from macrorep.bvar._sample import Posterior, sample

__all__ = [
    "PRIORS",
    "Diffuse",
    "DummyObservations",
    "Hierarchical",
    "Hyperparameters",
    "IndependentWishart",
    "Minnesota",
    "NaturalConjugate",
    "Posterior",
    "Prior",
    "SSVSFull",
    "SSVSWishart",
    "sample",
]

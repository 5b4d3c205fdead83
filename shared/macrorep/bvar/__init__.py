"""Bayesian VARs: choose a prior, and call `sample`."""

from macrorep.bvar._priors import (
    PRIORS,
    Diffuse,
    DummyObservations,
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
    "IndependentWishart",
    "Minnesota",
    "NaturalConjugate",
    "Posterior",
    "Prior",
    "SSVSFull",
    "SSVSWishart",
    "sample",
]

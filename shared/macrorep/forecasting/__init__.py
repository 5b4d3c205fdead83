"""Predictive densities, conditional forecasts, and the evaluation of forecasts out of sample."""

from macrorep.forecasting._conditional import conditional
from macrorep.forecasting._evaluation import Forecaster, accuracy, diebold_mariano, evaluate
from macrorep.forecasting._predictive import Predictive, predictive, random_walk

__all__ = [
    "Forecaster",
    "Predictive",
    "accuracy",
    "conditional",
    "diebold_mariano",
    "evaluate",
    "predictive",
    "random_walk",
]

"""What a step of a paper's analysis is given."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from macrorep.errors import InputError, MacrorepError
from replikit.dataset import Dataset
from replikit.paper import Settings


class NotRunError(MacrorepError):
    """A variant that this dataset cannot support. It is reported, and counts neither way."""


@dataclass(frozen=True)
class Run:
    """What a step is given. Its `seed` depends on the task's name, never on the job or its turn."""

    data: Dataset
    settings: Settings
    seed: int

    def sample(self, table: pd.DataFrame) -> pd.DataFrame:
        """The rows from the settings' `first` period to their `last`."""
        return table.loc[str(self.settings["first"]) : str(self.settings["last"])]

    def logs(self, *names: str) -> pd.DataFrame:
        """The natural logs of these series, over all periods."""
        series = self.data.series(*names)
        for name, values in series.items():
            not_positive = values <= 0
            if not_positive.any():
                period = not_positive.idxmax()
                raise InputError(f"{name} is not positive in {period}, so it has no log")
        return np.log(series)

    def rng(self, *stream: int) -> np.random.Generator:
        """A new generator. Different numbers in `stream` give independent draws."""
        return np.random.default_rng([self.seed, *stream])

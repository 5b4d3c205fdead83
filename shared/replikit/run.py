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
        return table.loc[str(self.settings["first"]) : str(self.settings["last"])]

    def logs(self, *names: str) -> pd.DataFrame:
        """The natural logs of these series, over all periods."""
        series = self.data.series(*names)
        not_positive = np.argwhere(series.to_numpy() <= 0)
        if len(not_positive):
            row, column = not_positive[0]
            raise InputError(
                f"{names[column]} is not positive in {series.index[row]}, so it has no log"
            )
        return np.log(series)

    def rng(self, *stream: int) -> np.random.Generator:
        return np.random.default_rng([self.seed, *stream])

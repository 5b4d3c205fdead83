"""Type aliases."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
# A generator is used as it stands, so that one stream can serve several calls.
Seed = int | np.random.Generator

# Copied by tracespec from the spec of slopestability. Do not edit: change the spec.
"""Short names for the three kinds of array. Each docstring gives the shapes that it means."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]

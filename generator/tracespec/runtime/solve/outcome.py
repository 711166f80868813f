"""What becomes of a case."""

from __future__ import annotations

from enum import IntEnum
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray


class Outcome(IntEnum):
    """What becomes of a case. Pickled results hold these numbers, so they never change."""

    OUT_OF_RANGE = -1
    """It breaks a constraint or a check. Only a sample or a candidate of `find` can: in a case
    that the user typed, that is an `InputError`."""
    NO_ANSWER = 0
    """It is valid, but the model has no answer for it."""
    FAILS = 1
    """The verdict's criterion is shown to fail."""
    UNKNOWN = 2
    """Only bounds are known, and they do not settle the criterion."""
    HOLDS = 3
    """The criterion is shown to hold. In a model with no verdict, the case has an answer."""


Outcomes: TypeAlias = NDArray[np.int8]
"""An `Outcome` for each case. Compare a long array with a member's `value`: for the member itself,
numpy first widens each byte to eight."""

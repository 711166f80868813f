"""Words: the first of some options whose condition holds."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from .arrays import Index, Mask
from .values import Choice


def word(conditions: Mapping[str, Mask], otherwise: str) -> Choice:
    """For each case, the first word whose condition holds, or else `otherwise`."""
    codes: Index = np.intp(len(conditions))
    for code, holds in reversed(list(enumerate(conditions.values()))):
        codes = np.where(holds, code, codes)[()]  # () makes a scalar of an array with no axes
    return Choice(codes, (*conditions, otherwise))

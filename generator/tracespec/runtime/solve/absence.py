"""Tell a value that is absent from one that is unknown. A result shows both as NaN.

An absent value does not apply to its case. An unknown one does, but lies beyond the charts.
"""

from __future__ import annotations

import numpy as np

from ..numerics.arrays import Mask
from ..numerics.bounds import MaybeBounded, ends
from ..numerics.values import SiValues, any_in_case
from ..schema import Program


def is_absent(value: MaybeBounded) -> Mask:
    """For each case that has an answer, whether a number, or the whole of a list, is absent.

    An empty list is not.
    """
    low, _ = ends(value)  # an unknown value has infinite bounds, and not NaN
    is_nan = np.isnan(low)
    has_a_number = any_in_case(np.logical_not(is_nan))
    return np.logical_and(any_in_case(is_nan), np.logical_not(has_a_number))


def absent_names(program: Program, values: SiValues) -> frozenset[str]:
    """The quantities that are absent in a single case that has an answer."""
    return frozenset(
        name for name in program.may_be_absent if name in values and np.all(is_absent(values[name]))
    )

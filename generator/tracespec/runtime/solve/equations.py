"""Run a program's equations. This is the one place where the runtime calls `program.evaluate`."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from types import FrameType

import numpy as np

from ..errors import coded_validity_error
from ..inputs.charts import Charts
from ..numerics.bounds import CALCULATING, Bounded
from ..numerics.values import Choice, Records, SiValues
from ..schema import Program

_AXES_OF_A_LIST = 2
"""A list has an axis for its index, and one for the cases."""


def evaluate_equations(program: Program, inputs: SiValues, charts: Charts) -> SiValues:
    """Every value of a case, or of a block of cases, as the equations give it."""
    token = CALCULATING.set(True)
    try:
        with np.errstate(all="ignore"):
            return program.evaluate(**inputs, **charts)
    except ZeroDivisionError:  # counts are Python's own integers
        text = "The equations divide by zero for these inputs."
        raise coded_validity_error("division_by_zero", text) from None
    except (IndexError, ValueError) as error:
        if not _comes_from_a_short_list(program, error):
            raise
        text = "A list is too short for the equations. Add an entry."
        raise coded_validity_error("short_list", text) from None
    finally:
        CALCULATING.reset(token)


def _comes_from_a_short_list(program: Program, error: IndexError | ValueError) -> bool:
    """Whether an equation asked for an element that a list lacks, or for an extreme of none.

    Subscripts are checked when a package is generated, against everything but the lengths of the
    user's lists. So that is the one way in which an equation over a list can fail to find an
    element. An error in a hand-written method is its author's, and is left as it is.
    """
    import traceback

    if isinstance(error, np.exceptions.AxisError):
        return False
    frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
    equations_file = program.folder / "calculations.py"
    equations = [frame for frame in frames if Path(frame.f_code.co_filename) == equations_file]
    if not equations:
        return False
    if isinstance(error, IndexError):
        return any(array.ndim >= _AXES_OF_A_LIST for array in _arrays_in(equations[-1]))
    # `np.max` raises this from a frame of its own, which holds the empty array. Arrays whose
    # shapes do not fit raise it in the equation's frame.
    innermost = frames[-1]
    return innermost not in equations and any(array.size == 0 for array in _arrays_in(innermost))


def _arrays_in(frame: FrameType) -> Iterator[np.ndarray]:
    """The arrays among a frame's variables, and inside its records, choices and bounded values."""
    values = list(frame.f_locals.values())
    while values:
        value = values.pop()
        if isinstance(value, np.ndarray):
            yield value
        elif isinstance(value, Records):
            values += vars(value).values()
        elif isinstance(value, Choice):
            values.append(value.codes)
        elif isinstance(value, Bounded):
            values += [value.low, value.high]

"""Run a program's equations. This is the one place where the runtime calls `program.evaluate`."""

from __future__ import annotations

import os
import re

import numpy as np

from ..errors import ValidityError
from ..inputs.charts import Charts
from ..numerics.bounds import CALCULATING
from ..numerics.values import SiValues
from ..schema import Program


def evaluate_equations(program: Program, inputs: SiValues, charts: Charts) -> SiValues:
    """Every value of a case, or of a block of cases, as the equations give it."""
    token = CALCULATING.set(True)
    try:
        with np.errstate(all="ignore"):
            return program.evaluate(**inputs, **charts)
    except ZeroDivisionError:  # counts are Python's own integers
        raise ValidityError("The equations divide by zero for these inputs.") from None
    except (IndexError, ValueError) as error:
        import traceback

        files = [os.path.split(f.filename) for f in traceback.extract_tb(error.__traceback__)]
        in_equation = (str(program.folder), "calculations.py") in files
        if not (in_equation and re.search("out of bounds|zero-size", str(error))):
            raise
        raise ValidityError("A list is too short for the equations. Add an entry.") from None
    finally:
        CALCULATING.reset(token)

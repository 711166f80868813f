"""Evaluate cases that the user did not type, and in which a broken rule is therefore no error."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ..constraints import breaches
from ..inputs import Cases
from ..schema import Program
from ..values import call, parameters


def trials(
    program: Program, shared: Mapping[str, Any], varying: Mapping[str, Any], count: int, charts: Any
) -> Iterator[tuple[slice, dict[str, Any], dict[str, np.ndarray]]]:
    """Runs of the cases, each with its SI values and, by rule, the cases that break it."""
    for run, si in Cases((count,), {}, {**shared, **varying}, tuple(varying)).blocks():
        size = run.stop - run.start
        broken: dict[str, np.ndarray] = {}
        with np.errstate(all="ignore"):
            for constraint, mask in breaches(program, dict(si)):
                mask = np.any(mask, axis=tuple(range(np.ndim(mask) - 1)))
                broken[constraint.rule] = broken.get(constraint.rule, np.zeros(size, bool)) | mask
            for check in program.checks:
                if varying.keys() & parameters(check):
                    cases = (si | {n: si[n][case] for n in varying} for case in range(size))
                    rule = f"the check {check.__name__}"
                    broken[rule] = np.array([any(call(check, case)) for case in cases])
            values = program.evaluate(**si, **charts)
        yield run, values, broken


def breaks_any(broken: Mapping[str, np.ndarray], size: int) -> Any:
    return np.any([np.zeros(size, bool), *broken.values()], axis=0)

"""Evaluate cases that the user did not type, and in which a broken rule is therefore no error."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from ...inputs.cases import Cases
from ...inputs.constraints import breaches
from ...inputs.per_case import check_faults
from ...numerics.values import parameters
from ...schema import Program


def trials(
    program: Program,
    shared: Mapping[str, Any],
    varying: Mapping[str, Any],
    count: int,
    charts: Any,
    tried: Iterable[str],
) -> Iterator[tuple[slice, dict[str, Any], dict[str, np.ndarray]]]:
    """Runs of the cases, each with its SI values and, by rule, the cases that break it.

    `tried` names the inputs whose values the user did not type. A check that takes none of them
    has passed already.
    """
    tried_names = set(tried)
    checks = [check for check in program.checks if tried_names.intersection(parameters(check))]
    for run, si in Cases((count,), {}, {**shared, **varying}, tuple(varying)).blocks():
        size = run.stop - run.start
        broken: dict[str, np.ndarray] = {}
        with np.errstate(all="ignore"):
            for constraint, mask in breaches(program, dict(si)):
                mask = np.any(mask, axis=tuple(range(np.ndim(mask) - 1)))
                broken[constraint.rule] = broken.get(constraint.rule, np.zeros(size, bool)) | mask
            if checks:  # which may count on the constraints being kept
                valid = np.flatnonzero(~breaks_any(broken, size)).tolist()
                for check in checks:
                    refused = broken.setdefault(f"the check {check.__name__}", np.zeros(size, bool))
                    for case, _ in check_faults(check, si, varying, valid):
                        refused[case] = True
            values = program.evaluate(**si, **charts)
        yield run, values, broken


def breaks_any(broken: Mapping[str, np.ndarray], size: int) -> Any:
    return np.any([np.zeros(size, bool), *broken.values()], axis=0)

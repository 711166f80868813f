"""Call a model's check methods, which are written for one case, on each of many cases."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator

import numpy as np

from ..errors import Fault, coded_fault
from ..numerics.values import SiValues, call, parameters
from ..schema import Program


def check_faults(
    program: Program,
    inputs: SiValues,
    shape: tuple[int, ...],
    varying: Collection[str],
    earlier: list[Fault],
) -> list[Fault]:
    """The faults that the check methods find in the cases that have no `earlier` fault."""
    if not program.checks:
        return []
    if any(not fault.position for fault in earlier):  # such a fault is in every case
        return []
    valid = np.ones(shape, dtype=bool)
    for fault in earlier:
        valid[fault.position] = False
    cases = np.flatnonzero(valid).tolist()
    if earlier and not cases:  # with an empty array, the shared inputs are still checked
        return []
    faults: list[Fault] = []
    for check in program.checks:
        if set(varying).isdisjoint(parameters(check)):
            faults += [coded_fault("check", text) for text in call(check, inputs)]
            continue
        for case, text in check_each_case(check, inputs, varying, cases):
            position = tuple(map(int, np.unravel_index(case, shape)))
            faults.append(coded_fault("check", text, position=position))
    return faults


def check_each_case(
    check: Callable[..., Iterable[str]],
    inputs: SiValues,
    varying: Collection[str],
    cases: Iterable[int],
) -> Iterator[tuple[int, str]]:
    """Each fault that a check finds in these cases, as the case's number and the sentence."""
    arguments = {name: inputs[name] for name in parameters(check)}
    varying_names = [name for name in arguments if name in varying]
    for case in cases:
        for name in varying_names:
            arguments[name] = inputs[name][case]
        for text in check(**arguments):
            yield case, text

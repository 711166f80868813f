"""Call a model's check methods, which are written for one case, on each of many cases."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from typing import Any, TypeAlias

import numpy as np

from ..errors import Fault, coded_fault
from ..numerics.values import Records, SiValues, call, parameters
from ..schema import Program

Check: TypeAlias = Callable[..., Iterable[str]]
"""A method that takes SI inputs by name, and gives a sentence for each fault."""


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
    check: Check,
    inputs: SiValues,
    varying: Collection[str],
    cases: Iterable[int],
) -> Iterator[tuple[int, str]]:
    """Each fault that a check finds in these cases, as the case's number and the sentence."""
    arguments = {name: inputs[name] for name in parameters(check)}
    varying_names = [name for name in arguments if name in varying]
    for case in cases:
        for name in varying_names:
            arguments[name] = input_of_case(inputs[name], case)
        for text in check(**arguments):
            yield case, text


def input_of_case(value: Any, case: int) -> object:
    """An input that varies between the cases of a block, as one of those cases has it alone."""
    if not isinstance(value, Records):
        return value[case]
    fields = dict(vars(value))
    for name, column in fields.items():
        if isinstance(column, np.ndarray) and column.shape[1] > 1:
            fields[name] = column[:, case : case + 1]
    return Records(**fields)


def checks_that_read(
    program: Program, nominal: SiValues, moving: Mapping[str, Collection[str]]
) -> list[Check]:
    """The checks that the `nominal` case has passed, but that a sample of it could fail.

    `moving` has each input that differs between samples and, for a list, the fields that do.
    A check that reads none of those in the nominal case takes the same course in every sample.
    That saves checking a list's geometry again, thousands of times, when only its numbers move.
    """
    return [check for check in program.checks if _reads_any(check, nominal, moving)]


def _reads_any(check: Check, nominal: SiValues, moving: Mapping[str, Collection[str]]) -> bool:
    arguments = {name: nominal[name] for name in parameters(check)}
    moving_reads: list[str] = []
    for name in moving.keys() & arguments.keys():
        if not isinstance(nominal[name], Records):
            return True
        arguments[name] = _watched(nominal[name], moving[name], moving_reads)
    list(check(**arguments))  # a generator reads nothing until it is run
    return bool(moving_reads)


def _watched(records: Records, moving_fields: Collection[str], reads: list[str]) -> Records:
    """A copy of a list that adds to `reads` whenever a moving field may have been read from it."""
    fixed_fields = vars(records).keys() - moving_fields

    class Watched(Records):
        def __getattribute__(self, name: str) -> Any:
            if name not in fixed_fields:  # `vars` and `copy` reach all the fields by other names
                reads.append(name)
            return super().__getattribute__(name)

        def __len__(self) -> int:
            return len(records)

    return Watched(**vars(records))

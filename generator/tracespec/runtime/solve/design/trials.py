"""Evaluate cases that the user did not type, and in which a broken rule is therefore no error."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from ...inputs.cases import InputBlock, split_into_blocks
from ...inputs.charts import Charts
from ...inputs.checks import check_each_case
from ...inputs.constraints import ConstraintTester
from ...numerics.arrays import BoolArray
from ...numerics.values import SiValues, any_in_case, parameters
from ...schema import Program
from ..evaluation import EvaluatedBlock, evaluate_block


class TrialBlock(NamedTuple):
    """A block of samples, or of the candidates of `find`."""

    evaluated: EvaluatedBlock
    broken_rules: dict[str, BoolArray]
    """By the words for a constraint or a check, the cases that break it."""


def evaluate_trials(
    program: Program,
    charts: Charts,
    shared: SiValues,
    varying: SiValues,
    count: int,
    tried: Collection[str],
) -> Iterator[TrialBlock]:
    """Evaluate `count` cases, a block at a time. Each input in `varying` has a value for each.

    `tried` names the inputs whose values the user did not type.
    """
    for inputs in split_into_blocks({**shared, **varying}, tuple(varying), count):
        with np.errstate(all="ignore"):
            broken = _broken_constraints(program, inputs)
            valid = ~_breaks_any(broken, inputs.count)
            broken |= _failed_checks(program, inputs, valid, tried)
        out_of_range = _breaks_any(broken, inputs.count)
        yield TrialBlock(evaluate_block(program, charts, inputs, out_of_range), broken)


def _broken_constraints(program: Program, inputs: InputBlock) -> dict[str, BoolArray]:
    broken: dict[str, BoolArray] = {}
    for constraint, mask in ConstraintTester(program, inputs.si).breaches():
        cases = broken.setdefault(constraint.rule, np.zeros(inputs.count, bool))
        cases |= any_in_case(mask)
    return broken


def _failed_checks(
    program: Program, inputs: InputBlock, valid: BoolArray, tried: Collection[str]
) -> dict[str, BoolArray]:
    """Call the checks on the `valid` cases alone, since they may count on the constraints."""
    failed: dict[str, BoolArray] = {}
    for check in program.checks:
        if set(tried).isdisjoint(parameters(check)):
            continue  # it has passed already, on what the user typed
        refused = failed.setdefault(f"the check {check.__name__}", np.zeros(inputs.count, bool))
        cases = np.flatnonzero(valid).tolist()
        for case, _ in check_each_case(check, inputs.si, inputs.varying, cases):
            refused[case] = True
    return failed


def _breaks_any(broken: dict[str, BoolArray], count: int) -> BoolArray:
    breaks_any = np.zeros(count, bool)
    for cases in broken.values():
        breaks_any |= cases
    return breaks_any

"""The test `parts`: each function and each condition of the package alone, on made-up values.

A real case leaves most rules far from their limits, and most elements of a list far from being the
least. `made_up` gives the values that bring each of them into play.
"""

from __future__ import annotations

import random

import numpy as np
from mpmath import mp
from sympy import Basic

from ..model.core import variables_in
from ..notation.text import text
from ..runtime.numerics import bounds
from ..runtime.numerics.arrays import FloatArray
from ..runtime.numerics.bounds import MaybeBounded
from ..runtime.numerics.values import Choice, SiValues
from .arithmetic import Value, ends, is_undefined
from .calling import Flags
from .comparing import assert_close, format_value, is_close
from .failures import Failure, blaming
from .locating import Part, parts_of
from .made_up import (
    OUTSIDE_THE_SPEC,
    MadeUp,
    can_be_made_up,
    compares_undefined,
    describe,
    has_all_values,
    shortest_list,
    with_short_lists,
)
from .observing import CodeScope
from .scope import Content, numbers_in
from .testbed import Testbed

_MOST_DRAWS = 2
"""For each part, besides those for its conditions. Each has many neighbours."""
_EXAMPLES_TO_A_DRAW = 12
_LONG_ENOUGH = 3
_BATCH_ERROR = 1e-9
"""numpy may add in another order for a batch than for one case."""


def check_parts(testbed: Testbed) -> tuple[int, int]:
    """Returns how many parts were tried, and on how many sets of values in all."""
    real_cases = [observed.computed for observed in testbed.answered]
    short_cases = [with_short_lists(testbed.graph, observed) for observed in testbed.answered]
    counts: list[int] = []
    for part in parts_of(testbed):
        with blaming(part.item), np.errstate(all="ignore"):
            if can_be_made_up(part.expressions):
                counts.append(_try_made_up_values(testbed, part, short_cases))
            elif part.is_condition and not _has_curve(part.expressions):
                cases = [case for case in real_cases if has_all_values(part.expressions, case)]
                counts.append(sum(_check_values(part, case) for case in cases))
            # Any other part is left to the test `equations`, which tries it on real cases.
    return len(counts) - counts.count(0), sum(counts)


def _has_curve(expressions: tuple[Basic, ...]) -> bool:
    return any(variable.coordinate is not None for variable in variables_in(*expressions))


def _try_made_up_values(testbed: Testbed, part: Part, cases: list[SiValues]) -> int:
    """Returns on how many sets of values the part was compared with the spec."""
    bases = [case for case in cases if has_all_values(part.expressions, case)]
    if not bases:
        return 0
    # A list that is empty or short in some cases would leave much of a formula unused.
    sizes = [min(shortest_list(part.expressions, case), _LONG_ENOUGH) for case in bases]
    bases = [case for case, size in zip(bases, sizes, strict=True) if size == max(sizes)]
    # Each part has its own draws, so a change to one item leaves the others' as they were.
    source = random.Random(f"{testbed.seed} {part.item} {part.where}")
    made_up = MadeUp(part.expressions, source.choice(bases), source)
    compared = 0
    for drawn in made_up.draws(min(_MOST_DRAWS, 1 + testbed.examples // _EXAMPLES_TO_A_DRAW)):
        if _check_values(part, drawn):
            compared += 1
            _check_batch(part, *made_up.batch(drawn))
        compared += sum(_check_values(part, values) for values in made_up.neighbours(drawn))
    return compared


def _check_values(part: Part, values: SiValues) -> bool:
    """Returns whether the spec has a value here, so that there was something to compare."""
    scope = CodeScope(values)
    try:
        expected = part.in_spec(scope)
    except OUTSIDE_THE_SPEC:
        return False
    variable = part.variable
    is_word = variable is not None and bool(variable.options)
    if not is_word and not all(map(_is_finite, numbers_in(expected))):
        return False
    try:
        actual = part.read(part.code(values), scope)
    except ZeroDivisionError:
        return False  # a count is Python's own number, and raises even in a branch not taken
    try:
        _assert_same(part, expected, actual)
    except Failure as failure:
        if compares_undefined(part.expressions, values):
            return False
        at = describe(part.expressions, values)
        raise Failure(part.item, f"{failure} That is at {at} (SI).") from None
    return True


def _assert_same(part: Part, expected: Content, actual: Content) -> None:
    if part.variable is not None:
        assert_close(part.item, part.variable, expected, actual, part.where)
        return
    assert not isinstance(expected, dict) and not isinstance(actual, dict)
    if not is_close(expected, actual):
        in_spec = format_value(expected, as_flag=part.is_condition)
        in_code = format_value(actual, as_flag=part.is_condition)
        stated = f"has {text(part.expressions[0])}, which is {in_spec}"
        raise Failure(part.item, f"{stated}, but {in_code} in {part.where}.")


def _is_finite(value: Value) -> bool:
    return not is_undefined(value) and all(mp.isfinite(end.value) for end in ends(value))


def _check_batch(part: Part, cases: list[SiValues], together: SiValues) -> None:
    """Check that cases do not mix in a batch, as a search's candidates and samples come."""
    batch = _as_numbers(part.code(together))
    batch = np.broadcast_to(batch, (*batch.shape[:-1], len(cases)))
    for position, case in enumerate(cases):
        alone, in_batch = _as_numbers(part.code(case))[..., 0], batch[..., position]
        size = np.max(np.abs(alone), initial=0, where=np.isfinite(alone))
        if not np.allclose(in_batch, alone, rtol=0, atol=_BATCH_ERROR * size, equal_nan=True):
            raise Failure(
                part.item,
                f"is {alone.tolist()} at {describe(part.expressions, case)} (SI) in {part.where}, "
                f"but {in_batch.tolist()} there in a batch of cases.",
            )


def _as_numbers(returned: MaybeBounded | Flags | Choice) -> FloatArray:
    """Numbers, flags or words as an array whose last axis runs over the cases."""
    numbers = returned.codes if isinstance(returned, Choice) else bounds.ends(returned).low
    return np.atleast_1d(np.asarray(numbers, dtype=float))

"""How the solvers of differential equations fared in a case, and how long they may try."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from unittest import mock

import numpy as np

from ..runtime import v1
from ..runtime.numerics.differential.solution import Ending, Solution, SolvedFunction
from ..runtime.numerics.values import SiValues

_STEPS_ALWAYS_ALLOWED = 600
_TIMES_THE_TYPICAL_STEPS = 3


def solutions_in(computed: SiValues) -> dict[str, Solution]:
    """By the name of each unknown that a solver was asked for."""
    return {
        name: value.source.solution
        for name, value in computed.items()
        if isinstance(value, v1.NumericalCurve) and isinstance(value.source, SolvedFunction)
    }


def failures_in(computed: SiValues) -> dict[str, Ending]:
    """By the name of each unknown that has no solution, the reason."""
    solutions = solutions_in(computed).items()
    return {name: Ending(found.endings[0]) for name, found in solutions if found.failed[0]}


def is_in_doubt(computed: SiValues) -> bool:
    """Whether a solution cannot be trusted from some time on, so that another run may differ."""
    doubts = [solution.doubtful_from for solution in solutions_in(computed).values()]
    return any(time is not None and not np.isnan(time).all() for time in doubts)


def count_steps(computed: SiValues) -> int:
    """About how many the longest of a case's solutions has."""
    solutions = set(solutions_in(computed).values())
    return max((sum(map(len, found.trajectory.meshes())) for found in solutions), default=0)


def steps_allowed(typical: SiValues) -> int:
    """How many steps a drawn case is worth, from the values of the typical one."""
    return max(_STEPS_ALWAYS_ALLOWED, _TIMES_THE_TYPICAL_STEPS * count_steps(typical))


@contextmanager
def at_most_steps(most: int) -> Iterator[None]:
    """Have the solver of initial value problems stop sooner than a spec lets it."""
    solve: Callable[..., Solution] = v1.solve_initial

    def solve_briefly(*arguments: object, steps: int, **options: object) -> Solution:
        return solve(*arguments, steps=min(steps, most), **options)

    with mock.patch.object(v1, "solve_initial", solve_briefly):
        yield

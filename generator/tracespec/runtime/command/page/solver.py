"""Solve the form's case, and keep the last answer for its plot and its report."""

from __future__ import annotations

from functools import cached_property

from ...errors import InputError
from ...schema import Program
from ...solve.design import sampling
from ...solve.design.spread import Uncertainty
from ...solve.result import Result
from .. import one_case
from ..options import Options
from .form import FormCase


class Solved:
    """A case that has an answer."""

    def __init__(self, program: Program, case: FormCase, options: Options) -> None:
        self.inputs = case.inputs
        self.result: Result = one_case.answer(program, options, case.inputs)

    @cached_property
    def spread(self) -> Uncertainty:
        """What `--uncertainty` gives, with its default samples and seed."""
        run = self.result._live_run()
        return sampling.uncertainty_of_run(run, self.inputs, sampling.DEFAULT_SAMPLES, seed=None)


class Solver:
    """Answers cases. A search takes seconds, so the same case is not solved twice in a row."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._last: tuple[str, Solved] | None = None

    def solve(self, case: FormCase, options: Options) -> Solved:
        """Return the answer, or raise `InputError` with every fault, or `ValidityError`."""
        # What is found is rounded for its units. No other answer depends on them.
        # The box of what is sought is not read, and gets the answer before the plot is asked for.
        inputs = {name: value for name, value in case.inputs.items() if name != options.find}
        question = repr((inputs, options.find, options.find and options.units))
        if self._last and self._last[0] == question:
            return self._last[1]
        try:
            solved = Solved(self._program, case, options)
        except InputError as error:
            raise InputError(case.with_faults(error.faults)) from None
        self._last = question, solved
        return solved

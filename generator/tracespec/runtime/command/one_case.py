"""Answer one case, print its result, and have the files written that were asked for."""

from __future__ import annotations

import sys
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

from ..errors import InputError
from ..files import syntax
from ..files.case import Case
from ..inputs.cases import read_cases
from ..schema import Program
from ..solve import display
from ..solve.result import Result
from ..solve.solving import solve
from . import status
from .options import Options

if TYPE_CHECKING:
    from ..solve.design.spread import Uncertainty

_DEFAULT_SAMPLES = 10_000
_DEFAULT_SEED = 0


def run(program: Program, case: Case, options: Options) -> int:
    """Do what the options ask for one case, and return the exit status."""
    result = _answer_or_refuse(program, case, options)
    spread = None
    if options.uncertainty:
        spread = _sample_uncertainty(program, case, result, options)

    json_text = ""
    if options.json or options.out_suffix == ".json":
        json_text = _as_json(result, spread)

    if options.out or options.report or options.plot:
        from . import single

        single.save(result, case.inputs, spread, json_text, options)
        if spread and options.out and options.out_suffix != ".json":
            warning = f"{options.out} holds the case alone. JSON holds its spread too."
            print(warning, file=sys.stderr)

    if options.json:
        print(json_text, end="")
    else:
        print(display.text(result, options.units))
        if spread:
            print(f"\n{spread.text(options.units)}")

    if program.verdict and getattr(result, "verdict", None) == program.verdict.unknown:
        return status.NO_ANSWER
    return status.ANSWERED


def answer(
    program: Program, options: Options, inputs: Mapping[str, object], notes: Sequence[str] = ()
) -> Result:
    """Solve for these inputs or, with `--find`, search for the least value that passes."""
    if not options.find:
        return solve(program, inputs, charts=options.charts, notes=notes)
    from ..solve.design import find

    return find(program, options.find, inputs, charts=options.charts, notes=notes)


def _answer_or_refuse(program: Program, case: Case, options: Options) -> Result:
    """Return the result, or raise one `InputError` with every fault and its place in the file."""
    if case.faults:
        # Check the rest of the input too, without starting the work.
        try:
            read_cases(program, case.inputs)
        except InputError as error:
            faults = [fault for fault in error.faults if fault.name != options.find]
            raise case.error(faults) from None
        raise case.error()
    try:
        return answer(program, options, case.inputs, case.notes)
    except InputError as error:
        raise case.error(error.faults) from None


def _sample_uncertainty(
    program: Program, case: Case, result: Result, options: Options
) -> Uncertainty:
    """Vary the inputs about this case. With `--find`, the case has the value that was found."""
    from ..solve.design import uncertainty

    inputs = dict(case.inputs)
    if options.find:
        inputs[options.find] = getattr(result, options.find)
    samples = _DEFAULT_SAMPLES if options.samples is None else options.samples
    seed = _DEFAULT_SEED if options.seed is None else options.seed
    return uncertainty(program, inputs, samples=samples, seed=seed, charts=options.charts)


def _as_json(result: Result, spread: Uncertainty | None) -> str:
    record = result.to_dict()
    for name in record.keys() & display.absences(result):
        record[name] = None  # an absent list is one null, and not a list of them
    if spread:
        record["uncertainty"] = spread.to_dict()
    return syntax.to_json_lines(record)

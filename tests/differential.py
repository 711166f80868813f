"""All that a user can see of a package on many cases, to tell whether a change alters any of it.

It asks only the package, and never the spec, so it is independent of the checks of `verify`.
"""

import contextlib
import io
import json
import warnings
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

import numpy as np

from tracespec.model.importing import import_afresh

FACTORS = (0, -1, 0.01, 100)
"""Each number of a few cases is multiplied by these, which breaks most rules."""


def behaviour(folder: Path, cases: list[dict], typical: dict) -> Iterator[tuple[str, str]]:
    """Each thing that was asked of the package, with its answer or its error as text."""
    package = import_afresh(folder)

    def command(*words):
        printed = io.StringIO()
        with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
            try:
                status = import_module(f"{package.__name__}.__main__").main(list(words))
            except SystemExit as ending:
                status = ending.code
        return status, printed.getvalue()

    def solved(case):
        result = package.solve(**case)
        return result.to_dict(), str(result), result.notes

    for words in (["--help"], ["--example"], ["--version"], ["--help", "--units", "us"]):
        yield outcome(command, *words)
    for case in [*cases, typical]:
        yield outcome(solved, case)
    for case in cases[1:4]:
        yield outcome(command, *as_words(case), "--units", "us")
        for other in with_one_value_changed(case):
            yield outcome(solved, other)
        for name in case:  # without its surface, a slope is searched
            yield outcome(solved, case | {name: None})
        # Two faults at once show the order in which they are reported.
        for other in list(with_one_value_changed(case))[::7]:
            for another in list(with_one_value_changed(other))[::3]:
                yield outcome(solved, another)
        if hasattr(package, "uncertainty"):
            yield outcome(lambda case: package.uncertainty(**case, samples=300).to_dict(), case)
        for findable in package._program.PROGRAM.findable:
            yield outcome(command, *as_words(case), "--find", findable.name, "--json")
    if package._program.PROGRAM.broadcasts:
        numbers = {name: value for name, value in typical.items() if isinstance(value, int | float)}
        for name, value in numbers.items():
            yield outcome(solved, typical | {name: [value, 1.1 * value]})


def outcome(ask, *arguments):
    with warnings.catch_warnings(record=True) as warned, np.printoptions(precision=17):
        warnings.simplefilter("always")
        try:
            answer = ask(*arguments)
        except Exception as error:
            answer = error
        return repr(arguments), repr((answer, [str(warning.message) for warning in warned]))


def as_words(case):
    return [
        f"{name}={value if isinstance(value, str) else json.dumps(value)}"
        for name, value in case.items()
        if value is not None and value != []
    ]


def with_one_value_changed(value):
    """Copies of a case, in each of which one number is another, or one entry is left out."""
    if isinstance(value, dict):
        for key, entry in value.items():
            yield from (value | {key: other} for other in with_one_value_changed(entry))
            if isinstance(entry, int | float | str):
                yield value | {key: None}
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        yield from ([other, *value[1:]] for other in with_one_value_changed(value[0]))
    elif isinstance(value, int | float):
        yield from (factor * (value or 1) for factor in FACTORS)

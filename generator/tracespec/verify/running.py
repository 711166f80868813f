"""Load a spec and its package, run each test, and print what it found."""

from __future__ import annotations

import json
import os
import shlex
import sys
from collections.abc import Callable, Sequence
from fnmatch import fnmatchcase
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType

from mpmath import mp

from .. import private_runtime
from ..checks import check
from ..findings import Finding, Place, SpecError, WrongCall
from ..model.declarations.properties import Property, ReferenceCase
from ..model.fingerprint import fingerprint
from ..model.forms.differential import numerical_problems
from ..model.forms.root import Root
from ..model.importing import import_afresh
from ..model.items import Computed
from ..model.load import load
from ..model.spec import Spec
from ..plan.graph import Graph
from ..private_runtime import adopting
from ..runtime import v1
from .arithmetic import BITS
from .brackets import check_roots
from .cases import Case
from .declarations import check_declarations
from .equations import check_equations
from .failures import Failure, blaming
from .installed import check_files, has_other_runtime
from .interface import check_interface
from .parts import check_parts
from .properties import check_property
from .references import check_reference
from .refusals import check_refusals
from .solvers import check_solvers
from .steps import check_steps
from .testbed import Testbed
from .uses import check_uses

_EXAMPLES = 100
"""For each test, by default."""
_EXAMPLES_IF_SLOW = 25
"""For a model with many values in one case."""
_EXAMPLES_IF_SOLVED = 10
"""For a model with a differential problem that is solved numerically."""
_MOST_FUNCTIONS_IF_QUICK = 75
"""With more, a case has many values even if none of them is a list or a curve."""


def run(
    path: Path,
    out: Path | None,
    *,
    seed: int = 0,
    examples: int | None = None,
    skip: Sequence[str] = (),
) -> bool:
    """Print an account of each test, and tell whether all of them held.

    `out` is the folder that holds the package, or None for the package that is installed.
    `skip` has labels of tests that are not to be run, in which `*` stands for any text.
    """
    spec = load(path)
    graph = check(spec).graph
    folder = _installed_folder(spec, path) if out is None else out / spec.name
    has_own_runtime = private_runtime.is_in(folder)
    if has_own_runtime and not adopting.is_adopted():
        return _run_on_own_runtime(path, folder, seed, examples, skip)
    generate_command = _generate_command(path, None if has_own_runtime else out)
    package = _import_package(folder, generate_command)
    if not examples:
        examples = default_examples(graph)
    testbed = Testbed(graph, package, seed, examples)
    tests = tests_of(testbed)
    if has_own_runtime:
        tests = {"files": partial(_test_files, folder), **tests}
    skipped = _skipped_labels(spec, list(tests), skip)
    tests = {label: test for label, test in tests.items() if label not in skipped}

    print(f"{spec.name}: {folder} against {path}, seed {seed}")
    if has_own_runtime:
        print(f"  It runs on its own runtime, in {Path(v1.__file__).parent}")
        if has_other_runtime(folder):
            print(
                "  That differs from this tracespec's. If a test fails, "
                "repeat it with the tracespec that built the wheel."
            )
    if testbed.program.fingerprint != fingerprint(spec):
        print(
            "  The spec has changed since this code was generated. "
            f"To renew it, run: {generate_command}"
        )
    width = max(map(len, tests))
    failed = 0
    for label, test in tests.items():
        try:
            with mp.workprec(BITS), blaming():
                print(f"  ok      {label:{width}}  {test()}".rstrip())
        except Failure as failure:
            failed += 1
            print(f"  FAILED  {label}")
            for line in _failure_lines(spec, failure):
                print(f"      {line}")
        sys.stdout.flush()
    outcome = f"{failed} of {len(tests)} failed" if failed else "all held"
    if skipped:
        outcome += f", with {_counted(len(skipped), 'test')} skipped"
    print(f"{spec.name}: {outcome}.")
    return failed == 0


def _installed_folder(spec: Spec, path: Path) -> Path:
    """Where this Python would import the model's package from. Nothing is imported."""
    module = find_spec(spec.name)
    if module is None or module.origin is None or not module.submodule_search_locations:
        raise WrongCall(
            f"{spec.name} is not installed for {sys.executable}. Install the wheel from "
            f"`{_generate_command(path, None)}`, or name another site-packages with --out."
        )
    return Path(module.origin).parent


def _run_on_own_runtime(
    path: Path, folder: Path, seed: int, examples: int | None, skip: Sequence[str]
) -> bool:
    """Make the same call in a process whose runtime is the package's copy."""
    words = ["verify", f"--out={folder.parent}", f"--seed={seed}"]
    if examples:
        words.append(f"--examples={examples}")
    words += [f"--skip={pattern}" for pattern in skip]
    status = adopting.run_on(folder, [*words, "--", str(path)])
    if status not in (0, 1):
        raise WrongCall(f"{folder} was not verified.")
    return status == 0


def _skipped_labels(spec: Spec, labels: list[str], patterns: Sequence[str]) -> set[str]:
    """Raises `WrongCall` if a pattern matches no test, or if none would be left."""
    skipped = set()
    for pattern in patterns:
        matches = {label for label in labels if fnmatchcase(label, pattern)}
        if not matches:
            raise WrongCall(
                f"--skip {pattern} matches no test of {spec.name}. Use {', '.join(labels)}."
            )
        skipped |= matches
    if len(skipped) == len(labels):
        raise WrongCall(f"--skip leaves no test of {spec.name} to run. Skip fewer.")
    return skipped


def _generate_command(path: Path, out: Path | None) -> str:
    """The command that makes the package in `out` or, with None, one to install."""
    if out is None:
        return shlex.join(["tracespec", "package", path.as_posix()])
    words = ["tracespec", "generate", path.as_posix()]
    if out != Path("generated"):
        words += ["--out", out.as_posix()]
    return shlex.join(words)


def _import_package(folder: Path, generate_command: str) -> ModuleType:
    """Raises `SpecError` if the folder holds no package that has the parts to be tested."""
    fault = "There is no generated package here."
    if (folder / "__init__.py").is_file():
        try:
            package = import_afresh(folder.resolve())
            # A part that is missing raises `AttributeError`, which the message then names.
            if package._program.PROGRAM and package.solve and package.calculations:
                return package
        except Exception as error:
            fault = f"This package cannot be imported ({type(error).__name__}: {error})."
    raise SpecError(
        [Finding(Place(Path(os.path.realpath(folder))), f"{fault} Run: {generate_command}")]
    )


def default_examples(graph: Graph, if_slow: int = _EXAMPLES_IF_SLOW) -> int:
    """How many examples to draw for each test, unless the user says."""
    if numerical_problems(graph.spec):
        return min(if_slow, _EXAMPLES_IF_SOLVED)
    is_large = len(graph.spec.of(Computed)) > _MOST_FUNCTIONS_IF_QUICK
    if is_large or any(variable.has_many_values for variable in graph.order):
        return if_slow
    return _EXAMPLES


def tests_of(testbed: Testbed) -> dict[str, Callable[[], str]]:
    """Each test by its label. It raises `Failure`, or returns an account of what it covered."""
    tests: dict[str, Callable[[], str]] = {
        "declarations": partial(_test_declarations, testbed),
        "interface": partial(_test_interface, testbed),
        "steps": partial(_test_steps, testbed),
        "parts": partial(_test_parts, testbed),
        "constraints": partial(_test_constraints, testbed),
        "equations": partial(_test_equations, testbed),
    }
    if testbed.spec.of(Root):
        tests["roots"] = partial(_test_roots, testbed)
    if numerical_problems(testbed.spec):
        tests["solvers"] = partial(_test_solvers, testbed)
    for item in testbed.spec.of(Property):
        tests[item.label] = partial(_test_property, testbed, item)
    for reference in testbed.spec.of(ReferenceCase):
        tests[reference.label] = partial(_test_reference, testbed, reference)
    return tests


def _test_files(folder: Path) -> str:
    return f"{_counted(check_files(folder), 'file')}, as the wheel had them"


def _test_declarations(testbed: Testbed) -> str:
    check_declarations(testbed)
    program = testbed.program
    rules = len(program.constraints) + len(program.limits) + len(program.notes)
    return f"{_counted(len(program.quantities), 'value')} and {_counted(rules, 'rule')}"


def _test_interface(testbed: Testbed) -> str:
    check_interface(testbed)
    return ", ".join(["solve", "the command", *check_uses(testbed)])


def _test_steps(testbed: Testbed) -> str:
    return _counted(check_steps(testbed), "call")


def _test_parts(testbed: Testbed) -> str:
    parts, trials = check_parts(testbed)
    return f"{_counted(parts, 'part')}, each alone, on {_counted(trials, 'set')} of values"


def _test_constraints(testbed: Testbed) -> str:
    summary = check_refusals(testbed)
    account = f"{_counted(summary.inputs_tried, 'input')} on and beside the boundaries"
    if summary.never_broken:
        labels = ", ".join(item.label for item in summary.never_broken)
        account += f"; none found that breaks {labels}"
    return account


def _test_equations(testbed: Testbed) -> str:
    summary = check_equations(testbed)
    account = (
        f"{_counted(summary.functions, 'function')} and solve "
        f"on {_counted(summary.cases, 'case')}, {summary.answered} with an answer"
    )
    if summary.always_zero:
        labels = ", ".join(item.label for item in summary.always_zero)
        account += f"; always zero, to rounding: {labels}"
    if summary.always_absent:
        account += f"; always absent: {', '.join(item.label for item in summary.always_absent)}"
    for loss in summary.lost_digits:
        account += f"\n      {loss.warning}\n      {_solve_command(testbed.spec, loss.case)}"
    return account


def _test_roots(testbed: Testbed) -> str:
    cases, doubts = check_roots(testbed)
    account = f"the ends, the sides and the reasons on {_counted(cases, 'case')}"
    for doubt in doubts:
        account += f"\n      {doubt.warning}\n      {_solve_command(testbed.spec, doubt.case)}"
    return account


def _test_solvers(testbed: Testbed) -> str:
    summary = check_solvers(testbed)
    account = f"the settings, and a solution in {_counted(summary.solved, 'case')}"
    if summary.in_doubt:
        account += f", of which {summary.in_doubt} cannot be trusted to the end"
    if summary.too_long:
        account += f"; {_counted(summary.too_long, 'long run')} left out"
    for ending, cases in sorted(summary.failures.items()):
        reason = ending.name.lower().replace("_", " ")
        account += f"\n      No solution in {_counted(len(cases), 'case')} ({reason}), as in:"
        account += f"\n      {_solve_command(testbed.spec, cases[0])}"
    return account


def _test_property(testbed: Testbed, item: Property) -> str:
    return _counted(check_property(testbed, item), "case")


def _test_reference(testbed: Testbed, item: ReferenceCase) -> str:
    return _counted(check_reference(testbed, item), "value")


def _counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def _failure_lines(spec: Spec, failure: Failure) -> list[str]:
    """The place and the message of a failure and, if it has a case, a command that solves that."""
    label = failure.item.label if failure.item else spec.name
    place = spec.place if failure.place is None else failure.place
    lines = [f"{place}: {label} {failure}"]
    if failure.case is not None:
        lines.append(_solve_command(spec, failure.case))
    return lines


def _solve_command(spec: Spec, case: Case) -> str:
    empty_by_default = [item.key for item in spec.inputs if item.default == []]
    words = [spec.name]
    for name, value in case.items():
        if value is None or (name in empty_by_default and len(value) == 0):
            continue
        text = value if isinstance(value, str) else json.dumps(value, default=_for_json)
        words.append(f"{name}={text}")
    return shlex.join(words)


def _for_json(value: object) -> object:
    """numpy's values as Python's own, and anything else as text."""
    return value.tolist() if hasattr(value, "tolist") else str(value)

"""Test a generated package, as it stands on disk, against its spec."""

from __future__ import annotations

import json
import shlex
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import Any

from mpmath import mp

from ..checks import check
from ..findings import Finding, Place, SpecError
from ..model.core import Item
from ..model.declarations.properties import Property, ReferenceCase
from ..model.fingerprint import fingerprint
from ..model.importing import import_afresh
from ..model.items import Computed
from ..model.load import load
from ..model.spec import Spec
from .arithmetic import BITS
from .functions import check_constants, check_functions, check_ties
from .observed import observe
from .properties import check_property, check_reference
from .refusals import check_refusals
from .rules import Case, Slot, keeps, rules_for, stated
from .sampling import Discard
from .trials import Failure, Subject, blaming, sample_inputs
from .whole import check_whole

__all__ = ["run", "sample_inputs"]

EXAMPLES, EXAMPLES_IF_SLOW = 100, 25
"""For each test by default; the second, for a model with many values in one case."""
_SPARSELY = 30
"""The boundaries and the ties are tried from the typical case, and from one in so many others."""


def run(path: Path, out: Path, *, seed: int = 0, examples: int | None = None) -> bool:
    """Print an account of each test, and tell whether all of them held."""
    spec = load(path)
    graph, folder = check(spec).graph, out / spec.name
    options = ["--out", out.as_posix()] * (out != Path("generated"))
    again = shlex.join(["tracespec", "generate", path.as_posix(), *options])
    package = _imported(folder, again)
    slow = any(each.spans or each.coordinate is not None for each in graph.order)
    examples = examples or (EXAMPLES_IF_SLOW if slow else EXAMPLES)
    subject = Subject(graph, package, seed, examples)
    print(f"{spec.name}: {folder} against {path}, seed {seed}")
    if subject.program.fingerprint != fingerprint(spec):
        print(f"  The spec has changed since this code was generated. To renew it, run: {again}")
    tests, failed = dict(_tests(subject)), 0
    width = max(map(len, tests))
    for label, test in tests.items():
        try:
            with mp.workprec(BITS), blaming(None, None):
                print(f"  ok      {label:{width}}  {test()}".rstrip())
        except Failure as failure:
            failed += 1
            print(f"  FAILED  {label}", *_report(spec, failure), sep="\n      ")
        sys.stdout.flush()
    print(f"{spec.name}: {f'{failed} of {len(tests)} failed' if failed else 'all held'}.")
    return not failed


def _imported(folder: Path, again: str) -> ModuleType:
    fault = "There is no generated package here."
    if (folder / "__init__.py").is_file():
        try:
            package = import_afresh(folder.resolve())
            if package._program.PROGRAM and package.solve and package.calculations:
                return package
        except Exception as error:
            fault = f"This package cannot be imported ({type(error).__name__}: {error})."
    raise SpecError([Finding(Place(folder.resolve()), f"{fault} Run: {again}")])


def _tests(subject: Subject) -> Iterator[tuple[str, Callable[[], str]]]:
    spec = subject.graph.spec
    yield "constraints", partial(_constraints, subject)
    yield "equations", partial(_equations, subject)
    for item in spec.of(Property):
        yield item.label, partial(_counted, "case", check_property, subject, item)
    for case in spec.of(ReferenceCase):
        yield case.label, partial(_counted, "value", check_reference, subject, case)


def _counted(noun: str, test: Callable[..., int], subject: Subject, item: Item) -> str:
    return _many(test(subject, item), noun)


def _many(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _constraints(subject: Subject) -> str:
    typical = [subject.sampler.full, subject.graph.spec.typical]
    bases = [*typical[: 1 + (typical[0] != typical[1])], *subject.cases[:0:-_SPARSELY]]
    count, broken = check_refusals(subject, bases)
    kept = dict.fromkeys(
        item.label for item, _ in stated(subject.graph, True) if item not in broken
    )
    unbroken = f"; none found that breaks {', '.join(kept)}" if kept else ""
    return f"{_many(count, 'input')} on and beside the boundaries{unbroken}"


def _equations(subject: Subject) -> str:
    graph, tested, answered = subject.graph, set[Item](), []

    def compare(case: Case) -> None:
        with blaming(None, case):
            seen = observe(subject, case)
            tested.update(check_functions(subject, seen))
            check_whole(subject, seen)
        answered.extend([seen] * (seen.result is not None))

    count = 0
    check_constants(subject)
    for case in _landmarks(subject):
        with suppress(Discard):
            compare(case)
            count += 1
    drawn = subject.on_cases(lambda case, _: compare(case))
    for seen in answered[:1] + answered[:0:-_SPARSELY]:
        check_ties(subject, seen)
    if not (drawn and answered):
        raise Failure(None, "gave no valid case with an answer. Draw some with @cases.")
    said = f"{_many(len(graph.spec.of(Computed)), 'function')} and solve"
    said += f" on {_many(count + drawn, 'case')}, {len(answered)} with an answer"
    weak = [item.label for item in graph.spec.of(Computed) if item not in tested]
    return f"{said}; always zero, to rounding: {', '.join(weak)}" if weak else said


def _landmarks(subject: Subject) -> Iterator[Case]:
    """The typical case, and each option of each choice, which chance might pass over."""
    graph, base = subject.graph, subject.sampler.full
    cases = [graph.spec.typical, base]
    if graph.spec.sampler:
        cases = [graph.spec.typical, *subject.cases[:1]]
    for item in graph.spec.inputs:
        slot, base = Slot(item.defines[0]), cases[min(1, len(cases) - 1)]
        cases += [slot.put(base, each) for each in item.options if each != slot.get(base)]
    different = {repr(case): case for case in cases}.values()
    return (case for case in different if keeps(rules_for(graph, case), case))


def _report(spec: Spec, failure: Failure) -> Iterator[str]:
    label = failure.item.label if failure.item else spec.name
    yield f"{failure.place or spec.place}: {label} {failure}"
    if failure.case is not None:
        empty = [item.key for item in spec.inputs if item.default == []]
        words = [
            f"{name}={value if isinstance(value, str) else json.dumps(value, default=_plain)}"
            for name, value in failure.case.items()
            if value is not None and (name not in empty or len(value))
        ]
        yield shlex.join([spec.name, *words])


def _plain(value: Any) -> Any:
    return value.tolist() if hasattr(value, "tolist") else str(value)

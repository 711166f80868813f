"""Run a test on many drawn examples, and shrink the one that fails."""

from __future__ import annotations

import tempfile
import traceback
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cached_property
from types import ModuleType
from typing import Any
from unittest import mock

import hypothesis
from hypothesis import configuration, errors, strategies
from mpmath import mp

from ..findings import Place
from ..model.core import Item
from ..plan.graph import Graph
from .arithmetic import BITS
from .rules import Case
from .sampling import Discard, Draw, Sampler

_SHRINKS = 3
"""For each example asked for, how many more may be spent on making a failure simpler."""
_HABITS = (
    "hypothesis.internal.conjecture.providers.HypothesisProvider._maybe_draw_constant",
    "hypothesis.internal.conjecture.engine.ConjectureRunner.generate_mutations_from",
)
"""The first draws numbers from whatever source is loaded, so that a seed would not fix the cases.
The second spends half of the examples on near copies. Neither has a setting."""


class Subject:
    """A package under test, and how hard to test it."""

    def __init__(self, graph: Graph, package: ModuleType, seed: int, examples: int) -> None:
        self.graph, self.package, self.seed, self.examples = graph, package, seed, examples
        self.program, self.sampler = package._program.PROGRAM, Sampler(graph)
        self.seen: dict[str, Any] = {}

    @cached_property
    def cases(self) -> list[Case]:
        """Valid cases, the simplest first. They are slow to draw, so all tests share them."""
        return sample_inputs(self.graph, self.examples, self.seed)

    def on_cases(self, test: Callable[[Case, Draw], Any], examples: int | None = None) -> int:
        """How many examples passed. After a failure, cases are drawn anew so as to shrink it."""
        examples = examples or self.examples

        def afresh(draw: Draw) -> None:
            test(self.sampler(draw), draw)

        if examples > self.examples or not self.cases:
            return explore(afresh, examples, self.seed)
        shared = strategies.sampled_from(self.cases)
        try:
            return explore(lambda draw: test(draw(shared), draw), examples, self.seed)
        except Failure as failure:
            if failure.case != self.cases[0]:
                explore(afresh, 3 * examples, self.seed)
            raise


class Failure(Exception):
    """The code does not do what an item says, or with no item, what the spec as a whole says."""

    def __init__(self, item: Item | None, text: str, case: Case | None = None) -> None:
        super().__init__(text)
        self.item, self.case = item, case
        self.place: Place | None = item.place if item else None


@contextmanager
def blaming(item: Item | None, case: Case | None) -> Iterator[None]:
    """Give a failure its case, and make one of any other exception."""
    try:
        yield
    except Failure as failure:
        failure.case = failure.case or case
        raise
    except (Discard, errors.HypothesisException):
        raise
    except Exception as error:
        last = traceback.extract_tb(error.__traceback__)[-1]
        said = f"ends in {type(error).__name__} ({last.filename}:{last.lineno}): {error}"
        raise Failure(item, said, case) from error


class _Enough(BaseException):
    pass


def explore(test: Callable[[Draw], Any], examples: int, seed: int) -> int:
    """How many examples passed. Raises `Failure`."""
    passed, spent = 0, 0
    failures: list[Failure] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        database=None,
        deadline=None,
        derandomize=False,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
        report_multiple_bugs=False,
    )
    @hypothesis.given(strategies.data())
    def run(data: strategies.DataObject) -> None:
        nonlocal passed, spent
        spent += bool(failures)
        if spent > _SHRINKS * examples:
            raise _Enough
        try:
            with blaming(None, None):
                test(data.draw)
        except Discard:
            hypothesis.reject()
        except Failure as failure:
            failures.append(failure)
            raise AssertionError from None
        passed += 1

    with _contained(), suppress(_Enough, AssertionError, errors.Unsatisfiable, errors.Flaky):
        run()
    if failures:
        raise failures[-1]
    return passed


def sample_inputs(graph: Graph, count: int, seed: int = 0) -> list[Case]:
    """Up to `count` different cases that keep a checked spec's constraints, the simplest first."""
    sampler, found = Sampler(graph), dict[str, Case]()

    def keep(draw: Draw) -> None:
        if (key := repr(case := sampler(draw))) in found:
            raise Discard
        found[key] = case

    with mp.workprec(BITS):
        explore(keep, count, seed)
    return list(found.values())


@contextmanager
def _contained() -> Iterator[None]:
    """Keep hypothesis's files out of the user's folder, and two of its habits out of the draws."""
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        configuration.set_hypothesis_home_dir(folder)
        stack.callback(configuration.set_hypothesis_home_dir, None)
        for habit in _HABITS:
            with suppress(AttributeError, ImportError):
                stack.enter_context(mock.patch(habit, lambda *_, **__: None))
        yield

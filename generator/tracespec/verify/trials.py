"""Run a test on many drawn examples, and shrink the one that fails."""

from __future__ import annotations

import tempfile
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from types import ModuleType
from typing import Any, NamedTuple

import hypothesis
from hypothesis import configuration, errors, strategies

from ..findings import Place
from ..graph import Graph
from ..model._items import Item
from .rules import Case
from .sampling import Discard, Draw, Sampler

_SHRINKS = 8
"""For each example asked for, how many more may be spent on making a failure simpler."""


class Subject(NamedTuple):
    """A package under test, and how hard to test it."""

    graph: Graph
    package: ModuleType
    sampler: Sampler
    seed: int
    examples: int

    @property
    def program(self) -> Any:
        return self.package._program.PROGRAM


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

    with _elsewhere(), suppress(_Enough, AssertionError, errors.Unsatisfiable, errors.Flaky):
        run()
    if failures:
        raise failures[-1]
    return passed


@contextmanager
def _elsewhere() -> Iterator[None]:
    """Keep hypothesis's own files out of the user's folder."""
    with tempfile.TemporaryDirectory() as folder:
        configuration.set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            configuration.set_hypothesis_home_dir(None)

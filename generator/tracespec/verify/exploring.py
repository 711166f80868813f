"""Have hypothesis run a test on many drawn examples, and shrink the one that fails.

hypothesis's own generator also draws numbers that it finds in whatever source is loaded, so that a
seed would not fix the cases, and it spends half of its examples on near copies of others. So each
example is decoded from seeded bytes, through `fuzz_one_input`. A failure is saved in a database in
memory, from which an ordinary run takes it and shrinks it.
"""

from __future__ import annotations

import random
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Generic, Protocol, TypeVar

import hypothesis
from hypothesis import configuration, errors, strategies
from hypothesis.database import InMemoryExampleDatabase
from hypothesis.strategies import SearchStrategy

from ..runtime.support.stopping import temporary_folder
from .failures import Discard, Failure, blaming

T = TypeVar("T")
Drawn = TypeVar("Drawn")

_TRIES_PER_EXAMPLE = 10
"""For each example asked for, how many may be tried, since some are discarded."""
_SHRINKS_PER_EXAMPLE = 3
"""For each example asked for, how many more may be spent on making a failure simpler."""
_BYTES_PER_EXAMPLE = 8192


class Draw(Protocol):
    """hypothesis's function that draws a value from a strategy."""

    def __call__(self, strategy: SearchStrategy[T], /) -> T: ...


class _StopShrinking(BaseException):
    """Not an `Exception`, since hypothesis would take that for one more failure."""


def explore(test: Callable[[Draw], None], examples: int, seed: int) -> int:
    """Run a test, and return how many examples passed. Raises the simplest `Failure` found."""
    return explore_each([None], lambda _, draw: test(draw), examples, seed)


def explore_each(
    subjects: Sequence[T], test: Callable[[T, Draw], None], examples: int, seed: int
) -> int:
    """As `explore`, on each subject in turn. One comes up again only if the test drew for it."""
    with _hypothesis_home():
        return _Exploration(subjects, test, examples, seed).run()


class _Exploration(Generic[T]):
    """One test, with what its examples have shown so far."""

    def __init__(
        self, subjects: Sequence[T], test: Callable[[T, Draw], None], examples: int, seed: int
    ) -> None:
        self.waiting = deque(subjects)
        """The first is under test."""
        self.test = test
        self.examples = examples
        self.seed = seed
        self.passed = 0
        self.has_drawn = False
        self.failures: list[Failure] = []
        self.shrinks = 0

    def run(self) -> int:
        # `seed` drops the database, so the settings must be applied after it.
        @hypothesis.settings(
            database=InMemoryExampleDatabase(),
            deadline=None,
            derandomize=False,
            phases=[hypothesis.Phase.reuse, hypothesis.Phase.shrink],
            suppress_health_check=list(hypothesis.HealthCheck),
            verbosity=hypothesis.Verbosity.quiet,
            report_multiple_bugs=False,
        )
        @hypothesis.seed(self.seed)
        @hypothesis.given(strategies.data())
        def example(data: strategies.DataObject) -> None:
            self._run_example(data)

        with suppress(AssertionError):
            self._generate(example.hypothesis.fuzz_one_input)  # type: ignore[attr-defined]
        if not self.failures:
            return self.passed
        if self.has_drawn:
            with suppress(_StopShrinking, AssertionError, errors.Unsatisfiable, errors.Flaky):
                example()
        raise self.failures[-1]

    def _generate(self, run_on: Callable[[bytes], object]) -> None:
        source = random.Random(self.seed)
        choices = bytes(_BYTES_PER_EXAMPLE)  # zeros give the simplest example
        for _ in range(_TRIES_PER_EXAMPLE * self.examples):
            if self.passed == self.examples or not self.waiting:
                return
            self.has_drawn = False
            run_on(choices)
            subject = self.waiting.popleft()
            if self.has_drawn:
                self.waiting.append(subject)
            choices = source.randbytes(_BYTES_PER_EXAMPLE)

    def _run_example(self, data: strategies.DataObject) -> None:
        def draw(strategy: SearchStrategy[Drawn], /) -> Drawn:
            self.has_drawn = True
            return data.draw(strategy)

        if self.failures:
            self.shrinks += 1
        if self.shrinks > _SHRINKS_PER_EXAMPLE * self.examples:
            raise _StopShrinking
        try:
            with blaming():
                self.test(self.waiting[0], draw)
        except Discard:
            hypothesis.reject()
        except Failure as failure:
            self.failures.append(failure)
            # hypothesis shrinks among errors from one line, so all failures are raised from here.
            raise AssertionError from None
        self.passed += 1


@contextmanager
def _hypothesis_home() -> Iterator[None]:
    """Keep hypothesis's files out of the user's folder."""
    with temporary_folder() as folder:
        configuration.set_hypothesis_home_dir(folder)
        try:
            yield
        finally:
            configuration.set_hypothesis_home_dir(None)

"""Have hypothesis run a test on many drawn examples, and shrink the one that fails."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import Protocol, TypeVar
from unittest import mock

import hypothesis
from hypothesis import configuration, errors, strategies
from hypothesis.strategies import SearchStrategy

from ..runtime.support.stopping import temporary_folder
from .failures import Discard, Failure, blaming

T = TypeVar("T")

_SHRINKS_PER_EXAMPLE = 3
"""For each example asked for, how many more may be spent on making a failure simpler."""
_UNWANTED_FEATURES = (
    # This draws numbers from whatever source is loaded, so that a seed would not fix the cases.
    "hypothesis.internal.conjecture.providers.HypothesisProvider._maybe_draw_constant",
    # This spends half of the examples on near copies of others.
    "hypothesis.internal.conjecture.engine.ConjectureRunner.generate_mutations_from",
)
"""hypothesis has no setting for these, so they are patched out."""


class Draw(Protocol):
    """hypothesis's function that draws a value from a strategy."""

    def __call__(self, strategy: SearchStrategy[T], /) -> T: ...


class _StopShrinking(BaseException):
    """Not an `Exception`, since hypothesis would take that for one more failure."""


def explore(test: Callable[[Draw], None], examples: int, seed: int) -> int:
    """Run a test, and return how many examples passed. Raises the simplest `Failure` found."""
    passed = 0
    shrinks = 0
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
    def run_example(data: strategies.DataObject) -> None:
        nonlocal passed, shrinks
        if failures:
            shrinks += 1
        if shrinks > _SHRINKS_PER_EXAMPLE * examples:
            raise _StopShrinking
        try:
            with blaming():
                test(data.draw)
        except Discard:
            hypothesis.reject()
        except Failure as failure:
            failures.append(failure)
            # hypothesis shrinks among errors from one line, so all failures are raised from here.
            raise AssertionError from None
        passed += 1

    expected_endings = (_StopShrinking, AssertionError, errors.Unsatisfiable, errors.Flaky)
    with _isolated_hypothesis(), suppress(*expected_endings):
        run_example()
    if failures:
        raise failures[-1]
    return passed


@contextmanager
def _isolated_hypothesis() -> Iterator[None]:
    """Keep hypothesis's files out of the user's folder, and switch off its unwanted features."""
    with temporary_folder() as folder, ExitStack() as stack:
        configuration.set_hypothesis_home_dir(folder)
        stack.callback(configuration.set_hypothesis_home_dir, None)
        for feature in _UNWANTED_FEATURES:
            with suppress(AttributeError, ImportError):  # another version may lack it
                stack.enter_context(mock.patch(feature, lambda *_, **__: None))
        yield

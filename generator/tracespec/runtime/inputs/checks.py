"""Call a model's check methods, which are written for one case, on each of many cases."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator

from ..numerics.values import SiValues, parameters


def check_each_case(
    check: Callable[..., Iterable[str]],
    inputs: SiValues,
    varying: Collection[str],
    cases: Iterable[int],
) -> Iterator[tuple[int, str]]:
    """Each fault that a check finds in these cases, as the case's number and the sentence."""
    arguments = {name: inputs[name] for name in parameters(check)}
    varying_names = [name for name in arguments if name in varying]
    for case in cases:
        for name in varying_names:
            arguments[name] = inputs[name][case]
        for text in check(**arguments):
            yield case, text

"""Walk a graph that is given as a function from a node to the nodes that it depends on."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable
from typing import TypeVar

T = TypeVar("T", bound=Hashable)


def post_order(roots: Iterable[T], dependencies: Callable[[T], Iterable[T]]) -> list[T]:
    """The roots and all that they depend on, each once and after its own dependencies.

    It keeps its own stack, because a chain of definitions can be deeper than Python's.
    """
    seen: set[T] = set()
    finished: list[T] = []
    for root in roots:
        if root in seen:
            continue
        seen.add(root)
        stack = [(root, iter(dependencies(root)))]
        while stack:
            node, remaining = stack[-1]
            unseen = next((child for child in remaining if child not in seen), None)
            if unseen is None:
                stack.pop()
                finished.append(node)
            else:
                seen.add(unseen)
                stack.append((unseen, iter(dependencies(unseen))))
    return finished


def depending_on(
    unknowns: Collection[T], roots: Iterable[T], dependencies: Callable[[T], Iterable[T]]
) -> list[T]:
    """Of the roots and their dependencies, those that change with the unknowns, in post order.

    The unknowns are not among them, and the walk does not go behind an unknown.
    """

    def until_unknown(node: T) -> Iterable[T]:
        return () if node in unknowns else dependencies(node)

    changing = set(unknowns)
    dependants = []
    for node in post_order(roots, until_unknown):
        if node not in changing and changing.intersection(dependencies(node)):
            changing.add(node)
            dependants.append(node)
    return dependants

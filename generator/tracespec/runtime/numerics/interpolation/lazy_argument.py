"""What a table knows of a `NumericalCurve` at which it is read, without having to load its code."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Self

from ..arrays import Mask, Real
from ..bounds import Bounded, MaybeBounded
from ..lazy import Lazy
from .forward import ForwardReader


class LazyArgument(Lazy):
    """A function of a coordinate that reads a table itself, all along that coordinate."""

    __slots__ = ()

    def read_table(
        self,
        table: ForwardReader,
        arguments: Sequence[Self | MaybeBounded],
        along: int | None,
        flat: str,
    ) -> Self:
        """The function that a table gives for these arguments, of which this is one."""
        raise NotImplementedError

    def where_table_is_left(
        self,
        table: ForwardReader,
        arguments: Sequence[Self | MaybeBounded],
        along: int | None,
        counts: Self | Bounded[Mask] | Mask,
    ) -> tuple[Real, ...]:
        """The arguments at the place where a reading that counts is furthest beyond its table.

        They are NaN in a case that has no such place.
        """
        raise NotImplementedError


def first_lazy_argument(arguments: Iterable[object]) -> LazyArgument | None:
    for argument in arguments:
        if isinstance(argument, LazyArgument):
            return argument
    return None

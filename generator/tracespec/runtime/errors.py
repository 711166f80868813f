"""The two ways in which a case can fail: bad input, and no answer within the model."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

_MOST_PRINTED = 200


class Fault(NamedTuple):
    """One thing that is wrong with the input."""

    text: str
    """The value, the rule and the way out, in full sentences."""
    name: str = ""
    """The input at fault, where there is one."""
    position: tuple[int, ...] = ()
    """The index of the case, for arrays. Empty if the fault is in all cases."""

    def __str__(self) -> str:
        if not self.position:
            return self.text
        return f"index {', '.join(map(str, self.position))}: {self.text}"


class InputError(ValueError):
    """The input is wrong. `faults` has every fault, and the message lists them."""

    def __init__(self, faults: str | Iterable[str | Fault]) -> None:
        found = [faults] if isinstance(faults, str) else faults
        self.faults = tuple(Fault(each) if isinstance(each, str) else each for each in found)
        lines = [str(fault) for fault in self.faults[:_MOST_PRINTED]]
        if len(self.faults) > _MOST_PRINTED:
            lines.append(f"... and {len(self.faults) - _MOST_PRINTED:,} more faults.")
        super().__init__("\n".join(lines))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.faults,)


class ValidityError(ArithmeticError):
    """The input is valid, but the model has no answer for it."""

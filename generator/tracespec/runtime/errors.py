"""The two ways in which a case can fail: bad input, and no answer within the model.

A message is for people. Code that has to tell one failure from another reads its `code` and its
`subject`, so that any message can be reworded.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, Literal, NamedTuple, Self

_MOST_PRINTED = 200
"""How many faults the message of an `InputError` lists."""

FaultCode = Literal[
    "unknown_name",  # a name is not that of an input, or of a field
    "missing",  # a required input or field was left out
    "not_applicable",  # an input or a field was given where its condition does not hold
    "unreadable",  # a value is not of its input's kind, or has the wrong unit
    "shape",  # arrays do not fit together
    "constraint",  # a value breaks a constraint
    "check",  # a check method refuses the case
    "other",
]
ValidityCode = Literal[
    "limit",  # the case is outside a limit of the model, or an iteration has no solution
    "undefined",  # a quantity is NaN
    "division_by_zero",
    "short_list",  # a list has too few entries for an equation
    "other",
]


class BrokenRule(NamedTuple):
    """A constraint or a limit that a case broke. The generator finds it in the spec by these."""

    label: str
    """Its label in the SRS. Empty if the package does not say."""
    parameters: tuple[str, ...]
    """The values that it tests."""
    text: str = ""
    """A constraint as it is shown: `0.1 m <= a <= 5 m`."""


class _FaultFields(NamedTuple):
    """The tuple in a `Fault`. It is a base class because a `NamedTuple` can hold nothing more."""

    text: str
    """The value, the rule and the way out, in full sentences."""
    name: str = ""
    """The input at fault, where there is one."""
    position: tuple[int, ...] = ()
    """The index of the case, for arrays. Empty if the fault is in all cases."""


class Fault(_FaultFields):
    """One thing that is wrong with the input.

    It unpacks and compares as the tuple `(text, name, position)`. The attributes below are no
    part of that tuple, but `_replace` and pickling keep them.
    """

    code: FaultCode = "other"
    _subject: str = ""
    _entry: int | None = None
    """For a field of a list of records, the index of the record."""
    _rule: BrokenRule | None = None
    _before_hint: str = ""
    """`text` without its last sentences, if they suggest that a bare number is in another unit."""

    @property
    def subject(self) -> str:
        """What is at fault: `name`, or one of its fields, such as `loads.x`."""
        return self._subject or self.name

    def _replace(self, /, **changes: Any) -> Self:
        fault = super()._replace(**changes)
        vars(fault).update(vars(self))
        return fault

    __replace__ = _replace  # type: ignore[assignment, unused-ignore]  # for `copy.replace`

    def __str__(self) -> str:
        if not self.position:
            return self.text
        return f"index {', '.join(map(str, self.position))}: " + self.text


def coded_fault(
    code: FaultCode,
    text: str,
    name: str = "",
    position: tuple[int, ...] = (),
    *,
    subject: str = "",
    entry: int | None = None,
    rule: BrokenRule | None = None,
    hint: str = "",
) -> Fault:
    """A fault with a code. `hint` is added to the end of the text, and `without_hint` drops it."""
    fault = Fault(text + hint if hint else text, name, position)
    fault.code = code
    fault._subject = subject
    fault._entry = entry
    fault._rule = rule
    fault._before_hint = text if hint else ""
    return fault


def without_hint(fault: Fault) -> str:
    """A fault's text for a user who did give a unit, and needs no other suggested."""
    return fault._before_hint or fault.text


def reworded(fault: Fault, reword: Callable[[str], str]) -> Fault:
    """The same fault, with the text that `reword` makes of its own."""
    changed = fault._replace(text=reword(fault.text))
    if fault._before_hint:
        changed._before_hint = reword(fault._before_hint)
    return changed


class InputError(ValueError):
    """The input is wrong. `faults` has every fault, and the message lists them."""

    def __init__(self, faults: str | Iterable[str | Fault]) -> None:
        if isinstance(faults, str):
            faults = [faults]
        self.faults = tuple(Fault(fault) if isinstance(fault, str) else fault for fault in faults)
        lines = [str(fault) for fault in self.faults[:_MOST_PRINTED]]
        if len(self.faults) > _MOST_PRINTED:
            lines.append(f"... and {len(self.faults) - _MOST_PRINTED:,} more faults.")
        super().__init__("\n".join(lines))

    def __reduce__(self) -> tuple[type[Self], tuple[tuple[Fault, ...]]]:
        return type(self), (self.faults,)


class ValidityError(ArithmeticError):
    """The input is valid, but the model has no answer for it."""

    code: ValidityCode = "other"
    subject: str = ""
    """The quantity that is undefined or outside its limit, where there is one."""
    _rule: BrokenRule | None = None


def reason_of(error: ValidityError | ValueError) -> str:
    """The error's text as it was raised. `str` would drop the amounts that a message keeps."""
    if len(error.args) == 1 and isinstance(error.args[0], str):
        return error.args[0]
    return str(error)


def coded_validity_error(
    code: ValidityCode, text: str, subject: str = "", rule: BrokenRule | None = None
) -> ValidityError:
    """A `ValidityError` with a code."""
    error = ValidityError(text)
    error.code = code
    error.subject = subject
    error._rule = rule
    return error

"""Variants: kinds of case for which a report must say something else than for the others."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

import sympy
from sympy import Basic, Expr
from sympy.logic.boolalg import Boolean

from ...findings import Mistake
from ..arguments import as_condition, as_text
from ..core import Declarations, Item, name_of
from ..logic import option_test
from ..nodes import in_and_or_not
from ..register import Register
from .absent import HasValue


@dataclass(kw_only=True, eq=False, repr=False)
class Variant(Item):
    """The cases in which `when` holds. Its `note`, if any, stands beside their result."""

    when: Boolean
    purpose: str = ""
    """What their reports give as the purpose, if not the model's."""
    without: tuple[Item, ...] = ()
    """What does not apply to them."""

    only_rewords: ClassVar[bool] = True

    @property
    def is_rule(self) -> bool:
        return True

    @property
    def is_idle(self) -> bool:
        return self.when == sympy.false

    def expressions(self) -> tuple[Basic, ...]:
        return (self.when,)

    def prose(self) -> list[str]:
        return [self.note, self.purpose]

    def faults(self, spec: Declarations) -> Iterator[str]:
        if self.origin is None and not needs_no_numbers(self.when):
            yield (
                f"{self} may test only single flags, chosen(...) and has_value(...). Make each "
                "comparison a data definition first."
            )


def needs_no_numbers(condition: Boolean) -> bool:
    """Whether a condition tests only single flags and choices, and which values a case has."""
    condition = in_and_or_not(condition)
    if isinstance(condition, sympy.And | sympy.Or):
        return all(map(needs_no_numbers, condition.args))
    test = condition.args[0] if isinstance(condition, sympy.Not) else condition
    if isinstance(test, HasValue):
        return test.variable.fits_in_sentence
    option = option_test(test)
    name = name_of(option.choice if option else test)
    return name is not None and name.variable.fits_in_sentence


class VariantDeclarations(Register):
    """Variants."""

    def variant(
        self,
        label: str,
        when: Boolean,
        sentence: str = "",
        *,
        purpose: str = "",
        without: Sequence[Item | Expr] | Item | Expr = (),
    ) -> Item:
        """Say how the report differs in the cases where `when` holds. No value changes.

        The `sentence` stands beside the result, and `purpose` in place of the model's. `without`
        has the assumptions, limits and steps that do not apply. A step that the case still needs
        keeps its equation, and loses its note, assumptions, sources and standing.
        """
        left_out = self._items(without, "without", "A", "Limit", "DD", "IM", "Method")
        if not (sentence.strip() or purpose.strip() or left_out):
            raise Mistake("A variant needs a sentence, a purpose= or something in without=.")
        return self._add(
            Variant,
            "Variant",
            label,
            {},
            note=sentence,
            when=as_condition(when),
            purpose=as_text(purpose, "purpose"),
            without=left_out,
        )

"""Mend the links and the prose of a copy, which may name what was not taken."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator

from sympy.logic.boolalg import Boolean

from .. import prose
from ..core import Declarations, Item
from ..forms.variant import Variant
from ..items import Limit, Note
from .loan import Loan


def drop_what_is_set_aside(loans: list[Loan]) -> None:
    """An item that several uses share keeps an assumption unless they all set it aside."""
    set_aside: dict[Item, set[Item]] = {}
    for loan in loans:
        for copy in loan.copier.items.values():
            set_aside[copy] = set_aside.get(copy, loan.set_aside) & loan.set_aside
    for copy, assumptions in set_aside.items():
        if copy.origin is not None:
            copy.assumes = tuple(kept for kept in copy.assumes if kept not in assumptions)


def mend(copy: Item, loan: Loan, spec: Declarations) -> None:
    """`spec` holds all that is taken."""
    assumes, refines = list(copy.assumes), []
    pending = list(copy.refines)
    while pending:
        refined = pending.pop(0)
        if spec.has(refined):
            refines.append(refined)
        else:  # what a definition rests on still holds where it is not computed
            assumes += refined.assumes
            pending += refined.refines
    copy.assumes = tuple(dict.fromkeys(item for item in assumes if spec.has(item)))
    copy.refines = tuple(dict.fromkeys(refines))

    texts = set(copy.prose())
    for field in dataclasses.fields(copy):
        value = getattr(copy, field.name)
        if isinstance(value, str) and value in texts:
            setattr(copy, field.name, _renamed(value, loan, spec))
    copy.derivation = tuple(
        step._replace(
            text=_renamed(step.text, loan, spec),
            given=step.given and tuple(_premises(step.given, original.given or (), loan, spec)),
        )
        for step, original in zip(copy.derivation, loan.items[copy].derivation, strict=False)
    )
    if isinstance(copy, Variant):
        copy.purpose = ""  # the model that uses it has its own
        copy.without = tuple(item for item in copy.without if _is_own_copy(item, spec))
    if isinstance(copy, Note | Variant) and copy.note:
        speaker = loan.naming.prefix if loan.naming.is_named else loan.spec.title
        copy.note = f"{prose.escaped(speaker)}: {copy.note}"
    if isinstance(copy, Limit) and loan.items[copy].origin is None:
        copy.note = f"{prose.escaped(loan.spec.title)}: {copy.note}"


def _is_own_copy(item: Item, spec: Declarations) -> bool:
    """Whether it is taken, for one use alone. What uses share may apply through another of them."""
    return spec.has(item) and item.origin is not None and not item.origin.identity


def _premises(
    given: tuple[Boolean | Item, ...],
    originals: tuple[Boolean | Item, ...],
    loan: Loan,
    spec: Declarations,
) -> Iterator[Boolean | Item]:
    """An item that is not here as it was in its own model is written out as its equations."""
    for premise, original in zip(given, originals, strict=True):
        if isinstance(premise, Item) and not (spec.has(premise) and premise.origin):
            yield from map(loan.copier.expression, original.current.equations())
        else:
            yield premise


def _renamed(text: str, loan: Loan, spec: Declarations) -> str:
    """Prose whose references have their names here. One to what is not here becomes plain text."""
    pieces = []
    for piece in prose.parse(text):
        if isinstance(piece, str):
            pieces.append(prose.escaped(piece))
            continue
        original = loan.spec.find(piece.name)
        target = loan.copier.copy(original)
        if target is not None and spec.has(target):
            pieces.append(f"{{{target}}}")
        elif isinstance(original, Item) and original.kind in ("Fig", "Table", "reference"):
            # Its number is not known here, and its label is shown nowhere.
            title = original.name.strip().rstrip(".")
            pieces.append(prose.escaped(f"{loan.spec.title}'s “{title}”"))
        elif isinstance(original, Item):
            pieces.append(f"{piece.name} of {prose.escaped(loan.spec.title)}")
        else:
            pieces.append(piece.name)
    return "".join(pieces)

"""Steps of a derivation that sympy cannot show to follow from what they are given.

This gathers the facts that a step may use. `algebra` then eliminates unknowns with them.
"""

from __future__ import annotations

from collections.abc import Iterator

import sympy
from sympy import Basic, Expr, Rel
from sympy.logic.boolalg import Boolean

from ..findings import Finding, Mistake
from ..model.axes import axes_of, free_coordinates, free_indices, offset_from, span_of
from ..model.core import DerivationStep, Element, Item, Name, in_declared_order
from ..model.items import Constant, Constraint
from ..model.nodes import INEQUALITIES
from ..model.spec import Spec
from ..notation.text import text
from .algebra import Algebra, vanishes


def findings(spec: Spec) -> Iterator[Finding]:
    positive = set(_positive_symbols(spec))
    for item in spec.items.values():
        for number, step in enumerate(item.derivation, start=1):
            if step.given is None:
                continue
            try:
                _prove(step, positive)
            except Mistake as error:
                subject = f"Step {number} of the derivation of {item}, {text(step.equation)},"
                yield Finding(item.place, f"{subject} {error}")


def _positive_symbols(spec: Spec) -> Iterator[Name]:
    """Those that a constant's value or a constraint shows to be above zero."""
    for constant in spec.of(Constant):
        if constant.value > 0:
            yield constant.variable.symbol
    for constraint in spec.of(Constraint):
        rules = [rule for condition in constraint.expressions() for rule in _comparisons(condition)]
        for rule in rules:
            if not isinstance(rule, INEQUALITIES) or rule.gts != constraint.subject.expression:
                continue
            if rule.lts.is_positive or (rule.lts == 0 and _is_strict(rule)):
                yield constraint.subject.symbol


def _is_strict(comparison: Rel) -> bool:
    return isinstance(comparison, sympy.Lt | sympy.Gt)


def _prove(step: DerivationStep, positive: set[Name]) -> None:
    """Raise `Mistake` unless the step is shown to follow."""
    goals = _comparisons(step.equation)
    if len(goals) != len(sympy.And.make_args(step.equation)):
        raise Mistake("cannot be checked: only equations and inequalities can. Drop its given=.")
    facts = [fact for given in step.given or () for fact in _facts_in(given)]
    for goal in goals:
        if not _follows(goal, facts, positive):
            raise Mistake(
                "is not shown to follow from what it is given. Correct it, give it more, split "
                "it into smaller steps, or drop its given= to leave it unchecked."
            )


def _facts_in(given: Boolean | Item) -> list[Rel]:
    """The comparisons that an equation or an item stands for."""
    if isinstance(given, Item):
        given = given.current
        conditions = given.equations()
    elif isinstance(given, Basic):
        conditions = (given,)
    else:
        conditions = ()
    facts = [fact for condition in conditions for fact in _comparisons(condition)]
    if not facts:
        raise Mistake(f"is given {given}, which states no equation.")
    return facts


def _comparisons(condition: Boolean) -> list[Rel]:
    """The equations and inequalities that a condition joins with `and`."""
    parts = sympy.ordered(sympy.And.make_args(condition))
    return [part for part in parts if isinstance(part, (sympy.Eq, *INEQUALITIES))]


def _difference(comparison: Rel) -> Expr:
    """What an equation makes zero, or an inequality positive."""
    if comparison.is_Equality:
        return comparison.lhs - comparison.rhs
    return comparison.gts - comparison.lts


def _follows(goal: Rel, facts: list[Rel], positive: set[Name]) -> bool:
    residuals = [_difference(fact) for fact in facts if fact.is_Equality]
    residuals = _with_derivatives(_at_each_position(residuals, goal, facts), goal)
    inequalities = [
        fact
        for fact in facts
        if not fact.is_Equality
        and _holds_throughout(fact, goal)
        and (_is_strict(fact) or not _is_strict(goal))  # `>=` cannot prove `>`
    ]

    algebra = Algebra(positive)
    difference = algebra.plain(_difference(goal))
    residuals = [algebra.plain(residual) for residual in residuals]
    margins = [algebra.plain(_difference(fact)) for fact in inequalities]
    (difference, *margins), unsolved = algebra.eliminate([difference, *margins], residuals)
    if difference.has(sympy.nan, sympy.zoo):
        return False

    if goal.is_Equality:
        if vanishes(difference):
            return True
        if not unsolved:
            return False
        # It is still zero if its numerator is a sum of multiples of the equations that are left.
        _, remainder = sympy.reduced(sympy.numer(sympy.together(difference)), unsolved)
        return bool(remainder == 0)
    has_right_sign = difference.is_positive if _is_strict(goal) else difference.is_nonnegative
    if has_right_sign:
        return True
    # A positive multiple of a given inequality has its sign.
    return any(sympy.simplify(difference / margin).is_positive for margin in margins)


def _at_each_position(residuals: list[Expr], goal: Rel, facts: list[Rel]) -> list[Expr]:
    """An indexed equation at each position that the step speaks of, where it holds there."""
    elements = sympy.ordered(sympy.Tuple(goal, *facts).atoms(Element))
    positions = dict.fromkeys(
        (span.along, position) for element in elements for span, position in axes_of(element)
    )
    shifted = list(residuals)
    for residual in residuals:
        indices = free_indices(residual)
        shifted += [residual.subs(index, at) for index, at in positions if index in indices]
    return [residual for residual in dict.fromkeys(shifted) if _holds_throughout(residual, goal)]


def _holds_throughout(fact: Basic, goal: Rel) -> bool:
    """Whether all of a fact's elements exist wherever those of the goal do."""
    for element in fact.atoms(Element):
        for span, position in axes_of(element):
            index, first, last = span.limits
            shift = offset_from(position, index) if index in free_indices(fact) else None
            if shift is None:
                if (position - first).is_negative or (position - last).is_positive:
                    return False
            elif index in free_indices(goal):
                needed = span_of(index, goal)
                if needed.first + shift < span.first or needed.past_count + shift > span.past_count:
                    return False
    return True


def _with_derivatives(residuals: list[Expr], goal: Rel) -> list[Expr]:
    """The equations, with as many of their derivatives as the step could need."""
    derivatives = sympy.Tuple(goal, *residuals).atoms(sympy.Derivative)
    highest = max((int(derivative.derivative_count) for derivative in derivatives), default=0)
    return residuals + [
        residual.diff(coordinate.symbol, order)
        for order in range(1, highest + 1)
        for residual in residuals
        for coordinate in in_declared_order(x.variable for x in free_coordinates(residual))
    ]

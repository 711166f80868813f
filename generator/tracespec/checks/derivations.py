"""Steps of a derivation that sympy cannot show to follow from what they are given.

Each given equation is solved for one of its unknowns, which is then replaced everywhere. What is
left of the step must vanish. Nothing is divided by unless it is known not to be zero.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import sympy

from .. import units
from ..findings import Finding, Mistake
from ..model._indexing import axes, free_indices, offset_from, span_of
from ..model._items import (
    BoundaryValueProblem,
    Constant,
    Constraint,
    Definition,
    Item,
    Spec,
    Statement,
    Step,
)
from ..model._nodes import Along, Element, Name, Node, Unit, name_of, variables
from ..printers.text import text

_WHOLE = (Name, Node, sympy.Derivative, sympy.Sum, sympy.Product, sympy.Integral)
"""What the algebra takes as one unknown."""


def findings(spec: Spec) -> Iterator[Finding]:
    positive = set(_positive(spec))
    for item in spec.items.values():
        for number, step in enumerate(item.derivation, start=1):
            try:
                if step.given is not None:
                    _prove(step, positive)
            except Mistake as error:
                which = f"Step {number} of the derivation of {item}, {text(step.equation)},"
                yield Finding(item.place, f"{which} {error}")


def _positive(spec: Spec) -> Iterator[Any]:
    yield from (each.defines[0].symbol for each in spec.of(Constant) if each.value > 0)
    for constraint in spec.of(Constraint):
        for rule in (part for e in constraint.expressions() for part in sympy.And.make_args(e)):
            bounded = hasattr(rule, "gts") and rule.gts == constraint.subject.expression
            if bounded and (rule.lts.is_positive or (rule.lts == 0 and "=" not in rule.rel_op)):
                yield constraint.subject.symbol


def _stated(given: Any) -> list[Any]:
    """The comparisons that an equation or an item stands for."""
    if isinstance(given, Item) and given.kind == "symbol":
        given = given.defines[0].item  # it may have been defined since the step was written
    if isinstance(given, Definition) and given.variable.kind != "flag":
        stated = [sympy.Eq(given.variable.expression, given.expression, evaluate=False)]
        if given.step:
            _, first, last = given.variable.spans[0].limits
            start = given.variable.expression[first if given.step > 0 else last]
            stated.append(sympy.Eq(start, given.start, evaluate=False))
    elif isinstance(given, Constant):
        stated = [sympy.Eq(given.defines[0].symbol, given.value * Unit(given.defines[0].unit))]
    elif isinstance(given, BoundaryValueProblem):
        stated = [given.equation]
    elif isinstance(given, Item):
        stated = list(given.expressions()) if isinstance(given, Statement | Constraint) else []
    else:
        stated = [given]
    parts = [part for each in stated if isinstance(each, sympy.Basic) for part in _both(each)]
    if not parts:
        raise Mistake(f"is given {given}, which states no equation.")
    return parts


def _both(condition: Any) -> list[Any]:
    parts = sympy.ordered(sympy.And.make_args(condition))
    return [part for part in parts if part.is_Relational and part.rel_op != "!="]


def _difference(comparison: Any) -> Any:
    """What an equation makes zero, or an inequality positive."""
    greater, lesser = (
        comparison.args if comparison.is_Equality else (comparison.gts, comparison.lts)
    )
    return greater - lesser


def _prove(step: Step, positive: set[Any]) -> None:
    goals = _both(step.equation)
    if len(goals) != len(sympy.And.make_args(step.equation)):
        raise Mistake("cannot be checked: only equations and inequalities can. Drop its given=.")
    facts = [fact for given in step.given or () for fact in _stated(given)]
    for goal in goals:
        if not _follows(goal, facts, positive):
            raise Mistake(
                "is not shown to follow from what it is given. Correct it, give it more, split "
                "it into smaller steps, or drop its given= to leave it unchecked."
            )


def _follows(goal: Any, facts: list[Any], positive: set[Any]) -> bool:
    algebra = _Algebra(positive)
    equations = [_difference(fact) for fact in facts if fact.is_Equality]
    equations = _differentiated(_shifted(equations, goal, facts), goal)
    wanted, *zeros = map(algebra.plain, (_difference(goal), *equations))
    bounds = [f for f in facts if not f.is_Equality and _holds_throughout(f, goal)]
    bounds = [f for f in bounds if "=" in goal.rel_op or "=" not in f.rel_op]
    (wanted, *margins), zeros = algebra.eliminate(
        [wanted, *(algebra.plain(_difference(each)) for each in bounds)], zeros
    )
    if wanted.has(sympy.nan, sympy.zoo):
        return False
    if not goal.is_Equality:
        sure = wanted.is_nonnegative if "=" in goal.rel_op else wanted.is_positive
        return bool(sure) or any(sympy.simplify(wanted / each).is_positive for each in margins)
    top = sympy.numer(sympy.together(wanted))
    return _vanishes(wanted) or (bool(zeros) and sympy.reduced(top, zeros)[1] == 0)


def _shifted(equations: list[Any], goal: Any, facts: list[Any]) -> list[Any]:
    """An indexed equation at each position that the step speaks of, where it holds there."""
    elements = sympy.ordered({e for each in (goal, *facts) for e in each.atoms(Element)})
    places = dict.fromkeys((span.along, at) for each in elements for span, at in axes(each))
    found = list(equations)
    for equation in equations:
        free = free_indices(equation)
        found += [equation.subs(index, at) for index, at in places if index in free]
    return [each for each in dict.fromkeys(found) if _holds_throughout(each, goal)]


def _holds_throughout(fact: Any, goal: Any) -> bool:
    """Whether all of a fact's elements exist wherever those of the goal do."""
    for span, at in (axis for element in fact.atoms(Element) for axis in axes(element)):
        run, count = span_of(span.along, goal), span.along.variable.count
        if span.along in free_indices(fact) and (shift := offset_from(at, span.along)) is not None:
            free = span.along in free_indices(goal)
            if free and (run.first + shift < span.first or run.last + shift > span.last):
                return False
        elif (at - span.first).is_negative or (at - count - span.last).is_positive:
            return False
    return True


def _differentiated(equations: list[Any], goal: Any) -> list[Any]:
    """The equations, with as many of their derivatives as the step could need."""
    found = (d for each in (goal, *equations) for d in each.atoms(sympy.Derivative))
    most = max((int(each.derivative_count) for each in found), default=0)
    return equations + [
        equation.diff(each.symbol, order)
        for order in range(1, most + 1)
        for equation in equations
        for each in variables(equation)
        if each.coordinate == each.symbol and each.symbol in equation.free_symbols
    ]


def _vanishes(expression: Any) -> bool:
    """Proved by sympy, and tried on numbers of both signs in case sympy is wrong."""
    symbols = list(sympy.ordered(expression.free_symbols))
    for sign in (1, -1):
        sizes = {each: sympy.Rational(3 + at, 17 + 2 * at) for at, each in enumerate(symbols)}
        point = {each: size if each.is_positive else sign * size for each, size in sizes.items()}
        value = expression.evalf(40, subs=point)
        if value.is_Float and abs(value) > 1e-25:
            return False
    return bool(expression.expand() == 0 or sympy.simplify(expression) == 0)


class _Algebra:
    def __init__(self, positive: set[Any]) -> None:
        self.positive = positive
        self.unknowns: dict[Any, sympy.Symbol] = {}
        self.divisors: set[Any] = set()
        """What the step and its facts divide by themselves."""

    def plain(self, expression: Any) -> Any:
        """In plain symbols and exact numbers."""
        expression = expression.replace(lambda e: isinstance(e, sympy.Derivative), _worked_out)
        expression = expression.replace(lambda e: isinstance(e, sympy.Sum), _opened)
        plain = self._renamed(expression)
        below = (power.base for power in plain.atoms(sympy.Pow) if power.exp.is_negative)
        self.divisors.update(factor for each in below for factor in _factors(each))
        return plain

    def _renamed(self, part: Any) -> Any:
        if isinstance(part, Unit):
            scale = sympy.Rational(repr(units.scale(part.value)))
            return sympy.pi / 180 if part.value in ("deg", "degree") else scale
        if isinstance(part, _WHOLE):
            sign = {"positive" if name_of(part) in self.positive else "real": True}
            return self.unknowns.setdefault(part, sympy.Symbol(f"u{len(self.unknowns)}", **sign))
        if part.is_Float:
            return sympy.Rational(repr(float(part)))
        return part.func(*map(self._renamed, part.args)) if part.args else part

    def eliminate(self, kept: list[Any], zeros: list[Any]) -> tuple[list[Any], list[Any]]:
        """Use up each equation that can be solved. Gives the kept expressions, and the rest."""
        while True:
            zeros = [top for each in zeros if (top := sympy.numer(sympy.together(each))) != 0]
            if any(each.is_nonzero or each.has(sympy.nan, sympy.zoo) for each in zeros):
                raise Mistake("is given equations that contradict each other.")
            solved = next(self._solutions(zeros), None)
            if solved is None:
                return kept, [each for each in zeros if not _vanishes(each)]
            used, change = solved
            kept = [each.xreplace(change) for each in kept]
            zeros = [each.xreplace(change) for each in zeros if each is not used]
            self.divisors = {f for each in self.divisors for f in _factors(each.xreplace(change))}

    def _solutions(self, zeros: list[Any]) -> Iterator[tuple[Any, dict[Any, Any]]]:
        for zero in zeros:
            # A positive unknown is replaced last, for its sign would be forgotten.
            for unknown in sorted(zero.free_symbols, key=lambda s: (bool(s.is_positive), s.name)):
                slope = zero.diff(unknown)
                smooth = not slope.has(unknown) and zero.is_polynomial(unknown)
                if smooth and all(f.is_nonzero or f in self.divisors for f in _factors(slope)):
                    yield zero, {unknown: -zero.xreplace({unknown: sympy.S.Zero}) / slope}


def _factors(product: Any) -> list[Any]:
    """Without their powers and signs."""
    parts = sympy.Mul.make_args(sympy.factor_terms(product))
    bases = (part.base if part.is_Pow else part for part in parts)
    return [-base if base.could_extract_minus_sign() else base for base in bases]


def _worked_out(derivative: Any) -> Any:
    inner = derivative.expr
    return derivative if isinstance(inner, Along) else inner.diff(*derivative.variables)


def _opened(total: Any) -> Any:
    """A sum term by term, with what does not vary taken outside."""
    terms = sympy.Add.make_args(sympy.expand_mul(total.function))
    split = (term.as_independent(*total.variables, as_Add=False) for term in terms)
    return sympy.Add(*(outside * sympy.Sum(inside, *total.limits) for outside, inside in split))

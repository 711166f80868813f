"""Values in turns, whose equation does not say whether it counts turns or radians.

Inside an equation 60 rpm is 2 pi per second, as P = T omega needs. A handbook's v = pi D N needs 1
per second. An author says which by dividing by `unit("turn")` or by `unit("rad")`. Hz has the
opposite trouble: it counts cycles, where rad/s counts radians.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

import sympy

from .. import units
from ..findings import Finding, SpecWarning
from ..model.core import Item, variables_in
from ..model.forms.choice import ChoiceTable
from ..model.forms.definition import Definition
from ..model.nodes import Unit
from ..model.spec import Spec
from .terms import PI, Term, ratios

_FOR_HERTZ = (
    'A cycle is 2 pi radians: multiply a value in Hz by unit("turn") to get rad/s, and divide one '
    'in rad/s by unit("turn") to get Hz.'
)


@dataclass
class _Powers:
    """The power of each way to count an angle, in a term that must be a plain number."""

    turns: Fraction = Fraction(0)
    """Of values in rpm and the like."""
    radians: Fraction = Fraction(0)
    """Of values in other angles. An equation may drop those unsaid, as v = omega r does."""
    stated: Fraction = Fraction(0)
    """Of `unit("turn")` and `unit("rad")`."""
    hertz: Fraction = Fraction(0)
    pi: Fraction = Fraction(0)

    @classmethod
    def of(cls, term: Term) -> _Powers:
        powers = cls()
        for factor, power in term:
            angle = units.angle_power(factor.unit) * power
            if factor == PI:
                powers.pi += power
            elif units.is_in_hertz(factor.unit):
                powers.hertz += power
            elif factor.origin == "unit" and not units.dimension(factor.unit):
                powers.stated += angle
            elif units.counts_turns(factor.unit):
                powers.turns += angle
            else:
                powers.radians += angle
        return powers

    @property
    def leaves_turns_open(self) -> bool:
        left_over = self.turns + self.stated
        if not self.turns or not left_over:
            return False
        meets_an_angle = left_over * self.radians < 0 and abs(left_over) <= abs(self.radians)
        repeats_two_pi = left_over * self.pi > 0  # as in omega = 2 pi N
        return repeats_two_pi or not meets_an_angle

    @property
    def takes_cycles_for_radians(self) -> bool:
        is_converted = self.stated or self.turns or self.hertz * self.pi > 0
        return self.hertz * self.radians < 0 and not is_converted


def findings(spec: Spec) -> Iterator[Finding]:
    """Results in Hz made from rpm or rad/s with no factor at all, and the reverse."""
    for item in spec.of(Definition):
        used = {variable.unit for variable in (item.variable, *variables_in(item.expression))}
        turning = sorted(unit for unit in used if units.is_angular(unit) and units.dimension(unit))
        cycling = sorted(filter(units.is_in_hertz, used))
        converts = turning and cycling and item.variable.unit in (*turning, *cycling)
        if converts and not item.expression.has(sympy.pi, Unit):
            for warning in _warnings_on(item):
                fault = f"{item} mixes {turning[0]} with {cycling[0]}."
                yield Finding(item.place, f"{fault} {warning.remedy}")


def warnings(spec: Spec) -> Iterator[SpecWarning]:
    for item in spec.items.values():
        yield from _warnings_on(item)


def _warnings_on(item: Item) -> Iterator[SpecWarning]:
    terms = [_Powers.of(term) for term in ratios(item)]
    if any(term.leaves_turns_open for term in terms) and not _only_converts(item):
        doubt = (
            f"{item} does not say whether it counts turns or radians. As it stands, a turn counts "
            "as 2 pi, and 60 rpm as 6.283 per second."
        )
        remedy = (
            f"If the formula counts turns, {_how_to_count_turns(item)}. If it counts radians, do "
            'that with unit("rad"). Leave out any 60 that is there for the minutes, also '
            "from a number such as 120."
        )
        yield SpecWarning(item.place, doubt, remedy)
    elif any(term.takes_cycles_for_radians for term in terms):
        doubt = f"{item} takes cycles, in Hz, for radians."
        remedy = f'{_FOR_HERTZ} If a cycle is to count as one radian, use unit("rad") for that.'
        yield SpecWarning(item.place, doubt, remedy)
    elif _is_bare_root_in_hertz(item):
        doubt = f"{item} is in Hz, but a root such as sqrt(k/m) usually gives radians per second."
        remedy = 'If it does, divide it by unit("turn"). If it gives cycles, by unit("rad").'
        yield SpecWarning(item.place, doubt, remedy)


def _only_converts(item: Item) -> bool:
    """Whether it is `f = N / (2 pi)` or `N = 2 pi f`, which say as much as `unit("turn")` does."""
    if not isinstance(item, Definition) or not item.expression.is_Mul:
        return False
    number, _ = item.expression.as_independent(*item.expression.free_symbols, as_Add=False)
    if number not in (2 * sympy.pi, 1 / (2 * sympy.pi)):
        return False
    terms = map(_Powers.of, ratios(item))
    return all(term.turns + term.stated + term.pi == 0 for term in terms if term.turns)


def _how_to_count_turns(item: Item) -> str:
    expressions = sympy.Tuple(*item.expressions())
    unit_of = {variable.name: variable.unit for variable in variables_in(expressions)}
    tables = {table.unit for table in expressions.atoms(ChoiceTable)}
    for literal in sympy.ordered(expressions.atoms(Unit)):
        if literal in tables:
            unit_of[f'table(..., unit="{literal.value}")'] = literal.value
        elif units.dimension(literal.value):
            unit_of[f'unit("{literal.value}")'] = literal.value
    changes = [
        f'write {name} {"/" if units.angle_power(unit) > 0 else "*"} unit("turn") for {name}'
        for name, unit in unit_of.items()
        if units.counts_turns(unit)
    ]
    if isinstance(item, Definition) and units.counts_turns(item.variable.unit):
        verb = "multiply" if units.angle_power(item.variable.unit) > 0 else "divide"
        changes.append(f'{verb} the equation by unit("turn")')
    return ", and ".join(changes) if changes else 'divide each value in turns by unit("turn")'


def _is_bare_root_in_hertz(item: Item) -> bool:
    """As `f = sqrt(k / m)`, with no number before it and no frequency under it."""
    if not isinstance(item, Definition) or not units.is_in_hertz(item.variable.unit):
        return False
    root = item.expression
    if not root.is_Pow or root.exp != sympy.S.Half or root.has(sympy.pi, sympy.Float, Unit):
        return False
    return not any(units.is_in_hertz(variable.unit) for variable in variables_in(root))

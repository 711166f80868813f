"""Choose, from all that the loans hold, what a model needs."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache

import sympy

from ...traversal import post_order
from .. import prose
from ..core import Declarations, Item, Variable, values_in
from ..items import Assumption, Input, Limit
from .copying import held_by
from .dependence import axes_of, operands
from .items import Binding, Use
from .loan import Loan


class Selection:
    """The items and variables that are taken from some loans."""

    def __init__(self, loans: list[Loan]) -> None:
        self.loans = loans
        self.loan_of: dict[Item | Variable, Loan] = {}
        for loan in loans:
            self.loan_of.update(dict.fromkeys([*loan.items, *loan.variables], loan))
        self.items: set[Item] = set()
        self.valued: set[Variable] = set()
        """Those that must have a value. The model's own are among them, if a copy takes them."""
        self.named: set[Variable] = set()
        """Those that a theory or a figure only speaks of."""
        self._sources_of = cache(_sources_of)
        self._iteration_of = {
            unknown: item
            for loan in loans
            for item in loan.items
            for unknown in item.iterated_values()
        }
        for unknown in list(self._iteration_of):
            if self._has_left_its_iteration(unknown):
                del self._iteration_of[unknown]
        for loan in loans:
            for part in loan.asked:
                self._take_whole(part)
        for loan in loans:
            self._take_samples(loan)
        while self._take_rules():
            pass
        self._take_background()

    # What is computed

    def _has_left_its_iteration(self, unknown: Variable) -> bool:
        """Whether the author replaced it with a formula that needs nothing of the iteration."""
        iteration = self._iteration_of[unknown]
        if not isinstance(unknown.item, Binding) or iteration.preconditions():
            return False
        formula_takes: list[Item | Variable] = [*values_in(unknown.item.expression)]
        behind = list(post_order(formula_takes, self._prerequisites))
        # The author's own definitions are not followed, and may lead back.
        has_own_definition = any(
            isinstance(part, Variable) and part.is_computed and part not in self.loan_of
            for part in behind
        )
        return iteration not in behind and not has_own_definition

    def _take_whole(self, part: Item | Variable) -> None:
        """Take it with all that it is computed from."""
        for reached in post_order([part], self._prerequisites):
            if isinstance(reached, Item):
                self.items.add(reached)
            elif reached.is_undefined:
                self.named.add(reached)
            else:
                self.valued.add(reached)

    def _prerequisites(self, part: Item | Variable) -> list[Item | Variable]:
        if part not in self.loan_of:
            return []
        if isinstance(part, Variable):
            iteration = [self._iteration_of[part]] if part in self._iteration_of else []
            return [part.item, *iteration] if part.item in self.loan_of else []
        if part.is_background:
            return [*part.defines]
        spec = self._declarations_for(part)
        values = [*operands(part, spec), *part.subjects(spec)]
        if part.only_rewords:
            return [*values]
        if part.shows_values:
            shown = [cited for cited in self.cited_by(part) if isinstance(cited, Variable)]
            values += [value for value in shown if value.fits_in_sentence]
        return [*part.defines, *values, *self._sources_of(part), *self._settling_values(part)]

    def _settling_values(self, item: Item) -> list[Variable]:
        """The bound values that picked its branches. They are taken, so that a reader sees why."""
        if isinstance(item, Binding):
            return []
        loan = self.loan_of[item]
        settled = loan.copier.settled
        return [
            loan.copier.variables[value]
            for value in settled.deciding(*loan.items[item].expressions())
        ]

    def _declarations_for(self, item: Item) -> Declarations:
        return self.loan_of[item].declarations

    def cited_by(self, item: Item) -> list[Item | Variable]:
        """What a copy's prose refers to."""
        loan = self.loan_of[item]
        targets = map(loan.spec.find, prose.references_of(item))
        return [loan.copier.copy(target) for target in targets if target is not None]

    def _take_samples(self, loan: Loan) -> None:
        """The count of a coordinate's points is an input only if a curve can be shown."""
        asked = [part for part in loan.asked if isinstance(part, Variable)]
        for coordinate in loan.variables:
            samples = coordinate.samples
            if not isinstance(samples, Variable) or samples not in self.loan_of:
                continue
            item = samples.item
            if isinstance(item, Binding) and item.expression.is_Integer:
                coordinate.samples = int(item.expression)
            elif any(variable.coordinate == coordinate.symbol for variable in asked):
                self._take_whole(samples)
            elif isinstance(item, Input):
                coordinate.samples = item.typical if item.default is None else item.default

    # Constraints and notes

    def _take_rules(self) -> bool:
        """Take the constraints and notes that bear on what is taken. Return whether any was new."""
        count = len(self.items)
        for loan in self.loans:
            for rule in rules_of(loan):
                if rule not in self.items and self._bears(rule, loan):
                    self._take_whole(rule)
        return len(self.items) > count

    def _bears(self, rule: Item, loan: Loan) -> bool:
        """A rule on a value that is taken always does. Others do if they cost no further input."""
        values = self.values_behind(rule)
        if not loan.bound_lists.keys().isdisjoint(values) or any(map(never_applies, values)):
            return False
        companions = rule.taken_only_with()
        if companions is not None:
            return self.valued.issuperset(companions)
        if rule.only_rewords:
            return all(value in self.valued or value not in self.loan_of for value in values)
        if not self.valued.isdisjoint(rule.subjects(self._declarations_for(rule))):
            return True
        if rule.is_claim_on_result:
            return False  # that result is not computed here
        inputs = {value for value in values if value.is_input and value in self.loan_of}
        return inputs <= self.valued and self.concerns(values, loan)

    def values_behind(self, item: Item) -> set[Variable]:
        roots: list[Item | Variable] = [item]
        parts = post_order(roots, self._prerequisites)
        return {part for part in parts if isinstance(part, Variable)}

    def concerns(self, values: Iterable[Variable], loan: Loan) -> bool:
        """Whether any of them is taken or was bound, and is more than a constant."""
        bound = set(loan.copier.copy(loan.bound_by_author))
        return any(
            (value in self.valued or value in bound) and not value.is_constant for value in values
        )

    # Assumptions, theories and references

    def _take_background(self) -> None:
        roots: list[Item | Variable] = [*self.items, *self.named]
        for loan in self.loans:
            scope = [item for item in loan.spec.of(Assumption) if item.scope]
            always = loan.copier.copy([*scope, *loan.spec.of(Limit)])
            roots += [item for item in always if item not in loan.set_aside]
        for part in post_order(roots, self._background_of):
            if part not in self.loan_of or part in self.valued:
                continue
            if isinstance(part, Variable):
                needs_no_input = part.is_constant or part.is_table
                (self.valued if needs_no_input else self.named).add(part)
            elif part.is_background:
                self.items.add(part)

    def _background_of(self, part: Item | Variable) -> list[Item | Variable]:
        if part not in self.loan_of:
            return []
        if isinstance(part, Variable):
            return [*axes_of(part), *([part.item] if part.item.is_background else [])]
        if part.only_rewords:
            return []  # what it leaves out is not taken for its sake
        if isinstance(part, Use) and part.origin is not None:
            return [part.origin.use]  # and not all that it names, of which some is not needed
        if part not in self.items and not part.is_background:
            # A definition that is only refined, or given in a derivation, lends what it rests on.
            return [*part.assumes, *part.refines, *part.mentions(self._declarations_for(part))]
        cited = [target for target in self.cited_by(part) if self._can_be_cited(target, part)]
        return [*held_by(part), *cited]

    def _can_be_cited(self, target: Item | Variable, citing: Item) -> bool:
        if isinstance(target, Item):
            return target.is_background and target not in self.loan_of[citing].set_aside
        return not (target.is_input or target.has_many_values or target.owner)


def _sources_of(item: Item) -> list[Item | Variable]:
    """The methods and the tables that it holds."""
    return [
        held
        for held in held_by(item)
        if (held.is_table if isinstance(held, Variable) else held.supplies_values)
    ]


def rules_of(loan: Loan) -> list[Item]:
    """The copies of a used model's constraints and notes, hand-written ones too."""
    return [
        copy
        for copy in loan.copier.copy(list(loan.spec.items.values()))
        if copy.is_rule and copy not in loan.set_aside and not copy.is_idle
    ]


def never_applies(variable: Variable) -> bool:
    return variable.item.only_if == sympy.false

"""Fit the constraints of a used model to the model that now has them."""

from __future__ import annotations

from ..core import Variable, values_in
from ..items import Constraint
from ..spec import Spec
from .items import Binding
from .loan import Loan
from .selection import Selection


def drop_repeated(loan: Loan, selection: Selection, spec: Spec) -> None:
    """Two uses that share an input bring the same rules on it. The first's hold in every case."""
    earlier = selection.loans[: selection.loans.index(loan)]
    stated = {
        (item.subject, item.expressions())
        for item in spec.of(Constraint)
        if any(item in other.items and other.use.condition is None for other in earlier)
    }
    for item in spec.of(Constraint):
        if item in loan.items and (item.subject, item.expressions()) in stated:
            del spec.items[item.label]
            selection.items.remove(item)


def demote_physical_rules(constraint: Constraint, loan: Loan) -> None:
    """A rule that a model's inputs had to keep becomes a limit on whatever now gives them.

    Left as a physical rule on a result, it would claim that no valid case can break it.
    """

    def is_computed_here(variable: Variable) -> bool:
        stands_for_input = variable in loan.copier.copy(loan.bound_by_author)
        return variable.is_computed and (stands_for_input or isinstance(variable.item, Binding))

    limits = [rule for rule in constraint.physical if any(map(is_computed_here, values_in(rule)))]
    constraint.physical = tuple(rule for rule in constraint.physical if rule not in limits)
    constraint.software = (*limits, *constraint.software)

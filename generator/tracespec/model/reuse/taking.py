"""Enter into a loaded spec what it needs of the models that it uses."""

from __future__ import annotations

from ...findings import Finding, SpecError
from ..core import in_declared_order
from ..items import Constraint
from ..spec import Spec
from . import appearance, asking, conditions, constraints, entering, faults, links
from .describing import describe
from .loan import Loan
from .selection import Selection


def take(spec: Spec, loans: list[Loan]) -> list[Finding]:
    """Enter the needed items and variables. Return what is wrong with the uses."""
    if not loans:
        return []
    for loan in loans:
        loan.asked += asking.checks_behind_verdict(loan)
    links.drop_what_is_set_aside(loans)
    selection = Selection(loans)
    if asking.ask_for_names_in_text(spec, selection):
        selection = Selection(loans)
    for variable in in_declared_order(selection.named - selection.valued):
        entering.leave_undefined(variable, selection)
    findings = [*faults.of_model_names(selection), *entering.enter(spec, selection)]
    if findings:  # while a name means two things, any other finding would mislead
        raise SpecError([*spec.findings, *findings])
    for loan in loans:
        findings += faults.of_loan(loan, selection)
        describe(loan, selection)
        constraints.drop_repeated(loan, selection, spec)
        for item in selection.items.intersection(loan.items):
            if item.origin is not None:
                links.mend(item, loan, spec)
            if isinstance(item, Constraint):
                constraints.demote_physical_rules(item, loan)
        findings += conditions.apply(loan, selection, spec)
        entering.carry_declarations(loan, spec)
    appearance.tell_apart(spec, selection)
    appearance.shorten_descriptions(spec, selection)
    return findings

"""Ask the loans for what a spec needs, though its author did not take it by name."""

from __future__ import annotations

from .. import prose
from ..core import Item, Variable
from ..forms.design_check import DesignCheck
from ..forms.method import Method
from ..spec import Spec
from .loan import Loan
from .selection import Selection


def checks_behind_verdict(loan: Loan) -> list[Variable]:
    """A verdict brings its model's design checks, or `utilisation` might pass where it fails."""
    verdict = loan.spec.variables.get("verdict")
    if verdict is None or loan.copier.copy(verdict) not in loan.asked:
        return []
    return [loan.copier.copy(check.variable) for check in loan.spec.of(DesignCheck)]


def ask_for_names_in_text(spec: Spec, selection: Selection) -> bool:
    """Ask for the copies that only the spec's prose or methods name. Return whether there are any.

    Several loans may have a name, so one that is taken already means that copy.
    """
    names = {name for text, _ in spec.all_prose() for name in prose.references(text)}
    for method in spec.of(Method):
        names.update(method.parameter_names if method.takes_values else ())
    names -= {*spec.items, *spec.variables, *map(str, [*selection.valued, *selection.items])}
    missing = len(names)
    for loan in selection.loans:
        parts: list[Item | Variable] = [*loan.variables, *loan.items]
        for part in parts:
            if str(part) in names:
                names.remove(str(part))
                loan.asked.append(part)
    return len(names) < missing

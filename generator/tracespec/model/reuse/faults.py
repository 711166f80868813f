"""What is wrong with a use, as it shows once the copies are selected."""

from __future__ import annotations

from collections.abc import Iterator

from ...findings import Finding
from .. import prose
from ..core import Variable
from .items import Use
from .loan import Loan
from .selection import Selection, never_applies


def of_model_names(selection: Selection) -> Iterator[Finding]:
    """What the uses of a model share is named after it, so two models cannot have one name."""
    fingerprints: dict[str, str] = {}
    for loan in selection.loans:
        for use in (loan.use, *loan.spec.of(Use)):
            if fingerprints.setdefault(use.model, use.fingerprint) != use.fingerprint:
                text = f"Two different models that are used here are called {use.model}."
                yield Finding(loan.use.place, f"{text} Rename one, or use the same one twice.")


def of_loan(loan: Loan, selection: Selection) -> Iterator[Finding]:
    use = loan.use
    if not loan.asked:
        yield Finding(
            use.place, f"Nothing is taken from {use}. Use one of its values, or remove it."
        )
    for item in selection.items.intersection(loan.items):
        for name in prose.references_of(item):
            if loan.spec.find(name) is None:
                yield Finding(item.place, f"The prose refers to {{{name}}}, which is not defined.")
    for records, is_empty in loan.bound_lists.items():
        if records in selection.valued:
            need = "an entry of" if is_empty else "as an input the list"
            yield Finding(
                use.place,
                f"What is taken from {use} needs {need} {loan.variables[records]}. Pass that on, "
                "or bind it to a list that has the same fields.",
            )
    for definition, conditional in loan.spec.written_into.items():
        if definition in loan.bound_by_author and loan.copier.copy(conditional) in selection.valued:
            text = f"{definition} decides whether {use} asks for {conditional}, so it cannot be"
            yield Finding(use.place, f"{text} replaced. Bind the inputs that it is made from.")
    for variable, original in loan.variables.items():
        if variable in selection.valued and never_applies(variable):
            text = f"What is taken from {use} needs {original}, which never applies with"
            yield Finding(use.place, f"{text} these bindings. Take another value, or change them.")
        if isinstance(variable.samples, Variable) and variable.samples.is_computed:
            text = f"Bind the count of the points of {original}"
            yield Finding(use.place, f"{text} to a whole number, or to an input that is a count.")

"""Put the selected copies into the spec, with what their model declares of them."""

from __future__ import annotations

from collections.abc import Iterator

from ...findings import Finding
from ..core import Item, Variable, in_declared_order
from ..spec import Spec
from .loan import Loan
from .selection import Selection


def leave_undefined(variable: Variable, selection: Selection) -> None:
    """Make it a bare symbol, as a theory has."""
    if variable not in selection.loan_of or variable.is_undefined:
        return
    loan, item = selection.loan_of[variable], variable.item
    if item not in loan.items:
        return  # the author has defined it
    variable.item = Item(
        kind="symbol",
        label=variable.name,
        place=item.place,
        name=variable.description,
        defines=(variable,),
        origin=item.origin,
    )
    variable.owner, variable.samples, variable.uncertainty = None, None, 0.0
    loan.items[variable.item] = loan.items[item]
    selection.items.add(variable.item)


def enter(spec: Spec, selection: Selection) -> Iterator[Finding]:
    """Put the copies where their use stands, in the order that they have in their own model."""
    loan_of_use: dict[Item, Loan] = {loan.use: loan for loan in selection.loans}
    own_items = list(spec.items.values())
    copies: dict[Item, list[Item]] = {}
    for use, loan in loan_of_use.items():
        position = {item: number for number, item in enumerate(loan.spec.items.values())}
        in_order = sorted(loan.items, key=lambda copy: position[loan.items[copy]])
        copies[use] = [copy for copy in in_order if copy in selection.items]

    variables = dict(spec.variables)
    clashing: set[Item] = set()
    for variable in in_declared_order(selection.valued | selection.named):
        first = variables.setdefault(variable.name, variable)
        if first is not variable and variable in selection.loan_of:
            clashing.add(variable.item)
            if not variable.owner and not variable.is_index:
                yield _clash(variable, first, selection.loan_of[variable])
    spec.variables = {variable.name: variable for variable in in_declared_order(variables.values())}

    spec.items = {}
    for item in (item for own in own_items for item in (own, *copies.get(own, ()))):
        holder = spec.items.setdefault(item.label, item)
        if holder is not item and clashing.isdisjoint([item, holder]):
            loan = selection.loan_of.get(item) or selection.loan_of[holder]
            yield Finding(
                loan.use.place, f"{item} is defined twice. Give this use another prefix=."
            )


def _clash(copy: Variable, first: Variable, loan: Loan) -> Finding:
    original = loan.variables[copy]
    text = f"{loan.spec.name} brings the name {copy}, which is taken at {first.item.place}."
    if copy.is_input:
        advice = f"If they are one quantity, bind it with {original}=. If not, "
        advice += f'add rename={{"{original}": "..."}}, or a prefix= for all the inputs.'
    else:
        advice = f'Add rename={{"{original}": "..."}}, or give this use another prefix=.'
    return Finding(loan.use.place, f"{text} {advice}")


def carry_declarations(loan: Loan, spec: Spec) -> None:
    """What the used model says of its names, spans and inputs, apart from any item."""
    used, copy = loan.spec, loan.copier.copy

    spec.stand_ins |= {loan.use: copy(used.variables), **copy(used.stand_ins)}
    for span, name in copy(used.span_names).items():
        if spec.has(span.along.variable):
            spec.span_names.setdefault(span, name)
    for span, at_edges in copy(used.at_edges).items():
        if spec.has(span.along.variable):
            spec.at_edges.setdefault(span, at_edges)
    for pair in copy(used.ordered):
        if all(spec.has(value) and value.is_input for value in pair) and pair not in spec.ordered:
            spec.ordered.append(pair)
            spec.places.setdefault("ordered", loan.use.place)
    for definition, conditional in copy(used.written_into).items():
        if spec.has(definition) and spec.has(conditional):
            spec.written_into.setdefault(definition, conditional)
    spec.typed_numbers |= used.typed_numbers

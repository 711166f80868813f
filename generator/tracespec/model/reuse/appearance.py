"""Mark a copy's symbol and description with its use only where a reader could mistake it."""

from __future__ import annotations

from collections import Counter

from ..core import Variable
from ..spec import Spec
from .selection import Selection


def tell_apart(spec: Spec, selection: Selection) -> None:
    """A symbol looks as it does in its own model, unless another would then look the same."""

    def look(variable: Variable) -> tuple[str, ...]:
        return variable.latex or variable.shown_as or variable.name, *variable.tags

    looks = Counter(map(look, spec.variables.values()))
    for variable in spec.variables.values():
        loan = selection.loan_of.get(variable)
        if loan and looks[look(variable)] > 1 and variable.shown_as not in ("", variable.name):
            added = variable.name.replace(variable.shown_as.replace(".", "_"), "", 1)
            variable.tags = tuple(part for part in added.split("_") if part)


def shorten_descriptions(spec: Spec, selection: Selection) -> None:
    """A description names its use only if another would otherwise read the same."""

    def plain(variable: Variable) -> str:
        loan = selection.loan_of.get(variable)
        return variable.description if loan is None else loan.variables[variable].description

    counts = Counter(map(plain, spec.variables.values()))
    for variable in spec.variables.values():
        if counts[plain(variable)] == 1:
            if variable.item.name == variable.description:
                variable.item.name = plain(variable)
            variable.description = plain(variable)

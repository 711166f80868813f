"""That every symbol, and every reference in prose, stands for something in the model."""

from __future__ import annotations

from collections.abc import Iterator

import sympy

from ..findings import Finding
from ..model import prose
from ..model.core import Item, Name
from ..model.spec import Spec
from ..runtime.inputs.wording import suggestion


def undefined(spec: Spec) -> Iterator[Finding]:
    """Symbols and parameters that have no value in this model."""
    for item in spec.items.values():
        for fault in _undefined_in(spec, item):
            yield Finding(item.place, fault)
    reported = {*spec.known, *spec.outputs}
    for variable in reported:
        if not (variable.is_computed or variable.is_input or variable.is_constant):
            yield Finding(variable.item.place, f"{variable} is reported, but nothing defines it.")
    for panel in spec.panels:
        for variable in {panel.x, panel.y, *panel.peak} - reported:
            yield Finding(spec.places[panel], f"{variable} is plotted, so it must be an output.")


def _undefined_in(spec: Spec, item: Item) -> Iterator[str]:
    strangers = _foreign_symbols(spec, item)
    for symbol in strangers:
        reason = "belongs to another model" if isinstance(symbol, Name) else "is not declared"
        yield f"{item} uses {symbol}, which {reason}. Use what {spec.name}'s declarations return."
    if strangers:
        return
    yield from item.unknown_names(spec)
    for variable in item.required_values(spec):
        if variable.is_undefined:
            yield f"{item} uses {variable}, which nothing defines. Make it an input, or define it."


def _foreign_symbols(spec: Spec, item: Item) -> set[sympy.Symbol]:
    """The symbols in an item and its derivation that no declaration of this model returned."""
    expressions = list(item.expressions())
    for step in item.derivation:
        parts = (step.equation, *(step.given or ()))
        expressions += [part for part in parts if isinstance(part, sympy.Basic)]
    return {
        symbol
        for expression in expressions
        for symbol in expression.atoms(sympy.Symbol)
        if symbol.name not in spec.variables or spec.variables[symbol.name].symbol != symbol
    }


def broken_references(spec: Spec) -> Iterator[Finding]:
    for text, place in spec.all_prose():
        for name in prose.references(text):
            if spec.find(name) is None:
                near = suggestion(name, [*spec.variables, *spec.items])
                hint = near if near else " For braces as text, double them."
                yield Finding(place, f"The prose refers to {{{name}}}, which is not defined.{hint}")

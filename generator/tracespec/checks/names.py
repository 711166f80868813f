"""Names: that each is defined, that code can use it, and that prose refers to real ones."""

from __future__ import annotations

import keyword
import re
import sys
from collections.abc import Iterator
from importlib import metadata

import sympy

from .. import prose
from ..findings import Finding
from ..graph import takes, values_in
from ..model._items import (
    Chart,
    Computed,
    Input,
    Item,
    Method,
    Property,
    ReferenceCase,
    Spec,
    Statement,
)
from ..model._nodes import Name
from ..runtime.inputs.scalars import suggestion

_OF_RESULTS = {"verdict", "message", "notes", "bounds", "error", "units", "to_dict"}
_OF_CODE = {
    *("np", "v1", "calculations", "constants", "charts", "unknown", "len", "partial", "evaluate"),
    *("Any", "Real", "Flag", "Key", "Records", "Curve", "Chart", "Path", "Result", "PROGRAM"),
    *("int", "str", "dict", "list", "tuple", "PathLike"),
    *("floor", "ceiling"),
    *("lookup", "recurrence", "annotations", "itemgetter", "ArrayLike", "Mapping", "Sequence"),
}


def undefined(spec: Spec) -> Iterator[Finding]:
    """Symbols and parameters that stand for nothing in this model."""
    for item in spec.items.values():
        given = (each for step in item.derivation for each in (step.equation, *(step.given or ())))
        stated = (*item.expressions(), *(e for e in given if isinstance(e, sympy.Basic)))
        strangers = {
            symbol
            for each in stated
            for symbol in each.atoms(sympy.Symbol)
            if getattr(spec.variables.get(symbol.name), "symbol", None) != symbol
        }
        for symbol in strangers:
            whose = "belongs to another model" if isinstance(symbol, Name) else "is not declared"
            text = (
                f"{item} uses {symbol}, which {whose}. Use what {spec.name}'s declarations return."
            )
            yield Finding(item.place, text)
        if not strangers:
            yield from (Finding(item.place, text) for text in _without_value(spec, item))
    shown = (*spec.known, *spec.outputs)
    for variable in shown:
        if variable.item.kind in ("symbol", "index", "field", "Fig"):
            yield Finding(variable.item.place, f"{variable} is reported, but nothing defines it.")
    for panel in spec.panels:
        for variable in {panel.x, panel.y, *panel.peak} - {*shown}:
            yield Finding(spec.places[panel], f"{variable} is plotted, so it must be an output.")


def _without_value(spec: Spec, item: Item) -> Iterator[str]:
    if isinstance(item, Statement):
        return
    used = values_in(*item.expressions())
    if isinstance(item, Method) and item.role not in ("read", "draw"):
        for name in takes(item):
            if name not in spec.variables:
                near = suggestion(name, spec.variables)
                yield f"{item} takes {name}, which is not a symbol of the model.{near}"
        used = [spec.variables[name] for name in takes(item) if name in spec.variables]
    free = item.foot if isinstance(item, Chart) else item.vary if isinstance(item, Property) else ()
    for variable in used:
        if variable.item.kind == "symbol" and variable not in free:
            yield f"{item} uses {variable}, which nothing defines. Make it an input, or define it."
    if isinstance(item, ReferenceCase):
        inputs = [each.key for each in spec.inputs]
        shown = [*(each.name for each in (*spec.known, *spec.outputs)), "verdict", "message"]
        for names, valid, what in (
            (item.inputs, inputs, "input"),
            (item.expected, shown, "output"),
        ):
            for name in (name for name in names if name not in valid):
                yield f"{item} has {name}, which is no {what}.{suggestion(name, valid)}"


def unusable(spec: Spec) -> Iterator[Finding]:
    """Names that generated code could not have."""
    if fault := package_fault(spec.name):
        yield Finding(spec.place, fault)
    if not re.fullmatch(r"\d+(\.\d+)*", spec.version):
        yield Finding(spec.place, f"The version {spec.version!r} is not of the form 1.0.")
    taken = _OF_RESULTS | _OF_CODE | ({"samples", "seed"} if spec.is_sampled else set())
    for item in spec.items.values():
        own = [item.key] if isinstance(item, Input) else [each.name for each in item.defines]
        for name in own if item.kind not in ("symbol", "index") else ():
            if fault := _fault(name, set() if item.kind == "field" else taken):
                other = "another name" if _fault(f"{name}_", set()) else f"{name}_ or another name"
                way = f'Call it {other}; latex="..." sets how it is shown.'
                yield Finding(item.place, f"The symbol {name!r} {fault}. {way}")
    functions: dict[str, Item] = {item.label: item for item in spec.kinds("constant")}
    for item in spec.of(Computed):
        first = functions.setdefault(item.function, item)
        fault = _fault(item.function, _OF_CODE) if first is item else f"is also that of {first}"
        if fault:
            text = f"The name of the function for {item}, {item.function!r}, {fault}."
            yield Finding(item.place, f'{text} Add function="...".')


def package_fault(name: str) -> str:
    """Why a package cannot have this name, or nothing."""
    libraries = {"tracespec", "pyparsing", "dateutil", "packaging", "pip", "setuptools", "test"} | {
        re.split(r"[^\w-]", each)[0].lower().replace("-", "_")
        for each in metadata.requires("tracespec") or ()
    }
    fault = _fault(name, set())
    if not fault and (name in sys.stdlib_module_names or name.lower() in libraries):
        fault = "would shadow the module of that name"
    return fault and f"The model's name {name!r} {fault}. Choose another, such as 'my_model'."


def _fault(name: str, taken: set[str]) -> str:
    if not re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII):
        return "must be ASCII letters, digits and underscores, with a letter first"
    if keyword.iskeyword(name):
        return "is a Python keyword"
    return "would shadow a name that the generated code uses" if name in taken else ""


def broken_references(spec: Spec) -> Iterator[Finding]:
    for text, place in prose.of_spec(spec):
        for name in prose.references(text):
            if spec.find(name) is None:
                hint = suggestion(name, [*spec.variables, *spec.items])
                hint = hint or " For braces as text, double them."
                yield Finding(place, f"The prose refers to {{{name}}}, which is not defined.{hint}")

"""That generated code can use each name: the package's, the symbols' and the functions'."""

from __future__ import annotations

import keyword
import re
import sys
from collections.abc import Collection, Iterator

from .. import requirements
from ..findings import Finding
from ..model.core import Item
from ..model.forms.definition import Definition
from ..model.forms.differential import numerical_problems
from ..model.forms.interpolation import NamedTable
from ..model.forms.search import Minimisation
from ..model.items import Computed, Input
from ..model.spec import Spec

_RESULT_ATTRIBUTES = {"verdict", "message", "notes", "bounds", "error", "units", "to_dict"}
_UNCERTAINTY_PARAMETERS = {"samples", "seed"}
_NAMES_IN_CODE = {
    "np", "v1", "calculations", "constants", "charts", "unknown", "evaluate", "PROGRAM",
    "Real", "Flag", "Key", "Records", "Curve", "Chart", "Result",
    "floor", "ceiling", "lookup", "recurrence",
    "len", "int", "str", "dict", "list", "tuple", "partial", "itemgetter", "annotations",
    "Any", "Path", "PathLike", "ArrayLike", "Mapping", "Sequence",
}  # fmt: skip
"""What the templates import or define."""
_INDIRECT_LIBRARIES = {"pyparsing", "dateutil", "packaging", "pip", "setuptools", "test"}


def findings(spec: Spec) -> Iterator[Finding]:
    fault = package_fault(spec.name)
    if fault:
        yield Finding(spec.place, fault)
    if not re.fullmatch(r"\d+(\.\d+)*", spec.version):
        yield Finding(spec.place, f"The version {spec.version!r} is not of the form 1.0.")
    yield from _unusable_symbols(spec)
    yield from _unusable_functions(spec)
    yield from _unusable_arguments(spec)


def package_fault(name: str) -> str:
    """Why a package cannot have this name, or "" if it can."""
    fault = _identifier_fault(name)
    if not fault and (name in sys.stdlib_module_names or name.lower() in _libraries()):
        fault = "would shadow the module of that name"
    if not fault:
        return ""
    return f"The model's name {name!r} {fault}. Choose another, such as 'my_model'."


def _libraries() -> set[str]:
    """The top modules of what is installed with tracespec."""
    names = (name.replace("-", "_") for name in requirements.of_tracespec())
    return {"tracespec", *_INDIRECT_LIBRARIES, *names}


def _unusable_symbols(spec: Spec) -> Iterator[Finding]:
    taken = _RESULT_ATTRIBUTES | _NAMES_IN_CODE
    if spec.is_sampled:
        # The seed of a search seeds the samples too.
        seeds = {search.seed.name for search in spec.of(Minimisation) if search.seed}
        taken |= _UNCERTAINTY_PARAMETERS - ({"seed"} & seeds)
    for item in spec.items.values():
        for name in _names_in_code(item):
            # A field is reached through its record, so it can shadow nothing.
            fault = _identifier_fault(name, () if item.kind == "field" else taken)
            if not fault:
                continue
            underscore_mends_it = not _identifier_fault(f"{name}_")
            other = f"{name}_ or another name" if underscore_mends_it else "another name"
            advice = f'Call it {other}; latex="..." sets how it is shown.'
            yield Finding(item.place, f"The symbol {name!r} {fault}. {advice}")


def _names_in_code(item: Item) -> list[str]:
    if isinstance(item, Input):
        return [item.key]
    if item.kind in ("symbol", "index"):
        return []
    return [variable.name for variable in item.defines]


def _unusable_functions(spec: Spec) -> Iterator[Finding]:
    # `calculations` imports the constants and the tables, so they share its names with functions.
    owners: dict[str, Item] = {constant.label: constant for constant in spec.kinds("constant")}
    owners |= {table.variable.name: table for table in spec.of(NamedTable)}
    owners |= {item.rates_function: item for item in numerical_problems(spec)}
    for item in spec.of(Computed):
        owner = owners.setdefault(item.function, item)
        if owner is item:
            fault = _identifier_fault(item.function, _NAMES_IN_CODE)
        else:
            fault = f"is also that of {owner}"
        if fault:
            text = f"The name of the function for {item}, {item.function!r}, {fault}."
            yield Finding(item.place, f'{text} Add function="...".')


def _unusable_arguments(spec: Spec) -> Iterator[Finding]:
    for item in spec.of(Definition):
        for name in item.arguments.values():
            fault = _identifier_fault(name, _NAMES_IN_CODE)
            if fault:
                yield Finding(item.place, f"The argument {name!r} of {item} {fault}.")


def _identifier_fault(name: str, taken: Collection[str] = ()) -> str:
    """The rest of a sentence on why code cannot use a name, or "" if it can."""
    if not re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII):
        return "must be ASCII letters, digits and underscores, with a letter first"
    if keyword.iskeyword(name):
        return "is a Python keyword"
    if name in taken:
        return "would shadow a name that the generated code uses"
    return ""

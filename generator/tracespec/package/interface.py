"""What a package's users see: the signature of `solve`, and the attributes of its result."""

from __future__ import annotations

import json
import re
from typing import NamedTuple

from ..model import prose
from ..model.core import Variable
from ..model.forms.chart import Chart
from ..model.forms.differential import numerical_problems
from ..model.forms.root import Root
from ..model.items import Input
from ..model.kinds import ValueKind
from ..model.spec import Spec
from ..notation.conditions import condition_text
from ..requirements import requirement
from ..runtime.support.formatting import listed_options
from .source import DocList, described, docstring

_ARGUMENT_TYPES: dict[ValueKind, str] = {
    "count": "int | None",
    "record": "Mapping[str, Any] | None",
    "records": "Sequence[Mapping[str, Any]] | None",
    "points": "Any",
    "text": "str | None",
}
_ATTRIBUTE_TYPES: dict[ValueKind, str] = {"number": "Real", "flag": "Flag", "count": "int"}
_MODULE_OF_TYPE = {
    "Mapping": "collections.abc",
    "Sequence": "collections.abc",
    "PathLike": "os",
    "Any": "typing",
    "ArrayLike": "numpy.typing",
}


class Attribute(NamedTuple):
    """One attribute of the class `Result`, as source."""

    name: str
    type: str
    doc: str


class Interface(NamedTuple):
    """What the templates of `__init__.py`, `_result.py` and `pyproject.toml` fill in."""

    doc: str
    description: str
    """As a TOML string."""
    dependencies: str
    """As a TOML list."""
    type_imports: list[str]
    parameters: list[str]
    """Of `solve`."""
    solve_doc: str
    has_charts: bool
    findable: str
    """The inputs that `find` takes, in words. Empty if the package has no `find`."""
    has_uncertainty: bool
    has_seed_input: bool
    """Whether the `seed` of `uncertainty` is an input too, and so has that input's default."""
    attributes: list[Attribute]


def view(spec: Spec) -> Interface:
    purpose = prose.plain(spec.purpose)
    inputs = [item.variable for item in spec.inputs]
    attributes = dict.fromkeys([*inputs, *spec.known, *spec.outputs])
    return Interface(
        doc=docstring(f"{spec.title}: {purpose}", indent=0),
        description=json.dumps(purpose, ensure_ascii=False),
        dependencies=json.dumps(
            [requirement("scipy")] if spec.of(Root) or numerical_problems(spec) else []
        ),
        type_imports=_type_imports(spec),
        parameters=[_parameter(item) for item in spec.inputs],
        solve_doc=_solve_doc(spec),
        has_charts=bool(spec.of(Chart)),
        findable=" or ".join(findable.variable.name for findable in spec.findable),
        has_uncertainty=spec.is_sampled,
        has_seed_input=any(item.key == "seed" for item in spec.inputs),
        attributes=[_attribute(variable) for variable in attributes],
    )


def _argument_type(item: Input) -> str:
    return _ARGUMENT_TYPES.get(item.variable.kind, "ArrayLike | None")


def _parameter(item: Input) -> str:
    """A required input defaults to `None` too, so that all faults are reported at once."""
    # The runtime must tell any other default from a value that was given.
    default = item.default if item.has_fixed_default else None
    return f"{item.key}: {_argument_type(item)} = {default!r}"


def _type_imports(spec: Spec) -> list[str]:
    """Just those that are needed, for ruff removes no import from an `__init__.py`."""
    needed = {name for item in spec.inputs for name in re.findall(r"\w+", _argument_type(item))}
    if spec.of(Chart):
        needed.add("PathLike")
    if spec.findable or spec.is_sampled:
        needed.add("Any")
    modules = _MODULE_OF_TYPE.items()
    return [f"from {module} import {name}" for name, module in modules if name in needed]


def _solve_doc(spec: Spec) -> str:
    usage = (
        "A bare number is in the unit given here. Text with a unit and pint quantities are "
        "converted."
    )
    if spec.broadcasts:
        usage += " Lists and arrays give many cases, and broadcast."
    arguments = [f"{item.key}: {_argument_doc(item)}" for item in spec.inputs]
    if spec.of(Chart):
        arguments.append("charts: A folder of chart files to read in place of the built-in ones.")
    errors = [
        "InputError: The input is wrong. The message lists every fault.",
        "ValidityError: A single valid case has no answer within the model.",
    ]
    purpose = prose.plain(spec.purpose)
    return docstring(purpose, usage, DocList("Args", arguments), DocList("Raises", errors))


def _argument_doc(item: Input) -> str:
    sentences = [described(item.variable, item.variable.unit)]
    if item.options:
        sentences.append(f"One of {listed_options(item.options)}.")
    if item.fields:
        sentences.append(f"Fields: {', '.join(map(_key_and_unit, item.fields))}.")
    if item.only_if is not None:
        sentences.append(f"Applies only if {condition_text(item.only_if)}.")
    if item.required:
        sentences.append("Required." if item.only_if is None else "Required there.")
    elif item.default_from is not None:
        sentences.append(f"By default {item.default_from}.")
    elif item.only_if is not None:
        sentences.append(f"By default {item.default}.")
    return " ".join(sentences)


def _key_and_unit(field: Input) -> str:
    text = f"{field.key} ({field.variable.unit})" if field.variable.unit else field.key
    return text if field.only_if is None else f"{text} only if {condition_text(field.only_if)}"


def _attribute(variable: Variable) -> Attribute:
    if variable.has_many_values:
        annotation = "NDArray[Any]"
    else:
        annotation = _ATTRIBUTE_TYPES.get(variable.kind, "Any")
    return Attribute(variable.name, annotation, docstring(described(variable, variable.unit)))

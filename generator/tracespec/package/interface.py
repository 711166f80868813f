"""What a package's users see: the signature of `solve`, and the attributes of its result."""

from __future__ import annotations

import json
import re
from typing import Any

from ..model import prose
from ..model.core import Variable
from ..model.forms.chart import Chart
from ..model.items import Input
from ..model.spec import Spec
from .source import described, docstring

_GIVEN = {
    "count": "int | None",
    "record": "Mapping[str, Any] | None",
    "records": "Sequence[Mapping[str, Any]] | None",
    "points": "Any",
}
_TYPES = {
    **{"Mapping": "collections.abc", "Sequence": "collections.abc", "PathLike": "os"},
    **{"Any": "typing", "ArrayLike": "numpy.typing"},
}
_SHOWN = {"number": "Real", "flag": "Flag", "count": "int"}


def view(spec: Spec) -> dict[str, Any]:
    charts = bool(spec.of(Chart))
    many = " Lists and arrays give many cases, and broadcast." if spec.broadcasts else ""
    arguments = [f"{item.key}: {_argument(item)}" for item in spec.inputs]
    arguments += ["charts: A folder of chart files to read in place of the built-in ones."] * charts
    errors = [
        "InputError: The input is wrong. The message lists every fault.",
        "ValidityError: A single valid case has no answer within the model.",
    ]
    shown = dict.fromkeys([*(item.defines[0] for item in spec.inputs), *spec.known, *spec.outputs])
    purpose, findable = prose.plain(spec.purpose), [each.variable.name for each in spec.findable]
    sampled = spec.is_sampled
    signature = list(map(_parameter, spec.inputs))
    types = [*signature, *[": PathLike"] * charts, *[": Any"] * bool(findable or sampled)]
    used = {name for each in types for name in re.findall(r"\w+", each.partition(":")[2])}
    return {
        "typing": [
            f"from {module} import {name}" for name, module in _TYPES.items() if name in used
        ],
        "doc": docstring(f"{spec.title}: {purpose}", indent=0),
        "description": json.dumps(purpose, ensure_ascii=False),
        "parameters": signature,
        "solve_doc": docstring(
            purpose,
            "A bare number is in the unit given here. Text with a unit and pint quantities are "
            f"converted.{many}",
            ("Args", arguments),
            ("Raises", errors),
        ),
        "charts": charts,
        "findable": " or ".join(findable),
        "sampled": sampled,
        "attributes": [(v.name, _shown(v), docstring(described(v, v.unit))) for v in shown],
    }


def _parameter(item: Input) -> str:
    """A required input defaults to `None` too, so that all faults are reported at once."""
    default = item.default if isinstance(item.default, str | int | float) else None
    return f"{item.key}: {_GIVEN.get(item.defines[0].kind, 'ArrayLike | None')} = {default!r}"


def _argument(item: Input) -> str:
    variable = item.defines[0]
    said = [described(variable, variable.unit)]
    if item.options:
        said.append(f"One of {', '.join(map(str, item.options))}.")
    if item.fields:
        fields = ((each.key, each.defines[0].unit) for each in item.fields)
        said.append(f"Fields: {', '.join(f'{k} ({unit})' if unit else k for k, unit in fields)}.")
    return " ".join([*said, *["Required."] * item.required])


def _shown(variable: Variable) -> str:
    listed = variable.spans or variable.coordinate is not None
    return "NDArray[Any]" if listed else _SHOWN.get(variable.kind, "Any")

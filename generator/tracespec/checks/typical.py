"""Run the typical case through the new package. It must be accepted, and have an answer."""

from __future__ import annotations

import traceback
from pathlib import Path
from types import ModuleType
from typing import Any

from ..findings import Finding, Place, SpecError
from ..model._items import Chart, Computed, Constraint, Spec
from ..runtime.errors import Fault, InputError, ValidityError
from ..runtime.inputs.cases import read_cases


def solve_typical(spec: Spec, package: ModuleType) -> Any:
    """The result at the typical values, or `SpecError`."""
    for chart in spec.of(Chart):
        try:
            package._program.PROGRAM.charts[chart.defines[0].name].check()
        except InputError as error:
            said = str(error).replace(
                str(package._program.PROGRAM.folder / "data"), str(chart.file.parent)
            )
            raise SpecError([Finding(chart.place, f"{chart} cannot be used: {said}")]) from None
    what = "typical"
    try:
        result = package.solve(**spec.typical)
        result.to_dict()
        what = "default"
        defaults = {item.key: None for item in spec.inputs if item.default is not None}
        read_cases(package._program.PROGRAM, spec.typical | defaults)
    except InputError as error:
        said = f"The {what} values break their constraints: "
        raise SpecError(Finding(_place(spec, f), said + f.text) for f in error.faults) from None
    except ValidityError as error:
        said = f"The typical values have no answer: {error}"
        raise SpecError([Finding(_blamed(spec, str(error)), said)]) from None
    except Exception as error:
        said = f"The typical values end in {type(error).__name__}: {error}"
        raise SpecError([Finding(_raised_at(spec, package, error), said)]) from None
    return result


def _place(spec: Spec, fault: Fault) -> Place:
    return spec.variables[fault.name].item.place if fault.name in spec.variables else spec.place


def _blamed(spec: Spec, reason: str) -> Place:
    """The rule or the definition that a reason speaks of."""
    rules = ((each.subject, each.place) for each in spec.of(Constraint))
    for variable, place in (*rules, *((each.variable, each.place) for each in spec.of(Computed))):
        if reason.startswith(f"The {variable.description}"):
            return place
    return spec.place


def _raised_at(spec: Spec, package: ModuleType, error: Exception) -> Place:
    """The method's line or the definition that the innermost generated frame comes from."""
    copied = Path(package._program.PROGRAM.folder) / "_methods"
    functions = {item.function: item.place for item in spec.of(Computed)}
    for frame in reversed(traceback.extract_tb(error.__traceback__)):
        file = Path(frame.filename)
        if file.is_relative_to(copied):
            return Place(spec.path / "methods" / file.relative_to(copied), (frame.lineno or 1) - 1)
        if file.name == "calculations.py" and frame.name in functions:
            return functions[frame.name]
    return spec.place

"""Run the typical case through the new package. It must be accepted, and have an answer."""

from __future__ import annotations

import traceback
from pathlib import Path
from types import ModuleType
from typing import Any

from ..findings import Finding, Place, SpecError
from ..model import _nodes as nodes
from ..model._items import Chart, Computed, Constraint, Spec
from ..runtime.errors import BrokenRule, Fault, InputError, ValidityError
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
        raise SpecError([Finding(_blamed(spec, error), said)]) from None
    except Exception as error:
        said = f"The typical values end in {type(error).__name__}: {error}"
        raise SpecError([Finding(_raised_at(spec, package, error), said)]) from None
    return result


def _place(spec: Spec, fault: Fault) -> Place:
    return spec.variables[fault.name].item.place if fault.name in spec.variables else spec.place


def _blamed(spec: Spec, error: ValidityError) -> Place:
    """Where the limit that was broken is stated, or else where the error's subject is defined."""
    if error._rule is not None:
        if error._rule.label in spec.items:
            return spec.items[error._rule.label].place
        for constraint in spec.of(Constraint):
            if _states(constraint, error._rule):
                return constraint.place
    if error.subject in spec.variables:
        return spec.variables[error.subject].item.place
    return spec.place


def _states(constraint: Constraint, broken: BrokenRule) -> bool:
    """Whether a constraint has a rule over all the values that the broken one tests."""
    for rule in constraint.expressions():
        names = {(variable.owner or variable).name for variable in nodes.variables(rule)}
        if names.issuperset(broken.parameters):
            return True
    return False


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

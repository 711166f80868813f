"""Call a spec's hand-written methods. verify cannot judge them, so what they give is taken."""

from __future__ import annotations

from typing import Any

import numpy as np

from ...model.forms.method import Method, methods_with_role
from ...model.spec import Spec
from ...runtime.errors import ValidityError
from ...runtime.numerics.bounds import CALCULATING
from ...runtime.numerics.values import SiValues
from ..calling import call


def call_method(method: Method, computed: SiValues) -> Any:
    """Call a method on the code's values.

    As in `solve`, it raises `ValidityError` if it needs a number where there are only bounds.
    """
    token = CALCULATING.set(True)
    try:
        with np.errstate(all="ignore"):
            return call(method.callable, computed)
    finally:
        CALCULATING.reset(token)


def computed_by(method: Method, computed: SiValues) -> SiValues:
    """The values that a computing method gives, by name."""
    returned = call_method(method, computed)
    if method.returns_bare_value:
        (variable,) = method.defines
        return {variable.name: returned}
    return {variable.name: returned[variable.name] for variable in method.defines}


def restated_values(spec: Spec, computed: SiValues) -> SiValues | None:
    """What a result shows in another frame, or `None` if the restate method gives up."""
    methods = methods_with_role(spec, "restate")
    if not methods:
        return {}
    try:
        return dict(call_method(methods[0], computed))
    except ValidityError:
        return None

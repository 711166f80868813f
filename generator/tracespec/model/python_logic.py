"""Follow the results of Python's own `==`, `in`, `and`, `or` and `not` through a running spec.

Python decides `g == "A"` at once, by asking whether the two are the same object, and sympy sees
only `False`. That is sound where a spec's loop asks which symbol it holds (`if v == a`), and wrong
in an equation. So such a result is wrapped in a `PythonResult`, which serves in an `if` and is a
finding if it reaches sympy or a declaration. `instrument` rewrites the spec to make the wrappers.
"""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeVar

import sympy

from ..findings import Finding, Place
from .core import Name

T = TypeVar("T")

EQUALITY_ADVICE = 'Write Eq(a, b) or Ne(a, b), and for a choice chosen(g, "A").'
LOGIC_ADVICE = "Write & for and, | for or, and ~ for not."


def decided_once(place: Place, source: str, advice: str) -> Finding:
    """The finding for a condition that Python works out before sympy can see it."""
    return Finding(place, f"Python decides `{source}` once, and not for each case. {advice}")


@dataclass(frozen=True)
class Site:
    """An expression of the spec that Python decides."""

    finding: Finding
    """What to report if its result is misused."""
    fixed_names: frozenset[str] | None
    """The names in it, or `None` if it may be a fair question about which symbol is at hand: it is
    in an `assert`, or has a parameter or a loop's variable in it."""


class Watch:
    """What an instrumented spec calls. One serves all the files of a load.

    `X == Y` runs as `watch.compared(site, watch.mark(), watch.operand(X) == watch.operand(Y))`.
    """

    def __init__(self) -> None:
        self.sites: list[Site] = []
        self.findings: list[Finding] = []
        self._operands: list[object] = []
        """The operands of the expressions that are being evaluated, the innermost last."""
        self.last_unwrapped: Site | None = None
        """Where the `PythonResult` that was last turned into a plain value came from."""

    def mark(self) -> int:
        """Begin an expression. Its operands are those that are noted from here on."""
        self.last_unwrapped = None
        return len(self._operands)

    def operand(self, value: T) -> T:
        self._operands.append(value)
        return value

    def compared(self, site_number: int, mark: int, result: object) -> object:
        """End a comparison by `==`, `!=`, `in` or `not in`."""
        site = self.sites[site_number]
        operands = list(_flattened(self._take_operands(mark)))
        names = {name for operand in operands for name in _names_in(operand)}
        if not names or not isinstance(result, bool):
            return self._rewrapped(result)
        symbols_as_typed = {name.name for name in names}
        is_constant = site.fixed_names is not None and site.fixed_names <= symbols_as_typed
        if is_constant or _compares_choice_with_option(operands):
            self.findings.append(site.finding)
            return result
        return PythonResult(result, site, self)

    def combined(self, site_number: int, mark: int, result: object) -> object:
        """End an `and`, `or` or `not`. The noted operands are those whose truth Python tested."""
        site = self.sites[site_number]
        if not any(_is_condition(operand) for operand in self._take_operands(mark)):
            return self._rewrapped(result)
        if isinstance(result, bool):
            return PythonResult(result, site, self)
        if site.fixed_names is not None:  # otherwise it may be `rule or default_rule`
            self.findings.append(site.finding)
        return result

    def converted(self, mark: int, result: object) -> object:
        """End a call of `bool`, `int`, `any` or their like."""
        self._take_operands(mark)
        return self._rewrapped(result)

    def branched(self, test: object) -> object:
        """Pass on the test of an `if`. The branch that it picks is not followed any further."""
        self.last_unwrapped = None
        return test.value if isinstance(test, PythonResult) else test

    def _take_operands(self, mark: int) -> list[object]:
        operands = self._operands[mark:]
        del self._operands[mark:]
        return operands

    def _rewrapped(self, result: object) -> object:
        """A plain result that was made from a `PythonResult` is one too."""
        if self.last_unwrapped is not None and isinstance(result, bool | int | float):
            return PythonResult(result, self.last_unwrapped, self)
        return result


def _flattened(operands: list[object]) -> Iterator[object]:
    for operand in operands:
        if isinstance(operand, list | tuple | set | frozenset | dict):
            yield from operand
        else:
            yield operand


def _names_in(value: object) -> set[Name]:
    return value.atoms(Name) if isinstance(value, sympy.Basic) else set()


def _is_condition(value: object) -> bool:
    return isinstance(value, sympy.logic.boolalg.BooleanFunction) and bool(_names_in(value))


def _compares_choice_with_option(operands: list[object]) -> bool:
    literals = [operand for operand in operands if isinstance(operand, str | int | float)]
    for operand in operands:
        for name in _names_in(operand):
            options = getattr(name.variable.item, "options", ())
            if any(literal in options for literal in literals):
                return True
    return False


def _arithmetic(
    operation: Callable[..., object], *, reflected: bool = False
) -> Callable[..., object]:
    """An operator of `PythonResult`, whose result is followed in its turn."""

    def method(self: PythonResult, *others: object) -> object:
        if any(isinstance(other, sympy.Basic) for other in others):
            self.report()
        operands = [self.value, *(o.value if isinstance(o, PythonResult) else o for o in others)]
        if reflected:
            operands.reverse()
        result = operation(*operands)
        if isinstance(result, bool | int | float):
            return PythonResult(result, self.site, self.watch)
        return result

    return method


class PythonResult:
    """A truth value that Python decided from a model's symbols, or a number made from one."""

    def __init__(self, value: float, site: Site, watch: Watch) -> None:
        self.value, self.site, self.watch = value, site, watch

    def report(self) -> float:
        """Record that it has reached an equation, and return the plain value."""
        self.watch.findings.append(self.site.finding)
        return self.value

    def _unwrap(self) -> float:
        self.watch.last_unwrapped = self.site
        return self.value

    def _sympy_(self) -> sympy.Basic:
        return sympy.sympify(self.report())

    def __eq__(self, other: object) -> bool:
        # Piecewise asks whether a condition `== True`, and never converts it.
        if sys._getframe(1).f_globals.get("__name__", "").startswith("sympy."):
            self.report()
        return self._unwrap() == other

    def __hash__(self) -> int:
        return hash(self.value)

    def __bool__(self) -> bool:
        return bool(self._unwrap())

    def __index__(self) -> int:
        return int(self._unwrap())

    def __float__(self) -> float:
        return float(self._unwrap())

    def __repr__(self) -> str:
        return repr(self.value)

    def __format__(self, format_spec: str) -> str:
        return format(self.value, format_spec)


for _name in ("add", "sub", "mul", "truediv", "floordiv", "mod", "pow", "and", "or", "xor"):
    _operation = getattr(operator, f"__{_name}__")
    setattr(PythonResult, f"__{_name}__", _arithmetic(_operation))
    setattr(PythonResult, f"__r{_name}__", _arithmetic(_operation, reflected=True))
for _name in ("lt", "le", "gt", "ge", "neg", "pos", "abs", "invert"):
    setattr(PythonResult, f"__{_name}__", _arithmetic(getattr(operator, f"__{_name}__")))

"""Catch Python's own `==`, `in`, `and`, `or` and `not` where a spec means them for an equation.

Python decides `g == "A"` at once, by asking whether the two are the same object, and sympy sees
only `False`. That is sound where a spec's loop asks which symbol it holds (`if v == a`), and wrong
in an equation. `instrument` rewrites a spec so that a `Watch` sees each such expression as it runs.
One that is certainly a mistake is reported there. Any other result is wrapped in a `PythonResult`,
which serves in an `if`, and is reported if it reaches sympy or a declaration.
"""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, TypeVar

import sympy

from ..findings import Finding, Place
from .core import Name, name_of
from .transcript import Transcript

T = TypeVar("T")

EQUALITY_ADVICE = 'Write Eq(a, b) or Ne(a, b), and for a choice chosen(g, "A").'
LOGIC_ADVICE = "Write & for and, | for or, and ~ for not, with brackets around comparisons."
BRANCH_ADVICE = "Write Piecewise for if."


def decided_once(place: Place, source: str, advice: str) -> Finding:
    """The finding for a condition that Python works out before sympy can see it."""
    return Finding(place, f"Python decides `{source}` once, and not for each case. {advice}")


@dataclass(frozen=True)
class Site:
    """An expression of the spec that Python decides, and what its source shows of its purpose."""

    finding: Finding
    """What to report if it is a mistake."""
    global_names: frozenset[str] | None
    """The Python names in it. `None` if one is a parameter or a loop's variable."""
    has_locals: bool
    """Whether it uses a name that a function or a loop around it sets, and so may vary."""
    is_membership: bool
    """Whether it is `in` or `not in`, with which specs keep their lists of symbols."""
    picks_a_value: bool
    """Whether it is the test of `x if ... else y`, or the subscript of `[x, y][...]`."""
    in_assert: bool


class Watch:
    """What an instrumented spec calls. One serves all the files of a load.

    `X == Y` runs as `watch.compared(site, watch.mark(), watch.operand(X) == watch.operand(Y))`.
    Each method returns what the spec's own expression is to evaluate to.
    """

    def __init__(self) -> None:
        self.sites: list[Site] = []
        self.findings: list[Finding] = []
        self.transcript = Transcript()
        self._operands: list[object] = []
        """The operands of the expressions that are being evaluated, the innermost last."""

    def mark(self) -> int:
        """Begin an expression. Its operands are those that are noted from here on."""
        return len(self._operands)

    def operand(self, value: T) -> T:
        self._operands.append(value)
        return value

    def _take_operands(self, mark: int) -> list[object]:
        operands = self._operands[mark:]
        del self._operands[mark:]
        return operands

    def compared(self, site_number: int, mark: int, result: object) -> object:
        """If symbols took part in `==` or `in`, report a certain mistake, or wrap the result."""
        site = self.sites[site_number]
        operands = self._take_operands(mark)
        if not isinstance(result, bool) or not _names_in(operands):
            return _wrapped_like(operands, result)
        if _is_mistaken_comparison(site, operands):
            self.findings.append(site.finding)
            return result
        return PythonResult(result, site, self)

    def matched(self, site_number: int, subject: T, *literals: object) -> T:
        """Report a `match` statement that compares a symbol with its cases by mistake."""
        site = self.sites[site_number]
        if any(_is_mistaken_comparison(site, [subject, literal]) for literal in literals):
            self.findings.append(site.finding)
        return subject

    def combined(self, site_number: int, mark: int, result: object, is_and: bool) -> object:
        """End an `and`, `or` or `not`. The noted operands are those whose truth Python tested.

        To Python every compound condition is true, so `first and second` loses the first.
        """
        site = self.sites[site_number]
        tested = self._take_operands(mark)
        if not any(map(_is_compound_condition, tested)):
            return _wrapped_like(tested, result)
        if isinstance(result, bool):
            return PythonResult(result, site, self)
        # In a function, `rule or default` and `rule and use(rule)` may only ask if there is a rule.
        joins_conditions = is_and and isinstance(result, sympy.logic.boolalg.Boolean)
        if joins_conditions or not site.has_locals:
            self.findings.append(site.finding)
        return result

    def branched(self, site_number: int, test: T) -> T:
        """Report an `if` on a compound condition, which Python always takes to be true."""
        site = self.sites[site_number]
        if _is_compound_condition(test) and not site.has_locals:
            self.findings.append(site.finding)
        return test

    def converted(self, convert: Callable[[Any], object], argument: Any) -> object:
        """Call `bool`, `int`, `float`, `any` or `all`, and keep following a `PythonResult`."""
        if convert not in (any, all):
            return _wrapped_like([argument], convert(argument))
        tested: list[object] = []

        def noted() -> Iterator[object]:
            for element in argument:
                tested.append(element)
                yield element

        result = convert(noted())
        return _wrapped_like(tested, result)

    def unwrapped(self, value: object) -> object:
        """An operand of `is`, so that `result is True` means what it would without the watch."""
        return value.value if isinstance(value, PythonResult) else value


def _wrapped_like(operands: list[object], result: object) -> object:
    """A plain result that was made from a `PythonResult` is one too."""
    for operand in operands:
        if isinstance(operand, PythonResult) and isinstance(result, bool | int | float):
            return PythonResult(result, operand.site, operand.watch)
    return result


def _is_mistaken_comparison(site: Site, operands: list[object]) -> bool:
    """Whether it can only be meant to compare values, and not to ask which symbol is at hand."""
    if site.in_assert:
        return False
    left, right, *_ = operands
    if _is_choice_and_option(left, right) or _is_choice_and_option(right, left):
        return True
    symbols = {name.name for name in _names_in(operands)}
    if not symbols:
        return False
    is_typed_out = site.global_names is not None and site.global_names <= symbols
    if is_typed_out and not site.is_membership:
        return True  # as in `a == b`: its author can see that they are different symbols
    if site.has_locals:
        return False
    # `if simplify(x - y) != 0:` may test an expression's form, but `width == 1` cannot.
    entries = (entry for operand in operands for entry in _entries(operand))
    has_number = any(isinstance(entry, int | float | sympy.Number) for entry in entries)
    has_bare_symbol = any(name_of(operand) is not None for operand in operands)
    return has_number and (has_bare_symbol or site.picks_a_value)


def _is_choice_and_option(choice: object, other: object) -> bool:
    """Whether `other` is an option of the choice, or a list of nothing else."""
    name = name_of(choice)
    if name is None:
        return False
    entries = _entries(other)
    options = name.variable.options
    return bool(entries) and all(
        isinstance(entry, str | int | float) and entry in options for entry in entries
    )


def _entries(value: object) -> list[object]:
    """What a collection holds, or else the value alone."""
    return list(value) if isinstance(value, list | tuple | set | frozenset | dict) else [value]


def _names_in(operands: list[object]) -> set[Name]:
    """The model's symbols in these values, and in those of them that are collections."""
    entries = (entry for operand in operands for entry in _entries(operand))
    expressions = (entry for entry in entries if isinstance(entry, sympy.Basic))
    return {name for expression in expressions for name in expression.atoms(Name)}


def _is_compound_condition(value: object) -> bool:
    """Such as `between(...)`. A single comparison needs no watch: sympy refuses to decide it."""
    return isinstance(value, sympy.logic.boolalg.BooleanFunction) and bool(_names_in([value]))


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

    def _sympy_(self) -> sympy.Basic:
        return sympy.sympify(self.report())

    def __eq__(self, other: object) -> bool:
        # Piecewise asks whether a condition `== True`, and never converts it.
        if sys._getframe(1).f_globals.get("__name__", "").startswith("sympy."):
            self.report()
        return self.value == other

    def __hash__(self) -> int:
        return hash(self.value)

    def __bool__(self) -> bool:
        return bool(self.value)

    def __index__(self) -> int:
        return int(self.value)

    def __float__(self) -> float:
        return float(self.value)

    def __round__(self, digits: int | None = None) -> PythonResult:
        return PythonResult(round(self.value, digits), self.site, self.watch)

    def __repr__(self) -> str:
        return repr(self.value)

    def __format__(self, format_spec: str) -> str:
        return format(self.value, format_spec)


# Every other operator gives the result of the plain value, and goes on following it.
for _name in ("add", "sub", "mul", "truediv", "floordiv", "mod", "pow", "and", "or", "xor"):
    _operation = getattr(operator, f"__{_name}__")
    setattr(PythonResult, f"__{_name}__", _arithmetic(_operation))
    setattr(PythonResult, f"__r{_name}__", _arithmetic(_operation, reflected=True))
for _name in ("lt", "le", "gt", "ge", "neg", "pos", "abs", "invert"):
    setattr(PythonResult, f"__{_name}__", _arithmetic(getattr(operator, f"__{_name}__")))

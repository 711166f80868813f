"""Design checks: pairs of a demand and a capacity, whose greatest ratio is `utilisation`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Unpack

import sympy
from sympy import Expr
from sympy.logic.boolalg import Boolean

from ...findings import Finding, Mistake, Place
from ..arguments import as_condition, as_text
from ..core import Declarations, Item, Variable, name_of
from ..items import Constant, Constraint
from ..nodes import UnitChecker, in_and_or_not
from ..register import Links, Register, here
from ..spec import Spec
from .conditional import link_conditions, linked_guards
from .definition import Definition
from .guards import Guards

UTILISATION = "utilisation"


@dataclass(kw_only=True, eq=False, repr=False)
class DesignCheck(Definition):
    """The ratio of a demand to its capacity. Its `name` says what is checked, as `bending` does."""

    demand: Variable
    capacity: Variable
    capacity_may_be_zero: bool = False

    def check_units(self, units: UnitChecker) -> None:
        units.alike([self.demand.symbol, self.capacity.symbol], "compares")

    def faults(self, spec: Declarations) -> Iterator[str]:
        for side in (self.demand, self.capacity):
            if side.kind not in ("number", "count"):
                yield f"{self} checks {side}, which is not a number."
            elif side.has_many_values:
                yield f"{self} checks {side}, which has many values. Check the worst of them."
            elif side.temperature == "level":
                yield (
                    f"{self} checks {side}, a level of temperature, whose ratios depend on the "
                    "scale. Check a rise against the rise that is allowed."
                )
        if isinstance(self.demand.item, Constant) and self.demand.item.value < 0:
            yield f"{self} has the demand {self.demand}, which is negative."
        if isinstance(self.capacity.item, Constant) and self.capacity.item.value <= 0:
            yield f"{self} has the capacity {self.capacity}, which is not positive."


@dataclass(kw_only=True, eq=False, repr=False)
class Utilisation(Definition):
    """The greatest ratio of the design checks that apply. No author states this."""


@dataclass(kw_only=True, eq=False, repr=False)
class MeaningfulRatio(Constraint):
    """A check's demand is not negative, and its capacity is positive. No author states this."""

    @property
    def is_rule(self) -> bool:
        """It is not taken from a used model, but made anew for each check that is."""
        return False


class DesignCheckDeclarations(Register):
    """Design checks, and the `utilisation` that they give."""

    def design_check(
        self,
        label: str,
        *,
        demand: Expr,
        capacity: Expr,
        name: str,
        only_if: Boolean | None = None,
        capacity_may_be_zero: bool = False,
        **links: Unpack[Links],
    ) -> Expr:
        """Pair a demand with its capacity, and return the symbol `u_LABEL` of their ratio.

        Both are symbols. The result `utilisation` is the greatest ratio of the checks that apply.
        A case whose demand is negative, or whose capacity is not positive, has no answer.
        With `capacity_may_be_zero`, a demand on no capacity has an infinite ratio instead.
        """
        if not re.fullmatch(r"\w+", label, re.ASCII):
            raise Mistake(f"The label {label!r} may hold only letters, digits and underscores.")
        if not name.strip():
            raise Mistake(f'The check {label} needs a description, as name="bending".')
        demanded, resisting = self._side(demand, "demand"), self._side(capacity, "capacity")
        if demanded is resisting:
            raise Mistake(f"{demanded} is both the demand and the capacity.")
        item = self._add(
            DesignCheck,
            "IM",
            f"u_{label}",
            links,
            name=name,
            function=f"utilisation_{label}",
            expression=demanded.symbol / resisting.symbol,
            only_if=None if only_if is None else as_condition(only_if),
            demand=demanded,
            capacity=resisting,
            capacity_may_be_zero=capacity_may_be_zero,
        )
        return self._declare(item, f"u_{label}", f"utilisation ({as_text(name, 'name')})").symbol

    def _side(self, declared: Expr, keyword: str) -> Variable:
        """Each side has a symbol, so that documents can show it with its name and its unit."""
        if name_of(declared) is None:
            raise Mistake(
                f"{keyword}= takes a symbol, and {declared} is not one. Make it a constant or a "
                "data definition first."
            )
        variable = self._variable(declared)
        if declared != variable.expression:
            raise Mistake(f"{keyword}= takes a symbol. Make {declared} a data definition first.")
        return variable

    def utilisation(self) -> Expr:
        """The symbol of the greatest ratio of all the design checks, later ones too."""
        _declare_utilisation(self, here())
        return self._spec.variables[UTILISATION].expression


def reserve_utilisation(model: Register) -> None:
    """Give a model that has checks the symbol, unless it has its own of that name."""
    checks = model._spec.of(DesignCheck)
    if checks:
        _declare_utilisation(model, checks[0].place)


def _declare_utilisation(model: Register, place: Place) -> None:
    spec = model._spec
    if UTILISATION not in spec.variables:
        item = model._add(Item, "symbol", UTILISATION, {}, name=UTILISATION)
        item.place = place
        description = "utilisation (demand over capacity)"
        spec.utilisation = model._declare(item, UTILISATION, description, latex="u")


def complete_design_checks(model: Register) -> Iterator[Finding]:
    """Limit each check and define `utilisation`, once the spec's conditions are linked."""
    reserve_utilisation(model)  # its only checks may have come from a used model
    spec = model._spec
    checks = spec.of(DesignCheck)
    utilisation = spec.utilisation if spec.utilisation and spec.utilisation.is_undefined else None
    if not checks:
        if utilisation:
            text = "utilisation is the greatest ratio of the design checks, and there is none."
            yield Finding(utilisation.item.place, f"{text} Declare one with design_check(...).")
        return
    guards = linked_guards(spec)
    for check in checks:
        _limit_ratio(check, spec)
    if utilisation:
        _define(utilisation, checks, guards, spec)
        link_conditions(spec)  # for what is computed from it


def _limit_ratio(check: DesignCheck, spec: Spec) -> None:
    """Leave without an answer the cases in which a small ratio would not mean a safe one."""
    demand, capacity = check.demand, check.capacity
    rules = [] if demand.is_constant else [demand.symbol >= 0]
    if not capacity.is_constant:
        rules.append(capacity.symbol >= 0 if check.capacity_may_be_zero else capacity.symbol > 0)
    if check.only_if is not None:
        rules = [in_and_or_not(~check.only_if) | rule for rule in rules]
    if rules:
        limit = MeaningfulRatio(
            kind="DC",
            label=f"DC:{check.variable}-ratio",
            place=check.place,
            note="A design check needs a demand that is not negative and a positive capacity.",
            subject=check.variable,
            physical=(),
            software=tuple(rules),
        )
        spec.items[limit.label] = limit


def _define(utilisation: Variable, checks: list[DesignCheck], guards: Guards, spec: Spec) -> None:
    """It is absent where no check applies."""
    presences = {check.variable.symbol: guards.presence(check.variable) for check in checks}
    any_applies = sympy.Or(*presences.values())
    # No ratio is negative, so 0 stands for one that does not apply.
    ratios = [
        ratio
        if guards.entails([any_applies], applies)
        else sympy.Piecewise((ratio, applies), (0, True))
        for ratio, applies in presences.items()
    ]
    item = Utilisation(
        kind="IM",
        label=f"IM:{UTILISATION}",
        place=utilisation.item.place,
        name="greatest utilisation",
        function="greatest_utilisation",
        note="The greatest ratio of demand to capacity, among the design checks that apply.",
        expression=sympy.Max(*ratios),
        only_if=None if guards.entails([], any_applies) else any_applies,
        defines=(utilisation,),
    )
    del spec.items[UTILISATION]
    first = spec.items.setdefault(item.label, item)
    if first is not item:
        text = f"{item} is the label of the design checks' result. Give this another label=."
        spec.findings.append(Finding(first.place, text))
    utilisation.item = item
    if len(checks) == 1:  # whose ratio would be shown twice
        checks[0].variable.is_shown_by_default = False
    if spec.reported and utilisation not in (*spec.known, *spec.outputs):
        spec.reported = spec.reported._replace(outputs=(*spec.outputs, utilisation))

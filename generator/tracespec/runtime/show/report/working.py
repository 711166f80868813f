"""The steps of one case: each equation, the same with its numbers, and what it gives."""

from __future__ import annotations

import math
import re
from typing import Any, NamedTuple

import numpy as np
from markupsafe import Markup, escape

from ...inputs.units import to_customary
from ...numerics.bounds import ends, known
from ...schema import Quantity
from ...solve import annex, display
from ...solve.annex import RAISED, typeset
from ...solve.result import single_case
from .listings import Listings, polynomial

_SLOT = re.compile(r'(<msup>)?<slot n="(\d+)"/>')
_COHERENT = (
    ("in|psi|ksi", {"ft": "in", "psf": "psi"}),
    ("lbf|ps[fi]", {"kip": "lbf", "ksi": "psi"}),
)
"""Where a step has one of these US units, others give way, so that it needs no conversion."""


class Amount(NamedTuple):
    """A number between two bounds, in the SRS's unit, and the unit in which to show it."""

    low: float
    high: float
    unit: str
    shown: str

    def words(self, digits: int = 5) -> str:
        low, high = to_customary(np.array(self[:2]), self.unit, self.shown).tolist()
        if low == high:
            return typeset(f"{display.figure(low, digits)} {self.shown}".rstrip())
        if high != high or (low, high) == (-math.inf, math.inf):
            return "unknown"
        return typeset(display.between(low, high, self.shown))

    def renamed(self, names: dict[str, str]) -> Amount:
        shown = re.sub(r"[A-Za-z]+", lambda name: names.get(name[0], name[0]), self.shown)
        return self._replace(shown=shown)


def _math(words: str) -> str:
    """Typeset words as MathML, with true exponents."""
    *parts, last = re.split(f"([{RAISED}]+)", str(escape(words)))
    lowered = str.maketrans(RAISED, "0123456789−")
    powers = (
        f"<msup><mn>{base}</mn><mn>{power.translate(lowered)}</mn></msup>"
        for base, power in zip(parts[::2], parts[1::2], strict=True)
    )
    return f"<mrow>{''.join(powers)}<mn>{last}</mn></mrow>".replace(" ", "\xa0")


def _is_uniform(value: Any) -> bool:
    """Whether all elements are the same, or have the same bounds."""
    return all(len(np.unique(end)) == 1 for end in ends(value))


class Working:
    """The steps in order, and the tables that they refer to."""

    def __init__(self, result: Any, units: str) -> None:
        program = result._program
        self.about, self.units = annex.load(program), units
        constants = [Quantity(**each) for each in self.about["constants"]]
        self.quantities = {q.name: q for q in constants} | program.quantities
        self.values: dict[str, Any] = {q.name: (q.fixed or 0) * q.scale for q in constants}
        self.values |= single_case(result).computed
        self.constants = [
            (q, self._amount(q.name).words(8 if units == "si" else 5)) for q in constants
        ]
        self.tables = Listings(self.about["indices"], units)
        self._middles: dict[str, int] = {}
        with np.errstate(all="ignore"):
            self.steps = [self._step(step) for step in self.about["steps"]]

    def _step(self, step: dict[str, Any]) -> dict[str, Any]:
        listed, results, uniform = [], {}, False
        for name in step["gives"]:
            quantity, value = self.quantities[name], self.values[name]
            if quantity.kind not in ("number", "count", "flag"):
                continue
            if quantity.along and not np.size(known(value)):
                continue
            if not quantity.along:
                results[name] = self._result(name)
            elif uniform := not quantity.samples and _is_uniform(value):
                results[name] = f"{self._result(name)} throughout"
            else:
                listed.append((name, self.tables.add(quantity, value)))
        lines = []
        for equation in filter(self._applies, step["equations"]):
            own = step["gives"][0] if "left" in equation else ""
            if own and not self.quantities[own].along:
                lines.append(self._line(equation, own))
                del results[own]
            elif "index" in equation and listed and len(self.values[own]) > 2:
                lines.append(self._line(equation, own, self._middle(own)))
            else:
                bare = {"numbers": "", "slots": []} if uniform or "index" in equation else {}
                lines.append(self._line(equation | bare, ""))
        curves = (self.quantities[name] for name, _ in listed if self.quantities[name].samples)
        pieces = [self._polynomial(q) for q in curves if q.name != q.along]
        return step | {"lines": lines, "listed": listed, "results": results, "pieces": pieces}

    def _middle(self, name: str) -> int:
        """The value of its index to work an equation for: the same in every step, if it can be."""
        index, size = self.about["indices"][name], len(self.values[name])
        middle = self._middles.setdefault(index["name"], index["first"] + size // 2)
        return int(np.clip(middle, index["first"] + 1, index["first"] + size - 2))

    def _polynomial(self, quantity: Quantity) -> dict[str, Any]:
        x = self.quantities[quantity.along]
        return polynomial(quantity, self.values[quantity.name], x, self.values[x.name], self.units)

    def _applies(self, equation: dict[str, Any]) -> bool:
        """Of the equations for the options of a choice, only the chosen one is shown."""
        name, option = equation.get("case", (None, None))
        return name is None or bool(np.all(self.values[name] == option))

    def _line(self, equation: dict[str, Any], own: str, index: int | None = None) -> dict[str, Any]:
        """One equation, which gives `own`. An indexed one is worked for that value of its index."""

        def place(name: str, shift: int = 0) -> int:
            return 0 if index is None else index + shift - self.about["indices"][name]["first"]

        slots = equation.get("slots", [])
        amounts = [
            self._amount(slot["name"], place(slot["name"], slot["shift"]))
            if "shift" in slot
            else self._amount(slot["name"], slot.get("at", 0), slot.get("times"))
            for slot in slots
        ]
        compared = bool(own) and self.quantities[own].kind == "flag"
        results = [self._result(own, place(own))] if own else []
        amounts += [self._amount(own, place(own))] if own and not compared else []
        for present, names in _COHERENT if self.units == "us" else ():
            if any(re.search(rf"\b({present})\b", each.shown) for each in amounts):
                amounts = [each.renamed(names) for each in amounts]
        results = [*(each.words() for each in amounts[len(slots) :]), *results]
        digits = 7 if any(slot.get("shift") for slot in slots) else 5  # neighbours nearly cancel
        while (
            compared and digits < 17 and len({a.words(digits) for a in amounts}) < len({*amounts})
        ):
            digits += 1

        def filled(mark: re.Match[str]) -> str:
            raised, words = mark[1] or "", amounts[int(mark[2])].words(digits)
            plain = re.fullmatch(r"[\d.]+" if raised else r"(?!.* to )\d.*", words)
            return raised + _math(words if plain else f"({words})")

        return {
            **{key: Markup(equation.get(key, "")) for key in ("left", "math", "range")},
            "sign": "⟺" if compared else "=",
            "numbers": Markup(_SLOT.sub(filled, equation.get("numbers", ""))),
            "at": None if index is None else (equation["index"], index),
            "results": list(dict.fromkeys(results)),
        }

    def _amount(self, name: str, at: int = 0, times: Any = None) -> Amount:
        """A value, its element `at`, or the sum of its elements `times` those of others."""
        quantity, value = self.quantities[name], self.values[name]
        if times is not None:
            factors = [self.quantities[each] for each in (name, *times)]
            value = np.sum(math.prod(self.values[q.name] / q.scale for q in factors))
            unit = "*".join(q.unit for q in factors if q.unit)
            quantity = Quantity(name=name, description="", unit=unit)
        both = np.array([np.ravel(end) for end in ends(value)], dtype=float) / quantity.scale
        shown = display.unit_of(quantity, 0 if quantity.along else both, self.units)
        return Amount(both[0, at].item(), both[1, at].item(), quantity.unit, shown)

    def _result(self, name: str, at: int = 0) -> str:
        if self.quantities[name].kind != "flag":
            return self._amount(name, at).words()
        shown, possible = (np.ravel(end)[at] for end in ends(self.values[name]))
        return "true" if shown else "not shown either way" if possible else "false"

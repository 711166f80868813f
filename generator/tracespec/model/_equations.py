"""Declarations of equations, and of the problems that are solved for a value."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any, Unpack

import sympy

from ..findings import Mistake
from ._indexing import free_indices, offset_from, span_of
from ._items import (
    BoundaryValueProblem,
    Chart,
    Definition,
    Item,
    Method,
    Minimisation,
    Simultaneous,
    Statement,
    Variable,
)
from ._nodes import Coordinate, Element, Name
from ._quantities import Quantities, fraction
from ._register import Links, condition, expression, here, is_truth, listed, text

_ROLES = ("compute", "search", "check", "note", "restate", "read", "draw")
_TRENDS = {"falls": -1, "rises": 1, None: 0}


class Defining(Links, total=False):
    """What a definition may state besides."""

    name: str
    label: str
    latex: str
    function: str
    start: Any
    over: Any
    uncertainty: float


class Equations(Quantities):
    def theoretical_model(
        self, label: str, equations: Any, *, name: str, **links: Unpack[Links]
    ) -> Item:
        """A general law, as one equation or a list. It is shown and checked, and not computed."""
        stated = tuple(map(condition, listed(equations)))
        return self._add(Statement, "TM", label, links, name=name, equations=stated)

    def general_definition(
        self, label: str, equations: Any, *, name: str, **links: Unpack[Links]
    ) -> Item:
        """A law as it applies to this problem. It is shown and checked, and not computed."""
        stated = tuple(map(condition, listed(equations)))
        return self._add(Statement, "GD", label, links, name=name, equations=stated)

    def data_definition(
        self, symbol: Any, equation: Any, unit: str = "", **details: Unpack[Defining]
    ) -> Any:
        """Define a value that the instance models build on, and return its symbol.

        `symbol` is a new name, or a symbol declared earlier. An equation that has the symbol's
        own neighbour in it is a recurrence, and needs `start=`.
        """
        return self._define("DD", symbol, expression(equation), unit, dict(details))

    def instance_model(
        self, symbol: Any, equation: Any, unit: str = "", **details: Unpack[Defining]
    ) -> Any:
        """Define a result, and return its symbol. It is written like a data definition."""
        return self._define("IM", symbol, expression(equation), unit, dict(details))

    def _define(self, kind: str, symbol: Any, equation: Any, unit: str, details: Any) -> Any:
        start, over = details.pop("start", None), details.pop("over", None)
        start = None if start is None else expression(start)
        item, variable = self._computed(
            Definition, kind, symbol, unit, details, expression=equation, start=start
        )
        if is_truth(equation):
            variable.kind = "flag"
        if isinstance(symbol, str) and over is not None:
            self._place_over(variable, over)
        elif isinstance(symbol, str):
            variable.spans = tuple(span_of(index, equation) for index in free_indices(equation))
        for name in equation.free_symbols:
            if isinstance(name, Name) and name.variable.coordinate == name:
                variable.coordinate = name
        item.step = _direction(item)
        return variable.expression

    def _computed(
        self, cls: Any, kind: str, symbol: Any, unit: str, details: Any, **fields: Any
    ) -> tuple[Any, Variable]:
        """An item with a function, and the variable that it defines."""
        earlier = None if isinstance(symbol, str) else self._variable(symbol)
        name = text(details.pop("name", earlier.description if earlier else ""), "name")
        label = details.pop("label", earlier.name if earlier else symbol)
        latex, uncertainty = details.pop("latex", ""), fraction(details.pop("uncertainty", 0.0))
        function = details.pop("function", "") or _identifier(name)
        item = self._add(cls, kind, label, details, name=name, function=function, **fields)
        if earlier and (latex or unit not in ("", earlier.unit)):
            raise Mistake(f"{earlier} has its unit and its latex from {earlier.item.place}.")
        variable = self._adopt(item, earlier) if earlier else None
        variable = variable or self._declare(item, symbol, name, unit=unit, latex=latex)
        variable.uncertainty = uncertainty
        return item, variable

    def _adopt(self, item: Item, variable: Variable) -> Variable:
        """Make the item the definition of a symbol that was declared earlier."""
        if variable.item.kind == "symbol":
            self._spec.items.pop(variable.name, None)
            variable.item = item
        else:
            self._report(f"{variable} is defined twice. The first is at {variable.item.place}.")
        item.defines += (variable,)
        return variable

    def chart(
        self,
        symbol: str,
        *,
        name: str,
        x: Any,
        y: Any,
        parameter: Any,
        trend: str | None = None,
        top: Any = None,
        below: Any = None,
        foot: Sequence[Any] = (),
        continued: str = "",
        label: str = "",
        **links: Unpack[Links],
    ) -> Chart:
        """A family of curves of `y` against `x`, which rise with `parameter`, from `SYMBOL.json`.

        Beyond its edges a reading is bounded, also along `x` if `y` has a `trend` there. `top`
        is the greatest parameter to trust. The equation `below` continues the chart under its
        lowest curve, whose parameter and height it calls by the two symbols in `foot`. A result
        that is read there gets a note, which ends with the sentence `continued`.
        """
        if trend not in _TRENDS:
            raise Mistake(f'trend= is "falls", "rises" or None, not {trend!r}.')
        if below is not None and (not isinstance(below, sympy.Eq) or len(foot) != 2):
            raise Mistake("below= is an Eq, and needs foot=(parameter, height).")
        item = self._add(
            Chart,
            "Fig",
            label or symbol,
            links,
            name=name,
            x=self._variable(x),
            y=self._variable(y),
            curves=self._variable(parameter),
            file=self._data_file(f"{symbol}.json"),
            trend=_TRENDS[trend],
            top=None if top is None else expression(top),
            below=below,
            continued=text(continued, "continued"),
            foot=tuple(map(self._variable, foot)),
        )
        self._declare(item, symbol, item.name, kind="chart")
        return item

    def _data_file(self, name: str) -> Path:
        """Beside the spec, in `data/MODEL` above it, or among the data that tracespec carries."""
        from .. import data  # type: ignore[attr-defined]

        folder, model = here().file.parent, self._spec.name
        above = (each / "data" / model for each in (folder, *folder.parents))
        for place in (folder, *above, Path(data.__file__).parent / model):
            if (place / name).is_file():
                return place / name
        raise Mistake(f"{name} is neither beside the spec nor in a folder data/{model} above it.")

    def coordinate(
        self,
        symbol: str,
        length: Any,
        unit: str,
        *,
        samples: Any = 101,
        **details: Unpack[Defining],
    ) -> Any:
        """Position, from 0 to `length`. Results show its functions at `samples` even points."""
        extent = Coordinate(expression(length))
        _, variable = self._computed(
            Definition, "DD", symbol, unit, dict(details), expression=extent
        )
        variable.coordinate = variable.symbol
        variable.samples = samples if isinstance(samples, int) else self._variable(samples)
        return variable.symbol

    def boundary_value_problem(
        self,
        unknown: Any,
        equation: Any,
        conditions: Sequence[Any] | Mapping[Any, Sequence[Any]],
        *,
        by: Any = None,
        **details: Unpack[Defining],
    ) -> Any:
        """Define a function of position by a linear differential equation and its conditions.

        With `by=`, a choice, `conditions` maps each of its options to a list.
        """
        if self._variable(unknown).coordinate is None:
            raise Mistake(f"{unknown} is not a function of position. Declare it with over=.")
        if isinstance(conditions, Mapping) != (by is not None):
            raise Mistake("The conditions are a list or, with by=CHOICE, a dict of lists.")
        cases = conditions if isinstance(conditions, Mapping) else {None: conditions}
        fields = {
            "equation": condition(equation),
            "by": None if by is None else self._variable(by),
            "conditions": {key: tuple(map(condition, each)) for key, each in cases.items()},
        }
        self._computed(BoundaryValueProblem, "IM", unknown, "", dict(details), **fields)
        return unknown

    def simultaneous(
        self,
        label: str,
        start: Mapping[Any, Any],
        *,
        name: str,
        order: Sequence[Any] = (),
        tolerance: float = 1e-10,
        floor: float = 0.0,
        rounds: int = 100,
        failure: str = "",
        **links: Unpack[Links],
    ) -> Item:
        """Solve definitions that use each other, by iterating from the values in `start`.

        A round updates the unknowns in `order`, which may repeat one. It is the last when
        each moves by at most `tolerance` times its size, or times `floor` (in SI) if that is
        greater. After `rounds` the case has no answer, for the reason `failure`.
        """
        starts = {self._variable(symbol): expression(value) for symbol, value in start.items()}
        updates = tuple(map(self._variable, order)) or tuple(starts)
        if set(updates) != set(starts) or any(variable.spans for variable in starts):
            raise Mistake("order= and start= must name the same unknowns, each a single number.")
        failure = failure or f"The iteration for {' and '.join(map(str, starts))} did not converge."
        fields = {"starts": starts, "order": updates, "tolerance": tolerance, "rounds": rounds}
        fields |= {"floor": floor, "failure": failure}
        return self._add(Simultaneous, "IM", label, links, name=name, **fields)

    def minimisation(
        self,
        unknown: Any,
        objective: Any,
        *,
        space: Item,
        label: str,
        name: str,
        subject_to: Sequence[Any] = (),
        seed: Any = None,
        tolerance: float | None = None,
        rounds: int | None = None,
        **links: Unpack[Links],
    ) -> Item:
        """Define `unknown` as the candidate in `space` whose `objective` is least.

        `space` is a method, and `subject_to` lists inequalities. A candidate for which the model
        has no answer does not count. Inside the search, iterations take `tolerance` and `rounds`.
        """
        if not isinstance(space, Method) or space.role != "search":
            raise Mistake('space= takes a method with role="search".')
        rules = tuple(part for rule in subject_to for part in sympy.And.make_args(condition(rule)))
        if not all(hasattr(rule, "gts") for rule in rules):
            raise Mistake("subject_to= takes inequalities.")
        item = self._add(
            Minimisation,
            "IM",
            label,
            links,
            name=name,
            objective=self._variable(objective),
            subject_to=rules,
            space=space,
            seed=None if seed is None else self._variable(seed),
            tolerance=tolerance,
            rounds=rounds,
        )
        self._adopt(item, self._variable(unknown))
        return item

    def method(
        self,
        function: Callable[..., Any],
        role: str = "compute",
        *,
        gives: Any = (),
        **links: Unpack[Links],
    ) -> Item:
        """Use a hand-written function from the spec's `methods` folder.

        It takes SI values by the names of its parameters. One that computes defines the symbols
        in `gives`, and returns a dict of them, or the value itself if `gives` is not a list.
        """
        if role not in _ROLES:
            raise Mistake(f"role= is one of {', '.join(_ROLES)}, not {role!r}.")
        if not hasattr(function, "__code__") or "methods" not in function.__module__.split("."):
            raise Mistake("A method is a plain function from the folder methods, beside the spec.")
        if (role == "compute") != bool(listed(gives)):
            raise Mistake('A method has gives= if, and only if, its role is "compute".')
        summary = (function.__doc__ or "").strip().partition("\n")[0]
        fields = {"role": role, "callable": function, "single": not isinstance(gives, list | tuple)}
        item = self._add(Method, "Method", function.__name__, links, name=summary, **fields)
        for symbol in listed(gives):
            self._adopt(item, self._variable(symbol))
        return item


def _identifier(name: str) -> str:
    """A description as a function's name, without what it has in brackets."""
    plain = unicodedata.normalize("NFKD", re.sub(r"\(.*?\)|['’]", "", name.lower()))
    return "_".join(re.findall(r"[a-z0-9]+", plain.encode("ascii", "ignore").decode()))


def _direction(item: Definition) -> int:
    """Which way a recurrence runs, or 0 for a definition that is none."""
    variable = item.variable
    own = [e for e in item.expression.atoms(Element) if e.args[0] == variable.symbol]
    if not own and item.start is None:
        return 0
    single = len(own) == len(variable.spans) == 1
    offset = offset_from(own[0].args[1], variable.spans[0].along) if single else None
    if offset is None or abs(offset) != 1 or item.start is None:
        raise Mistake(
            f"A recurrence for {variable} has one index, one neighbour such as "
            f"{variable}[i - 1] or {variable}[i + 1], and start=. For a list of records, i is "
            "index_of(LIST)."
        )
    return -offset

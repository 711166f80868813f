"""Declarations of the symbols that no equation defines, and of the rules that values keep."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any, Unpack

import numpy as np

from ..findings import Mistake
from ._indexing import offset_from
from ._items import Constant, Constraint, Input, Item, Span, Variable
from ._nodes import Name
from ._register import Links, Register, condition, expression, listed

_INPUT_KINDS = ("number", "count", "choice", "pair", "points", "record", "records")
_SYMBOL_KINDS = ("number", "count", "flag", "data")


class Quantities(Register):
    def input(
        self,
        symbol: str,
        unit: str = "",
        *,
        name: str,
        typical: Any = None,
        default: Any = None,
        optional: bool = False,
        example: Any = None,
        uncertainty: float = 0.0,
        kind: str = "number",
        options: Sequence[str | float] = (),
        aliases: Mapping[str, str | float] | None = None,
        refuses: Mapping[str, str] | None = None,
        limit: int | None = None,
        index: str = "j",
        of: Any = None,
        latex: str = "",
        **links: Unpack[Links],
    ) -> Any:
        """A value that the user gives, or with `of=` a field of a record or a list of records.

        `typical` and `default` are in `unit`. With `options` it is a choice, and `refuses` gives
        the reasons why other names are none. A field's default may be another field.
        `index` is the letter that counts a list of records. `example` shows how to write an
        optional input that the typical case leaves out.
        """
        kind = _one_of("choice" if options else kind, _INPUT_KINDS)
        owner = None if of is None else self._variable(of)
        if owner and (owner.kind not in ("record", "records", "points") or owner.owner):
            raise Mistake(f'{owner} has no fields. Declare it with kind="record" or "records".')
        other = self._variable(default) if hasattr(default, "free_symbols") else None
        if other and not (owner and other.owner is owner):
            raise Mistake("A default is a plain value, or another field of the same record.")
        _check_options(kind, options, aliases or {})
        item = self._add(
            Input,
            "field" if owner else "input",
            f"{owner}.{symbol}" if owner else symbol,
            links,
            name=name,
            required=default is None and not optional,
            default=[] if kind == "records" and optional else None if other else default,
            default_from=other,
            typical=typical,
            example=example,
            options=tuple(options),
            aliases=dict(aliases or {}),
            refuses=dict(refuses or {}),
            limit=limit,
        )
        fields = {"unit": unit, "kind": kind, "uncertainty": fraction(uncertainty), "owner": owner}
        variable = self._declare(item, item.label, item.name, latex=latex, **fields)
        if kind == "records":
            variable.index = self._index_of_records(variable, index)
        if owner and isinstance(owner.item, Input):
            owner.item.fields.append(item)
            variable.spans = (Span(owner.index),) if owner.index is not None else ()
        return variable.expression

    def _index_of_records(self, records: Variable, letter: str) -> Name:
        item, what = records.item, records.description
        count = self._declare(
            item, f"len({records})", f"number of {what}", kind="count", owner=records
        )
        count.latex = f"n_{{{letter}}}"
        index = self._declare(item, f"index({records})", f"index of {what}", kind="index")
        index.latex, index.count = letter, count.symbol
        self._spec.span_names[Span(index.symbol)] = records.name
        return index.symbol

    def constant(
        self,
        symbol: str,
        value: Any,
        unit: str = "",
        *,
        name: str,
        latex: str = "",
        **links: Unpack[Links],
    ) -> Any:
        """A fixed value, in `unit`."""
        if isinstance(value, np.floating) or getattr(value, "is_number", False):
            value = float(value)
        if type(value) not in (int, float) or not math.isfinite(value):
            raise Mistake(f"The value of {symbol} must be a finite number, not {value!r}.")
        item = self._add(Constant, "constant", symbol, links, name=name, value=value)
        return self._declare(item, symbol, item.name, unit=unit, latex=latex).symbol

    def symbol(
        self,
        symbol: str,
        unit: str = "",
        *,
        name: str,
        over: Any = None,
        kind: str = "number",
        latex: str = "",
    ) -> Any:
        """A symbol for a theory or a derivation, or one that a later declaration defines.

        `over` is the coordinate that it is a function of, or the indices or spans that it has.
        """
        item = self._add(Item, "symbol", symbol, {}, name=name)
        kind = _one_of(kind, _SYMBOL_KINDS)
        variable = self._declare(item, symbol, item.name, unit=unit, kind=kind, latex=latex)
        self._place_over(variable, over)
        return variable.expression

    def _place_over(self, variable: Variable, over: Any) -> None:
        for each in listed(over) if not isinstance(over, Span) else [over]:
            base = self._variable(each.along if isinstance(each, Span) else each)
            if base.coordinate == base.symbol:
                variable.coordinate = base.symbol
            elif base.kind in ("index", "records"):
                span = each if isinstance(each, Span) else Span(base.index or base.symbol)
                variable.spans += (span,)
            else:
                raise Mistake(f"over= takes a coordinate, indices or spans, and {base} is none.")
        ranks = [span.along.variable.rank for span in variable.spans]
        if ranks != sorted(set(ranks)):
            raise Mistake("over= lists indices in the order in which they were declared.")

    def index(self, symbol: str, count: Any, *, name: str) -> Any:
        """An index that runs from 1 to `count`. `name` is what it counts."""
        last = self._variable(count)
        if last.kind != "count":
            raise Mistake(f'{last} cannot end an index. Declare it with kind="count".')
        item = self._add(Item, "index", symbol, {}, name=name)
        index = self._declare(item, symbol, f"index of a {name}", kind="index", count=last.symbol)
        self._spec.span_names[Span(index.symbol)] = name
        return index.symbol

    def span(self, index: Any, first: int, last: Any, *, name: str = "") -> Span:
        """Another run of an index, such as from 0 to `n`, for `over=` and for sums."""
        variable = self._variable(index)
        end = offset_from(expression(last), variable.count) if variable.kind == "index" else None
        if end is None or not isinstance(first, int):
            raise Mistake("A span runs an index from a whole number to its count, or near it.")
        span = Span(variable.symbol, first, end)
        if name:
            self._spec.span_names[span] = name
        return span

    def constrain(
        self,
        subject: Any,
        physical: Any = (),
        software: Any = (),
        *,
        advice: str = "",
        **links: Unpack[Links],
    ) -> Item:
        """Rules for a value: what nature allows, and what this program accepts.

        An input, or a data definition made from inputs alone, that breaks one is refused. Any
        other value that breaks one leaves the case without an answer.
        """
        variable = self._variable(subject)
        if variable.item.kind == "constant":
            raise Mistake(f"{variable} is a constant. Constrain what varies.")
        rules = {
            "physical": tuple(map(condition, listed(physical))),
            "software": tuple(map(condition, listed(software))),
        }
        earlier = sum(each.subject is variable for each in self._spec.of(Constraint))
        label = variable.name + (f"-{earlier + 1}" if earlier else "")
        return self._add(Constraint, "DC", label, links, note=advice, subject=variable, **rules)


def fraction(uncertainty: float) -> float:
    if not isinstance(uncertainty, int | float) or not 0 <= uncertainty < 1:
        raise Mistake(f"An uncertainty is a fraction, such as 0.1 for 10%, not {uncertainty!r}.")
    return float(uncertainty)


def _one_of(kind: str, kinds: Sequence[str]) -> str:
    if kind not in kinds:
        raise Mistake(f"kind= is one of {', '.join(kinds)}, not {kind!r}.")
    return kind


def _check_options(kind: str, options: Sequence[Any], aliases: Mapping[str, Any]) -> None:
    types = {type(option) for option in options}
    alike = types == {str} or types <= {int, float}
    listing = isinstance(options, list | tuple) and len(set(options)) == len(options) > 0
    if kind == "choice" and not (alike and listing):
        raise Mistake("options= is a list of different names, or of different numbers.")
    for alias, option in aliases.items():
        if option not in options:
            raise Mistake(f"The alias {alias!r} stands for {option!r}, which is not an option.")

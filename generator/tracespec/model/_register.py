"""Enter declarations into a spec: their place, label, links and symbol."""

from __future__ import annotations

import inspect
import itertools
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypedDict, TypeVar

import sympy

from ..findings import Finding, Mistake, Place
from ..runtime.inputs.scalars import suggestion
from ._arguments import checked
from ._items import KINDS, Item, Spec, Step, Variable
from ._nodes import Name, name_of
from ._python_logic import PythonResult

_OWNERS = itertools.count()
_HERE = Path(__file__).parent

ItemT = TypeVar("ItemT", bound=Item)


class Links(TypedDict, total=False):
    """What any item may state about itself."""

    note: str
    assumes: Sequence[Item] | Item
    refines: Sequence[Any] | Item
    meets: Sequence[Item] | Item
    source: Any
    derivation: Sequence[Any]


def here() -> Place:
    """The line of the spec that is running."""
    frame = inspect.currentframe()
    while frame and frame.f_back and Path(frame.f_code.co_filename).parent == _HERE:
        frame = frame.f_back
    assert frame is not None
    return Place(Path(frame.f_code.co_filename), frame.f_lineno)


def listed(value: Any) -> tuple[Any, ...]:
    """One thing or several, as several."""
    if value is None:
        return ()
    return tuple(value) if isinstance(value, list | tuple) else (value,)


def expression(value: Any) -> Any:
    """A sympy expression. Text is never parsed."""
    if isinstance(value, sympy.Basic | int | float | PythonResult):
        return sympy.sympify(value)
    raise Mistake(f"{value!r} is not an expression. Build one from the model's symbols and sympy.")


def condition(value: Any) -> Any:
    """A comparison, or a combination of them."""
    if isinstance(value, PythonResult):
        value = value.report()
    if isinstance(value, bool) or value in (sympy.true, sympy.false):
        raise Mistake(
            f"This condition is always {value}. For equality write Eq(a, b), not a == b, "
            'and for a choice write chosen(g, "A").'
        )
    flag = (name := name_of(value)) is not None and name.variable.kind == "flag"
    if not flag and not is_truth(expression(value)):
        raise Mistake(f"{value} is not a condition. Compare it with something.")
    return value


def is_truth(value: Any) -> bool:
    if isinstance(value, Name):
        return value.variable.kind == "flag"
    return isinstance(value, sympy.logic.boolalg.Boolean) and not value.is_Symbol


def text(value: Any, what: str) -> str:
    if not isinstance(value, str):
        raise Mistake(f"{what} must be text, not {value!r}.")
    return inspect.cleandoc(value)


class Register:
    """The base of `Model`. Authors never call it."""

    def __init_subclass__(cls) -> None:
        for name, method in list(vars(cls).items()):
            if inspect.isfunction(method) and not name.startswith("_"):
                setattr(cls, name, checked(method))

    def __init__(self, name: str, *, title: str = "", purpose: str, version: str = "1.0") -> None:
        place = here()
        self._owner = next(_OWNERS)
        self._made: set[Item] = set()
        self._spec = Spec(
            name=text(name, "The model's name"),
            title=text(title or name, "title"),
            purpose=text(purpose, "purpose"),
            version=text(version, "version"),
            place=place,
            path=place.file,
        )

    def _report(self, message: str) -> None:
        self._spec.findings.append(Finding(here(), message))

    def _add(self, cls: type[ItemT], kind: str, key: str, links: Any, **fields: Any) -> ItemT:
        """Make an item and enter it under its label."""
        for name in links.keys() - Links.__annotations__.keys():
            near = suggestion(name, [*Links.__annotations__, *fields, "unit", "label", "latex"])
            raise Mistake(f"This declaration takes no {name}=.{near}")
        key = text(key, "A label").removeprefix(f"{kind}:")
        if kind in KINDS and not re.fullmatch(r"\w[\w,.-]*", key, re.ASCII):
            raise Mistake(f"The label {key!r} may hold only letters, digits and _ - , and dots.")
        item = cls(
            kind=kind,
            label=f"{kind}:{key}" if kind in KINDS else key,
            place=here(),
            name=text(fields.pop("name", ""), "name"),
            note=text(fields.pop("note", links.get("note", "")), "The prose"),
            assumes=self._items(links.get("assumes"), "assumes", "A"),
            refines=self._items(links.get("refines"), "refines", "TM", "GD", "DD", "IM"),
            meets=self._items(links.get("meets"), "meets", "GS"),
            sources=self._sources(links.get("source")),
            derivation=tuple(map(_step, listed(links.get("derivation")))),
            **fields,
        )
        self._made.add(item)
        if (first := self._spec.items.setdefault(item.label, item)) is not item:
            self._report(f"{item.label} is defined twice. The first is at {first.place}.")
        return item

    def _declare(self, item: Item, key: str, description: str, **fields: Any) -> Variable:
        """Make a variable that the item defines."""
        whole = fields.get("kind") in ("count", "index")
        symbol = Name(key, self._owner, **{"integer" if whole else "real": True})
        text(fields.get("unit", ""), "The unit")
        if not description.strip():
            raise Mistake(f'{key} needs a description: add name="...".')
        rank = len(self._spec.variables)
        variable = Variable(symbol=symbol, description=description, rank=rank, item=item, **fields)
        first = self._spec.variables.setdefault(key, variable)
        if first is not variable:
            self._report(f"{key} is defined twice. The first is at {first.item.place}.")
        symbol.variable = first
        item.defines += (first,)
        return first

    def _variable(self, symbol: Any) -> Variable:
        """The variable behind what a declaration returned."""
        name = name_of(symbol)
        if name is None or name.owner != self._owner:
            way = "Drop the quotes." if str(symbol) in self._spec.variables else "Declare it first."
            way = way if name is None else "It belongs to another model."
            raise Mistake(f"{symbol!r} is not a symbol of {self._spec.name}. {way}")
        return name.variable

    def _items(self, given: Any, what: str, *kinds: str) -> tuple[Item, ...]:
        """Items of this model. A symbol stands for the item that defines it."""
        items = []
        for each in listed(given):
            item = self._variable(each).item if name_of(each) is not None else each
            if not isinstance(item, Item) or item not in self._made:
                raise Mistake(f"{what}= takes what this model's declarations return, not {each!r}.")
            if kinds and item.kind not in kinds:
                wanted = " or ".join(KINDS.get(kind, kind) for kind in kinds)
                raise Mistake(f"{what}= takes items of the kind {wanted}, and {item} is not one.")
            items.append(item)
        return tuple(items)

    def _sources(self, given: Any) -> tuple[tuple[Item, str], ...]:
        one = isinstance(given, tuple) and len(given) == 2 and isinstance(given[1], str)
        pairs = [
            e if isinstance(e, tuple) else (e, "") for e in ([given] if one else listed(given))
        ]
        return tuple((self._items(item, "source", "reference")[0], at) for item, at in pairs)


def _step(given: Any) -> Step:
    if isinstance(given, Step):
        return given
    return Step(text(given, "")) if isinstance(given, str) else Step("", condition(given))

"""The declaration `uses`, and the used model as its author then has it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from sympy import Basic
from sympy.logic.boolalg import Boolean

from ..findings import Mistake
from ..runtime.inputs.wording import suggestion
from .arguments import as_condition, as_text, as_tuple
from .core import Item, Name, Variable
from .fingerprint import fingerprint
from .forms.definition import Definition
from .forms.method import Method, methods_with_role
from .items import Input
from .load import LOADING, load
from .register import here
from .reuse import given
from .reuse.binding import Binder
from .reuse.items import Use
from .reuse.loan import Borrower, Loan
from .reuse.locating import used_spec_path
from .reuse.naming import Naming
from .spec import Spec
from .transcript import CLOCK

_CITABLE_KINDS = ("A", "TM", "GD", "DD", "IM", "Fig", "Table", "reference")


class UsedModel:
    """`model.x` is its symbol `x`, and `model["A:thin"]` its item with that label."""

    def __init__(self, loan: Loan, asked: list[Item | Variable]) -> None:
        """Whatever the author takes is added to `asked`."""
        self._loan = loan
        self._asked = asked

    def __repr__(self) -> str:
        return self._loan.use.label

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        spec = self._loan.spec
        original = _variable_named(spec, name)
        for method in methods_with_role(spec, "restate"):
            if original.is_computed and original in method.needs(spec):
                raise Mistake(
                    f"{spec.name} shows {name} in another frame than its equations have it in "
                    f"({method}), so another model cannot take it."
                )
        variable: Variable = self._loan.copier.copy(original)
        self._asked.append(variable)
        return variable.item if variable.kind in ("chart", "table") else variable.expression

    def __getitem__(self, label: str) -> Any:
        spec = self._loan.spec
        if label in spec.variables:  # such as the field `loads.x`
            return self.__getattr__(label)
        item: Item = self._loan.copier.copy(_item_labelled(spec, label))
        if item.kind not in _CITABLE_KINDS:
            raise Mistake(f"{label} belongs to the program {spec.name}, and no model can take it.")
        self._asked.append(item)
        return item


class UseDeclarations(Borrower):
    """Other models."""

    def uses(
        self,
        model: str,
        /,
        *,
        prefix: str = "",
        names: str = "",
        input_names: str = "",
        rename: Mapping[str, str] | None = None,
        only_if: Boolean | None = None,
        defaults: Mapping[str, Any] | None = None,
        fix_defaults: bool = False,
        without: Sequence[str] | str = (),
        note: str = "",
        **bindings: Any,
    ) -> UsedModel:
        """Use another model: a path from this file, a spec beside this one, or one of our own.

        Each further keyword names an input, a constant or a definition of that model, and gives
        what stands in its place. The other inputs are passed on or, with `fix_defaults`, keep their
        defaults if they have any. Only what this model needs is taken, with the constraints, notes
        and assumptions that bear on it, and all its limits, except those whose labels are in
        `without`.

        Labels and names get the `prefix`. Without one, that is the model's name, and inputs keep
        their own names. `names` and `input_names` are patterns to use instead, such as "{}_2".
        `rename` gives single symbols their names here, and `defaults` gives inputs that are passed
        on a default: a plain value, or an input of this model.
        """
        spec = self._used_spec(model)
        renamed = {
            _variable_named(spec, name).name: as_text(new_name, "A name")
            for name, new_name in (rename or {}).items()
        }
        naming = Naming.of(spec.name, prefix, names, input_names, renamed)
        if f"UM:{naming.prefix}" in self._spec.items:
            raise Mistake(f'{naming.prefix} is used already. Give each use its own prefix="...".')
        by_author = {_bindable(spec, name): value for name, value in bindings.items()}
        values = (dict(_defaults(spec)) if fix_defaults else {}) | by_author
        use = self._add(
            Use,
            "UM",
            naming.prefix,
            {"note": note},
            name=spec.title,
            model=spec.name,
            purpose=spec.purpose,
            version=spec.version,
            fingerprint=fingerprint(spec),
            spec_path=spec.path,
            drawing=next((method.callable for method in methods_with_role(spec, "draw")), None),
            condition=None if only_if is None else as_condition(only_if),
            set_aside=tuple(as_text(label, "A label") for label in as_tuple(without)),
        )
        loan = Loan(spec, use, naming, values, self._lending)
        loan.bound_by_author = list(by_author)
        self._lending.loans.append(loan)
        _complete(loan, values)
        self._own_items.update(loan.items)
        for name, default in (defaults or {}).items():
            self._set_default(loan, name, default)
        return UsedModel(loan, loan.asked)

    def _set_default(self, loan: Loan, name: str, default: object) -> None:
        item = loan.copier.copy(_variable_named(loan.spec, name)).item
        if not isinstance(item, Input) or item.kind != "input" or item not in loan.items:
            raise Mistake(f"defaults= is for inputs that are passed on, and {name} is none.")
        item.required = False
        if isinstance(default, Basic):
            item.default, item.default_from = None, self._input(default)
        else:
            item.default, item.default_from = default, None

    def _used_spec(self, named: str) -> Spec:
        file, loading = here().file, LOADING.get()
        path = used_spec_path(named, file, own_spec=loading[-1] if loading else file)
        if path in loading:
            first, *others = (spec.stem for spec in (*loading[loading.index(path) :], path))
            raise Mistake(
                f"These models use each other in a circle: {first} uses "
                f"{', which uses '.join(others)}. Move what they share into a model of its own."
            )
        if path not in self._lending.specs:
            spec = self._lending.specs[path] = load(path)
            self._spec.findings += spec.findings
            _define_verdict(spec)
        return self._lending.specs[path]


def _complete(loan: Loan, values: Mapping[Variable, object]) -> None:
    binder = Binder(loan, UsedModel(loan, []))  # what a binding takes is needed only if it is
    for variable, value in values.items():
        binder.declare(variable, value)
    loan.copy_the_rest()
    binder.define()
    now = next(CLOCK)  # a binding's formula may have been worked out only just now
    for item in loan.items:
        item.time = now
    loan.set_aside = {_set_aside(loan, label) for label in loan.use.set_aside}


def _variable_named(spec: Spec, name: str) -> Variable:
    if name not in spec.variables:
        raise Mistake(f"{spec.name} has no symbol {name}.{suggestion(name, spec.variables)}")
    return spec.variables[name]


def _item_labelled(spec: Spec, label: str) -> Item:
    if label not in spec.items:
        raise Mistake(f"{spec.name} has no label {label}.{suggestion(str(label), spec.items)}")
    return spec.items[label]


def _bindable(spec: Spec, name: str) -> Variable:
    variable = _variable_named(spec, name)
    given.check_can_be_bound(variable)
    return variable


def _set_aside(loan: Loan, label: str) -> Item:
    original = _item_labelled(loan.spec, label)
    if original.kind not in ("A", "Limit") and not original.is_rule:
        raise Mistake(
            f"without= takes assumptions, constraints, notes and limits, and not {label}."
        )
    return loan.copier.items[original]


def _defaults(spec: Spec) -> Iterator[tuple[Variable, object]]:
    """The inputs that `fix_defaults` binds, each with its value."""
    read_by_methods = {value for method in spec.of(Method) for value in method.needs(spec)}
    for item in spec.inputs:
        variable = item.variable
        if variable.kind == "text" or (variable.kind == "records" and variable in read_by_methods):
            continue
        if item.may_be_overruled:  # by what the user types for another input
            continue
        if item.default_from is not None:
            yield variable, lambda used, name=item.default_from.name: getattr(used, name)
        elif item.default is not None and variable.kind in ("number", "count", "choice", "records"):
            yield variable, given.default_of(item)


def _define_verdict(spec: Spec) -> None:
    """Give a used model the flag `verdict`, which holds where its criterion does."""
    verdict = spec.verdict
    if verdict is None:
        return
    description = f"whether {spec.title} finds it {verdict.words[0]}"
    item = spec.items[verdict.label] = Definition(
        kind="IM",
        label="IM:verdict",
        place=verdict.place,
        name=description,
        function="verdict_holds",
        expression=verdict.criterion,
        assumes=verdict.assumes,
        sources=verdict.sources,
        standing=verdict.standing,
        as_written=verdict.as_written,
        as_displayed=verdict.as_displayed,
    )
    *_, last = spec.variables.values()
    symbol = Name("verdict", last.symbol.model_number, real=True)
    symbol.variable = spec.variables["verdict"] = Variable(
        symbol=symbol, description=description, rank=last.rank + 1, item=item, kind="flag"
    )
    item.defines = (symbol.variable,)

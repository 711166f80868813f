"""Methods: hand-written functions, for geometry, an odd file format or a drawing."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar, Literal, NamedTuple, Unpack, get_args

from sympy import Expr

from ...findings import Mistake
from ...runtime.inputs.wording import suggestion
from ..arguments import as_tuple, one_of
from ..core import Declarations, Item, Variable
from ..kinds import Part
from ..register import Links, Register
from ..spec import Spec

Role = Literal["compute", "search", "check", "note", "restate", "read", "draw"]
_ROLES: tuple[Role, ...] = get_args(Role)
_ONE_TO_A_MODEL: tuple[Role, ...] = ("read", "draw", "restate")
_PART_OF_ROLE: dict[Role, Part] = {"check": "constraints", "draw": "plot"}


ADAPTERS = "_adapters"
"""The module of a package's `_methods` in which each lent method has this model's names."""


class Lent(NamedTuple):
    """A method of another model, with the variables that stand here for the names that it has."""

    function: Callable[..., object]
    model: str
    takes: dict[str, Variable]
    gives: dict[str, Variable]
    """Empty if it returns no dict of values."""

    @property
    def module_path(self) -> list[str]:
        """Where its copy is inside a package's `_methods`."""
        return [f"_of_{self.model}", *_inside_methods(self.function)]

    @property
    def folder(self) -> Path:
        """That model's folder `methods`."""
        file = Path(self.function.__code__.co_filename)
        return next(folder for folder in file.parents if folder.name == "methods")

    def adapter(self, name: str) -> Callable[..., object]:
        """A function that takes and gives its values under their names here."""

        def adapted(**values: object) -> object:
            returned = self.function(**{own: values[v.name] for own, v in self.takes.items()})
            if self.gives and isinstance(returned, Mapping):
                return {variable.name: returned[own] for own, variable in self.gives.items()}
            return returned

        adapted.__name__, adapted.__module__ = name, f"methods.{ADAPTERS}"
        parameters = [
            inspect.Parameter(variable.name, inspect.Parameter.KEYWORD_ONLY)
            for variable in self.takes.values()
        ]
        vars(adapted)["__signature__"] = inspect.Signature(parameters)
        return adapted


def _inside_methods(function: Callable[..., object]) -> list[str]:
    path = function.__module__.split(".")
    return path[path.index("methods") + 1 :]


@dataclass(kw_only=True, eq=False, repr=False)
class Method(Item):
    """A function from the spec's folder `methods`. Its `name` is its docstring's first line."""

    role: Role
    callable: Callable[..., object]
    returns_bare_value: bool = False
    """Whether it returns its one value, and not a dict of them."""
    lent: Lent | None = None
    """If another model states it, the function there. `callable` is then its adapter."""

    supplies_values: ClassVar[bool] = True

    def as_lent(self, spec: Declarations, model: str) -> Lent:
        takes = {variable.name: variable for variable in self.needs(spec)}
        gives = {} if self.returns_bare_value else {value.name: value for value in self.defines}
        return self.lent or Lent(self.callable, model, takes, gives)

    @property
    def parameter_names(self) -> list[str]:
        return list(inspect.signature(self.callable).parameters)

    @property
    def takes_values(self) -> bool:
        """Whether its parameters name the model's values. Others take a file's text, or axes."""
        return self.role not in ("read", "draw")

    @property
    def module_path(self) -> list[str]:
        """Where it is inside `methods`: `["soil", "cut"]` for `methods/soil/cut.py`."""
        return _inside_methods(self.callable)

    @property
    def broadcasts(self) -> bool:
        return self.role != "compute"

    @property
    def part(self) -> Part | None:
        return _PART_OF_ROLE.get(self.role)

    @property
    def is_rule(self) -> bool:
        return self.role in ("check", "note")

    def subjects(self, spec: Declarations) -> list[Variable]:
        return self.needs(spec) if self.role == "check" else []

    def needs(self, spec: Declarations) -> list[Variable]:
        if not self.takes_values:
            return []
        return [spec.variables[name] for name in self.parameter_names if name in spec.variables]

    def mentions(self, spec: Declarations) -> list[Variable]:
        return spec.with_fields(self.parameter_names)

    def required_values(self, spec: Declarations) -> list[Variable]:
        return self.needs(spec)

    def unknown_names(self, spec: Declarations) -> Iterator[str]:
        if not self.takes_values:
            return
        for name in self.parameter_names:
            if name not in spec.variables:
                hint = suggestion(name, spec.variables)
                yield f"{self} takes {name}, which is not a symbol of the model.{hint}"

    def faults(self, spec: Declarations) -> Iterator[str]:
        if self.role in _ONE_TO_A_MODEL and self is not methods_with_role(spec, self.role)[0]:
            yield f"A model has one method with the role {self.role!r}."
        if self.role == "check":
            for value in self.needs(spec):
                if not value.is_input:
                    yield f"{self} takes {value}, but a check can take inputs alone."


def method_folders(spec: Spec) -> dict[str, Path]:
    """Each folder of methods, by its place in the package's `_methods`."""
    lent = [method.lent for method in spec.of(Method) if method.lent]
    return {"": spec.path / "methods", **{f"{one.module_path[0]}/": one.folder for one in lent}}


def methods_with_role(spec: Declarations, role: Role) -> list[Method]:
    return [method for method in spec.of(Method) if method.role == role]


class MethodDeclarations(Register):
    """Methods."""

    def method(
        self,
        function: Callable[..., object],
        role: str = "compute",
        *,
        gives: Expr | Sequence[Expr] = (),
        **links: Unpack[Links],
    ) -> Item:
        """Use a hand-written function from the spec's `methods` folder.

        It takes SI values by the names of its parameters. One that computes defines the symbols
        in `gives`, and returns a dict of them, or the value itself if `gives` is not a list.
        """
        one_of("role", role, _ROLES)
        if not hasattr(function, "__code__") or "methods" not in function.__module__.split("."):
            raise Mistake("A method is a plain function from the folder methods, beside the spec.")
        if (role == "compute") != bool(as_tuple(gives)):
            raise Mistake('A method has gives= if, and only if, its role is "compute".')
        item = self._add(
            Method,
            "Method",
            function.__name__,
            links,
            name=(function.__doc__ or "").strip().partition("\n")[0],
            role=role,
            callable=function,
            returns_bare_value=not isinstance(gives, list | tuple),
        )
        for symbol in as_tuple(gives):
            self._adopt(item, self._variable(symbol))
        return item

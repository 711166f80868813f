"""The items that a use adds to a model, beside the copies."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from sympy import Basic
from sympy.logic.boolalg import Boolean

from ..core import Declarations, Item, Variable
from ..forms.definition import Definition


@dataclass(kw_only=True, eq=False, repr=False)
class Use(Item):
    """One use of another model. Its `name` is that model's title.

    Each mapping has names in that model, with the variables that stand for them here.
    """

    model: str
    """That model's name."""
    purpose: str
    version: str
    fingerprint: str
    spec_path: Path
    """Its spec's file or folder."""
    drawing: Callable[..., object] | None
    """Its method with the role `draw`, which is copied with its other methods but never called."""
    condition: Boolean | None = None
    """Where it applies. Each item that it brings has this in its own `only_if`."""
    bound: dict[str, Variable] = field(default_factory=dict)
    """Its inputs to which this model gives values."""
    replaced: dict[str, Variable] = field(default_factory=dict)
    """Its definitions and constants to which this model gives other values."""
    passed_on: dict[str, Variable] = field(default_factory=dict)
    """Its inputs that are inputs of this model too."""
    results: dict[str, Variable] = field(default_factory=dict)
    """Its values that this model asks for."""
    empty_lists: tuple[str, ...] = ()
    """Its lists of records that this model leaves empty."""
    set_aside: tuple[str, ...] = ()
    """The labels of its assumptions, limits, constraints and notes that the author leaves out."""
    untested: tuple[str, ...] = ()
    """The labels of its constraints and notes that need inputs which this model lacks."""
    idle_bindings: tuple[str, ...] = ()
    """What the author bound or replaced, and nothing that is taken depends on."""

    def expressions(self) -> tuple[Basic, ...]:
        return () if self.condition is None else (self.condition,)

    def mentions(self, spec: Declarations) -> list[Variable]:
        """Its condition is traced in each item to which it applies. A constant is not one."""
        return []


@dataclass(kw_only=True, eq=False, repr=False)
class Binding(Definition):
    """What this model puts in the place of an input or a definition of a model that it uses."""

    use: Use
    stands_for: str
    """The label, in that model, of what it replaces."""
    typical: float | None = None
    """A usual value of what it replaces, which hints at what a quantity in K is there."""

    def uses(self, spec: Declarations) -> Iterator[Item]:
        yield from super().uses(spec)
        yield self.use

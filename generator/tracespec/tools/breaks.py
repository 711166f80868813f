"""The ways in which a program written against one generated package would fail with another."""

from __future__ import annotations

import inspect
from collections.abc import Iterator, Sequence
from types import ModuleType

from .. import units
from ..runtime.schema import Input, Program, Quantity


def breaks(old: ModuleType, new: ModuleType) -> Iterator[str]:
    before: Program = old._program.PROGRAM
    after: Program = new._program.PROGRAM
    if before.name != after.name:
        yield f"The package {before.name} is now called {after.name}."
    yield from (f"{name} is gone." for name in old.__all__ if name not in new.__all__)
    yield from _of_inputs(before.inputs, after.inputs, "")
    shown = {each.name: each for each in (*after.inputs, *after.known, *after.outputs)}
    for was in (*before.known, *before.outputs):
        if (now := shown.get(was.name)) is None:
            yield f"The result has no {was.name} any more."
        elif _unit_differs(was, now):
            yield f"The result's {was.name} was in {_unit(was)}, and is in {_unit(now)}."
        elif (was.kind, was.along) != (now.kind, now.along):
            yield f"The result's {was.name} has another type or shape."
    if before.verdict and before.verdict.holds != (after.verdict and after.verdict.holds):
        yield f"No verdict is {before.verdict.holds!r} any more."
    if before.legacy_fields and before.legacy_fields != after.legacy_fields:
        yield "Legacy files are read in another order, or not at all."
    for name in sorted({f.name for f in before.findable} - {f.name for f in after.findable}):
        yield f"{name} can no longer be found."
    yield from _of_functions(old.calculations, new.calculations)
    for name in getattr(old.constants, "__annotations__", ()):
        if not hasattr(new.constants, name):
            yield f"constants.{name} is gone."


def _unit(quantity: Quantity) -> str:
    return quantity.unit or "no unit"


def _unit_differs(was: Quantity, now: Quantity) -> bool:
    return was.scale != now.scale or units.dimension(was.unit) != units.dimension(now.unit)


def _of_inputs(before: Sequence[Input], after: Sequence[Input], owner: str) -> Iterator[str]:
    old, new = ({each.name: each for each in side} for side in (before, after))
    for name, now in new.items():
        if now.required and not (name in old and old[name].required):
            yield f"The input {owner}{name} is now required."
    for name, was in old.items():
        subject = f"The input {owner}{name}"
        if name not in new:
            yield f"{subject} is gone."
            continue
        now = new[name]
        if _unit_differs(was, now):
            yield f"{subject} was in {_unit(was)}, and is in {_unit(now)}: bare numbers change."
        if was.kind != now.kind:
            yield f"{subject} was of the kind {was.kind}, and is of the kind {now.kind}."
        if not was.required and not now.required and was.default != now.default:
            yield f"{subject} had the default {was.default!r}, and has {now.default!r}."
        taken = (*now.options, *now.aliases)
        if lost := [str(each) for each in (*was.options, *was.aliases) if each not in taken]:
            yield f"{subject} no longer takes {', '.join(lost)}."
        yield from _of_inputs(was.fields, now.fields, f"{name}.")


def _of_functions(old: ModuleType, new: ModuleType) -> Iterator[str]:
    for name, function in vars(old).items():
        if getattr(function, "__module__", None) != old.__name__:
            continue
        if not hasattr(new, name):
            yield f"calculations.{name} is gone."
            continue
        was, now = (inspect.signature(each).parameters for each in (function, vars(new)[name]))
        kept, added = list(now)[: len(was)], list(now.values())[len(was) :]
        if kept != list(was) or any(each.default is each.empty for each in added):
            yield f"calculations.{name} took ({', '.join(was)}), and takes ({', '.join(now)})."

"""What a change to a spec does to its results, over seeded sample inputs."""

from __future__ import annotations

import json
import shlex
from collections import Counter
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..package.build import Build
from ..runtime.errors import InputError, ValidityError
from ..runtime.schema import Program, Quantity
from ..runtime.support.progress import Progress
from ..verify import sample_inputs

_CASES, _SEARCHED_CASES, _SHOWN = 300, 40, 3
_ROUNDING = 1e-12


class Pair(NamedTuple):
    """One case, with each side's result or, in a word, why it has none."""

    case: dict[str, Any]
    old: Any
    new: Any


def effects(old: Build, new: Build) -> Iterator[str]:
    before, after = (side.package._program.PROGRAM for side in (old, new))
    count = _CASES if before.broadcasts else _SEARCHED_CASES
    cases = [old.spec.typical, *sample_inputs(old.trace.graph, count - 1, seed=0)]
    pairs = []
    with Progress("Comparing") as progress:
        for case in cases:
            carried = _carried(case, before, after)
            pairs.append(Pair(case, _answer(old, case), _answer(new, carried)))
            progress(len(pairs), len(cases))
    answered = [p for p in pairs if not isinstance(p.old, str) and not isinstance(p.new, str)]
    yield f"{len(pairs)} seeded cases that the old spec accepts; both answer {len(answered)}."
    shown = {each.name: each for each in (*after.known, *after.outputs)}
    common = [each for each in (*before.known, *before.outputs) if each.name in shown]
    moves = {each.name: _move(each, shown[each.name], answered) for each in common}
    width = max(map(len, moves), default=0)
    yield from (f"{name:{width}}  {move}" for name, move in moves.items() if move)
    if answered and (still := [name for name, move in moves.items() if not move]):
        yield f"Unchanged: {', '.join(still)}."
    yield from _flips(pairs, bool(before.verdict and after.verdict))


def _answer(side: Build, case: dict[str, Any]) -> Any:
    try:
        return side.package.solve(**case)
    except InputError:
        return "refused"
    except ValidityError:
        return "no answer"


def _carried(case: dict[str, Any], before: Program, after: Program) -> dict[str, Any]:
    """The same physical case for the new inputs. A new one takes its default or its old value."""
    carried = {}
    for now in after.inputs:
        was = before.quantities.get(now.name)
        if was and case.get(now.name) is not None:
            carried[now.name] = _rescaled(case[now.name], was, now)
        elif now.required:
            fixed = None if was is None else was.fixed
            carried[now.name] = _rescaled(fixed, was, now) if was and fixed else now.typical
    return carried


def _rescaled(value: Any, was: Any, now: Any) -> Any:
    if isinstance(value, dict):
        old, new = ({each.name: each for each in side.fields} for side in (was, now))
        return {k: _rescaled(v, old[k], new[k]) if k in new else v for k, v in value.items()}
    if isinstance(value, list | tuple):
        return [_rescaled(each, was, now) for each in value]
    same = was.scale == now.scale or isinstance(value, str) or value is None
    return value if same else value * was.scale / now.scale


def _move(was: Quantity, now: Quantity, pairs: list[Pair]) -> str:
    """How far a value moves, as a share of its size, in the cases where it does."""
    shares = [_share(_value(pair.old, was), _value(pair.new, now)) for pair in pairs]
    moved = [share for share in shares if not abs(share) <= _ROUNDING]
    if not moved:
        return ""
    said = f"moves in {len(moved)} of {len(pairs)}"
    if sizes := [share for share in moved if np.isfinite(share)]:
        low, middle, high = (f"{100 * each:+.3g}%" for each in np.percentile(sizes, [0, 50, 100]))
        said += f", by {low}" if low == high else f", by {low} to {high} (median {middle})"
    if was.kind == "number" and len(sizes) < len(moved):
        said += (
            f"; in {len(moved) - len(sizes)} it is zero, unknown or of another length on one side"
        )
    return said


def _value(result: Any, quantity: Quantity) -> Any:
    """In SI. A value that is only bounded stands for its finite bounds."""
    value = result.bounds.get(quantity.name, getattr(result, quantity.name))
    return np.atleast_1d(value) * quantity.scale if quantity.kind == "number" else value


def _share(old: Any, new: Any) -> float:
    """The largest move, with its sign, over the old value's size. NaN if it has no measure."""
    if not isinstance(old, np.ndarray) or not isinstance(new, np.ndarray):
        return 0.0 if repr(old) == repr(new) else np.nan
    if old.shape != new.shape or (np.isfinite(old) != np.isfinite(new)).any():
        return np.nan
    old, new = old[np.isfinite(old)], new[np.isfinite(new)]
    if (old == new).all():
        return 0.0
    size, moves = np.abs(old).max(), new - old
    with np.errstate(over="ignore"):
        return float(moves[np.abs(moves).argmax()] / size) if size else np.nan


def _flips(pairs: list[Pair], verdicts: bool) -> Iterator[str]:
    def outcome(answer: Any) -> str:
        return answer if isinstance(answer, str) else answer.verdict if verdicts else "answered"

    flips = [(outcome(pair.old), outcome(pair.new), pair.case) for pair in pairs]
    counts = Counter((old, new) for old, new, _ in flips if old != new)
    if verdicts and not counts:
        yield "No verdict flips."
    for (old, new), count in counts.items():
        yield f"{count} flip from {old} to {new}, such as:"
        cases = [case for *flip, case in flips if flip == [old, new]]
        yield from (f"  {_typed(case)}" for case in cases[:_SHOWN])


def _typed(case: dict[str, Any]) -> str:
    """As the command takes it."""
    given = {name: value for name, value in case.items() if value is not None}
    if any(isinstance(value, list | tuple | dict) for value in given.values()):
        return json.dumps(given)
    return shlex.join(f"{name}={value}" for name, value in given.items())

"""Everything that rests on a symbol or a label, with the path to each."""

from __future__ import annotations

import re
from collections import deque
from typing import Any

from ..findings import WrongCall
from ..model.core import Item, Variable
from ..model.items import Computed, Statement
from ..model.kinds import KIND_NAMES
from ..model.spec import Spec
from ..plan.trace import Trace
from ..runtime.inputs.wording import suggestion


def impact(trace: Trace, name: str) -> dict[str, Any]:
    """The items, the functions and the results that rest on `name`, as plain data."""
    spec = trace.spec
    found = _resolve(spec, name)
    start = found.item if isinstance(found, Variable) else found
    paths = _paths(trace, start, found if isinstance(found, Variable) else None)
    reached = [item for item in spec.items.values() if item in paths]
    own = [found] if isinstance(found, Variable) else start.defines
    moved = {*own, *(v for item in reached if item is not start for v in item.defines)}
    labels = {item: [each.label for each in paths[item]] for item in reached}
    shown = [(v.name, v.item) for v in (*spec.known, *spec.outputs) if v in moved]
    shown += [("verdict", spec.verdict)] if spec.verdict in paths and spec.verdict else []
    return {
        "item": start.label,
        "items": [
            {"label": item.label, "kind": item.kind, "path": labels[item]}
            for item in reached
            if item is not start
        ],
        "functions": [
            {"name": item.function, "path": labels[item]}
            for item in reached
            if isinstance(item, Computed)
        ],
        "outputs": [{"name": name, "path": labels[item]} for name, item in shown],
    }


def _resolve(spec: Spec, name: str) -> Variable | Item:
    if found := spec.find(name):
        return found
    alike = [item for label, item in spec.items.items() if re.split("[:.]", label)[-1] == name]
    if len(alike) == 1:
        return alike[0]
    hint = f" Say which: {' or '.join(map(str, alike))}." if alike else ""
    hint = hint or suggestion(name, [*spec.variables, *spec.items])
    raise WrongCall(f"{name} is not a symbol or a label of {spec.name}.{hint}")


def _paths(trace: Trace, start: Item, only: Variable | None) -> dict[Item, list[Item]]:
    """The shortest path to each item.

    A theory that mentions a computed value is reached, and leads no further: what refines the
    theory need not use that value.
    """
    paths, queue = {start: [start]}, deque([start])
    ends: dict[Item, list[Item]] = {}
    while queue:
        item = queue.popleft()
        for user in _users(trace, item, only if item is start else None):
            linked = item in (*user.assumes, *user.refines) or item.kind in ("symbol", "TM", "GD")
            if isinstance(user, Statement) and not linked and item.kind != "A":
                ends.setdefault(user, [*paths[item], user])
            elif user not in paths:
                paths[user] = [*paths[item], user]
                queue.append(user)
    return ends | paths


def _users(trace: Trace, item: Item, only: Variable | None) -> list[Item]:
    if item.kind == "reference":
        return [user for user in trace.uses if any(each is item for each, _ in user.sources)]
    if only and item.kind == "Method":  # it gives several values, and one was asked for
        return [user for user in trace.used_by[item] if only in user.mentions(trace.spec)]
    return trace.used_by[item]


def text(found: dict[str, Any]) -> str:
    groups: dict[str, list[tuple[str, list[str]]]] = {}
    ranks = {kind: rank for rank, kind in enumerate(KIND_NAMES)}
    for item in sorted(found["items"], key=lambda each: ranks.get(each["kind"], len(ranks))):
        heading = KIND_NAMES.get(item["kind"], item["kind"])
        groups.setdefault(heading, []).append((item["label"], item["path"]))
    for heading, key in (("function", "functions"), ("result", "outputs")):
        groups[heading] = [(each["name"], each["path"]) for each in found[key]]
    if not any(groups.values()):
        return f"Nothing rests on {found['item']}."
    lines = [f"What rests on {found['item']}:"]
    for heading, rows in groups.items():
        width = max((len(name) for name, _ in rows), default=0)
        lines += ["", heading.capitalize()] if rows else []
        lines += [f"  {name:{width}}  {' > '.join(path)}" for name, path in rows]
    return "\n".join(lines)

"""Items that the trace leaves hanging."""

from __future__ import annotations

from collections.abc import Iterator

from ..findings import Finding
from ..model._items import Assumption, Method, Requirement
from ..trace import Trace

_ONLY_MENTION = ("DC", "FR", "NFR", "LC", "UC", "PR", "RC", "field")


def findings(trace: Trace) -> Iterator[Finding]:
    spec = trace.spec
    if not spec.outputs:
        yield Finding(spec.place, f"{spec.name} has no output. Declare an instance_model.")
    for item in spec.inputs:
        users = [user for part in (item, *item.fields) for user in trace.used_by[part]]
        working = [u for u in users if u.kind not in (*_ONLY_MENTION, "TM", "GD")]
        checked_only = all(isinstance(user, Method) and user.role == "check" for user in working)
        samples = any(each.samples is item.defines[0] for each in spec.variables.values())
        if checked_only and not samples:
            yield Finding(item.place, f"Nothing uses the input {item}. Use it, or remove it.")
    for goal in spec.kinds("GS"):
        if not trace.uses[goal]:
            yield Finding(goal.place, f"No model meets {goal}. Name it in a model's meets=.")
    for requirement in spec.of(Requirement):
        always = {"package", "design", "verification"}.intersection(requirement.parts)
        if not trace.uses[requirement] and not always:
            text = f"Nothing fulfils {requirement}. Say what does, with by=."
            yield Finding(requirement.place, text)
    for assumption in spec.of(Assumption):
        resting = [user for user in trace.used_by[assumption] if user.kind not in ("LC", "UC")]
        if not resting and not assumption.scope:
            text = f"Nothing rests on {assumption}. Name it in an assumes=, or give it scope=True."
            yield Finding(assumption.place, text)

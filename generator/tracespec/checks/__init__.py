"""Find what is wrong with a spec before anything is made from it."""

from __future__ import annotations

from ..findings import SpecError
from ..graph import Graph
from ..model._items import Spec
from ..trace import Trace
from . import cycles, derivations, dimensions, forms, links, names, python, scales


def check(spec: Spec) -> Trace:
    """The trace of a sound spec, or `SpecError`. Each stage needs those before it to pass."""
    if undefined := [*names.undefined(spec)]:
        raise SpecError([*spec.findings, *undefined])
    graph = Graph(spec)
    findings = [
        *spec.findings,
        *names.unusable(spec),
        *names.broken_references(spec),
        *python.findings(spec),
        *([*dimensions.findings(spec)] or scales.findings(spec)),
        *forms.findings(graph),
    ]
    if (loops := [*cycles.findings(graph)]) or spec.findings:
        raise SpecError([*findings, *loops])
    trace = Trace(graph)
    if findings := [*findings, *links.findings(trace), *derivations.findings(spec)]:
        raise SpecError(findings)
    return trace

"""The reply to a changed form: what to show as its result, and what to show beside its boxes."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, TypedDict

from ...errors import Fault, InputError, ValidityError, reason_of
from ...files import title_block
from ...inputs.applicability import Place
from ...numerics.values import parameters
from ...schema import Program
from ...show import plots
from ...support.messages import in_units
from ..options import Options
from .conversions import conversions
from .form import TITLE_PREFIX, FormCase
from .rendering import Renderer
from .results import result_view
from .solver import Solver

_MOST_FAULTS = 50


class ShownFault(NamedTuple):
    """A fault, and the boxes that it is about. Its text stands beside the first."""

    text: str
    places: list[Place]


class Reply(TypedDict):
    """What `page.js` gets, as JSON."""

    summary: str
    """HTML for the head of the result, or for why there is none."""
    details: str
    """HTML for its tables."""
    plots: list[str]
    """The routes of the plots that the case has."""
    hidden: list[Place]
    faults: list[ShownFault]
    conversions: list[tuple[Place, str]]
    found: str | None
    """The text for the box of the input that was sought."""


def reply_to(
    program: Program, case: FormCase, options: Options, solver: Solver, renderer: Renderer
) -> Reply:
    """Solve the case. Its faults, or why it has no answer, stand in the place of a result."""
    units = options.units
    typed = {name: value for name, value in case.inputs.items() if name != options.find}
    reply = Reply(
        summary="",
        details="",
        plots=[],
        hidden=sorted(case.hidden),
        faults=_shown(program, case.titles.faults, units),
        conversions=list(conversions(program, typed, units).items()),
        found=None,
    )
    try:
        solved = solver.solve(case, options)
        spread = solved.spread if options.uncertainty else None
    except InputError as error:
        faults = _shown(program, error.faults, units)
        reply["faults"] += faults
        reply["summary"] = renderer.render("faults", faults=faults, count=len(error.faults))
        return reply
    except ValidityError as error:
        reply["summary"] = renderer.render("no_answer", reason=in_units(reason_of(error), units))
        return reply

    view = result_view(solved.result, case.inputs, units)
    reply["summary"] = renderer.render("summary_of_case", view=view, spread=spread, units=units)
    reply["details"] = renderer.render("details", view=view)
    if spread and spread.influence_on:
        reply["plots"].append("/spread.svg")
    if plots.has_something_to_draw(solved.result):
        reply["plots"].append("/plot.svg")
    if view.found:
        reply["found"] = view.found.box_text
    return reply


def _shown(program: Program, faults: Iterable[Fault], units: str) -> list[ShownFault]:
    first = list(faults)[:_MOST_FAULTS]
    return [ShownFault(in_units(fault.text, units), _places(program, fault)) for fault in first]


def _places(program: Program, fault: Fault) -> list[Place]:
    """Return the boxes that a fault is about. Those of a derived value are its inputs'."""
    for key in title_block.KEYS:
        if fault.name == title_block.fault_name(key):
            return [Place(TITLE_PREFIX + key)]
    if fault.name in program.derived:
        return [Place(name) for name in _inputs_of(program, fault.name)]
    return [Place.of_fault(fault)] if fault.name else []


def _inputs_of(program: Program, name: str) -> list[str]:
    if name not in program.derived:
        return [name]
    sources = parameters(program.derived[name])
    return list(dict.fromkeys(leaf for source in sources for leaf in _inputs_of(program, source)))

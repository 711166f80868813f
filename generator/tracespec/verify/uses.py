"""Try `charts=`, `find` and `uncertainty` as a user would, and hold their answers to the spec."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import partial
from typing import Any
from unittest import mock

import numpy as np

from ..model.core import Variable, variables_in
from ..model.forms.catalogue import ordering_cells
from ..model.forms.chart import Chart
from ..model.forms.differential import numerical_problems
from ..model.forms.sampling import Sampling
from ..model.items import Input
from ..model.kinds import OptionValue
from ..model.spec import Findable, Spec
from ..plan.graph import Graph
from ..runtime.errors import InputError, ValidityError
from ..runtime.numerics.values import SiValues
from .arithmetic import TRUE
from .cases import Case, Slot, as_given, slots_of
from .differences import assert_fields, assert_same, failure_of
from .failures import Failure, blaming
from .forms.conditional import case_with
from .kinds import is_real
from .observing import Observation
from .scope import in_si
from .testbed import Testbed

_SAMPLES = 200
_SAMPLES_IF_SOLVED = 30
"""For a model in which each sample takes a numerical solver."""
_LESSER_CANDIDATES = 8
"""About how many of the candidates before the one that was found are solved."""
_NEAR_ZERO_OF_SCALE = 0.01
"""In kelvin. A share of less than this is lost in the rounding of a level."""
_ROUNDING = 1e-9


def check_uses(testbed: Testbed) -> list[str]:
    """Returns the names of those that the package has, and that were tried."""
    spec = testbed.spec
    tried = []
    if spec.of(Chart):
        _check_own_charts(testbed)
        tried.append("charts=")
    if spec.findable:
        for findable in spec.findable:
            item = Slot(findable.variable).item
            case = spec.typical if item.only_if is None else case_with(testbed, item)
            if case is not None:
                _check_find(testbed, findable, case)
        tried.append("find")
    if spec.is_sampled and testbed.answered:
        observed = max(testbed.answered[:5], key=lambda observed: len(repr(observed.case)))
        with blaming(next(iter(spec.of(Sampling)), None), observed.case):
            _check_uncertainty(testbed, observed)
        tried.append("uncertainty")
    return tried


def _check_own_charts(testbed: Testbed) -> None:
    """A function that reads the user's folder must refuse one that has no chart files."""
    spec, package = testbed.spec, testbed.package
    functions: dict[str, Callable[..., object]] = {"solve": package.solve}
    if spec.findable:
        functions["find"] = partial(package.find, spec.findable[0].variable.name)
    if spec.is_sampled:
        functions["uncertainty"] = package.uncertainty
    for name, function in functions.items():
        try:
            function(**spec.typical, charts=testbed.folder / "no charts")
        except InputError as error:
            if any(fault.name == "charts" for fault in error.faults):
                continue
        except ValidityError:
            pass
        raise Failure(spec.of(Chart)[0], f"may be the user's own, but {name} ignores charts=.")


# find


def _check_find(testbed: Testbed, findable: Findable, case: Case) -> None:
    """`solve` is held to the spec elsewhere, so here it says which candidates pass."""
    name, place = findable.variable.name, testbed.spec.places[findable]
    candidates = _candidates(findable)
    try:
        found = getattr(
            testbed.package.find(name, **_for_any_candidate(testbed.spec, findable.variable, case)),
            name,
        )
    except (InputError, ValidityError):
        found, lesser = "nothing", candidates
    else:
        matches = [_is_same(candidate, found) for candidate in candidates]
        if not any(matches) or not _passes(testbed, case | {name: found}):
            text = f"has no candidate {name} = {found} that passes, but find gives it."
            raise failure_of(place, text)
        lesser = candidates[: matches.index(True)]
    for candidate in lesser[:: -max(1, len(lesser) // _LESSER_CANDIDATES)]:
        if _passes(testbed, case | {name: candidate}):
            raise failure_of(place, f"passes with {name} = {candidate}, but find gives {found}.")


def _for_any_candidate(spec: Spec, sought: Variable, case: Case) -> Case:
    """The case with each required input whose condition the value that is sought decides."""
    for item in spec.inputs:
        if item.required and sought in variables_in(*item.expressions()):
            case = Slot(item.variable).put(case, Slot(item.variable).get(case))
    return case


def _candidates(findable: Findable) -> list[OptionValue]:
    variable, low, high, step, by = findable
    if by:
        return sorted(variable.options, key=partial(ordering_cells, by))
    if variable.options:
        are_names = isinstance(variable.options[0], str)
        return list(variable.options) if are_names else sorted(variable.options)
    first, last = math.ceil(low / step - _ROUNDING), math.floor(high / step + _ROUNDING)
    # Rounded to the decimal that a user would type: 3 times 0.1 is not 0.3.
    return [float(f"{multiple * step:.15g}") for multiple in range(first, last + 1)]


def _is_same(candidate: OptionValue, found: OptionValue) -> bool:
    if isinstance(candidate, str) or isinstance(found, str):
        return bool(candidate == found)
    return math.isclose(candidate, found, rel_tol=_ROUNDING)


def _passes(testbed: Testbed, case: Case) -> bool:
    assert testbed.spec.verdict is not None
    try:
        return bool(
            testbed.package.solve(**as_given(testbed.spec, case)).verdict
            == testbed.spec.verdict.words[0]
        )
    except (InputError, ValidityError):
        return False


# uncertainty


def _check_uncertainty(testbed: Testbed, observed: Observation) -> None:
    """Sample one case, and look at the inputs with which the samples are evaluated."""
    spec, program = testbed.spec, testbed.program
    samples = _SAMPLES_IF_SOLVED if numerical_problems(spec) else _SAMPLES
    watched = mock.Mock(wraps=program.evaluate, __wrapped__=program.evaluate)
    try:
        with mock.patch.dict(vars(program), evaluate=watched):
            answer = testbed.package.uncertainty(**observed.case, samples=samples)
    except (InputError, ValidityError):
        return  # nothing in this case is uncertain, or a method refuses its samples
    sampling = next(iter(spec.of(Sampling)), None)
    source = spec.place if sampling is None else sampling
    held = sampling.held.name if sampling and sampling.held else ""
    assert_fields(source, answer, "uncertainty", samples=samples, held=held)
    assert_same(source, "the count of samples", samples, sum(answer.counts.values()))
    limits = {output.name: limit for output, limit in sampling.limits.items()} if sampling else {}
    counted = {name: count["limit"] for name, count in answer.under_limit.items()}
    # An output that is absent in every sample has neither percentiles nor a count.
    reported = {*answer.percentiles, *counted}
    expected = {name: limit for name, limit in limits.items() if name in reported}
    assert_same(source, "share_under", expected, counted)

    evaluated = [call.kwargs for call in watched.call_args_list]
    swapped = {variable for pair in spec.ordered for variable in pair}
    varied_lists = sampling.varied if sampling else ()
    # Samples that are out of range may not be evaluated, and those are the ones that moved most.
    are_all_there = not answer.counts.get("out of range")
    for item in spec.of(Input):
        variable = item.variable
        if is_real(variable) and variable not in swapped:
            is_drawn = variable.owner is None or variable.owner in varied_lists
            spread = _spread(testbed.graph, variable, observed.case) if is_drawn else 0.0
            moved = _greatest_move(item, observed.computed, evaluated)
            if moved is None:
                continue
            if moved > spread + _ROUNDING or (are_all_there and moved < spread / 3):
                raise Failure(
                    item, f"varies by {spread:.3g} of itself, but by {moved:.3g} in samples."
                )


def _spread(graph: Graph, variable: Variable, case: Case) -> float:
    """The greatest share of itself by which an input moves, with all that is made from it."""
    if variable.owner is not None:
        return max((_spread_of_field(slot, case) for slot in slots_of(variable, case)), default=0)
    leader = Slot(variable).item.default_from
    if leader is not None and case.get(variable.name) is None:
        return _spread(graph, leader, case)
    factor = 1 + variable.uncertainty
    for value in graph.order:
        sources = graph.inputs_behind(value) if value.uncertainty else []
        are_given = all(
            is_real(source) and Slot(source).applies(case) == TRUE for source in sources
        )
        if variable in sources and are_given:
            factor *= 1 + value.uncertainty
    return factor - 1


def _spread_of_field(slot: Slot, case: Case) -> float:
    """A field that an entry leaves out moves with the one whose value it takes."""
    item, records = slot.item, slot.variable.owner
    assert records is not None
    if not slot.get(case):
        return 0.0
    if item.default_from and Slot(records).get(case)[slot.entry].get(item.key) is None:
        return _spread_of_field(Slot(item.default_from, slot.entry), case)
    return slot.variable.uncertainty


def _greatest_move(item: Input, nominal: SiValues, evaluated: list[SiValues]) -> float | None:
    """How far any sample has an input from its value in the case. `None` if that is 0 or absent."""

    def value_in(values: SiValues) -> Any:
        owner = item.variable.owner
        return values[item.key] if owner is None else getattr(values[owner.name], item.key, None)

    # The uncertainty of a level is a share of its number on its own scale.
    zero = float(in_si(0, item.variable.unit).value)
    usual = np.array(value_in(nominal), dtype=float) - zero
    if zero:
        usual = np.where(np.abs(usual) < _NEAR_ZERO_OF_SCALE, np.nan, usual)
    if not np.any(np.abs(usual) > 0):
        return None
    with np.errstate(all="ignore"):
        moves = [np.abs((value_in(values) - zero) / usual - 1) for values in evaluated]
    return max(float(np.max(move, initial=0, where=~np.isnan(move))) for move in moves)

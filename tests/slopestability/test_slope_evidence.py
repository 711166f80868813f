"""The spec's known answers are those of their source, and notice a wrong load."""

from importlib import import_module

import pytest
from small import ROOT

import slopestability
from tracespec.checks import check
from tracespec.model.declarations.properties import ReferenceCase
from tracespec.model.load import load
from tracespec.verify import testbed
from tracespec.verify.failures import Failure
from tracespec.verify.references import check_reference


@pytest.fixture(scope="module")
def bed():
    graph = check(load(ROOT / "spec" / "slopestability")).graph
    return testbed.Testbed(graph, slopestability, seed=0, examples=1)


@pytest.mark.parametrize(
    "factors",
    [
        pytest.param({"downward_surface_load": 0.5, "horizontal_surface_load": 0.5}, id="halved"),
        pytest.param({"downward_surface_load": 0.5}, id="downward part halved"),
        pytest.param({"horizontal_surface_load": -1}, id="horizontal part reversed"),
    ],
)
def test_reference_cases_fail_with_a_wrong_surface_load(bed, monkeypatch, factors):
    labels = ["RC:loadedWedge", "RC:mirroredWedge", "RC:footing", "RC:toePond"]
    cases = [bed.spec.items[label] for label in labels]
    for case in cases:
        check_reference(bed, case)

    for name, factor in factors.items():
        right = getattr(slopestability.calculations, name)
        monkeypatch.setattr(slopestability.calculations, name, scaled(right, factor))
    for case in cases:
        with pytest.raises(Failure, match="expects FS"):
            check_reference(bed, case)


def scaled(function, factor):
    return lambda *values, **named: factor * function(*values, **named)


def test_the_independent_calculation_gives_the_answers_that_are_credited_to_it(bed, monkeypatch):
    monkeypatch.syspath_prepend(ROOT)
    independent = import_module("data.slopestability.independent")
    monkeypatch.setattr(independent, "SLICES", 1000)  # for speed, at the cost of two digits
    cases = list(filter(independent.is_credited, bed.spec.of(ReferenceCase)))
    assert cases
    for case in cases:
        expected = case.expected or {"FS": float("nan")}
        answers = independent.answers(case.inputs)
        calculated = {name: answers[name] for name in expected}
        assert calculated == pytest.approx(expected, rel=1e-4, nan_ok=True), case.label

"""A spec that is physically wrong fails the reference cases of `verify`."""

import pytest
from small import edited

from tracespec import output, package
from tracespec.checks import check
from tracespec.model.importing import import_afresh
from tracespec.model.load import load
from tracespec.plan.lower import lower
from tracespec.verify import testbed as verify_testbed
from tracespec.verify.failures import Failure
from tracespec.verify.references import check_reference

TEMPERED = ["RC:thickness-2.7", "RC:thickness-5", "RC:thickness-10", "RC:tempered", "RC:large"]


@pytest.mark.parametrize(
    ("right", "wrong", "failing"),
    [
        ('"FT": 4}', '"FT": 8}', TEMPERED),
        ("12: 11.91,", "12: 14.91,", ["RC:thickness-12", "RC:smallDeflection-3"]),
        ("w * TNT", "w / TNT", ["RC:geometry", "RC:tempered"]),
    ],
)
def test_known_answers_catch_it(right, wrong, failing, tmp_path):
    graph = check(load(edited(tmp_path, "glassbr", (right, wrong)))).graph
    output.write(tmp_path / "out", package.render(lower(graph)))
    testbed = verify_testbed.Testbed(graph, import_afresh(tmp_path / "out"), seed=0, examples=1)
    failed = []
    for case in graph.spec.kinds("RC"):
        try:
            check_reference(testbed, case)
        except Failure:
            failed.append(case.label)
    assert failed == failing

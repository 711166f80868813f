"""An iteration gives each case of an array its own answer, whatever varies between the cases."""

import numpy as np
import pytest
import small

SPEC = """
c = model.input("c", name="steepness", typical=0.5)
side = model.input("side", name="side", options=["up", "down"], default="up")
parts = model.input("parts", name="parts", kind="records", typical=[{"size": 1}])
size = model.input("size", name="size", of=parts, typical=1)
way = model.input("way", name="way", of=parts, options=["in", "out"], default="in")
L = model.constant("L", 1, "m", name="span")
x = model.coordinate("x", L, "m", name="position")

y = model.data_definition("y", L - c * x + L * window(x, 0, c * L / 10), "m", name="height")
s = model.symbol("s", "m", name="crossing")
model.instance_model(s, at(y, s))
model.simultaneous("cross", {s: L / 2}, name="on a given curve", rounds=500)

r = model.symbol("r", "m", name="reach")
ramp = model.data_definition("ramp", c * window(x, 0, r), name="ramp")
model.instance_model(r, L - Integral(ramp, (x, 0, L)))
model.simultaneous("reach", {r: L / 2}, name="on a curve made inside", rounds=500)

k = model.symbol("k", name="level")
model.instance_model(k, table(side, {"up": 0.1, "down": 0.8}) * k + 1)
model.simultaneous("level", {k: 0}, name="on a choice alone", rounds=500)

share = model.data_definition("share", c * size, name="share")
g = model.symbol("g", name="gain")
model.instance_model(g, 1 + sum_over(parts, g * share * table(way, {"in": 1, "out": -1})))
model.simultaneous("gain", {g: 0}, name="on records", rounds=500)
"""


@pytest.fixture(scope="module")
def package(tmp_path_factory):
    return small.generated(tmp_path_factory.mktemp("iterating"), SPEC)


@pytest.mark.parametrize("count", [1, 2, 40, 300])
def test_each_case_has_the_answer_that_it_has_alone(package, count):
    c = np.linspace(0.1, 0.9, count)
    side = np.where(np.arange(count) % 3 == 0, "down", "up")
    parts = [{"size": 2 / 40}] * 30 + [{"size": 2 / 40, "way": "out"}] * 10
    result = package.solve(a=1, T=1, c=c, side=side, parts=parts)
    np.testing.assert_allclose([result.s, result.r], [1 / (1 + c)] * 2, rtol=1e-8)
    np.testing.assert_allclose(result.k, np.where(side == "up", 1 / 0.9, 5), rtol=1e-8)
    np.testing.assert_allclose(result.g, 1 / (1 - c), rtol=1e-8)
    for case in (0, count // 2, count - 1):
        alone = package.solve(a=1, T=1, c=c[case], side=side[case], parts=parts)
        for name in "srkg":
            assert getattr(result, name)[case] == pytest.approx(getattr(alone, name), rel=1e-13)

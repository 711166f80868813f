"""The chart form, on charts whose values are known in closed form, and against its exact twin."""

import json
import math
import os
from pathlib import Path

import numpy as np
import pytest
from mpmath import mp

from tracespec.runtime.errors import InputError
from tracespec.runtime.numerics.bounds import Bounded, ends, known
from tracespec.runtime.numerics.chart.reading import Chart
from tracespec.verify.forms.chart.exact import ExactChart

INF = math.inf
DATA = Path(__file__).parents[2] / "data" / "glassbr"
RAGGED = {1: (0, 4), 2: (1, 7), 3: (0.5, 6), 4: (5, 10), 6: (8, 10)}
STEPPED = {1: (6, 10), 2: (3, 10), 3: (3, 10), 4: (0, 10), 5: (0, 10), 6: (0, 10), 7: (8, 10)}


def fit(folder, reaches, slope=-1):
    """A fit of y = 10 p + slope x."""
    curves = [
        {"p": p, "reach": reach, "spline": [10 * p + slope * x for x in (-5, 0, 5, 10, 15)]}
        for p, reach in reaches.items()
    ]
    scales = dict.fromkeys("xpy", "linear")
    path = folder / f"fit{slope}.json"
    path.write_text(json.dumps({"scales": scales, "span": [0, 10], "curves": curves}), "utf-8")
    return path


def continuation(maths):
    return {
        "below": lambda p, p_foot, y_foot: y_foot * maths.exp((p - p_foot) / 7),
        "below_inverse": lambda y, p_foot, y_foot: p_foot + 7 * maths.log(y / y_foot),
    }


@pytest.fixture
def falling(tmp_path):
    return Chart("C", fit(tmp_path, RAGGED), trend=-1)


@pytest.fixture
def stepped(tmp_path):
    return Chart("C", fit(tmp_path, STEPPED, 1), top=5.5, **continuation(np))


@pytest.fixture(params=["falling", "rising", "no trend", "stepped", "ragged side", "TSD", "SDF"])
def twins(request, tmp_path):
    """A chart, its exact twin, and points on, between and beyond its curves and their ends."""
    path, trend, top, continued = {
        "falling": lambda: (fit(tmp_path, RAGGED), -1, None, False),
        "rising": lambda: (fit(tmp_path, RAGGED, 1), 1, 5, False),
        "no trend": lambda: (fit(tmp_path, RAGGED), 0, None, False),
        "stepped": lambda: (fit(tmp_path, STEPPED, 1), 0, 5.5, True),
        "ragged side": lambda: (fit(tmp_path, STEPPED | {4: (0.05, 10)}, 1), 0, None, True),
        "TSD": lambda: (DATA / "TSD.json", -1, None, False),
        "SDF": lambda: (DATA / "SDF.json", 0, 32, True),
    }[request.param]()
    chart = Chart("C", path, trend, top, **continuation(np) if continued else {})
    exact = ExactChart("C", path, trend, top, **continuation(mp) if continued else {})
    curves = json.loads(path.read_text("utf-8"))["curves"]
    xs, ps = np.ravel([c["reach"] for c in curves]), np.array([c["p"] for c in curves], float)
    random = np.random.default_rng(1)
    x, p = (
        random.choice(marks, 6000)
        * random.choice([1, 1.004, 1.3], 6000) ** random.normal(size=6000)
        for marks in (xs, ps)
    )
    return chart, exact, x + 0.02 * (random.random(6000) < 0.2), p


def heights(chart, x, p):
    """Values of y on and off the chart."""
    y = np.array(ends(chart.read(x, p)))
    return np.random.default_rng(2).choice(y[np.isfinite(y) & (y > 0)], len(x)) * 1.001


@pytest.mark.parametrize(
    ("x", "p", "expected"),
    [
        (2, 1.5, (13, 13)),  # between two curves that both reach
        (4, 1, (6, 6)),  # at the very end of a curve
        (6.5, 2, (13.5, 13.5)),  # on a curve that neither neighbour reaches
        (5, 1.5, (-INF, 11)),  # past the end of the lower curve: the band's edge is the bound
        (6.5, 2.5, (13.5, 19)),
        (0.7, 2.5, (24, 29.3)),
        (0, 5, (42, INF)),
        (9, 99, (51, INF)),
        (2, 0, (-INF, 8)),
        (11, 4, (-INF, 30)),
    ],
)
def test_bounds_are_the_tightest_that_monotonicity_gives(falling, x, p, expected):
    assert ends(falling.read(x, p)) == pytest.approx(expected)


def test_it_agrees_with_its_exact_twin(twins):
    chart, exact, x, p = twins
    y = heights(chart, x, p)
    for name, given in (("read", p), ("parameter", y)):
        many = np.array(ends(getattr(chart, name)(x, given)))
        for i in range(100):
            expected = pytest.approx(tuple(map(float, getattr(exact, name)(x[i], given[i]))), 1e-9)
            assert ends(getattr(chart, name)(x[i], given[i])) == expected, (name, x[i], given[i])
            assert tuple(many[:, i]) == expected
    continued = [exact.is_continued(*at) for at in zip(x[:100], p[:100], strict=True)]
    assert chart.is_continued(x, p)[:100].tolist() == continued


def test_bounded_arguments_agree_with_the_exact_twin(twins):
    chart, exact, x, p = twins
    y, x, p = heights(chart, x, p)[:36], x[:36], p[:36]
    x_high = x * np.resize([1, 1, 1, 1.1], 36)
    for name, z in (("read", p), ("parameter", y)):
        high = z * np.resize([1, 1.2, INF], 36)
        many = np.array(ends(getattr(chart, name)(Bounded(x, x_high), Bounded(z, high))))
        for i in range(36):
            pairs = (x[i], x_high[i]), (z[i], high[i])
            expected = pytest.approx(tuple(map(float, getattr(exact, name)(*pairs))), 1e-9)
            assert tuple(many[:, i]) == expected, (name, pairs)
            assert ends(getattr(chart, name)(*(Bounded(*pair) for pair in pairs))) == expected


def test_large_and_small_arrays_give_the_same_bits(twins):
    chart, _, x, p = twins
    for reading, given in ((chart.read, p), (chart.parameter, heights(chart, x, p))):
        parts = [ends(reading(x[i : i + 1000], given[i : i + 1000])) for i in range(0, 6000, 1000)]
        np.testing.assert_array_equal(ends(reading(x, given)), np.hstack(parts))


def test_the_two_readings_are_inverses(twins):
    chart, _, x, p = twins
    y = known(chart.read(x, p))
    on = ~np.isnan(y)
    assert on.sum() > 1000
    np.testing.assert_allclose(known(chart.parameter(x[on], y[on])), p[on], rtol=1e-9)


def test_the_two_readings_show_the_same_comparisons(twins):
    chart, _, x, p = twins
    y = heights(chart, x, p)
    forwards, backwards = chart.read(x, p) > y, chart.parameter(x, y) < p
    on_a_curve = np.isclose(ends(chart.parameter(x, y)), p, rtol=1e-9).any(axis=0)
    np.testing.assert_array_equal(
        *(np.array(ends(c))[:, ~on_a_curve] for c in (forwards, backwards))
    )


def test_bounds_rise_with_the_parameter_and_follow_the_trend(twins):
    chart, _, x, p = twins
    grid = np.array(ends(chart.read(np.sort(x[:400])[:, None], np.sort(p[:400])))).clip(-1e9, 1e9)
    assert (grid[0] <= grid[1]).all()
    assert (np.diff(grid, axis=2) > -1e-8).all()
    assert (chart.trend * np.diff(grid, axis=1) > -1e-8).all()


def test_above_the_top_there_is_only_a_bound(stepped):
    assert stepped.read(9, 5.5) == pytest.approx(64)
    assert ends(stepped.read(9, 5.6)) == pytest.approx((64, INF))
    assert ends(stepped.parameter(9, 65)) == (5.5, INF)


def test_under_the_foot_the_chart_is_continued(stepped):
    assert stepped.read(1, -3) == pytest.approx(41 / math.e)
    assert stepped.parameter(8, 18 / math.e) == pytest.approx(-6)
    assert stepped.is_continued([1, 1, 8, 8, 11], [3.9, 4, 1, 0.9, 0]).tolist() == [1, 0, 0, 1, 0]
    assert stepped.is_continued(1, Bounded(2.0, INF))
    assert not stepped.is_continued(1, Bounded(-INF, 5.0))


def test_the_foot_does_not_jump_where_a_curve_begins(stepped):
    p = stepped.parameter(np.linspace(0, 10, 100_001), 5.0)
    assert np.ptp(p) > 1
    assert np.abs(np.diff(p)).max() < 0.01


def test_a_ragged_side_is_not_taken_for_the_foot(tmp_path):
    chart = Chart("C", fit(tmp_path, STEPPED | {4: (0.05, 10)}, 1), **continuation(np))
    assert ends(chart.read(0.02, 1)) == pytest.approx((-INF, 50.02))


@pytest.mark.parametrize("trend", [-1, 0, 1])
def test_bounds_hold_the_true_value_however_the_curves_reach(tmp_path, trend):
    random, slope = np.random.default_rng(3), trend or 0.5
    places = [0, 0, 0.02, 2, 3, 5, 7, 9.97, 10, 10]
    for _ in range(100):
        reaches = {p: sorted(random.choice(places, 2, replace=False)) for p in (2, 3, 5, 6, 9)}
        below = {} if trend else continuation(np)
        chart = Chart("C", fit(tmp_path, reaches, slope), trend, top=7, **below)
        x = random.choice(places, 1000) + random.uniform(-0.15, 0.15, 1000)
        p = random.choice([*reaches, *random.uniform(1.5, 10, 10)], 1000)
        y, plain = 10 * p + slope * x, ~chart.is_continued(x, p)
        for reading, true in ((chart.read(x, p), y), (chart.parameter(x, y), p)):
            low, high = ends(reading)
            assert ((low <= true + 1e-9) & (true <= high + 1e-9))[plain].all(), reaches


def test_shapes_broadcast_and_nan_stays_nan(falling):
    assert falling.read([[2], [3]], [1, 2, 3]).tolist() == [[8, 18, 28], [7, 17, 27]]
    assert falling.read(np.empty(0), 1).shape == (0,)
    for x, z in ((np.nan, 2), (2, np.nan), (np.full(3000, np.nan), 2), (2, np.full(3000, np.nan))):
        assert np.isnan([ends(falling.read(x, z)), ends(falling.parameter(x, z))]).all()


def test_the_outline_has_the_curves_the_bands_and_the_foot(stepped):
    outline = stepped.outline()
    assert [p for p, _, _ in outline.curves] == [1, 2, 3, 4, 5, 5.5]
    for p, x, y in outline.curves:
        np.testing.assert_allclose(y, 10 * p + x)
    assert [x[0] for x, _, _ in outline.known] == [6, 3, 3, 0, 0]
    assert np.interp([1, 5, 9], *outline.foot) == pytest.approx([41, 25, 19])


def test_a_fit_is_checked(tmp_path, falling):
    falling.check()
    with pytest.raises(InputError, match="the curve for 1 must rise with x"):
        Chart("C", falling.path, trend=1).check()
    (tmp_path / "broken.json").write_text('{"curves": []}', "utf-8")
    for name in ("broken.json", "absent.json"):
        with pytest.raises(InputError, match=f"{name} is not a chart's fit"):
            Chart("C", tmp_path / name).check()


def own(folder, text, encoding="utf-8"):
    (folder / "TSD.txt").write_text(text, encoding)
    return Chart("TSD", DATA / "TSD.json", trend=-1).from_folder(folder)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_users_file_is_linear_along_and_between_curves(tmp_path, encoding):
    chart = own(tmp_path, "30, 10\n1,90,1,50\n\n5,50,3,20\n0,0,2,40\n", encoding)
    assert chart.read([1.5, 2.5, 4], [10, 15, 30]) == pytest.approx([45, 41.25, 60])
    assert chart.parameter(2.5, 41.25) == pytest.approx(15)
    assert ends(chart.read(4, 20)) == pytest.approx((0, 45))


def test_noise_is_levelled_so_that_the_trend_holds(tmp_path):
    chart = own(tmp_path, "1,2\n1,100,1,300\n2,90,2,290\n3,91,2,292\n4,80,4,200\n")
    assert chart.read([2, 3, 2], [1, 1, 2]) == pytest.approx([90.5, 90.5, 291])


def test_a_users_file_is_read_again_only_when_it_changes(tmp_path, falling):
    path = tmp_path / "C.txt"
    path.write_text("1,2\n1,5,1,9\n2,4,2,8\n", "utf-8")
    assert falling.from_folder(tmp_path) is falling.from_folder(tmp_path)
    path.write_text("1,2\n1,6,1,9\n2,4,2,8\n", "utf-8")
    os.utime(path, (1, 1))
    assert falling.from_folder(tmp_path).read(1, 1) == 6


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "TSD.txt is empty"),
        ("\0\1\2", "not a text file"),
        ("1,2\n", "two or more lines"),
        ("1\n1,5\n2,4\n", "2 to 200 curves"),
        ("1,2\n1,5,1,9\n2,four,2,8\n3,3,3,inf\n", r"line 3: 'four' is not .*\n.*line 4: 'inf'"),
        ("1,2\n1,5,1,9\n\n2,4,2\n", "line 4 has 3 numbers, not 4"),
        ("2,2\n1,5,1,9\n2,4,2,8\n", "line 1: .* all different"),
        ("1,2\n1,5,1,9\n2,-4,2,8\n", r"line 3: \(2, -4\) on the curve for 1 must be positive"),
        ("1,2\n1,5,1,9\n0,0,2,8\n", "the curve for 1 needs points at two"),
        ("1,2\n1,5,1,9\n2,6,2,8\n", "line 3: the curve for 1 must fall with x"),
        ("1,2\n1,5,1,9\n2,4,2,3\n", "the curve for 2 must lie above"),
        ("1,2\n5,50,1,9\n6,40,2,8\n", "the curve for 2 must lie above"),
        ("1,2\n1,1e308,1,1.7e308\n1.1,4,1.1,8\n", "finite"),
    ],
)
def test_a_bad_file_is_refused_with_its_place(tmp_path, text, message):
    with pytest.raises(InputError, match=message) as caught:
        own(tmp_path, text)
    assert str(tmp_path / "TSD.txt") in str(caught.value)


def test_a_missing_file_is_named(tmp_path, falling):
    (tmp_path / "odd" / "C.txt").mkdir(parents=True)
    for folder in (tmp_path, tmp_path / "absent", tmp_path / "odd", falling.path):
        with pytest.raises(InputError, match=r"C\.txt cannot be read"):
            falling.from_folder(folder)

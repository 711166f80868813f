"""What the drawing of a section holds, read from matplotlib's own objects."""

import itertools
import tomllib
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.quiver import Quiver
from slopes import layer

import slopestability
from tracespec.runtime.show import plots
from tracespec.runtime.show.plots import panels

EMBANKMENT = Path(__file__).parents[2] / "data" / "slopestability" / "embankment.toml"
GROUND = [[0, 0], [10, 0], [30, 10], [50, 10]]
SURFACE = [[10, 0], [24, 2], [34, 10]]


def embankment(**changes):
    case = tomllib.loads(EMBANKMENT.read_text("utf-8"))
    return slopestability.solve(**case, surface={"centre": [24, 9], "radius": 14}, **changes)


def slope(**changes):
    return slopestability.solve(**{"layers": [layer(GROUND)], "surface": SURFACE} | changes)


def mirrored(line):
    return [[-x, y] for x, y in reversed(line)]


def sketch(result, units="si"):
    figure = Figure(figsize=(1, 1))
    panels.draw(figure, result, units)
    return figure.axes[0]


def legend(axes):
    return [" ".join(text.get_text().split()) for text in axes.get_legend().get_texts()]


def texts(axes):
    return [text.get_text() for text in axes.texts]


def line_of(axes, label):
    (line,) = (line for line in axes.lines if line.get_label().startswith(label))
    return line.get_xydata()


def arrow_tips(axes):
    quivers = [artist for artist in axes.collections if isinstance(artist, Quiver)]
    return np.vstack([np.c_[arrows.X + arrows.U, arrows.Y + arrows.V] for arrows in quivers])


def test_the_example_shows_each_of_its_inputs_and_the_method():
    result = embankment(method="bishop")
    axes = sketch(result)
    assert legend(axes) == [
        "layer 1, clay fill: c′ 8 kPa, φ′ 27°, rᵤ 0.15",
        "layer 2, dried crust: c′ 40 kPa, φ′ 0°",
        "layer 3, soft clay: c′ 22 kPa + 1.8 kPa/m below y = −1.5 m, φ′ 0°",
        "bedrock",
        "water table",
        "given surface",
        "tension crack, 1.5 m deep",
        "crack water, 1 m: 4.9 kN/m",
    ]
    assert texts(axes) == ["25 kN/m", "12 kPa", f"FS = {result.FS:.3f} (Bishop)"]


def test_us_units_reach_every_label():
    axes = sketch(embankment(), "us")
    words = " ".join(legend(axes) + texts(axes))
    assert "11.46 psf/ft" in words and "1.713 kip/ft" in words
    assert {"m", "kPa", "kN/m", "kPa/m"}.isdisjoint(word.strip(",:") for word in words.split())


@pytest.mark.parametrize(("turned", "crack_x"), [(list, 31.5), (mirrored, -31.5)])
def test_the_surface_ends_at_the_crack_which_holds_its_water(turned, crack_x):
    crack = {"depth": 2, "water_depth": 0.5}
    axes = sketch(
        slope(layers=[layer(turned(GROUND))], surface=turned(SURFACE), tension_crack=crack)
    )
    np.testing.assert_allclose(line_of(axes, "tension crack"), [[crack_x, 8], [crack_x, 10]])
    np.testing.assert_allclose(line_of(axes, "crack water"), [[crack_x, 8], [crack_x, 8.5]])
    assert line_of(axes, "given surface")[:, 1].max() == pytest.approx(8)


def test_near_bedrock_is_brought_into_view_and_far_bedrock_is_not():
    near, far = (sketch(slope(bedrock=[[0, y], [50, y]])) for y in (-6, -500))
    assert near.get_ylim()[0] < -6
    assert any(artist.get_hatch() for artist in near.collections)
    assert far.get_ylim() == sketch(slope()).get_ylim()
    assert "bedrock, below the view: up to y = −500 m" in legend(far)


@pytest.mark.parametrize(("turned", "face_x"), [(list, 10), (mirrored, -10)])
def test_loads_at_a_vertical_face_stand_on_its_top(turned, face_x):
    start, end = sorted([face_x, 2 * face_x])
    result = slope(
        layers=[layer(turned([[0, 0], [10, 0], [10, 4], [30, 4]]), cohesion=40)],
        surface=turned([[10, 0], [14, 4]]),
        method="janbu",
        line_loads=[{"x": face_x, "force": 5, "angle": 20}],
        surface_loads=[{"x_start": start, "x_end": end, "pressure": 5}],
    )
    np.testing.assert_allclose(arrow_tips(sketch(result))[:, 1], 4)


def test_of_many_loads_the_largest_are_labelled_and_no_labels_touch():
    loads = list(enumerate(np.linspace(0, 49, 1000), start=1))
    result = slope(
        line_loads=[{"x": x, "force": number / 1000} for number, x in loads],
        surface_loads=[{"x_start": x, "x_end": x + 1, "pressure": 1} for _, x in loads],
    )
    axes = sketch(result)
    assert len(arrow_tips(axes)) < 200
    assert "1 kN/m" in texts(axes)
    assert legend(axes)[-2:] == [
        "1,000 line loads, 0.001 kN/m to 1 kN/m",
        "1,000 surface loads, each 1 kPa",
    ]
    for text in axes.texts[:-1]:
        text.set_size(7.5)  # as in the style of a saved plot
    boxes = [text.get_window_extent() for text in axes.texts]
    assert not any(first.overlaps(second) for first, second in itertools.combinations(boxes, 2))


@pytest.mark.parametrize("layer_count", [3, 9])
def test_any_name_is_drawn_as_it_is_written_or_cut_short(layer_count):
    names = [r"$\nonsense{ $5", "_hidden", "x" * 200]
    layers = [layer(GROUND, name=names[0])]
    for index in range(1, layer_count):
        layers.append(layer([[0, 9 - index], [50, 9 - index]], name=names[index % 3]))
    picture = plots.render(slope(layers=layers), "svg").decode()
    for label in (names[0], names[1], "x" * 35 + "…"):
        assert f", {label}:" in picture

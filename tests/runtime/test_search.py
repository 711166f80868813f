from dataclasses import replace

import numpy as np
import pytest

from tracespec.runtime.support import progress
from tracespec.runtime.v1 import Space, Stage, ValidityError, minimise


def box(size, generations=80, **settings):
    def enter(points):
        return points, np.tile(0.3 * np.eye(size), (len(points), 1, 1))

    def alike(points):
        return lambda row: np.linalg.norm(points - points[row], axis=1) < 2

    shared = {"build": np.transpose, **settings}
    later = Stage(enter=enter, runs=(6, 2), population=20, generations=generations, **shared)
    return Space(
        scatter=lambda rng: rng.uniform(-4, 4, (400, size)),
        stages=[Stage(alike=alike, **shared), later],
        failure="Nothing here.",
    )


def test_it_follows_a_curved_valley():
    def rosenbrock(v):
        return np.sum(100 * (v[1:] - v[:-1] ** 2) ** 2 + (1 - v[:-1]) ** 2, axis=0), []

    np.testing.assert_allclose(minimise(rosenbrock, box(3, 150), 0), 1, atol=1e-3)


@pytest.mark.parametrize("seed", range(3))
def test_it_finds_a_narrow_deep_basin_beside_a_wide_one(seed):
    def basins(v):
        wide, deep = np.sum((v + 2) ** 2, axis=0) / 4, 3 * np.sum((v - 2) ** 2, axis=0) - 0.3
        return np.minimum(wide, deep), []

    np.testing.assert_allclose(minimise(basins, box(2), seed), 2, atol=1e-3)


def test_a_constraint_may_have_two_indices():
    def trial(v):
        floors = np.array([[-3.0, 1.0, -2.0], [-1.0, 0.0, 2.0]])[..., np.newaxis]
        return 10 + v.sum(axis=0), [v[:, np.newaxis] - floors]

    np.testing.assert_allclose(minimise(trial, box(2), 0).ravel(), [1, 2], atol=1e-2)


def test_it_stops_on_a_constraint_and_on_its_right_side():
    def trial(v):
        return 3 + v.sum(axis=0), [1 - np.sum(v**2, axis=0), v + 5]

    best = minimise(trial, box(2), 0)
    assert np.sum(best**2) <= 1
    np.testing.assert_allclose(best, -(0.5**0.5), atol=2e-3)


def test_unsolved_candidates_and_points_outside_never_win():
    sizes = []

    def trial(v):
        assert (v[1] >= 1).all()
        sizes.append(v.shape[1])
        return np.where(v[0] < 2, np.nan, v.sum(axis=0)), []

    space = box(2, outside=lambda points: np.maximum(1 - points[:, 1], 0), batch=25)
    np.testing.assert_allclose(minimise(trial, space, 0)[:, 0], [2, 1], atol=1e-2)
    assert max(sizes) <= 25


def test_nothing_feasible_is_an_error():
    with pytest.raises(ValidityError, match="Nothing here"):
        minimise(lambda v: (v[0], [-1 - v[0] ** 2]), box(2, 5), 0)


def test_an_unconstrained_space_is_only_ranked():
    points = np.array([[3.0], [1.0], [2.0]])
    space = Space(scatter=lambda _: points, stages=[Stage(build=np.transpose)], constrained=False)
    assert minimise(lambda v: (v[0], [-v[0]]), space) == 1
    assert minimise(lambda v: (v[0] * np.nan, []), space) == 3


def test_the_seed_fixes_the_answer():
    first, again, other = (minimise(lambda v: (abs(v).sum(0), []), box(2, 5), s) for s in (1, 1, 2))
    assert (first == again).all() and (first != other).any()


def test_progress_shows_on_a_terminal(monkeypatch, capsys):
    monkeypatch.setattr(progress, "_PATIENCE", 0)
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    minimise(lambda v: (v[0] ** 2, []), box(2, 5), 0)
    assert "Searching: 20%" in capsys.readouterr().err


def with_stages(space, *changes):
    """The same space, with a copy of its last stage for each change."""
    first, later = space.stages
    return replace(space, stages=[first, *(replace(later, **change) for change in changes)])


def test_a_soft_constraint_is_broken_only_while_it_has_a_price():
    def trial(v):
        return 10 + np.sum(v**2, axis=0), [v[0] - 1]

    priced = {"prices": (0.1, 0.1), "runs": (1, 1)}
    # At that price the least of (10 + x²)(1 + 0.1 (1 - x)²) is at a half.
    _, points = zip(*_built(trial, with_stages(box(2), priced, {})), strict=True)
    assert points[80][:, -1] == pytest.approx([0.5, 0], abs=1e-3)
    best = minimise(trial, with_stages(box(2), priced, {}), 0, soft=1)
    assert best[0, 0] >= 1 and best.ravel() == pytest.approx([1, 0], abs=1e-2)


def _built(trial, space):
    """Each batch that a search with one soft constraint tries after its first, with its options."""
    batches = []

    def recording(v, **options):
        batches.append((options, v))
        return trial(v)

    minimise(recording, space, 0, soft=1)
    return batches[1:]


def test_overtime_lasts_while_the_run_improves_and_no_longer():
    def trial(v):
        return 1 + np.sum((v - 1) ** 2, axis=0), [v[0] + 9]

    brief = {"generations": 2, "runs": (1, 1)}
    without = _built(trial, with_stages(box(6), brief))
    with_overtime = _built(trial, with_stages(box(6), brief | {"overtime": 500}))
    assert len(without) == 3 and 20 < len(with_overtime) < 100
    assert trial(without[-1][1])[0].min() > 1.1
    assert trial(with_overtime[-1][1])[0].min() < 1.001


def test_only_an_exact_stage_asks_for_exact_trials():
    def trial(v):
        return 1 + np.sum(v**2, axis=0), [v[0] + 9]

    space = with_stages(box(2, generations=1), {}, {"exact": True})
    assert [options for options, _ in _built(trial, space)] == [{}, {}, *[{"_exact": True}] * 2]

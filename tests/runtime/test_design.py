"""`find` and `uncertainty`, against `solve` and against closed forms."""

import json
import math
import pickle

import numpy as np
import pytest
from small import generated

import beambending
import glassbr

PANE = {"a": 1.5, "b": 1.2, "g": "AN", "t": 6, "w": 42, "TNT": 1, "P_btol": 0.008}
PANE |= {"SD_x": 45, "SD_y": 0, "SD_z": 0}
THICKNESSES = [2.5, 2.7, 3, 4, 5, 6, 8, 10, 12, 16, 19, 22]
BEAM = {"L": 10, "E": 200e9, "I": 1.3e-5, "a_0": 1000}


def schedule(count):
    random = np.random.default_rng(1)
    b = random.uniform(0.5, 2, count)
    sizes = {"a": b * random.uniform(1, 2.4, count), "b": b, "w": random.uniform(5, 500, count)}
    kinds = {"g": random.choice(["AN", "HS", "FT"], count), "t": random.choice(THICKNESSES, count)}
    return PANE | sizes | kinds | {"SD_x": random.uniform(6, 130, count), "SD_y": 4}


@pytest.mark.parametrize(
    ("name", "candidates"),
    [("t", THICKNESSES), ("SD_x", [tenths / 10 for tenths in range(45, 1300)])],
)
def test_a_schedule_gets_the_first_safe_candidate_of_each_row(name, candidates):
    panes = schedule(120)
    found = glassbr.find(name, **panes)
    verdicts = glassbr.solve(**panes | {name: np.c_[candidates]}).verdict.T.tolist()
    assert 20 < sum("safe" in row for row in verdicts) < 120
    for case, row in enumerate(verdicts):
        if "safe" in row:
            assert getattr(found, name)[case] == candidates[row.index("safe")]
            assert (found.verdict[case], found.error[case]) == ("safe", "")
            doubt = "undetermined" in row[: row.index("safe")]
            assert any("undetermined" in note for note in found.notes[case]) == doubt
        else:
            assert np.isnan([getattr(found, name)[case], found.LR[case], found.q[case]]).all()
            assert found.error[case].startswith(f"No value of {name} gives the verdict safe")
            assert (found.verdict[case], found.isSafeLR[case]) == ("", False)
            assert all(np.isnan(low[case]) for low, _ in found.bounds.values())
    assert pickle.loads(pickle.dumps(found)) == found


def test_one_case_is_the_result_of_solve_and_may_leave_the_input_out():
    others = {name: value for name, value in PANE.items() if name != "t"}
    assert glassbr.find("t", **others) == glassbr.solve(**PANE | {"t": 5})
    assert glassbr.find("t", **PANE | {"t": "nonsense"}).t == 5
    assert glassbr.solve(**PANE | {"t": 4}).verdict == "unsafe"


def test_nothing_passes():
    with pytest.raises(glassbr.ValidityError, match=r"unsafe at t = 2\.5 to .* mm"):
        glassbr.find("t", **PANE | {"SD_x": 6, "w": 900})


def test_bad_input_is_refused_with_its_position():
    with pytest.raises(glassbr.InputError, match="can find t or SD_x"):
        glassbr.find("a", **PANE)
    with pytest.raises(glassbr.InputError) as error:
        glassbr.find("t", **PANE | {"a": [1.5, 1.0, 1.5], "w": [42, 42, -1]})
    assert [(f.name, f.position) for f in error.value.faults] == [("a", (1,)), ("w", (2,))]
    with pytest.raises(glassbr.InputError, match="index 1: No value of SD_x keeps the constraints"):
        glassbr.find("SD_x", **PANE | {"SD_y": [0, 200]})


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    """It passes only in a window of `gap`, and has no answer just under that."""
    spec = """
        gap = model.input("gap", "mm", name="gap", typical=1, uncertainty=0.5)
        ratio = model.instance_model("ratio", 1000 * gap / a, name="ratio")
        miss = model.instance_model("miss", Abs(ratio - 0.1), name="miss")
        model.constrain(gap, gap > 0)
        model.constrain(miss, software=miss > 0.001)
        model.verdict((ratio > 0.12) & (ratio < 0.42), message="Yes.", otherwise="No.")
        model.findable(gap, low=-1, high=1, step=0.1)
    """
    return generated(tmp_path_factory.mktemp("toy"), spec)


def test_no_monotonicity_is_assumed(toy):
    found = toy.find("gap", a=2, T=1)
    assert found.gap == 0.3
    assert "the case has no answer at gap = 0.2 mm" in found.notes[0]
    assert "Not every greater gap gives the verdict safe" in found.notes[0]
    assert "unsafe at gap = 0.9 to 1 mm" in found.notes[0]


def test_a_uniform_input_gives_its_percentiles_and_shares(toy):
    spread = toy.uncertainty(a=2, T=1, gap=0.8, samples=100_000)
    expected = {"p5": 0.22, "p50": 0.4, "p95": 0.58}
    assert spread.percentiles["ratio"] == pytest.approx(expected, abs=0.002)
    assert spread.shares["safe"] == pytest.approx(0.55, abs=0.005)
    assert spread.influence == pytest.approx({"gap": 1})


def test_the_beam_spreads_as_the_inverse_of_two_uniform_factors():
    spread, nominal = beambending.uncertainty(**BEAM), beambending.solve(**BEAM)
    factors = np.linspace(0.95, 1.05, 501)
    exact = np.percentile(nominal.y_max / np.outer(factors, factors), [5, 50, 95])
    assert list(spread.percentiles["y_max"].values()) == pytest.approx(exact, rel=0.003)
    assert list(spread.percentiles["R_A"].values()) == pytest.approx([5000] * 3)
    assert spread.influence_on == "y_max"
    assert spread.influence == pytest.approx({"E": -0.7, "I": -0.7}, abs=0.02)


def test_samples_without_an_answer_are_counted():
    at_the_limit = 1000 / beambending.solve(**BEAM).y_max
    spread = beambending.uncertainty(**BEAM | {"a_0": at_the_limit})
    assert spread.shares["no answer"] == pytest.approx(0.5, abs=0.03)
    assert spread.percentiles["y_max"]["p95"] <= 1
    assert "The others may lie beyond them" in spread.text()
    none = beambending.uncertainty(**BEAM | {"a_0": 2 * at_the_limit})
    assert none.counts["no answer"] == 10_000
    assert math.isnan(none.percentiles["y_max"]["p50"])
    assert "unknown" in none.text("us")


def test_samples_that_break_a_constraint_are_counted():
    spread = glassbr.uncertainty(**PANE | {"w": 4.5, "SD_x": 12})
    assert spread.shares["out of range"] == pytest.approx(0.5, abs=0.02)
    assert sum(spread.counts.values()) == 10_000
    assert spread.reasons == {"break 4.5 kg <= w <= 910 kg.": spread.counts["out of range"]}


def test_a_square_pane_swaps_its_sides_and_the_stand_off_scales_as_one():
    along = glassbr.uncertainty(**PANE | {"a": 1.2, "SD_x": 50})
    askew = glassbr.uncertainty(**PANE | {"a": 1.2, "SD_x": 0, "SD_y": 30, "SD_z": 40})
    assert along.counts["out of range"] == 0
    assert askew.percentiles["q"] == pytest.approx(along.percentiles["q"])
    assert along.influence["SD"] < -0.3
    assert list(along.influence)[-1] == "P_btol"


def test_a_percentile_of_bounded_samples_is_only_bounded():
    spread = glassbr.uncertainty(**PANE | {"w": 5, "SD_x": 120})
    assert math.isnan(spread.percentiles["q"]["p95"])
    assert spread.bounds["q"]["p95"] == pytest.approx((0, 970), rel=0.03)
    assert "LR" not in spread.bounds
    assert "only bounded" in spread.notes[-1]


def test_the_answer_is_seeded_immutable_and_plain():
    spread = glassbr.uncertainty(**PANE, samples=500)
    assert spread == glassbr.uncertainty(**PANE, samples=500) == pickle.loads(pickle.dumps(spread))
    assert spread.percentiles != glassbr.uncertainty(**PANE, samples=500, seed=1).percentiles
    assert json.loads(json.dumps(spread.to_dict()))["units"]["q"] == "Pa"
    spread.percentiles["q"].clear()
    assert spread.percentiles["q"]
    with pytest.raises(AttributeError):
        spread.samples = 1


@pytest.mark.parametrize(
    "wrong",
    [{"samples": n} for n in (0, 10**9, 100.5, "many", True)] + [{"seed": -1}, {"a": [1.5, 1.6]}],
)
def test_wrong_settings_are_refused(wrong):
    with pytest.raises(glassbr.InputError) as error:
        glassbr.uncertainty(**PANE | wrong)
    assert [fault.name for fault in error.value.faults] == list(wrong)

"""BeamBending beside a general solver and a beam program, and its growth with the loads."""

import math

import numpy as np
import pycba
from harness import at_least, at_most, peak_megabytes, seconds
from scipy.integrate import solve_bvp

import beambending

L, E, I = 10.0, 200e9, 1.3e-5
CUBIC = {"a_0": 500.0, "a_1": 120.0, "a_2": -30.0, "a_3": 2.5}


def one_beam():
    def ours():
        beam = beambending.solve(L=L, E=E, I=I, **CUBIC, n=101)
        return beam.x, beam.y, beam.theta, beam.M, beam.V

    a_0, a_1, a_2, a_3 = (a / (E * I) for a in CUBIC.values())

    def slopes(x, y):
        return np.vstack([y[1], y[2], y[3], a_0 + x * (a_1 + x * (a_2 + x * a_3))])

    def ends(a, b):
        return np.array([a[0], a[2], b[0], b[2]])

    def theirs():
        x = np.linspace(0, L, 101)
        return solve_bvp(slopes, ends, x, np.zeros((4, 101))).sol(x)

    np.testing.assert_allclose(ours()[1], theirs()[0], atol=1e-6)
    own, peer = seconds(ours, theirs, repeat=100, number=3)
    detail = f"({own * 1e3:.2f} ms against {peer * 1e3:.2f} ms)"
    return at_least("one beam, 101 points, against solve_bvp", peer / own, 2, detail=detail)


def many_beams(count=100_000, compared=200):
    rng = np.random.default_rng(0)
    spans, loads = rng.uniform(2, 10, count), rng.uniform(100, 2000, count)

    def ours():
        beams = beambending.solve(L=spans, E=E, I=I, a_0=loads)
        return np.array([beams.y_max, beams.M_max, beams.V_max, beams.R_A, beams.R_B]).T

    def one(span, load):
        beam = pycba.BeamAnalysis([span], E * I, [-1, 0, -1, 0], [[1, 1, load]])
        beam.analyze()
        curves = beam.beam_results.results
        return [*(np.abs(c).max() for c in (curves.D, curves.M, curves.V)), *beam.beam_results.R]

    def theirs():
        return list(map(one, spans[:compared], loads[:compared]))

    np.testing.assert_allclose(ours()[:compared], theirs(), rtol=1e-3)
    own, peer = seconds(ours, theirs, repeat=3)
    own, peer = own / count, peer / compared
    detail = f"({own * 1e6:.1f} µs against {peer * 1e6:.0f} µs for each)"
    yield at_least("100,000 beams, against pycba", peer / own, 10, detail=detail)
    yield at_most("100,000 beams, memory", peak_megabytes(ours), 1000, "MB")


def loaded(count):
    """A call that solves one beam under that many loads, of the three kinds in turn."""
    places = np.sort(np.random.default_rng(count).uniform(0, L, (count, 2))).tolist()
    loads = {
        "point_loads": [{"x": a, "P": 1.0} for a, _ in places[0::3]],
        "moments": [{"x": b, "M": 1.0} for _, b in places[1::3]],
        "patch_loads": [
            {"x_start": a, "x_end": b, "w_start": 0.1, "w_end": 0.2} for a, b in places[2::3]
        ],
    }
    return lambda: beambending.solve(L=L, E=E, I=I, **loads).y


def growth():
    counts = (100, 1000, 10_000)
    times = seconds(*map(loaded, counts))
    for few, many, before, after in zip(counts, counts[1:], times, times[1:], strict=False):
        limit = round(many * math.log(many) / (few * math.log(few)), 1)
        detail = f"({after * 1e3:.1f} ms against {before * 1e3:.1f} ms)"
        yield at_most(f"{many:,} loads beside {few:,}", after / before, limit, detail=detail)


def run():
    yield one_beam()
    yield from many_beams()
    yield from growth()

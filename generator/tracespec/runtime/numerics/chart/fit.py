"""Read the fit of a chart that is packaged with a model.

It is a JSON object with these keys:

- `scales`: "linear" or "log", for each of `x`, `p` and `y`.
- `span`: the first and the last x of the whole chart, in SI.
- `curves`: in order of p. Each has its `p` and the `reach` of its x, in SI, and a `spline`: the
  control points of a uniform cubic B-spline over the span, on the scales.
"""

from __future__ import annotations

import json
from pathlib import Path
from typing import TypedDict

import numpy as np

from ...errors import InputError
from ..arrays import FloatArray
from .curves import Polynomials
from .data import ChartData, trusted_curves
from .scales import LINEAR, LOGARITHMIC, Scales

_SCALES = {"linear": LINEAR, "log": LOGARITHMIC}
_DEGREE = 3
_B_SPLINE = np.array([[-1, 3, -3, 1], [3, -6, 3, 0], [-3, 0, 3, 0], [1, 4, 1, 0]]) / 6
"""Turns four successive control points into a cubic on [0, 1], the highest power first."""


class _FittedCurve(TypedDict):
    """One of the file's `curves`."""

    p: float
    reach: list[float]
    spline: list[float]


class _Fit(TypedDict):
    """The whole file."""

    scales: dict[str, str]
    span: list[float]
    curves: list[_FittedCurve]


@np.errstate(all="ignore")
def read_fit(path: Path, trend: int, top: float | None) -> ChartData:
    """The chart in a fit's file, up to the parameter `top`."""
    try:
        fit: _Fit = json.loads(path.read_text(encoding="utf-8"))
        scales = Scales(*(_SCALES[fit["scales"][axis]] for axis in ("x", "p", "y")))
        scaled_top = None if top is None else scales.p.from_si(top)
        curves = trusted_curves(path, _polynomials(fit, scales), trend, scaled_top)
        logarithmic = (scales.x is LOGARITHMIC, scales.y is LOGARITHMIC)
        return ChartData(curves, scales, logarithmic)
    except InputError:  # it is a ValueError too, but has its message already
        raise
    except (OSError, ValueError, LookupError, TypeError) as error:
        raise InputError(
            f"{path} is not a chart's fit ({type(error).__name__}: {error}). It needs `scales`,"
            " `span`, and `curves` that each have `p`, `reach` and a `spline` of one length."
        ) from None


def _polynomials(fit: _Fit, scales: Scales) -> Polynomials:
    p = np.array([curve["p"] for curve in fit["curves"]], float)
    reach = np.array([curve["reach"] for curve in fit["curves"]], float)
    control_points = np.array([curve["spline"] for curve in fit["curves"]], float)

    pieces = control_points.shape[1] - _DEGREE
    left, right = np.asarray(scales.x.from_si(np.array(fit["span"], float)))
    knots, width = np.linspace(left, right, pieces + 1, retstep=True)
    return Polynomials(
        p=np.asarray(scales.p.from_si(p)),
        reach=np.asarray(scales.x.from_si(reach)),
        knots=knots,
        coefficients=_spline_coefficients(control_points, pieces, width),
    )


def _spline_coefficients(control_points: FloatArray, pieces: int, width: float) -> FloatArray:
    """Shape (curves, pieces, powers): the cubic of each piece, in x less its first knot."""
    # Piece k is shaped by control points k to k + 3.
    windows = np.stack([control_points[:, k : k + pieces] for k in range(_DEGREE + 1)], axis=-1)
    on_unit_piece = (windows[..., np.newaxis, :] * _B_SPLINE).sum(axis=-1)
    powers = np.arange(_DEGREE, -1, -1)
    return on_unit_piece / width**powers

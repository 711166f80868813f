"""The inputs that every spec of the net has, and the cases that are tried."""

from dataclasses import dataclass

PARTS = [{"weight": 0.2}, {"weight": 0.3}, {"weight": 0.5}]
"""The list of records, which is the same in every case."""

STEPS = 3
"""The count of every index."""

CHART_EDGE = 6.0
"""The greatest x on the chart."""

GREATEST_OFFSET = 0.7
"""The spec cuts the offset off here, so that beyond the chart it has two finite bounds."""

TARGET_TOLERANCE = 0.0001
"""How near the values must add up to the target. It is so small that `--find` has one answer."""


@dataclass(frozen=True)
class Case:
    """One value for each input. A spec is given those that it declares."""

    a: float
    grade: str = "A"
    d: float = 5.0
    """Where the chart is read for the offset, which is added to `a` and is 0 at 5."""
    tilt: float = 0.0
    """Reaches the forms only through an indexed quantity or a function of position."""
    cap: float = 100.0
    """A constraint on a result leaves the case unanswered if that result is greater."""
    a_max: float = 100.0
    """A check method refuses the case if `a` is greater."""
    target: float = 0.0
    """The verdict passes if the values of all pairs add up to this."""


def chart_height(x, parameter):
    """The chart's curves are straight lines, so that no spline is needed to know a reading."""
    return x / 4 + parameter / 2


def possible_sources(case):
    """The value that enters the first form: one on the chart, and several beyond it.

    Beyond the chart the curves are only known to keep rising, so each of these may be the truth.
    """
    offset = chart_height(min(case.d, CHART_EDGE), 1) - chart_height(5, 1)
    if case.d <= CHART_EDGE:
        return [case.a + offset]
    return [case.a + offset + share * (GREATEST_OFFSET - offset) for share in (0, 0.3, 0.6, 1)]


# Forms and methods branch at 1.5, and these cases put every form's value on both sides of it.
ORDINARY = [Case(0.8), Case(1.3, "B", d=4.6), Case(1.9, d=5.4, tilt=0.5), Case(2.3, "B")]
ONLY_TILT_VARIES = [Case(1.3, tilt=step / 20) for step in range(-20, 20)]
"""So many cases that an iteration may drop those that have settled, and go on with the rest."""
CAPPED = Case(1.7, cap=0.1)
REFUSED = Case(1.7, a_max=1.6)
BEYOND_CHART = [Case(1.0, d=8), Case(1.7, "B", d=7)]

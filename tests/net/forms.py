"""Each form of the spec language, as a piece of a spec and as plain Python.

A form turns a pure number `$u` into another, `$v`. So that any form can feed any other, each
rises steadily from 0.5 to 3.5, is near 1.5 at 1.5, and has a slope under 1.

`INDEXED` and `POSITION` also have a part that depends on the input `tilt`, and not on `$u`.
Inside a loop, that part differs between the cases of an array but not between the rounds.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from net.cases import PARTS, STEPS, Case, chart_height


@dataclass(frozen=True)
class Form:
    """A form, or a role of a method. `$u` and `$v` in its texts are replaced by symbols."""

    name: str
    spec: str
    """Declarations that define `$v` from `$u`. The names of other symbols start with `${v}`."""
    value: Callable[[float, Case], float]
    """What `$v` must be, from `$u`, worked out without tracespec."""
    methods: str = ""
    """Functions for the spec's methods, written for one case. The spec has them as `methods`."""
    needs: tuple[str, ...] = ()
    """Declarations that forms share. A spec has each of them once."""
    shown: Callable[[float, Case], float] | None = None
    """What a result shows for `$v`, if that is not its value."""
    has_note: Callable[[float], bool] | None = None
    """Whether, for this `$u`, the result has the note "$v is noted."."""
    is_unanswered: Callable[[float, Case], bool] | None = None
    """Whether, for this `$v`, the case has no answer."""
    is_refused: Callable[[Case], bool] | None = None
    """Whether the case is bad input."""
    argument: Callable[[float, Case], float] | None = None
    """For a form that stands inside another, what it is given in place of `$u`."""
    solves_one_case: bool = False
    """Whether a model with this form takes no arrays, and has no --uncertainty or --find."""
    needs_numbers: bool = False
    """Whether a case may have no answer if `$u` is only bounded. Other forms must carry bounds."""
    needs_own_spec: bool = False
    """Whether no two pairs that end in this form can share a spec."""


GRADE = 'grade = model.input("grade", name="grade", options=["A", "B"], default="A")'
TILT = """
    tilt = model.input("tilt", name="tilt", default=0)
    model.constrain(tilt, software=between(-1, tilt, 1))
"""
# An input that no equation uses is a finding, so each of these two limits has a margin.
CAP = """
    cap = model.input("cap", name="greatest result", default=100)
    define("cap_margin", cap - source)
"""
A_MAX = """
    a_max = model.input("a_max", name="greatest input", default=100)
    define("a_margin", a_max - a)
"""
INDEX = f"""
    n = model.input("n", name="number of steps", kind="count", default={STEPS})
    model.constrain(n, software=between(2, n, 4))
    i = model.index("i", n, name="step")
"""
FROM_ZERO = 'from_zero = model.span(i, 0, n, name="state")'
RECORDS = f"""
    parts = model.input("parts", name="parts", kind="records", typical={PARTS}, limit=3)
    weight = model.input("weight", name="weight of a part", of=parts, typical=0.3)
    model.constrain(weight, software=between(0.1, weight, 0.5))
"""
COORDINATE = """
    length = model.constant("length", 4, name="length")
    x = model.coordinate("x", length, "", name="position", samples=3)
"""

PLAIN = Form(
    "plain",
    '$v = define("$v", sqrt(3 * $u / 2))',
    lambda u, case: math.sqrt(1.5 * u),
)

PIECEWISE = Form(
    "piecewise",
    '$v = define("$v", Piecewise(($u / 2 + 0.75, $u < 1.5), ($u / 3 + 1, True)))',
    lambda u, case: u / 2 + 0.75 if u < 1.5 else u / 3 + 1,
)

CHOICE = Form(
    "choice",
    '$v = define("$v", table(grade, {"A": $u / 2 + 0.7, "B": $u / 3 + 1.05}))',
    lambda u, case: u / 2 + 0.7 if case.grade == "A" else u / 3 + 1.05,
    needs=(GRADE,),
)

WORD = Form(
    "word",
    """
    ${v}_size = define("${v}_size", word({"low": $u < 1, "middle": $u < 1.5}, otherwise="high"))
    ${v}_rows = {"low": 0.75 * $u + 0.5, "middle": $u / 2 + 0.75, "high": $u / 3 + 1}
    $v = define("$v", table(${v}_size, ${v}_rows))
    """,
    lambda u, case: min(0.75 * u + 0.5, u / 2 + 0.75, u / 3 + 1),
)

ABSENT = Form(
    "absent",
    """
    ${v}_third = define("${v}_third", $u / 3, only_if=$u > 1.5, arguments={$u: "given"})
    $v = define("$v", Piecewise((${v}_third + 1, has_value(${v}_third)), ($u / 2 + 0.75, True)))
    """,
    PIECEWISE.value,
)


def indexed_value(u, case):
    terms = [1 + u * (5 + case.tilt) * step / 50 for step in range(1, STEPS + 1)]
    return (sum(terms) + math.prod(terms) + max(terms) + min(terms)) / 5.8


INDEXED = Form(
    "indexed",
    """
    ${v}_gain = define("${v}_gain", (5 + tilt) * i / 50)
    ${v}_term = define("${v}_term", 1 + $u * ${v}_gain)
    ${v}_folds = [fold(i, ${v}_term) for fold in (sum_over, product_over, max_over, min_over)]
    $v = define("$v", sum(${v}_folds) / 5.8)
    """,
    indexed_value,
    needs=(INDEX, TILT),
)


def recurrence_value(u, case):
    state = u
    for step in range(1, STEPS + 1):
        state = state * (u + 2) / 10 + step / 3
    return state + 0.15


RECURRENCE = Form(
    "recurrence",
    """
    ${v}_state = model.symbol("${v}_state", name="state of $v", over=from_zero)
    model.instance_model(${v}_state, ${v}_state[i - 1] * ($u + 2) / 10 + i / 3, start=$u)
    $v = define("$v", ${v}_state[n] + 0.15)
    """,
    recurrence_value,
    needs=(INDEX, FROM_ZERO),
)


def stepped_value(u, case):
    root = u
    for _ in range(STEPS):
        root = math.sqrt(root + u / 2)
    first = root
    for step in range(1, STEPS + 1):
        second = math.sqrt(first + u / step)
        first = (first + second) / 2
    return first


# A backward recurrence that is not linear gives its end to two that are coupled. They are one form
# because each further form is crossed with all the others, and so slows the net.
STEPPED_RECURRENCES = Form(
    "stepped",
    """
    ${v}_root = model.symbol("${v}_root", name="root of $v", over=from_zero)
    model.instance_model(${v}_root, sqrt(${v}_root[i + 1] + $u / 2), start=$u)
    ${v}_first = model.symbol("${v}_first", name="first of $v", over=from_zero)
    ${v}_second = model.symbol("${v}_second", name="second of $v", over=i)
    model.instance_model(${v}_first, (${v}_first[i - 1] + ${v}_second) / 2, start=${v}_root[0])
    model.instance_model(${v}_second, sqrt(${v}_first[i - 1] + $u / i))
    $v = define("$v", ${v}_first[n])
    """,
    stepped_value,
    needs=(INDEX, FROM_ZERO),
)

RECORD_LIST = Form(
    "records",
    '$v = define("$v", 1 + sum_over(parts, weight * $u) / count(parts))',
    lambda u, case: 1 + sum(part["weight"] * u for part in PARTS) / len(PARTS),
    needs=(RECORDS,),
)

CHART = Form(
    "chart",
    '$v = define("$v", lines.read($u, $u / 2 + 1.5))',
    lambda u, case: chart_height(u, u / 2 + 1.5),
)

INVERSE_CHART = Form(
    "inverse",
    '$v = define("$v", lines.parameter($u, $u / 2 + 0.375))',
    lambda u, case: 2 * (u / 2 + 0.375 - u / 4),
)


def position_value(u, case):
    """The function is (u + 4) x - x^2, which is greatest at x = (u + 4) / 2."""
    at_u = (u + 4) * u - u**2
    peak = (u + 4) ** 2 / 4
    integral = (u + 4) * u**2 / 2 - u**3 / 3
    return 0.9 + (at_u + peak + integral) / 32 + case.tilt * u / 50


POSITION = Form(
    "position",
    """
    ${v}_curve = define("${v}_curve", ($u + 4) * x - x**2)
    ${v}_readings = at(${v}_curve, $u) + peak(${v}_curve) + Integral(${v}_curve, (x, 0, $u))
    ${v}_ramp = define("${v}_ramp", tilt * x / 50)
    $v = define("$v", 0.9 + ${v}_readings / 32 + at(${v}_ramp, $u))
    """,
    position_value,
    needs=(COORDINATE, TILT),
)

# At the middle, the load gives u * 4^2 / 8 and the raised end gives u / 2.
BOUNDARY_VALUE_PROBLEM = Form(
    "bvp",
    """
    ${v}_sag = model.symbol("${v}_sag", name="sag of $v", over=x)
    model.boundary_value_problem(
        ${v}_sag,
        Eq(${v}_sag.diff(x, 2), -$u),
        [Eq(at(${v}_sag, 0), 0), Eq(at(${v}_sag, length), $u)],
    )
    $v = define("$v", 0.75 + at(${v}_sag, length / 2) / 5)
    """,
    lambda u, case: 0.75 + (2 * u + u / 2) / 5,
    needs=(COORDINATE,),
)

# The equation is the quadratic v^2 + 3 v = 3 u + 2.25.
ITERATION = Form(
    "iteration",
    """
    $v = model.symbol("$v", name="value of $v")
    model.instance_model($v, (3 * $u + 2.25) / ($v + 3))
    model.simultaneous("${v}_loop", {$v: $u}, name="iteration for $v")
    """,
    lambda u, case: (math.sqrt(18 + 12 * u) - 3) / 2,
)

HALFWAY = '$v = define("$v", $u / 2 + 0.75)\n'
"""The definition for the forms that give no value of their own."""


def halfway(u, case):
    return u / 2 + 0.75


CONSTRAINT = Form(
    "constraint",
    HALFWAY + "model.constrain($v, software=$v <= cap)",
    halfway,
    needs=(CAP,),
    is_unanswered=lambda v, case: v > case.cap,
)

NOTE = Form(
    "note",
    HALFWAY + 'model.note("${v}_note", $u > 1.5, "$v is noted.")',
    halfway,
    has_note=lambda u: u > 1.5,
)

# The search method chooses a grid that holds the best candidate, which is `$u / 2 + 0.75`.
MINIMISATION = Form(
    "minimisation",
    """
    ${v}_points = model.symbol("${v}_points", name="candidates for $v", kind="data")
    $v = model.symbol("$v", name="value of $v")
    model.method(methods.unpack_$v, "compute", gives=$v)
    ${v}_miss = define("${v}_miss", 1 + ($v - $u / 2 - 0.75) ** 2)
    model.minimisation(
        ${v}_points,
        ${v}_miss,
        space=model.method(methods.space_$v, "search"),
        label="${v}_search",
        name="search for $v",
    )
    """,
    halfway,
    methods='''
    def unpack_$v(${v}_points):
        """The value of each candidate."""
        return ${v}_points[:, 0]

    def space_$v($u):
        """Five candidates, of which the best is not the first."""
        spacing = 0.1
        if $u > 1.5:
            spacing = 0.2
        points = $u / 2 + 0.75 + spacing * np.arange(-3, 2).reshape(-1, 1)
        return Space(scatter=lambda rng: points, stages=[Stage(build=lambda points: points)])
    ''',
    solves_one_case=True,
    needs_numbers=True,
    needs_own_spec=True,
)

COMPUTE_METHOD = Form(
    "compute",
    """
    $v = model.symbol("$v", name="value of $v")
    model.method(methods.compute_$v, "compute", gives=$v)
    """,
    lambda u, case: u / 4 + 1.125 if u > 1.5 else u / 2 + 0.75,
    methods='''
    def compute_$v($u):
        """A line with a kink."""
        if $u > 1.5:
            return $u / 4 + 1.125
        return $u / 2 + 0.75
    ''',
    solves_one_case=True,
    needs_numbers=True,
)

CHECK_METHOD = Form(
    "check",
    HALFWAY + 'model.method(methods.check_$v, "check")',
    halfway,
    methods='''
    def check_$v(a, a_max):
        """Refuse a great input."""
        if a > a_max:
            yield "a is too great."
    ''',
    needs=(A_MAX,),
    is_refused=lambda case: case.a > case.a_max,
)

NOTE_METHOD = Form(
    "noter",
    HALFWAY + 'model.method(methods.note_$v, "note")',
    halfway,
    methods='''
    def note_$v($u):
        """Note a great value."""
        if $u > 1.5:
            yield "$v is noted."
    ''',
    has_note=lambda u: u > 1.5,
)

# This branches on an input. A branch on `$v` could leave a case beyond the chart with no answer,
# and so hide the pairs that share its spec. `RESTATE_BY_VALUE` tries that in a spec of its own.
RESTATE_METHOD = Form(
    "restate",
    HALFWAY + 'model.method(methods.restate_$v, "restate")',
    halfway,
    methods='''
    def restate_$v(a, $v):
        """Show the value in another frame."""
        if a > 1.5:
            return {"$v": -2 * $v}
        return {"$v": -$v}
    ''',
    shown=lambda v, case: -2 * v if case.a > 1.5 else -v,
)

FORMS = [
    PLAIN,
    PIECEWISE,
    CHOICE,
    WORD,
    ABSENT,
    INDEXED,
    RECURRENCE,
    STEPPED_RECURRENCES,
    RECORD_LIST,
    CHART,
    INVERSE_CHART,
    POSITION,
    BOUNDARY_VALUE_PROBLEM,
    ITERATION,
    CONSTRAINT,
    NOTE,
    MINIMISATION,
    COMPUTE_METHOD,
    CHECK_METHOD,
    NOTE_METHOD,
    RESTATE_METHOD,
]
"""The forms that are crossed with each other. Those below are each tried in one way alone."""

RESTATE_BY_VALUE = replace(
    RESTATE_METHOD,
    name="restate_by_value",
    methods='''
    def restate_$v($v):
        """Show the value in another frame."""
        if $v > 1.5:
            return {"$v": -2 * $v}
        return {"$v": -$v}
    ''',
    shown=lambda v, case: -2 * v if v > 1.5 else -v,
    needs_numbers=True,
)

CHECK_ON_A_RESULT = Form(
    "check_on_result",
    HALFWAY + 'model.method(methods.check_$v, "check")',
    halfway,
    methods='''
    def check_$v($u):
        """Refuse a great result."""
        if $u > 1.5:
            yield "The result is too great."
    ''',
)

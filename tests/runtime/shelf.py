"""A small program, put together directly, that has every kind of input and output."""

from pathlib import Path

import numpy as np

from tracespec.runtime.numerics.bounds import bounded
from tracespec.runtime.numerics.values import lookup
from tracespec.runtime.schema import Constraint, Input, Program, Quantity, Remark, Verdict
from tracespec.runtime.solve import solving
from tracespec.runtime.solve.result import Result


class Shelf(Result):
    pass


def evaluate(*, a, b, wood, t, share, extra, weights):
    load = extra + weights.P.sum(axis=0) * np.ones_like(a)
    rating = lookup(wood, {"OAK": 2.0, "PINE": 1.0}) * lookup(t, {12: 12.0, 19: 19.0}) * 100 / a
    rating = bounded(np.where(a < 0.2, rating / 2, rating), np.where(a < 0.2, np.inf, rating))
    values = {"a": a, "extra": extra, "AR": a / b, "E": 1.1e10, "B": share * load, "R": rating}
    x = np.linspace(0, 1, 3)[:, np.newaxis] * a
    return values | {"x": x, "holds": rating > load, "verdict": rating > load}


PROGRAM = Program(
    name="shelf",
    title="Shelf",
    purpose="Says whether a shelf holds 100% of its load.",
    version="1.0",
    fingerprint="abc123",
    folder=Path(__file__).parent,
    result=Shelf,
    inputs=(
        Input(name="a", description="board length (long side)", unit="m", typical=1.5),
        Input(name="b", description="board width", unit="m", typical=0.4),
        Input(
            name="wood",
            description="kind of wood",
            kind="choice",
            options=("OAK", "PINE"),
            aliases={"scots pine": "PINE"},
            refused={"balsa": "is too soft."},
            typical="OAK",
        ),
        Input(
            name="t",
            description="nominal thickness",
            kind="choice",
            unit="mm",
            scale=0.001,
            options=(12, 19),
            aliases={"1/2 in": 12, "3/4 in": 19},
            typical=19,
        ),
        Input(name="share", description="share of the load", typical=0.008),
        Input(
            name="extra", description="extra load", unit="kN", scale=1e3, required=False, default=0
        ),
        Input(
            name="weights",
            description="weights on the shelf",
            kind="records",
            required=False,
            default=(),
            limit=100,
            fields=(
                Input(name="x", description="position", unit="m", typical=0.5),
                Input(name="P", description="weight", unit="N", typical=20),
            ),
        ),
    ),
    known=(
        Quantity(name="AR", description="aspect ratio"),
        Quantity(name="E", description="modulus of elasticity", unit="Pa", fixed=1.1e10),
    ),
    outputs=(
        Quantity(name="B", description="load on a bracket", unit="N"),
        Quantity(name="R", description="rating", unit="N"),
        Quantity(name="holds", description="whether it holds", kind="flag"),
        Quantity(name="x", description="position", unit="m", along="x"),
    ),
    others=(Quantity(name="verdict", description="criterion", kind="flag"),),
    evaluate=evaluate,
    derived={"AR": lambda a, b: a / b},
    constraints=(
        Constraint(name="a", holds=lambda a: a > 0, rule="a > 0"),
        Constraint(name="b", holds=lambda b: b > 0, rule="b > 0"),
        Constraint(name="a", holds=lambda a: a <= 5, rule="a <= 5 m", physical=False),
        Constraint(name="share", holds=lambda share: share < 1, rule="share < 1"),
        Constraint(name="AR", holds=lambda AR: AR <= 5, rule="AR <= 5", physical=False),
        Constraint(name="weights.x", holds=lambda weights, a: weights.x <= a, rule="x <= a"),
    ),
    limits=(Remark(when=lambda extra: extra > 1e5, text="The wall gives way under {extra}."),),
    notes=(Remark(when=lambda a: a > 3, text="A board of {a} sags."),),
    verdict=Verdict(
        holds="safe",
        fails="unsafe",
        unknown="undetermined",
        message_if_shown="It holds.",
        message_otherwise="It is NOT shown to hold.",
    ),
    legacy_fields=("a", "b", "wood", "t", "share"),
)
CASE = {"a": 1.2, "b": 0.4, "wood": "PINE", "t": 19, "share": 0.008}


def solve(**changes):
    return solving.solve(PROGRAM, CASE | changes)

"""Turn text whose parts have different fonts into plain text that says the same."""

from __future__ import annotations

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

_RAISED = str.maketrans("0123456789+-−", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻")
_LOWERED = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


class Effect(Enum):
    """What a font does to the meaning of its text."""

    NONE = auto()
    RAISED = auto()
    LOWERED = auto()
    STRUCK_OUT = auto()


class Run(NamedTuple):
    """A part of a cell's text that has one font."""

    text: str
    effect: Effect


def plain_text(runs: Sequence[Run]) -> str:
    """Join the runs so that their digits stay apart: 10 and a raised 6 give `10⁶`, not `106`."""
    if len({run.effect for run in runs if run.text.strip()}) <= 1:
        return "".join(run.text for run in runs)
    joined = ""
    for text, effect in runs:
        if effect is Effect.RAISED:
            joined += text.translate(_RAISED)
        elif effect is Effect.LOWERED and joined[-1:].isdigit():  # but a symbol keeps its index
            joined += text.translate(_LOWERED)
        elif effect is Effect.STRUCK_OUT and text.strip():
            joined += f"[struck out: {text}]"
        else:
            joined += text
    return joined

"""What a generated package carries for reports and plots: its equations, ready to show."""

from __future__ import annotations

import json
import re
from functools import cache
from typing import Any

from ..errors import InputError
from ..schema import Program

FORMAT = 1
"""Of `data/steps.json`. A new key keeps the number; every earlier format stays readable."""
RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
_RAISING = str.maketrans("0123456789-", RAISED)


@cache
def load(program: Program) -> dict[str, Any]:
    """The package's `data/steps.json`, or nothing if it has none."""
    path = program.folder / "data" / "steps.json"
    if not path.is_file():
        return {}
    again = f"Upgrade tracespec, or generate {program.name} again."
    try:
        found: dict[str, Any] = json.loads(path.read_text(encoding="utf-8"))
        if found["format"] > FORMAT:
            raise InputError(f"{path} was made by a later tracespec. {again}")
    except (json.JSONDecodeError, UnicodeError, KeyError, TypeError):
        raise InputError(f"{path} is damaged. Generate {program.name} again.") from None
    return found


def typeset(text: str) -> str:
    """A value or a unit as in print: `2e+08 N*m^2` becomes `2×10⁸ N·m²`."""
    text = re.sub(r"(?<=\d)e\+?(-?)0*(\d+)", r"×10^\1\2", text)
    text = re.sub(r"\^(-?\d+)(?!\.?\d)", lambda power: power[1].translate(_RAISING), text)
    text = re.sub(r"(?<![\w)])-(?=\d|inf)", "−", text)
    text = re.sub(r"(?<=\d) deg\b(?![/*])", "°", re.sub(r"\binf\b", "∞", text))
    return text.replace("*", "·").replace("<=", "≤").replace(">=", "≥")

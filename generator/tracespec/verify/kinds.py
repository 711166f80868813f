"""What kind of value a variable holds."""

from __future__ import annotations

from ..model.core import Variable


def is_real(variable: Variable) -> bool:
    """Whether it is a number that need not be whole."""
    return variable.kind == "number"


def is_count(variable: Variable) -> bool:
    return variable.kind == "count"


def is_flag(variable: Variable) -> bool:
    return variable.kind == "flag"


def is_choice(variable: Variable) -> bool:
    return variable.kind == "choice"


def is_text(variable: Variable) -> bool:
    return variable.kind == "text"


def is_record_list(variable: Variable) -> bool:
    return variable.kind == "records"


def is_numeric(variable: Variable) -> bool:
    """Whether it is a real number, a count or a flag. A flag is held as 0 or 1."""
    return is_real(variable) or is_count(variable) or is_flag(variable)

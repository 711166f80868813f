"""The sentences of a result: why a case has no answer, and what to know about one that has."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from string import Formatter
from typing import Any

import numpy as np

from ..errors import BrokenRule, ValidityError, coded_validity_error
from ..numerics.bounds import Bounded, ends, is_inexact, known
from ..numerics.curve.curve import MaskedCurve
from ..numerics.values import Choice, call, number_text, parameters
from ..schema import Program, Quantity, Remark

Values = Mapping[str, Any]


def unanswered(program: Program, values: Values, count: int) -> np.ndarray:
    """Which of a block's cases have no answer."""
    failed = np.zeros(count, dtype=bool)
    for limit in program.limits:
        failed |= _in_any_element(call(limit.when, values))
    for _, mask in _undefined(program, values):
        failed |= _in_any_element(mask)
    return failed


def reasons(program: Program, values: Values, count: int) -> list[str]:
    """For each case of a block, why it has no answer, or nothing."""
    found = [""] * count
    for limit in program.limits:
        for case, text in _said(program, limit, values, count):
            found[case] = found[case] or text
    for quantity, mask in _undefined(program, values):
        text = _undefined_text(quantity)
        for case in np.flatnonzero(_cases(mask, count)).tolist():
            found[case] = found[case] or text
    return found


def validity_error(program: Program, values: Values) -> ValidityError:
    """The error of a single case that has no answer. Its text is that of `reasons`."""
    for limit in program.limits:
        for _, text in _said(program, limit, values, 1):
            rule = BrokenRule(limit.label, parameters(limit.when))
            subject = limit.subject or _last_computed(program, rule.parameters, values)
            return coded_validity_error("limit", text, subject, rule)
    quantity, _ = next(_undefined(program, values))
    return coded_validity_error("undefined", _undefined_text(quantity), quantity.name)


def _last_computed(program: Program, names: tuple[str, ...], values: Values) -> str:
    """Of the named quantities, the one that is computed last. Empty if none is a quantity."""
    in_order = [name for name in values if name in names and name in program.quantities]
    return in_order[-1] if in_order else ""


def _undefined_text(quantity: Quantity) -> str:
    return f"The {quantity.description}, {quantity.name}, is not defined for these inputs."


def notes(program: Program, values: Values, count: int) -> list[tuple[str, ...]]:
    """For each case of a block, its notes, without those of the note methods."""
    found: list[tuple[str, ...]] = [()] * count
    for note in program.notes:
        for case, text in _said(program, note, values, count):
            found[case] += (text,)
    bounds = []
    for quantity in (*program.known, *program.outputs):
        value = values[quantity.name]
        if quantity.along and isinstance(value, Bounded | MaskedCurve):
            bounds.append(_unknown_elements(quantity, value, count))
        if quantity.kind != "number" or quantity.along:
            continue
        for case in np.flatnonzero(_cases(np.isinf(known(value)), count)).tolist():
            found[case] += (f"{quantity.name} is infinite, or too large for the arithmetic.",)
        if isinstance(value, Bounded):
            bounds.append(_bounds(quantity, value, count))
    for case, text in enumerate(map("".join, zip(*bounds, strict=True))):
        if text:
            found[case] += (f"Beyond the charts, only bounds are known: {text[2:]}.",)
    return found


def _cases(mask: Any, count: int) -> np.ndarray:
    """For each case, whether the mask is shown to be true anywhere in it."""
    return np.broadcast_to(_in_any_element(mask), count)


def _in_any_element(mask: Any) -> np.ndarray:
    """As `_cases`, but one truth value may stand for all the cases."""
    mask = np.asarray(known(mask))
    if mask.ndim > 1:
        mask = mask.any(axis=tuple(range(mask.ndim - 1)))
    return mask


def _undefined(program: Program, values: Values) -> Iterator[tuple[Quantity, Any]]:
    """Each quantity that is NaN in some case, in the order in which they were computed."""
    for name, value in values.items():
        for end in (value.low, value.high) if isinstance(value, Bounded) else (value,):
            if isinstance(end, float) and end != end:
                yield program.quantities[name], True
            elif isinstance(end, np.ndarray) and end.dtype.kind == "f":
                mask = np.isnan(end)
                if mask.any():
                    yield program.quantities[name], mask


def _said(program: Program, remark: Remark, values: Values, count: int) -> list[tuple[int, str]]:
    cases = np.flatnonzero(_cases(call(remark.when, values), count))
    columns = {
        name: _texts(program.quantities[name], values[name], cases, count)
        for _, name, _, _ in Formatter().parse(remark.text)
        if name
    }
    if not columns:
        text = remark.text.format()
        return [(case, text) for case in cases.tolist()]
    return [
        (case, remark.text.format_map({name: texts[row] for name, texts in columns.items()}))
        for row, case in enumerate(cases.tolist())
    ]


def _texts(quantity: Quantity, value: Any, cases: np.ndarray, count: int) -> list[str]:
    if isinstance(value, Bounded):
        texts = _texts(quantity, known(value), cases, count)
        lows, highs = (np.broadcast_to(end, count)[cases] for end in ends(value))
        for row in np.flatnonzero(lows < highs):
            texts[row] = _bounds_text(quantity, lows[row], highs[row])
        return texts
    plain = value.chosen if isinstance(value, Choice) else value
    picked = np.broadcast_to(plain, count)[cases].tolist()
    if quantity.kind != "number":
        return list(map(str, picked))
    return [number_text(number / quantity.scale, quantity.unit) for number in picked]


def _bounds_text(quantity: Quantity, low: float, high: float) -> str:
    """Bounds in SI as words for a sentence, rounded outward."""
    if quantity.kind != "number" or (low == -np.inf and high == np.inf):
        return "unknown"
    least = number_text(-rounded_up(-low / quantity.scale) + 0.0, quantity.unit)
    most = number_text(rounded_up(high / quantity.scale), quantity.unit)
    if high == np.inf:
        return f"at least {least}"
    if low == -np.inf:
        return f"at most {most}"
    return f"between {least} and {most}"


def _unknown_elements(quantity: Quantity, value: Bounded | MaskedCurve, count: int) -> list[str]:
    """For each case, a clause after a semicolon if a listed quantity is not wholly known."""
    unknown = value.unknown if isinstance(value, MaskedCurve) else is_inexact(value)
    clause = f"; some values of {quantity.name} are unknown"
    return [clause if is_unknown else "" for is_unknown in _cases(unknown, count).tolist()]


def _bounds(quantity: Quantity, value: Bounded, count: int) -> list[str]:
    """For each case, the bounds after a semicolon, or nothing if the value is known."""
    low, high = (np.broadcast_to(end, count) / quantity.scale for end in ends(value))
    name, unit = quantity.name, f" {quantity.unit}".rstrip().replace("%", "%%")
    texts = np.full(count, "", dtype=object)
    floor, ceiling = (low < high) & (low > -np.inf), (low < high) & (high < np.inf)
    texts[(low < high) & ~floor & ~ceiling] = f"; {name} is unknown"
    floor &= ~ceiling | (low != 0)
    for cases, form, shown in (
        (floor & ~ceiling, f"; {name} >= %g{unit}", (-rounded_up(-low),)),
        (ceiling & ~floor, f"; {name} <= %g{unit}", (rounded_up(high),)),
        (floor & ceiling, f"; %g <= {name} <= %g{unit}", (-rounded_up(-low), rounded_up(high))),
    ):
        numbers = zip(*(end[cases].tolist() for end in shown), strict=True)
        texts[cases] = list(map(form.__mod__, numbers))
    return texts.tolist()


def rounded_up(numbers: Any) -> Any:
    """To four digits, away from the value that is bounded, so that the text is still true."""
    with np.errstate(all="ignore"):
        step = 10.0 ** (np.floor(np.log10(np.abs(numbers))) - 3)
        rounded = np.ceil(numbers / step - 1e-9) * step
    return np.where(np.isfinite(rounded), rounded, numbers)

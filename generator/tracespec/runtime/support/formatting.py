"""Numbers and bounds as text, for messages, notes, printed results, reports and plots.

A number comes here already in the unit that is written after it. Bounds are always rounded
outward, so that the text is still true. An open bound is infinite.
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike, NDArray

DIGITS = 5
"""The significant digits of a computed value in a result."""
RESULT_DIGITS = 3
"""The same where a report or a plot states a result, unless that needs more."""
NOT_APPLICABLE = "not applicable"
"""The words for a value that is absent. One that lies beyond the charts is "unknown"."""
NOT_APPLICABLE_SHORT = "n/a"
"""The same in a table or an equation."""
RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
"""The digits and the minus sign, as superscripts."""
_RAISING = str.maketrans("0123456789-", RAISED)
_BOUND_DIGITS = 4
_SAME = 1e-12
"""Numbers that differ by less than this share differ only by rounding error."""


def number_text(number: float, unit: str = "", digits: int = 6) -> str:
    """Return a number and its unit, as a message or a note has them."""
    return f"{number:.{digits}g} {unit}".rstrip()


def display_number(number: float, unit: str = "", digits: int = DIGITS) -> str:
    """Return a number and its unit, as a result has them. NaN is "unknown".

    A number from `10**digits` up to ten million is written out in full, where `number_text` would
    use a power of ten.
    """
    if math.isnan(number):
        return f"unknown {unit}".rstrip()
    if 10**digits <= abs(number) < 1e7:
        return f"{number:.0f} {unit}".rstrip()
    return number_text(number + 0.0, unit, digits)  # adding 0.0 turns -0.0 into 0.0


def result_number(number: float, unit: str = "", digits: int = RESULT_DIGITS) -> str:
    """Return a number and its unit. One that was rounded keeps its last zeros: `2.40 kPa`.

    Digits before the point are never replaced by zeros.
    """
    if not 1e-4 <= abs(number) < 1e7:
        return display_number(number, unit, digits)
    shortened = float(f"{number:.{digits}g}")
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(shortened))))
    text = f"{number:.{decimals}f}"
    if decimals and math.isclose(number, shortened, rel_tol=_SAME):
        text = text.rstrip("0").rstrip(".")
    return f"{text} {unit}".rstrip()


def digits_apart(number: float, others: Iterable[float], fewest: int = RESULT_DIGITS) -> int:
    """Return the significant digits with which a number reads unlike each other that differs."""
    rivals = [other for other in others if not math.isclose(other, number, rel_tol=_SAME)]
    digits = fewest
    while any(f"{rival:.{digits}g}" == f"{number:.{digits}g}" for rival in rivals):
        digits += 1
    return digits


def with_same_decimals(numbers: NDArray[np.float64], least_decimals: int = 0) -> list[str]:
    """Return the numbers with the same count of decimals, so that they line up in a column.

    The largest has `DIGITS` significant digits or `least_decimals`, less any zeros that all of
    them would end in.
    """
    largest = largest_finite(numbers)
    if not 1e-4 < largest < 1e9:  # these are better in powers of ten
        return [display_number(number) for number in numbers]
    whole_digits = math.floor(math.log10(largest)) + 1
    decimals = max(least_decimals, DIGITS - whole_digits)
    while decimals > 0 and np.array_equal(numbers.round(decimals), numbers.round(decimals - 1)):
        decimals -= 1
    return [f"{number:z.{decimals}f}" for number in numbers]  # z drops the sign of -0.00


def decimals_of_results(numbers: Iterable[float], limits: Iterable[float] = ()) -> int | None:
    """Return the decimals for a column of results, or None if no one count suits them all.

    The smallest gets `RESULT_DIGITS` and the largest one more. None is rounded onto a limit.
    """
    sizes = [abs(number) for number in numbers if math.isfinite(number) and number != 0]
    if not sizes or not 1e-3 <= min(sizes) <= max(sizes) < min(1e7, 1e3 * min(sizes)):
        return None
    least, greatest = (math.floor(math.log10(size)) for size in (min(sizes), max(sizes)))
    decimals = max(0, RESULT_DIGITS - 1 - least, RESULT_DIGITS - greatest)
    for limit in limits:
        gaps = [abs(size - limit) for size in sizes if not math.isclose(size, limit, rel_tol=_SAME)]
        while gaps and round(min(gaps), decimals) == 0:
            decimals += 1
    return decimals


def largest_finite(numbers: ArrayLike) -> float:
    """Return the greatest magnitude among the finite numbers, or 0 if there are none."""
    sizes = np.abs(np.asarray(numbers, dtype=float))
    return sizes.max(initial=0, where=np.isfinite(sizes))


def percent_text(share: float) -> str:
    """Return a fraction as a percentage, which is never 0% or 100% by rounding alone."""
    text = f"{share:.1%}"
    if text == "0.0%" and share > 0:
        return "<0.1%"
    if text == "100.0%" and share < 1:
        return ">99.9%"
    return text


def display_number_or_bounds(low: float, high: float, unit: str = "", digits: int = DIGITS) -> str:
    """Return a value's bounds or, if they are equal, the value, as a result has them."""
    if low < high:
        return display_bounds(low, high, unit)
    return display_number(low, unit, digits)


def display_bounds(low: float, high: float, unit: str = "", digits: int = _BOUND_DIGITS) -> str:
    """Return bounds as a result has them: `>= 2 m`, `<= 3 m`, `2 to 3 m` or `unknown`.

    A lower bound of zero is left out if there is an upper bound.
    """
    if low == -math.inf and high == math.inf:
        return "unknown"
    least, most = rounded_outward(low, high, digits)
    digits = max(digits, DIGITS)
    if high == math.inf:
        return f">= {display_number(least, unit, digits)}"
    if low in (0, -math.inf):
        return f"<= {display_number(most, unit, digits)}"
    return f"{display_number(least, digits=digits)} to {display_number(most, unit, digits)}"


def rounded_outward(low: float, high: float, digits: int) -> tuple[float, float]:
    """Return bounds with so many significant digits, which still hold all that these do."""
    return rounded(low, digits, "down"), rounded(high, digits, "up")


def is_one_sided(low: float, high: float) -> bool:
    """Return whether `display_bounds` shows just one of the two ends."""
    if high == math.inf:
        return low != -math.inf
    return low in (0, -math.inf)


def bounds_in_words(low: float, high: float, unit: str = "") -> str:
    """Return bounds for a sentence: `at least 2 m`, `between 2 m and 3 m` or `unknown`."""
    if low == -math.inf and high == math.inf:
        return "unknown"
    least = number_text(float(_rounded_down(low)), unit)
    most = number_text(float(_rounded_up(high)), unit)
    if high == math.inf:
        return f"at least {least}"
    if low == -math.inf:
        return f"at most {most}"
    return f"between {least} and {most}"


def inequalities(
    name: str, lows: NDArray[np.float64], highs: NDArray[np.float64], unit: str, prefix: str = ""
) -> list[str]:
    """Return the bounds of a quantity in each of many cases, such as `2 <= x <= 3 m`.

    Each text starts with `prefix`. A case whose value is known gets "". As in `display_bounds`,
    a lower bound of zero is left out if there is an upper bound.
    """
    is_bounded = lows < highs
    has_upper = is_bounded & (highs < np.inf)
    has_lower = is_bounded & (lows > -np.inf) & ~(has_upper & (lows == 0))
    lower_alone = has_lower & ~has_upper
    upper_alone = has_upper & ~has_lower
    has_both = has_lower & has_upper

    # There may be a million cases, so all those of one form are rounded in one call.
    suffix = f" {unit}".rstrip()
    texts = np.full(len(lows), "", dtype=object)
    texts[is_bounded & ~has_lower & ~has_upper] = f"{prefix}{name} is unknown"
    least = _rounded_down(lows[lower_alone]).tolist()
    texts[lower_alone] = [f"{prefix}{name} >= {low:g}{suffix}" for low in least]
    most = _rounded_up(highs[upper_alone]).tolist()
    texts[upper_alone] = [f"{prefix}{name} <= {high:g}{suffix}" for high in most]
    least = _rounded_down(lows[has_both]).tolist()
    most = _rounded_up(highs[has_both]).tolist()
    texts[has_both] = [
        f"{prefix}{low:g} <= {name} <= {high:g}{suffix}"
        for low, high in zip(least, most, strict=True)
    ]
    return texts.tolist()


def _rounded_up(numbers: float | NDArray[np.float64]) -> NDArray[np.float64]:
    """Round toward plus infinity, to the significant digits of a bound."""
    with np.errstate(all="ignore"):
        last_digit = 10.0 ** (np.floor(np.log10(np.abs(numbers))) - (_BOUND_DIGITS - 1))
        # Without the 1e-9, rounding error in the division would raise a number that is round.
        rounded = np.ceil(numbers / last_digit - 1e-9) * last_digit
    # Zero and infinity have no digits, so they stay. Adding 0.0 turns -0.0 into 0.0.
    return np.where(np.isfinite(rounded), rounded, numbers) + 0.0


def _rounded_down(numbers: float | NDArray[np.float64]) -> NDArray[np.float64]:
    """Round toward minus infinity, to the significant digits of a bound."""
    return 0.0 - _rounded_up(-numbers)


def rounded(number: float, digits: int, direction: str) -> float:
    """Round to some significant digits: `up`, `down`, or else to the nearest."""
    import decimal

    modes = {"up": decimal.ROUND_CEILING, "down": decimal.ROUND_FLOOR}
    context = decimal.Context(digits, modes.get(direction, decimal.ROUND_HALF_EVEN))
    # Without its last digits, 48.00000000000001 from a conversion is not rounded up to 48.001.
    return float(context.create_decimal(f"{number:.14g}"))


def _with_negative_powers(reciprocal: re.Match[str]) -> str:
    factors = []
    for base, power in re.findall(r"/(\([^()]*\)|[^\W\d]+)(?:\^(\d+))?", reciprocal[1]):
        factors.append(f"{base}^-{power or 1}")
    return " " + "*".join(factors)


def typeset(text: str) -> str:
    """Return values and units as they are set in print: `2e+08 N*m^2` becomes `2×10⁸ N·m²`."""
    if not re.search(r"[-/^*<>]|\de|inf|deg", text):  # as in most numbers, and far quicker
        return str(text)
    # 5 1/s becomes 5 s^-1, so that two numbers do not stand side by side.
    text = re.sub(
        r"(?<=\d) 1((?:/(?:[^\W\d]+(?:\^\d+)?|\([^()]*\)))+)", _with_negative_powers, text
    )
    # 2e+08 becomes 2×10^8.
    text = re.sub(r"(?<=\d)e\+?(-?)0*(\d+)", r"×10^\1\2", text)
    # A whole exponent is raised. One with decimals keeps its ^, as there is no raised point.
    text = re.sub(r"\^(-?\d+)(?!\.?\d)", lambda power: power[1].translate(_RAISING), text)
    # A hyphen before a number is a minus sign, unless it joins the number to a word.
    text = re.sub(r"(?<![\w)])-(?=\d|inf)", "−", text)
    text = re.sub(r"\binf\b", "∞", text)
    # 30 deg becomes 30°, but deg/s stays.
    text = re.sub(r"(?<=\d) deg\b(?![/*])", "°", text)
    text = re.sub(r"(?<=[*/(])deg(?=[CF]\b)|\bdeg(?=[CF][*/])", "°", text)  # W/(m*degC)
    return text.replace("*", "·").replace("<=", "≤").replace(">=", "≥")


MOST_LISTED = 24
"""A sentence lists no more options than this."""


def listed_options(options: Iterable[object]) -> str:
    """`AN, FT, HS`. Of a long list: `M3, M4, M5, ..., M64 (30 in all)`."""
    names = [str(option) for option in options]
    if len(names) <= MOST_LISTED:
        return ", ".join(names)
    return f"{', '.join(names[:3])}, ..., {names[-1]} ({len(names):,} in all)"

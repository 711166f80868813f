"""Tell which option of a choice a name or a size stands for.

The text of a `ValueError` from here continues a sentence such as "g = 'float' ".
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from functools import lru_cache

from ..numerics.values import Option
from ..schema import Input
from ..support.formatting import MOST_LISTED
from ..support.messages import by_units
from . import units
from .customary import is_nominal_size, us_size_name
from .wording import spelling_hint

SAME_SIZE = 1e-7
"""The relative difference within which a number is taken for one of a choice's options."""
_LONGEST_NAME = 200
_CHOICES_KEPT = 64
_FRACTION = re.compile(r"(?:(?P<whole>[0-9]+)[ -])?(?P<above>[0-9]+)/(?P<below>2|4|8|16|32|64)")
"""A trade size in inches. Other names with a slash, such as `20/25` or `4/0`, are no fractions."""
_SHORTEST_NOUN = 3
"""A shorter word may be part of a name: `IPE 200 A` is another section than `IPE 200`."""


def option_named(spec: Input, text: str) -> Option | None:
    """The option with this name, or else the only one whose name differs just in its spelling.

    A name that the spec refuses raises `ValueError`.
    """
    by_name = _options_by_name(spec)
    if text.strip() in by_name:
        return by_name[text.strip()]
    if text.lstrip().startswith("-") or len(text) > _LONGEST_NAME:  # folding would drop a minus
        return None
    for spelling in _spellings(spec, text):
        alike = _options_by_spelling(spec).get(spelling)
        if alike:
            return next(iter(alike)) if len(alike) == 1 else None
        for name, reason in spec.refused.items():
            if spelling_of(name) == spelling:
                raise ValueError(reason)
    return None


def is_name_in_spec(spec: Input, text: str) -> bool:
    """Whether a text is the name of an option, and so is written as the spec's author wrote it."""
    return len(text) <= _LONGEST_NAME and spelling_of(text) in _options_by_spelling(spec)


def is_named(spec: Input, text: str, name: str) -> bool:
    """Whether a text that was given for a choice is this name, in any spelling."""
    return spelling_of(name) in _spellings(spec, text)


def option_of_size(spec: Input, cell: object, number: float) -> Option | None:
    """The option that a cell means, if any. `number` is the cell's value in the input's unit."""
    is_serial = not spec.unit and float(number).is_integer()  # as a long part number is
    for size, option in _options_by_size(spec, cell, number):
        tolerance = 0 if is_serial and size.is_integer() else SAME_SIZE
        if math.isclose(size, number, rel_tol=tolerance):
            return option
    return None


def option_of_same_number(spec: Input, text: str) -> Option | None:
    """The only option that is named by a fraction of this value: `2-1/2` for `2.5` or `2½`.

    Other names are not compared as numbers, since the class `8.80` need not be `8.8`.
    """
    try:
        number, unit = units.split(text)
    except ValueError:
        return None
    if unit:
        return None
    alike = {
        option
        for name, option in _options_by_name(spec).items()
        if (fraction := _FRACTION.fullmatch(name)) and _value_of(fraction) == number
    }
    return alike.pop() if len(alike) == 1 else None


def _value_of(fraction: re.Match[str]) -> float:
    return int(fraction["whole"] or 0) + int(fraction["above"]) / int(fraction["below"])


def no_such_option(spec: Input, cell: object) -> ValueError:
    """The error for a cell that stands for no option."""
    article = "an" if spec.description[0] in "aeiou" else "a"
    if len(spec.options) > MOST_LISTED:
        return ValueError(f"is not {article} {spec.description}. {_among_many(spec, cell)}")
    names = [option if isinstance(option, str) else f"{option:g}" for option in spec.options]
    listed = ", ".join(names)
    if is_nominal_size(spec):
        listed = by_units(listed, lambda: ", ".join(us_size_name(spec, o) for o in spec.options))
    text = f"is not {article} {spec.description}. Use one of " + listed + "."
    if isinstance(cell, str) and not spec.unit:
        text += spelling_hint(cell, _options_by_name(spec))
    return ValueError(text)


def _among_many(spec: Input, cell: object) -> str:
    """Sentences that offer the nearest options, where there are too many to list."""
    from .nearest import nearest_options  # which only a long catalogue needs

    if isinstance(cell, str) and not isinstance(spec.options[0], str):
        cell = units.parse(cell, spec.unit)
    nearest = " or ".join(map(str, nearest_options(cell, spec.options)))
    where = f"The SRS lists all {len(spec.options):,}"
    return (
        f"Did you mean {nearest}? {where}." if nearest else f"{where}, such as {spec.options[0]}."
    )


@lru_cache(maxsize=_CHOICES_KEPT)
def _options_by_spelling(spec: Input) -> dict[str, set[Option]]:
    options: dict[str, set[Option]] = {}
    for name, option in _options_by_name(spec).items():
        options.setdefault(spelling_of(name), set()).add(option)
    return options


@lru_cache(maxsize=_CHOICES_KEPT)
def _options_by_name(spec: Input) -> dict[str, Option]:
    return {name: name for name in spec.options if isinstance(name, str)} | dict(spec.aliases)


def _spellings(spec: Input, text: str) -> list[str]:
    """A text folded, and also without a last word such as the `method` of `Bishop's method`."""
    folded = spelling_of(text)
    name, _, last_word = folded.rpartition("-")
    is_noun = len(last_word) >= _SHORTEST_NOUN and last_word.isalpha()
    if name and is_noun and last_word in spelling_of(spec.description).split("-"):
        return [folded, name]
    return [folded]


def spelling_of(text: str) -> str:
    """A name in lower case and without `'s`, with one hyphen wherever its words are parted.

    A number is a word of its own, so `IPE200` is `IPE 200`. Its digits and points stay as they are.
    """
    plain = re.sub(r"['’]s\b", "", text.casefold()).replace("×", "x")
    plain = re.sub(r"(?<=[0-9])(?=[^\W\d])|(?<=[^\W\d])(?=[0-9])", " ", plain)
    # A slash before a digit is that of a fraction.
    return "-".join(re.sub(r"[-_–—‐‑]|/(?![0-9])", " ", plain).split())


def _options_by_size(spec: Input, cell: object, number: float) -> Iterator[tuple[float, Option]]:
    """The sizes, in the input's unit, that a cell may have, each with the option that it means.

    Each option is such a size. So is an alias such as `1/4 in`, but only if the cell has the same
    number, as `0.25 in` does. `6.35 mm` does not match it, since an alias is a name, and not a size
    to convert.
    """
    for option in spec.options:
        yield float(option), option
    if isinstance(cell, str):
        typed_number, _ = units.split(cell)
    else:
        typed_number = getattr(cell, "magnitude", number)
    if typed_number == number:  # so it is in the input's own unit
        return
    for alias, option in spec.aliases.items():
        if alias[0].isdigit() and math.isclose(units.split(alias)[0], typed_number):
            yield units.parse(alias, spec.unit), option

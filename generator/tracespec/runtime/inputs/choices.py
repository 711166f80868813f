"""Tell which option of a choice a name or a size stands for.

The text of a `ValueError` from here continues a sentence such as "g = 'float' ".
"""

from __future__ import annotations

import math
import re
from collections.abc import Iterator

from ..numerics.values import Option
from ..schema import Input
from ..support.messages import by_units
from . import units
from .customary import is_nominal_size, us_size_name
from .wording import spelling_hint

_SAME_SIZE = 1e-7
"""The relative difference within which a number is taken for one of a choice's options."""
_LONGEST_NAME = 200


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
        alike = {option for name, option in by_name.items() if _folded(name) == spelling}
        if alike:
            return alike.pop() if len(alike) == 1 else None
        for name, reason in spec.refused.items():
            if _folded(name) == spelling:
                raise ValueError(reason)
    return None


def is_named(spec: Input, text: str, name: str) -> bool:
    """Whether a text that was given for a choice is this name, in any spelling."""
    return _folded(name) in _spellings(spec, text)


def option_of_size(spec: Input, cell: object, number: float) -> Option | None:
    """The option that a cell means, if any. `number` is the cell's value in the input's unit."""
    for size, option in _options_by_size(spec, cell, number):
        if math.isclose(size, number, rel_tol=_SAME_SIZE):
            return option
    return None


def no_such_option(spec: Input, cell: object) -> ValueError:
    """The error for a cell that stands for no option."""
    names = [option if isinstance(option, str) else f"{option:g}" for option in spec.options]
    listed = ", ".join(names)
    if is_nominal_size(spec):
        listed = by_units(listed, lambda: ", ".join(us_size_name(spec, o) for o in spec.options))
    article = "an" if spec.description[0] in "aeiou" else "a"
    text = f"is not {article} {spec.description}. Use one of " + listed + "."
    if isinstance(cell, str) and not spec.unit:
        text += spelling_hint(cell, _options_by_name(spec))
    return ValueError(text)


def _options_by_name(spec: Input) -> dict[str, Option]:
    return {name: name for name in spec.options if isinstance(name, str)} | dict(spec.aliases)


def _spellings(spec: Input, text: str) -> list[str]:
    """A text folded, and also without a last word such as the `method` of `Bishop's method`."""
    folded = _folded(text)
    name, _, last_word = folded.rpartition("-")
    if name and last_word in _folded(spec.description).split("-"):
        return [folded, name]
    return [folded]


def _folded(text: str) -> str:
    """A name in lower case and without `'s`, with one hyphen wherever its words are parted."""
    plain = re.sub(r"['’]s\b", "", text.casefold())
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

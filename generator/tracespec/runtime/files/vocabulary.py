"""Tell which inputs a free text speaks of, by the words that it shares with them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache

from ..schema import Input, Quantity

_QUALIFIERS = (
    "min. max max. minimum maximum approx approx. about ca. c. nom nom. nominal typ typ. typical "
    "est. thick thk thk. long short wide high clear net gross c/c o.c. of eq. equiv. ~ ≈ = Ø *"
)
QUALIFIERS = frozenset(_QUALIFIERS.split())
"""What may stand beside a number or its name without changing its meaning."""
DITTO_MARKS = ('"', "''", "”", "″")
"""Each also stands for inches."""
_SMALL_WORDS = {"a", "an", "the", "of", "in", "on", "at", "to", "for", "and", "or", "along", "per"}
_AS_A_SYMBOL = r"(?:^|[(\[,:;]|\band )\s*{symbol}\s*(?:$|[=:,;(\[)\]]| in\b| and\b)"
"""Where one letter is a symbol, and not a word such as `a`."""


def words_of(text: str) -> set[str]:
    """Return the words that carry meaning, in lower case and the singular. `SD_x` gives `sdx`."""
    text = re.sub(r"['’]s\b|_", "", text.casefold())
    words = set(re.findall(r"[^\W\d]\w*", text)) - _SMALL_WORDS
    return {word.removesuffix("s") if len(word) > 3 else word for word in words}


@lru_cache(maxsize=1024)
def words_for(spec: Quantity) -> frozenset[str]:
    """Return the words of a quantity's description and symbol. `SD_x` gives `sdx` and `sd`."""
    words = words_of(spec.description)
    for hyphenated in re.findall(r"\w+-\w+", spec.description):
        words |= words_of(hyphenated.replace("-", ""))  # `stand-off` is also `standoff`
    for symbol in (spec.name, spec.name.partition("_")[0]):
        if len(symbol) > 1:
            words |= words_of(symbol)
    return frozenset(words)


def shared_words(text: str, spec: Input) -> set[str]:
    """Return the words of a text that describe an input, or are its symbol."""
    words = words_of(text) & words_for(spec)
    if re.search(_AS_A_SYMBOL.format(symbol=re.escape(spec.name)), text):
        words |= words_of(spec.name) or {spec.name}
    return words


def inputs_called(label: str, specs: Iterable[Input]) -> list[Input]:
    """Return the inputs that a label such as `SD` or `Stand-off` covers: it has no other words."""
    words = words_of(label)
    called = []
    for spec in specs:
        is_symbol = label.strip().casefold() == spec.name.casefold()
        if is_symbol or (words and words <= words_for(spec)):
            called.append(spec)
    return called

"""Catalogues: the number or the word in each case's row."""

from __future__ import annotations

import json
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from .arrays import IndexArray
from .bounds import MaybeBounded
from .values import Choice, Key, Option, Undetermined, as_choice, lookup


class _Column(NamedTuple):
    """A column, in the order of the options of its choice."""

    keys: tuple[Option, ...]
    cells: np.ndarray
    """Numbers in SI or, if there are `words`, the place of each row's word among those."""
    words: tuple[str, ...]


class Catalogues:
    """The columns of all of a package's catalogues, by symbol. The file is read on first use."""

    def __init__(self, path: Path) -> None:
        self.path = path

    def number(self, symbol: str, key: Key) -> MaybeBounded:
        """Each case's number. A word that is open gets bounds over the rows that it may be."""
        column = self._columns[symbol]
        choice = _in_order_of(column, key)
        if choice.may_be_open:
            return lookup(choice, dict(zip(column.keys, column.cells.tolist(), strict=False)))
        return column.cells[choice.codes]

    def word(self, symbol: str, key: Key) -> Choice:
        """Each case's word. It is open if the rows that an open key may be have several."""
        column = self._columns[symbol]
        choice = _in_order_of(column, key)
        if not choice.may_be_open:
            return Choice(column.cells[choice.codes], column.words)
        word_of = dict(zip(column.keys, column.cells.tolist(), strict=False))
        words = list(column.words)
        codes = []
        for option in choice.options:
            keys = option.possible if isinstance(option, Undetermined) else (option,)
            possible = sorted({word_of[key] for key in keys})
            codes.append(possible[0] if len(possible) == 1 else len(words))
            if len(possible) > 1:
                words.append(Undetermined.among(tuple(words[code] for code in possible)))
        return Choice(np.array(codes)[choice.codes], tuple(words))

    @cached_property
    def _columns(self) -> dict[str, _Column]:
        columns = {}
        try:
            for catalogue in json.loads(self.path.read_text(encoding="utf-8")).values():
                keys, *cells = zip(*catalogue["rows"], strict=True)
                for symbol, column in zip(catalogue["columns"][1:], cells, strict=True):
                    columns[symbol] = _column(keys, column, catalogue["words"].get(symbol, ()))
        except (OSError, ValueError, KeyError, TypeError):
            raise InputError(
                f"{self.path} is damaged. Install or generate the package again."
            ) from None
        return columns


def _column(keys: tuple[Option, ...], cells: tuple[Option, ...], words: list[str]) -> _Column:
    """It has one cell more, which is what the code -1 picks: that of a choice with no option."""
    if not words:
        return _Column(keys, np.array([*cells, np.nan], dtype=float), ())
    code_of: dict[Option, int] = {word: code for code, word in enumerate(words)}
    codes: IndexArray = np.array([*(code_of[cell] for cell in cells), -1], dtype=np.intp)
    return _Column(keys, codes, tuple(words))


def _in_order_of(column: _Column, key: Key) -> Choice:
    """The key as a choice whose codes are the column's rows, unless it may be open."""
    if not isinstance(key, Choice):
        return as_choice(key, column.keys)
    if key.may_be_open or key.options == column.keys:
        return key
    rows = as_choice(np.array(key.options, dtype=object), column.keys).codes
    return Choice(np.append(rows, -1)[key.codes], column.keys)

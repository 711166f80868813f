"""The value of a word: the first whose condition holds."""

from __future__ import annotations

from ...model.forms.word import Word
from ..arithmetic import EITHER, FALSE, TRUE, ends
from ..scope import Indices, OpenWord, Scope, node_value


@node_value.register
def _word(word: Word, scope: Scope, indices: Indices) -> str | OpenWord:
    """It may be any word up to the first whose condition certainly holds."""
    candidates = []
    by_rounding = False
    for option, condition in word.conditions.items():
        certainly, possibly = ends(scope.number(condition, indices))
        by_rounding |= EITHER in (certainly, possibly)
        if possibly != FALSE:
            candidates.append(option)
        if certainly == TRUE:
            break
    else:
        candidates.append(word.otherwise)
    if len(candidates) == 1:
        return candidates[0]
    return OpenWord(tuple(candidates), by_rounding)

"""How the documents show a word: each option beside its condition."""

from __future__ import annotations

from ...model.forms.word import Word
from ...notation import tex
from ...notation.latex import Latex, node_latex


@node_latex.register
def _word(word: Word, printer: Latex) -> str:
    rows = [(tex.words(text), printer.doprint(when)) for text, when in word.conditions.items()]
    return tex.cases([*rows, (tex.words(word.otherwise), "")])

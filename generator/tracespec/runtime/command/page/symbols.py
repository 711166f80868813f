"""Each quantity's symbol, as a link to its entry in the SRS."""

from __future__ import annotations

import re
from urllib.parse import quote

from markupsafe import Markup

from ...numerics.values import parameters
from ...schema import Constraint, Program
from ...solve import annex
from ...support.formatting import typeset

_LINK = Markup('<a class="symbol" href="/docs/srs.html#{}" target="srs" title="{} in the SRS">')
_NAME_IN_RULE = re.compile(r"(?<![\w/^·])(?<!\d )([^\W\d]\w*)")
"""A word after a number or in a compound is a unit, even if a quantity is called `m` too."""


class Symbols:
    """The symbols of one program's quantities, and of their fields, such as `loads.x`."""

    def __init__(self, program: Program) -> None:
        self._program = program
        package_annex = annex.load(program)
        # An earlier package has no `anchors`. There, an entry without a label has the name.
        anchors = {name: quantity.label or name for name, quantity in program.quantities.items()}
        fields = [f"{spec.name}.{part.name}" for spec in program.inputs for part in spec.fields]
        anchors |= {name: name for name in fields}
        anchors |= package_annex.get("anchors", {})

        self._symbols = {
            name: Markup(package_annex["symbols"].get(name, "")) or Markup.escape(name)
            for name in anchors
        }
        self._opening_tags = {
            name: _LINK.format(quote(anchor, safe=":,"), name) for name, anchor in anchors.items()
        }
        self._links = {name: self.link(name, symbol) for name, symbol in self._symbols.items()}
        self._words = {name for name, symbol in self._symbols.items() if _is_word(symbol)}

    def link(self, name: str, text: str = "") -> str:
        """Return the link, with `text` in place of the symbol. Any other name stays as it is."""
        if not text:
            return self._links.get(name, name)
        return self._opening_tags[name] + text + Markup("</a>")

    def is_word(self, name: str) -> bool:
        """Return whether a symbol is only its name spelt out, as `water table` is."""
        return name in self._words

    def rules(self, subject: str) -> list[Markup]:
        """Return the constraints on a quantity or a field, with symbols in place of its names."""
        constraints = [rule for rule in self._program.constraints if rule.name == subject]
        return list(dict.fromkeys(map(self._rule, constraints)))

    def _rule(self, constraint: Constraint) -> Markup:
        symbols = {name: self._symbols[name] for name in parameters(constraint.holds)}
        owner, is_field, _ = constraint.name.partition(".")
        if is_field:  # its rule names the fields of its record without the record
            fields = [name for name in self._symbols if name.startswith(f"{owner}.")]
            symbols |= {name.removeprefix(f"{owner}."): self._symbols[name] for name in fields}
        pieces = _NAME_IN_RULE.split(typeset(constraint.rule))
        return Markup().join(symbols.get(piece, piece) for piece in pieces)


def _is_word(symbol: Markup) -> bool:
    """`TNT` and `P_btol` are signs. `seed` and `interlayer_2` are words."""
    most_letters = 7 if "<msub" in symbol or "<msup" in symbol else 3
    return len(symbol.striptags()) > most_letters

"""The kinds of item, of value and of part that a spec has."""

from __future__ import annotations

from typing import Literal, get_args

from ..runtime.schema import Kind

LabelPrefix = Literal[
    "A", "GS", "PS", "TM", "GD", "DD", "IM", "FR", "NFR",
    "LC", "UC", "DC", "PR", "RC", "Fig", "Table", "Note", "Method", "UM", "Limit", "Variant",
]  # fmt: skip
"""The kinds of item whose label starts with the kind, as in `A:thinWall`."""

ItemKind = (
    LabelPrefix | Literal["input", "field", "constant", "symbol", "index", "reference", "verdict"]
)
"""The other kinds are labelled by their bare name. A `symbol` is declared, and not yet defined."""

KIND_NAMES: dict[ItemKind, str] = {
    "A": "assumption",
    "GS": "goal",
    "PS": "part of the physical system",
    "TM": "theoretical model",
    "GD": "general definition",
    "DD": "data definition",
    "IM": "instance model",
    "FR": "functional requirement",
    "NFR": "non-functional requirement",
    "LC": "likely change",
    "UC": "unlikely change",
    "DC": "data constraint",
    "PR": "property",
    "RC": "reference case",
    "Fig": "figure",
    "Table": "table",
    "Note": "note",
    "Method": "method",
    "UM": "used model",
    "Limit": "limit of the model",
    "Variant": "kind of case",
}
"""What each prefix of a label stands for."""

REMARKS: tuple[ItemKind, ...] = ("LC", "UC", "Limit")
"""The kinds of item that can name an assumption without resting on it."""

BACKGROUND: tuple[ItemKind, ...] = (
    "A",
    "Limit",
    "TM",
    "GD",
    "reference",
    "constant",
    "symbol",
    "UM",
)
"""The kinds of item that need no value to be computed, whatever their class."""

ValueKind = Kind | Literal["index", "chart", "table"]
"""What a symbol stands for: one of the runtime's kinds of quantity, or one that no result shows."""

Part = Literal[
    "inputs", "constraints", "known", "outputs", "verdict",
    "properties", "package", "plot", "design", "verification",
]  # fmt: skip
"""What the generator supplies, and a requirement can name as fulfilling it."""

PARTS: tuple[Part, ...] = get_args(Part)

OptionValue = str | float
"""One option of a choice: text, or a number that serves as a name."""

OPEN_WORD = "undetermined"
"""What a result shows for a word that bounds leave open. No option may be that."""

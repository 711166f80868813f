"""The verification and validation plan: what `tracespec verify` tries, and what it does not."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from ..model.core import Item
from ..model.declarations.properties import Property
from ..model.forms.method import Method
from ..model.items import Computed, Requirement
from .entries import Entries
from .structure import (
    VERIFICATION,
    Block,
    Code,
    CodeBlock,
    Document,
    Paragraph,
    Section,
    Table,
    Text,
    section_link,
)
from .tables import table
from .tracing import Coverage, tests
from .writer import NONE

_BUILT_IN: list[list[Any]] = [
    [
        "Units",
        "Every sum, comparison, branch and result of every equation has the right dimension.",
        "check",
    ],
    [
        "Derivations",
        ["Each step that the SRS marks as checked follows from its premises."],
        "check",
    ],
    [
        "Constraints",
        [
            "Input on and beside each boundary in ",
            section_link("Data Constraints"),
            " is accepted or refused as stated.",
        ],
        "verify",
    ],
    [
        "Equations",
        "Each generated function, and solve as a whole, agrees with the spec’s own equations in "
        "extended precision on drawn cases, to within the rounding of floating point.",
        "verify",
    ],
]


def document(writer: Entries, coverage: Coverage) -> Document:
    spec = writer.spec
    approach: list[Block] = [
        Paragraph(
            "Verification asks whether the code does what the SRS says. Validation asks whether "
            "that agrees with answers from elsewhere. This is the plan; this command carries it "
            "out, with the same cases for the same seed, and exits 1 on a failure:"
        ),
        CodeBlock("tracespec verify SPEC [--examples N] [--seed N]"),
        Paragraph("Every model gets these, beside the properties and cases that it declares."),
        Table(
            ["Test", "What must hold", "Command"], [[*row[:2], Code(row[2])] for row in _BUILT_IN]
        ),
    ]
    drawn = "Each is tried on drawn cases that keep the constraints."
    known = "Each value must agree with its source to the relative tolerance."
    properties, cases = (
        [_entry(writer, each) for each in spec.kinds(kind)] for kind in ("PR", "RC")
    )
    rows = (
        [writer.link(item), tests(direct) or NONE, _few(coverage.indirect[item])]
        for item, direct in coverage.direct.items()
    )
    how = "A test covers the items that it names. It also runs those that they are computed from."
    sections = [
        Section("Approach", approach),
        Section(
            "Properties", [Paragraph(drawn if properties else "None are declared."), *properties]
        ),
        Section("Reference Cases", [Paragraph(known if cases else "None are declared."), *cases]),
        Section(
            "Coverage", [Paragraph(how), Table(["Item", "Covered by", "Also run by"], [*rows])]
        ),
        Section(
            "What Nothing Covers",
            [table(["Gap", "Items"], _gaps(writer, coverage), "There is no gap.")],
        ),
    ]
    return writer.document(VERIFICATION, "Verification and Validation Plan", sections)


def _few(items: list[Item]) -> Text:
    more = f", and {len(items) - 2} more"
    return [tests(items[:2]), more] if len(items) > 3 else tests(items) or NONE


def _entry(writer: Entries, item: Item) -> Any:
    entry = writer.entry(item)
    entry.title = "Property" if isinstance(item, Property) else "Reference case"
    entry.facts = [fact for fact in entry.facts if fact[0] != "Used by"]
    if not item.sources:
        entry.facts.append(("Source", "The spec itself."))
    if isinstance(item, Property) and item.test:
        entry.facts.append(("Tested by", ["The spec’s function ", Code(item.test.__name__), "."]))
    if isinstance(item, Property) and item.examples:
        entry.facts.append(("Cases", str(item.examples)))
    return entry


def _gaps(writer: Entries, coverage: Coverage) -> Iterator[list[Text]]:
    spec, uses = writer.spec, writer.trace.uses
    untried = [
        each for each, by in coverage.direct.items() if not by and not coverage.indirect[each]
    ]
    tried = {*coverage.direct, *spec.kinds("PR", "RC", "DC", "input")} - set(untried)
    gaps: dict[str, Sequence[Item]] = {
        "Equations that are compared with the spec, but that no property or case runs": [
            each for each in untried if isinstance(each, Computed)
        ],
        "Hand-written methods whose output no property or case is declared to examine": [
            each for each in untried if isinstance(each, Method)
        ],
        "Other parts that no property or case examines": [
            *(each for each in untried if not isinstance(each, Computed | Method)),
            *spec.kinds("Note"),
        ],
        "Requirements that no test bears on": [
            each for each in spec.of(Requirement) if tried.isdisjoint(uses[each])
        ],
        "Derivations with a step that sympy has not checked": [
            each for each in spec.items.values() if any(s.given is None for s in each.derivation)
        ],
        "Assumptions, which only a person can judge for the case in hand": spec.kinds("A"),
    }
    return ([gap, writer.links(items)] for gap, items in gaps.items() if items)

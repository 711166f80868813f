"""The software requirements specification, in the order of Smith and Lai's template."""

from __future__ import annotations

from typing import Any

from .. import templating
from ..model.forms.chart import Chart
from ..model.forms.method import Role, methods_with_role
from ..model.items import Reference
from ..package.source import capital
from . import example, tables, tracing
from .entries import Entries
from .structure import (
    DESIGN,
    SRS,
    VERIFICATION,
    Anchor,
    Document,
    Link,
    Paragraph,
    Picture,
    Section,
    Text,
    section_link,
)


def document(writer: Entries, coverage: tracing.Coverage) -> Document:
    sections = [
        _reference_material(writer),
        _introduction(writer),
        Section("Stakeholders", writer.described("stakeholders", "No stakeholders are named.")),
        _general(writer),
        Section("Specific System Description", [_problem(writer), _solution(writer)]),
        _requirements(writer),
        _listed(writer, "Likely Changes", "LC", "The design should make these cheap."),
        _listed(writer, "Unlikely Changes", "UC", "The design need not allow for these."),
        tracing.section(writer, coverage),
        Section("Values of Auxiliary Constants", [tables.of_constants(writer)]),
        _references(writer),
        _appendix(writer),
    ]
    return writer.document(SRS, "Software Requirements Specification", sections)


def _listed(writer: Entries, title: str, kind: str, opening: Text, *more: Any) -> Section:
    entries = [*writer.entries(kind), *more]
    return Section(
        title, [Paragraph(opening if entries else f"There are no {title.lower()}."), *entries]
    )


def _methods(writer: Entries, *roles: Role) -> list[Any]:
    return writer.shown(method for role in roles for method in methods_with_role(writer.spec, role))


def _reference_material(writer: Entries) -> Section:
    checked = "The units of every equation were checked when this document was made."
    sections = [
        Section("Table of Units", [Paragraph(checked), tables.of_units(writer)]),
        Section("Table of Symbols", tables.of_symbols(writer)),
        Section("Abbreviations and Acronyms", [tables.of_abbreviations(writer)]),
    ]
    return Section("Reference Material", sections)


def _introduction(writer: Entries) -> Section:
    purpose: Text = [
        f"This document states what {writer.spec.title} computes, and on what grounds, so that a ",
        "reviewer can judge it without reading code. The code is generated from the same "
        "equations. The ",
        Link("design document", DESIGN),
        " describes that code, and the ",
        Link("verification plan", VERIFICATION),
        " says how it is tested.",
    ]
    order: Text = [
        "The order is that of Smith and Lai’s template for scientific software (2005). ",
        [section_link("Goal Statements"), " and ", section_link("Assumptions"), " lead to "],
        [
            section_link("Theoretical Models"),
            ", which are refined into the ",
            section_link("Instance Models"),
        ],
        [
            " that the program computes. To start from numbers, read the ",
            section_link("Worked Example"),
        ],
        [
            ". A reader who knows the source can start at ",
            section_link("Departures from the Source"),
            ".",
        ],
    ]
    readers = writer.described("readers", "Nothing particular is asked of the reader.")
    sections = [
        Section("Purpose of Document", [Paragraph(purpose)]),
        Section(
            "Scope of Requirements", writer.described("scope", "The assumptions set the scope.")
        ),
        Section("Characteristics of Intended Reader", readers),
        Section("Organization of Document", [Paragraph(order)]),
    ]
    return Section("Introduction", [*writer.described("introduction"), *sections])


def _general(writer: Entries) -> Section:
    spec = writer.spec
    drawn = templating.render("documents/context.svg", spec=spec)
    context: list[Any] = [Picture("Diagram:context", "The program and its user.", drawn)]
    for who, section in (("the user", "user_responsibilities"), (spec.title, "responsibilities")):
        if duties := writer.described(section):
            context += [Paragraph(f"The responsibilities of {who}:"), *duties]
    limits = writer.described("system_constraints", "There are no system constraints.")
    sections = [
        Section("System Context", context),
        Section("User Characteristics", writer.described("users", "None are stated.")),
        Section("System Constraints", limits),
    ]
    return Section("General System Description", sections)


def _problem(writer: Entries) -> Section:
    terms = ([writer.line(capital(term)), writer.line(said)] for term, said, _ in writer.spec.terms)
    parts = [*writer.entries("PS"), *writer.drawings(None)]
    sections = [
        Section(
            "Terminology and Definitions",
            [tables.table(["Term", "Meaning"], terms, "No terms are defined.")],
        ),
        Section("Physical System Description", parts or [Paragraph("It is not described.")]),
        _listed(writer, "Goal Statements", "GS", "Given its inputs, the program is to do this."),
    ]
    return Section(
        "Problem Description", [*writer.described("problem", writer.spec.purpose), *sections]
    )


def _solution(writer: Entries) -> Section:
    constraints = [
        Paragraph(
            "A physical constraint is what nature allows, and a software constraint is what this "
            "program accepts. Input that breaks either is refused. An uncertainty says how well "
            "the value can usually be known."
        ),
        tables.of_constraints(writer, on_input=True),
        *_methods(writer, "check"),
    ]
    properties = [
        Paragraph("A case whose results break a constraint here is given no answer."),
        tables.of_constraints(writer, on_input=False),
        *writer.entries("PR"),
    ]
    computed, searched = _methods(writer, "compute"), _methods(writer, "search")
    sections = [
        _listed(writer, "Assumptions", "A", "The results hold only where these do."),
        _listed(writer, "Theoretical Models", "TM", "The general laws that the solution rests on."),
        _listed(writer, "General Definitions", "GD", "The laws, as they apply to this problem."),
        _listed(
            writer, "Data Definitions", "DD", "The values that the models build on.", *computed
        ),
        _listed(
            writer,
            "Instance Models",
            "IM",
            "What the program computes.",
            *searched,
            *writer.entries("verdict"),
        ),
        Section("Data Constraints", constraints),
        Section("Properties of a Correct Solution", properties),
    ]
    return Section("Solution Characteristics Specification", sections)


def _requirements(writer: Entries) -> Section:
    spec = writer.spec
    known = tables.of_results(writer, spec.known, "No known values are shown.")
    outputs = [tables.of_results(writer, spec.outputs, ""), *_methods(writer, "restate", "draw")]
    notes = [*writer.entries("Note"), *_methods(writer, "note")]
    if spec.of(Chart):
        off = "A result says so when a chart was read in its continued or its unknown region."
        notes.insert(0, Paragraph(off))
    functional = _listed(writer, "Functional Requirements", "FR", "What the program must do.")
    functional.blocks = [
        *functional.blocks,
        Section("Required Inputs", [tables.of_inputs(writer), *_methods(writer, "read")]),
        Section("Required Assignments", [known]),
        Section("Required Outputs", outputs),
        Section("Notes on Results", notes or [Paragraph("The model declares none.")]),
    ]
    qualities = _listed(writer, "Non-Functional Requirements", "NFR", "What the program must be.")
    return Section("Requirements", [functional, qualities])


def _references(writer: Entries) -> Section:
    works = [
        Paragraph(
            [
                Anchor(work.label),
                f"[{work}] {' '.join(work.name.split())} ",
                [Link(work.url, work.url)] * bool(work.url),
            ]
        )
        for work in sorted(writer.spec.of(Reference), key=lambda work: work.label.lower())
    ]
    return Section("References", works or [Paragraph("No works are cited.")])


def _appendix(writer: Entries) -> Section:
    spec = writer.spec
    changed = ([*map(writer.line, row[:3])] for row in spec.departures)
    head = ["Where", "In the source", "Here, and why"]
    sections = [
        Section("Charts", writer.shown(spec.of(Chart)) or [Paragraph("There are no charts.")]),
        Section("Worked Example", example.blocks(writer)),
        _listed(writer, "Reference Cases", "RC", "Cases whose answers come from elsewhere."),
        Section("Departures from the Source", [tables.table(head, changed, "None are recorded.")]),
    ]
    return Section("Appendix", [*writer.described("appendix"), *sections])

"""The texts in the form's boxes, and the case that they make.

A box is named after its input, or its field: `loads.x`. A name has a text for each box, in order,
so one for each entry of a list, and two for a pair. A list's own name has a blank for each entry.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TypeAlias

from ...errors import Fault, InputError, coded_fault
from ...files import title_block
from ...files.cells import Cell
from ...inputs.applicability import Place, inapplicable
from ...inputs.cases import read_cases
from ...inputs.dependent import dependants_of
from ...inputs.typed_numbers import LONGEST
from ...numerics.values import parameters
from ...schema import Input, Program
from ..describing import as_text
from ..examples import is_empty
from .pasted_points import points_text, read_points

Texts: TypeAlias = dict[str, list[str]]

TITLE_PREFIX = "title-"
"""Starts the name of a box of the title block. No symbol has a hyphen."""
OTHER_FORM = "This page belongs to another program, or another version of it. Reload the page."

_WHOLE_NUMBER = re.compile(r"[-+]?[0-9]+")
_DECIMAL = re.compile(r"[-+]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]{1,2})?")


def texts_of(program: Program, inputs: Mapping[str, object], titles: Mapping[str, str]) -> Texts:
    """Return the texts that show these inputs and this title block."""
    texts: Texts = {TITLE_PREFIX + key: [text] for key, text in titles.items()}
    for spec in program.inputs:
        for name, text in _boxes(spec, spec.name, inputs.get(spec.name)):
            texts.setdefault(name, []).append(text)
    return texts


def _boxes(spec: Input, name: str, value: object) -> Iterator[tuple[str, str]]:
    """Yield the name and the text of each box of an input or a field."""
    if spec.kind == "records":
        entries = spec.default if value is None else value
        if isinstance(entries, list | tuple):
            for entry in entries:
                yield name, ""
                yield from _field_boxes(spec, entry)
    elif spec.kind == "record":
        if value == {}:  # blank boxes would leave the record out
            value = {part.name: part.default for part in spec.fields}
        yield from _field_boxes(spec, value)
    elif spec.kind == "points":
        is_blank = value is None or (bool(spec.fields) and isinstance(value, Mapping))
        yield name, "" if is_blank else points_text(value)
        yield from _field_boxes(spec, value)
    elif spec.kind == "pair":
        pair = value if isinstance(value, list | tuple) and len(value) == 2 else (value, None)
        yield from ((name, _text(number)) for number in pair)
    else:
        yield name, _text(value)


def _field_boxes(spec: Input, record: object) -> Iterator[tuple[str, str]]:
    values = record if isinstance(record, Mapping) else {}
    for part in spec.fields:
        yield from _boxes(part, f"{spec.name}.{part.name}", values.get(part.name))


def _text(value: object) -> str:
    return "" if value is None else as_text(value)


class Boxes:
    """Hands out the texts of a form, each once and in order. A box that it lacks is blank."""

    def __init__(self, texts: Texts) -> None:
        self._unread = {name: list(reversed(boxes)) for name, boxes in texts.items()}

    def take(self, name: str) -> str:
        boxes = self._unread.get(name)
        return boxes.pop() if boxes else ""

    def take_entries(self, name: str) -> range:
        """Return the indices of a list's entries."""
        return range(len(self._unread.pop(name, ())))

    @property
    def has_more(self) -> bool:
        return any(self._unread.values())


@dataclass
class FormCase:
    """What a form holds, as a file would give it."""

    inputs: dict[str, Cell] = field(default_factory=dict)
    """Without those that are blank or hidden."""
    hidden: set[Place] = field(default_factory=set)
    """The inputs and fields that do not apply."""
    faults: list[Fault] = field(default_factory=list)
    """Those of the boxes that could not be made into values. `solve` finds all others."""
    titles: title_block.TitleBlock = field(default_factory=title_block.TitleBlock)

    def with_faults(self, later: tuple[Fault, ...]) -> list[Fault]:
        """Return its own faults, and the later ones that are about other boxes."""
        unread = set(map(Place.of_fault, self.faults))
        return self.faults + [fault for fault in later if Place.of_fault(fault) not in unread]


def read_form(program: Program, texts: Texts, sought: str | None = None) -> FormCase:
    """Return the case in a form's texts. `sought` is the input that is to be found, if any."""
    case, boxes = FormCase(), Boxes(texts)
    reader = _Reader(boxes, case.faults)
    for spec in program.inputs:
        value = reader.value(spec, Place(spec.name))
        if value is not None:
            case.inputs[spec.name] = value
    case.titles = read_titles(boxes)
    if boxes.has_more:
        raise InputError(OTHER_FORM)

    case.hidden = inapplicable(program, case.inputs)
    if sought:  # another value of it may need these, so they are shown and used
        case.hidden -= _decided_by(program, sought)
    for place in case.hidden:
        _remove(case.inputs, place)
    return case


def input_faults(program: Program, inputs: Mapping[str, Cell]) -> tuple[Fault, ...]:
    """Return the faults for which `solve` would refuse these inputs. Nothing is solved."""
    try:
        read_cases(program, inputs)
    except InputError as error:
        return error.faults
    return ()


def _decided_by(program: Program, name: str) -> set[Place]:
    """Return the inputs whose condition tests this input, or one that depends on it."""
    dependants = dependants_of(program, [name])
    moving = {name, *(spec.name for spec in dependants)}
    return {
        Place(spec.name)
        for spec in dependants
        if spec.only_if and not moving.isdisjoint(parameters(spec.only_if.holds))
    }


def read_titles(boxes: Boxes) -> title_block.TitleBlock:
    """Return the title block of a form."""
    titles = title_block.TitleBlock()
    for key in title_block.KEYS:
        text = boxes.take(TITLE_PREFIX + key)
        if text.strip():
            titles.add(key, text, place=key)
    return titles


def _remove(inputs: dict[str, Cell], place: Place) -> None:
    name, _, part = place.subject.partition(".")
    if not part:
        inputs.pop(name, None)
        return
    entries = inputs.get(name)
    if isinstance(entries, list) and isinstance(record := entries[place.entry], dict):
        record.pop(part, None)


class _Reader:
    """Makes values of the texts of boxes. A blank one is None."""

    def __init__(self, boxes: Boxes, faults: list[Fault]) -> None:
        self._boxes = boxes
        self._faults = faults

    def value(self, spec: Input, place: Place) -> Cell:
        name = place.subject
        if spec.kind == "records":
            entries: list[Cell] = [self._record(spec, at) for at in self._boxes.take_entries(name)]
            # A table that was emptied must not bring back the entries of its default.
            return entries if entries or not is_empty(spec.default) else None
        if spec.kind == "record":
            return self._record(spec, 0) or None
        if spec.kind == "points":
            return self._points(spec, place)
        if spec.kind == "pair":
            pair = [self._boxes.take(name).strip(), self._boxes.take(name).strip()]
            return [_number(text) for text in pair] if any(pair) else None
        text = self._boxes.take(name)
        if not text.strip():
            return None
        if spec.kind == "text" or text in spec.options:  # an option may be named `8.80`
            return text
        return _number(text.strip())

    def _record(self, spec: Input, entry: int) -> dict[str, Cell]:
        places = {part: Place(f"{spec.name}.{part.name}", entry) for part in spec.fields}
        values = {part.name: self.value(part, place) for part, place in places.items()}
        return {name: value for name, value in values.items() if value is not None}

    def _points(self, spec: Input, place: Place) -> Cell:
        """A line of points, or the record that may stand in its place."""
        text, record = self._boxes.take(place.subject), self._record(spec, 0)
        if not text.strip():
            return record or None
        if record:
            return self._refuse(spec, place, f"has points and {next(iter(record))}. Clear one.")
        try:
            return _numbers(read_points(spec, text))
        except ValueError as error:
            return self._refuse(spec, place, str(error))

    def _refuse(self, spec: Input, place: Place, reason: str) -> str:
        """Note a fault, and return a value that `solve` refuses too."""
        owner = place.subject.partition(".")[0]
        text = f"{spec.name} {reason}"
        fault = coded_fault("unreadable", text, owner, subject=place.subject, entry=place.entry)
        self._faults.append(fault)
        return reason


def _number(text: str) -> int | float | str:
    """A bare number as a TOML file has it. Any other text is left for `solve` to read."""
    if len(text) > LONGEST:
        return text
    if _WHOLE_NUMBER.fullmatch(text):
        return int(text)
    return float(text) if _DECIMAL.fullmatch(text) else text


def _numbers(value: Cell) -> Cell:
    if isinstance(value, list):
        return [_numbers(entry) for entry in value]
    return _number(value) if isinstance(value, str) else value

"""What the form shows of each input. `templates/form.html.j2` lays it out."""

from __future__ import annotations

from typing import NamedTuple

from ...inputs.choices import option_named
from ...inputs.customary import is_nominal_size, us_size_name
from ...numerics.values import Option
from ...schema import Input, Program, Quantity
from ...support.formatting import number_text
from ..describing import as_text, is_required, rules_of
from ..examples import is_empty
from .form import Boxes, Texts

_MOST_COLUMNS = 4
"""A list with more fields than this is turned, so that each entry is a column."""


class MenuItem(NamedTuple):
    """One line of a choice's menu."""

    text: str
    """What the form sends for it."""
    label: str


class Control(NamedTuple):
    """The box or the boxes of one input, or of one field of one record."""

    spec: Input
    subject: str
    """The name of its boxes: `a`, or `loads.x`."""
    texts: list[str]
    menu: list[MenuItem]
    if_blank: str
    """What a blank box means, such as its default. Empty if it must be filled in."""
    fields: list[Control]
    """For a list, these are blank, and stand for a new entry."""
    entries: list[list[Control]]

    @property
    def example(self) -> str:
        """A hint for a blank box that must be filled in."""
        value = self.spec.example if self.spec.typical is None else self.spec.typical
        return "" if value is None else f"such as {as_text(value)}"

    @property
    def is_turned(self) -> bool:
        """Whether a list's table has a column for each entry, and not a row."""
        has_points = any(part.kind in ("points", "pair") for part in self.spec.fields)
        return has_points or len(self.fields) > _MOST_COLUMNS


def controls_of(program: Program, texts: Texts) -> list[Control]:
    """Return the control of each input, filled with these texts."""
    boxes = Boxes(texts)
    return [_control(program, spec, boxes, parent=None) for spec in program.inputs]


def limited_derived_values(program: Program) -> list[Quantity]:
    """Return each value that follows from the inputs and must be in range."""
    return [program.quantities[name] for name in program.derived if rules_of(program, name)]


def _control(program: Program, spec: Input, boxes: Boxes, parent: Input | None) -> Control:
    subject = f"{parent.name}.{spec.name}" if parent else spec.name

    def fields_from(source: Boxes) -> list[Control]:
        return [_control(program, part, source, parent=spec) for part in spec.fields]

    texts: list[str] = []
    menu: list[MenuItem] = []
    entries: list[list[Control]] = []
    if spec.kind == "records":
        entries = [fields_from(boxes) for _ in boxes.take_entries(subject)]
    elif spec.kind == "pair":
        texts = [boxes.take(subject), boxes.take(subject)]
    elif spec.kind == "choice":
        chosen, menu = _menu(program, spec, boxes.take(subject), parent)
        texts = [chosen]
    elif spec.kind != "record":
        texts = [boxes.take(subject)]
    fields = fields_from(Boxes({}) if spec.kind == "records" else boxes)
    return Control(spec, subject, texts, menu, _if_blank(spec), fields, entries)


def _if_blank(spec: Input) -> str:
    if spec.default_from:
        return f"same as {spec.default_from}"
    if not is_empty(spec.default):
        return f"{as_text(spec.default)} (default)"
    return "" if is_required(spec) else "optional"


def _menu(
    program: Program, spec: Input, text: str, parent: Input | None
) -> tuple[str, list[MenuItem]]:
    """Return the text of the item that is chosen, and the items."""
    items = [MenuItem(as_text(option), _label(spec, option)) for option in spec.options]
    # These names mean more than their option, since they settle another choice too.
    for other in program.inputs:
        items += [MenuItem(name, name) for name in other.implied_by.get(spec.name, ())]

    # A default is chosen outright, unless leaving it out means something else.
    is_in_one_record = parent is not None and parent.kind != "records"
    if spec.default is not None and not spec.implied_by and not is_in_one_record:
        text = text or as_text(spec.default)
    elif not is_required(spec) or is_in_one_record or not text:
        items.insert(0, MenuItem("", _if_blank(spec) or "choose"))

    if all(item.text != text for item in items):  # a file's own word, which `solve` reads
        items.append(MenuItem(text, _label_of_other_name(spec, text)))
    return text, items


def _label(spec: Input, option: Option) -> str:
    if not is_nominal_size(spec) or isinstance(option, str):
        return as_text(option)
    size, us_name = number_text(option, spec.unit, digits=12), us_size_name(spec, option)
    return size if us_name == size else f"{size} ({us_name})"


def _label_of_other_name(spec: Input, text: str) -> str:
    try:
        option = option_named(spec, text)
    except ValueError:  # a name that the spec refuses
        option = None
    return text if option is None else f"{text} = {as_text(option)}"

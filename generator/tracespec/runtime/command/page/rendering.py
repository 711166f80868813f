"""Fill in the page's templates. All text is escaped, apart from the generator's own MathML."""

from __future__ import annotations

from pathlib import Path

import jinja2
from markupsafe import Markup

from ...files import title_block
from ...schema import Program
from ...show import report
from ...support.formatting import typeset
from .controls import controls_of, limited_derived_values
from .form import TITLE_PREFIX
from .opening import FilledForm
from .symbols import Symbols

_TEMPLATES = Path(__file__).parent / "templates"


class Renderer:
    """The templates of one program."""

    def __init__(self, program: Program) -> None:
        self._program = program
        symbols = Symbols(program)
        self._environment = jinja2.Environment(
            loader=jinja2.FileSystemLoader([_TEMPLATES, report.TEMPLATES]),
            undefined=jinja2.StrictUndefined,
            autoescape=True,
            auto_reload=False,
            trim_blocks=True,
            lstrip_blocks=True,
        )
        self._environment.globals.update(program=program, title_prefix=TITLE_PREFIX)
        self._environment.tests["word"] = symbols.is_word
        self._environment.filters.update(
            symbol=symbols.link, rules=symbols.rules, typeset=typeset, thousands="{:,}".format
        )

    def render(self, template: str, **values: object) -> str:
        return self._environment.get_template(f"{template}.html.j2").render(values)

    def form(self, filled: FilledForm) -> Markup:
        """Return the contents of the `<form>`."""
        titles = {key: filled.texts.get(TITLE_PREFIX + key, [""])[0] for key in title_block.KEYS}
        controls = controls_of(self._program, filled.texts)
        derived = limited_derived_values(self._program)
        values = {"filled": filled, "controls": controls, "derived": derived, "titles": titles}
        return Markup(self.render("form", **values))

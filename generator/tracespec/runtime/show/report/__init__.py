"""The calculation report: one HTML file that needs nothing else, for a case or a table of them."""

from __future__ import annotations

import base64
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup

from ...errors import InputError
from ...files.results import SolvedRow
from ...schema import Program
from ...solve import annex
from . import case, summary


def render(
    result: Any, given: Mapping[str, Any], units: str = "si", uncertainty: Any = None
) -> str:
    """The report of one case. `given` has the inputs as they were typed."""
    program = result._program
    _require_steps(program)
    return _page(program, units, cases=[case.view(result, given, units, uncertainty)], table=None)


def render_table(
    program: Program,
    rows: Sequence[SolvedRow],
    source: str,
    units: str = "si",
    remarks: Sequence[str] = (),
) -> str:
    """A summary of the rows, with how they were read, and then the governing ones in full."""
    _require_steps(program)
    table: Any = summary.view(program, rows, units) | {"source": Path(source).name}
    table["remarks"] = remarks
    cases = [
        case.view(each["row"].solve(), each["row"].typed_inputs, units)
        for each in table["governing"]
    ]
    return _page(program, units, cases=cases, table=table)


def _require_steps(program: Program) -> None:
    if not annex.load(program):
        text = f"A report needs the file data/steps.json, which {program.folder} lacks."
        raise InputError(f"{text} Generate {program.name} again.")


def _page(program: Program, units: str, **context: Any) -> str:
    """All text is escaped, apart from the mathematics that the generator set."""
    about = annex.load(program)
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        undefined=jinja2.StrictUndefined,
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["typeset"] = annex.typeset
    environment.filters["symbol"] = lambda name: Markup(about["symbols"].get(name, "")) or name
    template = environment.get_template("report.html.j2")
    font = base64.b64encode((Path(__file__).parents[1] / "fonts" / "math.woff2").read_bytes())
    return template.render(program=program, about=about, units=units, font=font.decode(), **context)

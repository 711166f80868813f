"""The calculation report: one HTML file that needs nothing else, for a case or a table of them.

`case.py` and `summary.py` work out what to show, and the templates lay it out. The page starts in
`report.html.j2`.
"""

from __future__ import annotations

import base64
import re
from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

import jinja2
from jinja2.bccache import Bucket
from jinja2.ext import Extension
from markupsafe import Markup

from ...errors import InputError
from ...files.results import SolvedRow
from ...schema import Program
from ...solve import annex
from ...solve.result import Result
from ...support.formatting import typeset
from .case import CaseView, case_view
from .relevance import Background, shared_background, whole_background
from .summary import SummaryView, summary_view
from .title_block import margin_string

if TYPE_CHECKING:
    from ...solve.design.spread import Uncertainty

TEMPLATES = Path(__file__).parent
FONT = TEMPLATES.parent / "fonts" / "math.woff2"


def render(
    result: Result,
    typed_inputs: Mapping[str, object],
    units: str = "si",
    uncertainty: Uncertainty | None = None,
    title_block: Mapping[str, str] | None = None,
) -> str:
    """Return the report of one case. `typed_inputs` has the inputs as the user wrote them."""
    program = result._program
    _require_annex(program)
    case = case_view(result, typed_inputs, units, uncertainty)
    return _page(program, units, [case], summary=None, title_block=title_block)


def render_table(
    program: Program,
    rows: Sequence[SolvedRow],
    source: str,
    units: str = "si",
    remarks: Sequence[str] = (),
    title_block: Mapping[str, str] | None = None,
) -> str:
    """Return the report of a table: a summary of its rows, and then the governing ones in full.

    `source` is the table's file, and `remarks` say how it was read.
    """
    _require_annex(program)
    summary = summary_view(program, rows, units, Path(source).name, remarks)
    governing_rows = [governing.row for governing in summary.governing]
    cases = [case_view(row.solve(), row.typed_inputs, units) for row in governing_rows]
    return _page(program, units, cases, summary, title_block)


def _require_annex(program: Program) -> None:
    if not annex.exists(program):
        raise InputError(
            f"A report needs the file data/steps.json, which {program.folder} lacks. "
            f"Install or generate {program.name} again."
        )


def _page(
    program: Program,
    units: str,
    cases: Sequence[CaseView],
    summary: SummaryView | None,
    title_block: Mapping[str, str] | None,
) -> str:
    """Fill in the templates. All text is escaped, apart from the HTML that the generator made."""
    background = _background(program, cases, summary)
    return _template(program).render(
        cases=cases,
        summary=summary,
        purpose=background.purpose or program.purpose,
        assumptions=background.assumptions,
        references=background.references,
        limits=background.limits,
        units=units,
        title_block_texts=title_block or {},
        font=base64.b64encode(FONT.read_bytes()).decode(),
    )


def _background(
    program: Program, cases: Sequence[CaseView], summary: SummaryView | None
) -> Background:
    """Return what applies to the cases. A row that is not shown in full may rest on anything."""
    if not cases or (summary and summary.answered_count > len(cases)):
        return whole_background(annex.load(program))
    return shared_background(annex.load(program), [case.background for case in cases])


class _CompiledTemplates(jinja2.BytecodeCache):
    """Keeps compiled templates in memory, so that the programs in one process share them."""

    def __init__(self) -> None:
        self._by_key: dict[str, bytes] = {}

    def load_bytecode(self, bucket: Bucket) -> None:
        if bucket.key in self._by_key:
            bucket.bytecode_from_string(self._by_key[bucket.key])

    def dump_bytecode(self, bucket: Bucket) -> None:
        self._by_key[bucket.key] = bucket.bytecode_to_string()


_COMPILED_TEMPLATES = _CompiledTemplates()


@cache
def _template(program: Program) -> jinja2.Template:
    """Compiling the templates takes longer than filling them in, so it is done once."""

    @jinja2.pass_context  # or jinja2 could call it while compiling, for all programs alike
    def symbol(_: object, name: str) -> str:
        """Return a quantity's symbol in MathML, or its plain name if it has none."""
        mathml = annex.load(program)["symbols"].get(name)
        return Markup(mathml) if mathml else name

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(TEMPLATES),
        bytecode_cache=_COMPILED_TEMPLATES,
        extensions=[_StripIndentation],
        undefined=jinja2.StrictUndefined,
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals["program"] = program
    environment.filters["symbol"] = symbol
    environment.filters["typeset"] = typeset
    environment.filters["margin_string"] = margin_string
    environment.filters["thousands"] = "{:,}".format
    return environment.get_template("report.html.j2")


class _StripIndentation(Extension):
    """Lets a template be indented for reading, without that space going into every report."""

    def preprocess(self, source: str, name: str | None, filename: str | None = None) -> str:
        if name and name.endswith(".j2"):
            return re.sub(r"^ +", "", source, flags=re.MULTILINE)
        return source

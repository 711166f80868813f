"""The page's routes. None takes a path: files come as bytes, and go back as downloads."""

from __future__ import annotations

import hashlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TypeAlias
from urllib.parse import quote

import flask
from flask import Response, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from ...errors import InputError, ValidityError, reason_of
from ...files import limits, sources
from ...files.case import Case
from ...schema import Program
from ...show import plots, report
from ...support import extras
from ...support.messages import in_units
from .. import report_file
from ..options import Options
from . import guard
from .form import OTHER_FORM, Boxes, FormCase, read_form, read_titles
from .opening import FilledForm, form_of
from .rendering import Renderer
from .replies import reply_to
from .saving import case_file
from .schedules import SolvedSchedule
from .solver import Solver
from .work import Abandoned, Work

_View: TypeAlias = Callable[..., ResponseReturnValue]

_STATIC = Path(__file__).parent / "static"
_DOCUMENTS = ("srs", "design", "verification")
_REFUSED = 422
_GONE = 503


def make_app(
    program: Program, options: Options, first_form: FilledForm, work: Work, port: int
) -> flask.Flask:
    """Return the page of a program, for a server on this port."""
    app = flask.Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = limits.FILE_BYTES
    app.config["MAX_FORM_MEMORY_SIZE"] = None  # a form has the limit of a case file
    app.before_request(partial(guard.refuse_foreign, guard.own_hosts(port)))
    app.after_request(guard.add_headers)
    app.register_error_handler(HTTPException, _http_error)

    page = _Page(program, options, first_form, work)
    files = {
        "/page.js": (_STATIC / "page.js", "text/javascript"),
        "/page.css": (_STATIC / "page.css", "text/css"),
        "/math.woff2": (report.FONT, "font/woff2"),
    }
    for name in _DOCUMENTS:
        files[f"/docs/{name}.html"] = program.folder / "docs" / f"{name}.html", "text/html"
    for route, (path, media_type) in files.items():
        app.add_url_rule(route, route, partial(_own_file, path, media_type))
    app.add_url_rule("/", "index", page.index)
    app.add_url_rule("/progress", "progress", page.progress)

    calculations: dict[str, _View] = {
        "/answer": page.answer,
        "/plot.svg": page.plot,
        "/spread.svg": page.spread_plot,
        "/case.toml": page.case_file,
        "/report.<any(html, pdf):suffix>": page.report,
        "/open": page.open_file,
        "/schedule/results.<any(xlsx, csv):suffix>": page.schedule_results,
        "/schedule/report.<any(html, pdf):suffix>": page.schedule_report,
    }
    for route, view in calculations.items():
        app.add_url_rule(route, route, partial(page.in_turn, view), methods=["POST"])
    return app


class _Page:
    """The views. The query has the settings, and the body is the form or a file."""

    def __init__(
        self, program: Program, options: Options, first_form: FilledForm, work: Work
    ) -> None:
        self._program = program
        self._options = options
        self._first_form = first_form
        self._work = work
        # What a tab's footer says that its results come from.
        self._identity = f"{program.name} {program.fingerprint} {options.charts or ''}".rstrip()
        self._renderer = Renderer(program)
        self._solver = Solver(program)
        self._last_schedule: tuple[str, SolvedSchedule] | None = None

    def index(self) -> str:
        return self._renderer.render(
            "page",
            form=self._renderer.form(self._first_form),
            identity=self._identity,
            options=self._options,
            most_bytes=limits.FILE_BYTES,
        )

    def progress(self) -> ResponseReturnValue:
        progress = self._work.progress
        return flask.jsonify(progress) if progress else Response(status=204)

    def in_turn(self, view: _View, **parts: str) -> ResponseReturnValue:
        """Run a view when no other is calculating. What it refuses is a reply of plain text."""
        options = self._requested_options()
        has_left = request.environ.get("waitress.client_disconnected", lambda: False)
        try:
            if request.args.get("program") != self._identity:  # a tab that was left open
                raise InputError(OTHER_FORM)
            with self._work.turn(has_left):
                return view(options, **parts)
        except InputError as error:
            faults = [in_units(str(fault), options.units) for fault in error.faults]
            return _plain_text(str(InputError(faults)), _REFUSED)
        except ValidityError as error:
            return _plain_text(in_units(reason_of(error), options.units), _REFUSED)
        except MemoryError:
            return _plain_text("There is not enough memory for this input.", _REFUSED)
        except Abandoned:
            return _plain_text("The program was stopped.", _GONE)

    def _requested_options(self) -> Options:
        """Return the command line's options, with those that the page's buttons have set."""
        query = request.args
        sought = query.get("find") or None
        if sought and all(findable.name != sought for findable in self._program.findable):
            flask.abort(400, OTHER_FORM)
        return self._options._replace(
            units="us" if query.get("units") == "us" else "si",
            find=sought,
            uncertainty=bool(query.get("uncertainty")),
            sheet=query.get("sheet") or None,
        )

    def _case(self, options: Options) -> FormCase:
        size = request.content_length or 0
        limits.enforce("The form", size, limits.CASE_CHARACTERS, "characters")
        return read_form(self._program, request.form.to_dict(flat=False), options.find)

    def answer(self, options: Options) -> Response:
        case = self._case(options)
        return flask.jsonify(reply_to(self._program, case, options, self._solver, self._renderer))

    def plot(self, options: Options) -> Response:
        result = self._solver.solve(self._case(options), options).result
        return Response(plots.render(result, "svg", options.units), mimetype="image/svg+xml")

    def spread_plot(self, options: Options) -> Response:
        spread = self._solver.solve(self._case(options), options).spread
        return Response(plots.render_spread(spread, "svg", options.units), mimetype="image/svg+xml")

    def case_file(self, options: Options) -> Response:
        case = self._case(options._replace(find=None))  # a file gives no input that does not apply
        return _download(case_file(self._program, case).encode())

    def report(self, options: Options, suffix: str) -> Response:
        case = self._case(options)
        if case.titles.faults:
            raise InputError(case.titles.faults)
        solved = self._solver.solve(case, options)
        spread = solved.spread if options.uncertainty else None
        html = report.render(solved.result, case.inputs, options.units, spread, case.titles.texts)
        return self._report_file(html, suffix, options)

    def _report_file(self, html: str, suffix: str, options: Options) -> Response:
        if suffix == "html":
            return _download(html.encode("utf-8", "replace"))
        extras.require("pdf", "A PDF")
        data, warning = report_file.as_pdf(html, self._program, options.units)
        response = _download(data)
        if warning:
            advice = "To show them, print the HTML report."
            response.headers["X-Warning"] = quote(f"In this report, {warning} {advice}")
        return response

    def open_file(self, options: Options) -> Response:
        contents = self._upload(options)
        if isinstance(contents, Case):
            return flask.jsonify(form=self._renderer.form(form_of(self._program, contents)))
        summary = contents.summary(options.units)
        sought = self._program.quantities.get(options.find or "")
        return flask.jsonify(
            schedule=self._renderer.render("schedule", summary=summary, sought=sought)
        )

    def schedule_results(self, options: Options, suffix: str) -> Response:
        if suffix == "xlsx":
            extras.require("workbooks", "A workbook")
        return _download(self._schedule(options).results_file(f".{suffix}", options.units))

    def schedule_report(self, options: Options, suffix: str) -> Response:
        # The body is the file, so the boxes of the title block come in the query.
        titles = read_titles(Boxes(request.args.to_dict(flat=False)))
        if titles.faults:
            raise InputError(titles.faults)
        html = self._schedule(options).report(options.units, titles.texts)
        return self._report_file(html, suffix, options)

    def _schedule(self, options: Options) -> SolvedSchedule:
        contents = self._upload(options)
        if isinstance(contents, Case):
            raise InputError(f"{contents.source} holds one case, and not a table of them.")
        return contents

    def _upload(self, options: Options) -> Case | SolvedSchedule:
        """Read the file that is the request's body. Its name only tells its format."""
        data, name = request.get_data(), request.args.get("name") or "The file"
        settings = name, options.sheet, options.find, options.find and options.units
        question = repr((hashlib.sha256(data).digest(), settings))
        if self._last_schedule and self._last_schedule[0] == question:
            return self._last_schedule[1]
        supplied = [options.find] if options.find else []
        contents = sources.from_bytes(self._program, data, name, supplied, options.sheet)
        if isinstance(contents, Case):
            return contents
        self._last_schedule = question, SolvedSchedule(contents, options)
        return self._last_schedule[1]


def _own_file(path: Path, media_type: str) -> Response:
    if not path.is_file():
        flask.abort(404, f"This package was made without {path.name}.")
    return Response(path.read_bytes(), mimetype=media_type)


def _download(data: bytes) -> Response:
    """Return a file to save. The script names it."""
    headers = {"Content-Disposition": "attachment"}
    return Response(data, mimetype="application/octet-stream", headers=headers)


def _plain_text(text: str, status: int) -> Response:
    return Response(text.encode("utf-8", "replace"), status, mimetype="text/plain")


def _http_error(error: HTTPException) -> Response:
    text = error.description or error.name
    if error.code == 500:  # Flask has printed the traceback
        text = "The program failed on this input. The terminal that runs it has the details."
    return _plain_text(text, error.code or 500)

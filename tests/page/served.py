"""A program's page, through Flask's test client or from a running command."""

import contextlib
import html
import os
import re
import signal
import subprocess
import sys

from tracespec.runtime.command.options import Options
from tracespec.runtime.command.page import app, opening
from tracespec.runtime.command.page.work import Work
from tracespec.runtime.files.case import Case

PORT = 8123


def program_of(package):
    return package.Result._program


def words(markup):
    """The text of some HTML."""
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


class Page:
    """Posts what `page.js` would. `texts` are those of the typical form."""

    def __init__(self, program, **options):
        self.program = program
        form = opening.typical_form(program, Case())
        self.texts = form.texts
        self.work = Work()
        flask_app = app.make_app(program, Options(None, [], **options), form, self.work, PORT)
        flask_app.config["SERVER_NAME"] = f"127.0.0.1:{PORT}"
        self.client = flask_app.test_client()

    def post(self, route, data, **settings):
        identity = f"{self.program.name} {self.program.fingerprint}"
        return self.client.post(route, data=data, query_string={"program": identity, **settings})

    def send(self, route, changes=None, **settings):
        return self.post(route, self.texts | (changes or {}), **settings)

    def answer(self, changes=None, **settings):
        response = self.send("/answer", changes, **settings)
        assert response.status_code == 200, response.text
        return response.json

    def open(self, name, content, route="/open", **settings):
        return self.post(route, content, name=name, **settings)


def outputs(reply):
    """Each value in the tables of a reply, by name."""
    cells = re.findall(r'data-output="(\w+)">([^<]*)', reply["details"])
    return {name: html.unescape(value) for name, value in cells}


def hear_ctrl_c():
    """A shell's background job ignores it, and so would every process that the job starts."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@contextlib.contextmanager
def running(*arguments):
    """Give the process of `python ARGUMENTS --serve`, and the address that it printed first."""
    command = [sys.executable, *map(str, arguments), "--serve", "--no-browser", "--port", "0"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(
        command, preexec_fn=None if os.name == "nt" else hear_ctrl_c, **pipes
    ) as process:
        try:
            address = process.stdout.readline().strip()
            assert address, process.stderr.read()
            yield process, address
        finally:
            process.kill()

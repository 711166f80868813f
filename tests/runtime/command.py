"""Run a program's command in this process."""

import contextlib
import io
import json
from typing import NamedTuple

from runtime.shelf import PROGRAM

from tracespec.runtime.v1 import run_command


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        def refuse(constant):
            raise AssertionError(f"{constant} is not JSON")

        return json.loads(self.out, parse_constant=refuse)


def run(*words, program=PROGRAM):
    out, err = io.TextIOWrapper(io.BytesIO(), encoding="utf-8"), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        status = run_command(program, list(map(str, words)))
    out.flush()
    return Ran(status, out.buffer.getvalue().decode(), err.getvalue())


def saved(folder, name, content):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path

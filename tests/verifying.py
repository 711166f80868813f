"""Generate a spec's code, alter it if need be, and run `tracespec verify` on it."""

import contextlib
import io
import shlex
from typing import NamedTuple

from tracespec import cli, output, package
from tracespec.checks import check
from tracespec.model.load import load
from tracespec.plan.lower import lower


class Outcome(NamedTuple):
    status: int
    said: str

    @property
    def failed(self):
        return [line.split()[1] for line in self.said.splitlines() if "FAILED" in line]

    def report(self, label):
        """The message of a failure, and the words of its counterexample."""
        message, command = self.said.split(f"FAILED  {label}\n")[1].splitlines()[:2]
        return message.strip(), shlex.split(command)[1:]


def write_code(spec, out, *edits):
    """The package without its documents, in which each `(old, new)` is replaced once."""
    graph = check(load(spec)).graph
    files = package.render(lower(graph))
    for old, new in edits:
        (name,) = [name for name, text in files.items() if old.encode() in text]
        files[name] = files[name].replace(old.encode(), new.encode(), 1)
    output.write(out / graph.spec.name, files)
    return out / graph.spec.name


def verify(spec, out, examples=None, *more):
    options = ["--examples", str(examples)] if examples else []
    said = io.StringIO()
    with contextlib.redirect_stdout(said), contextlib.redirect_stderr(said):
        status = cli.main(["verify", str(spec), "--out", str(out), *options, *more])
    assert "Traceback" not in said.getvalue()
    return Outcome(status, said.getvalue())

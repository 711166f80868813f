"""Compare two specs: what they say, what they compute, and what their packages offer."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator

from ..pipeline import build
from .breaks import breaks
from .changes import changes
from .effects import effects
from .revisions import checked_out


def diff(old_spec: str, new_spec: str) -> Iterator[str]:
    """The report of `tracespec diff`. Each spec is named as `PATH` or `REV:PATH`.

    It comes a section at a time, so that the first can be read while the results are compared.
    """
    with (
        checked_out(old_spec) as old_path,
        checked_out(new_spec) as new_path,
        build(old_path) as old,
        build(new_path) as new,
    ):
        yield _section("The specification", changes(old.spec, new.spec), "Nothing changed.")
        yield _section("\nThe results", effects(old, new))
        warnings = [f"Warning: {sentence}" for sentence in breaks(old, new)]
        yield _section("\nThe public interface", warnings, "Nothing that it offered breaks.")


def _section(heading: str, lines: Iterable[str], if_empty: str = "") -> str:
    body = "\n".join(lines)
    if not body:
        body = if_empty
    return f"{heading}\n{textwrap.indent(body, '  ')}"

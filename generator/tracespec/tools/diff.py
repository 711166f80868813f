"""Compare two specs: what they say, what they compute, and what their packages offer."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator
from contextlib import ExitStack

from ..pipeline import build
from .breaks import breaks
from .changes import changes
from .effects import effects
from .revisions import checked_out


def diff(old: str, new: str) -> Iterator[str]:
    """The account, a section at a time. Each side is `PATH` or `REV:PATH`."""
    with ExitStack() as stack:
        paths = [stack.enter_context(checked_out(side)) for side in (old, new)]
        before, after = (stack.enter_context(build(path)) for path in paths)
        yield _section("The specification", changes(before.spec, after.spec), "Nothing changed.")
        yield _section("\nThe results", effects(before, after), "")
        warnings = (f"Warning: {each}" for each in breaks(before.package, after.package))
        yield _section("\nThe public interface", warnings, "Nothing that it offered breaks.")


def _section(heading: str, parts: Iterable[str], otherwise: str) -> str:
    return f"{heading}\n" + textwrap.indent("\n".join(parts) or otherwise, "  ")

"""The tools that shape a package's bytes, and whether their versions explain a stale package."""

from __future__ import annotations

import importlib
import re
from collections.abc import Collection, Iterable
from fnmatch import fnmatchcase
from importlib import metadata
from typing import NamedTuple

from . import __version__
from .runtime.support.extras import install_command

_GRAPHVIZ = "pygraphviz"
_WHERE_NO_GRAPHVIZ = "pygraphviz has no wheel for Windows on ARM, or for musl, as on Alpine Linux."


class _Tool(NamedTuple):
    """What another version of a tool can do to a package. Both fields hold patterns of paths."""

    may_change: tuple[str, ...]
    shows_in: tuple[str, ...]
    """Where a change nearly always shows. They tell the tool from others that may change a file."""


_CODE = ("*.py",)
_MATHML = ("docs/*.html", "data/steps.json")
_DOCUMENTS = ("docs/*", "data/steps.json")
_FIGURES = ("docs/srs.md", "docs/figures/*")  # srs.md has the numbers of the worked example
_ALGEBRA = _Tool(may_change=("*",), shows_in=(*_CODE, "docs/srs.md"))
_NUMERICS = _Tool(may_change=_DOCUMENTS, shows_in=_FIGURES)
_TOOLS = {
    "ruff": _Tool(may_change=(*_CODE, "docs/design.html"), shows_in=_CODE),
    "latex2mathml": _Tool(may_change=(*_MATHML, "docs/srs.pdf"), shows_in=_MATHML),
    _GRAPHVIZ: _Tool(may_change=_DOCUMENTS, shows_in=("docs/srs.html",)),
    "typst": _Tool(may_change=("docs/srs.pdf",), shows_in=("docs/srs.pdf",)),
    "sympy": _ALGEBRA,
    "pint": _ALGEBRA,
    "numpy": _NUMERICS,
    "scipy": _NUMERICS,
}
"""By the names that pip knows, with the likeliest causes first."""


class Origin(NamedTuple):
    """What a package was made from and with."""

    spec: str
    """The spec's fingerprint."""
    tracespec: str
    tools: dict[str, str]
    """The version of each tool that was used."""

    @classmethod
    def here(cls, fingerprint: str, *, pdf: bool) -> Origin:
        """The origin of a package that is made now."""
        unused = {"typst": not pdf, _GRAPHVIZ: not can_draw_graphs()}
        tools = {name: _installed_version(name) for name in _TOOLS if not unused.get(name)}
        return cls(fingerprint, __version__, tools)

    @classmethod
    def from_json(cls, record: object) -> Origin | None:
        """`None` unless the record is sound. Its versions go into a command for the user to run."""
        match record:
            case {"spec": str(spec), "tracespec": str(tracespec), "tools": dict(tools)}:
                if all(map(_is_version, [tracespec, *tools.values()])):
                    return cls(spec, tracespec, tools)
        return None


def can_draw_graphs() -> bool:
    """Whether Graphviz is there to lay them out."""
    try:
        importlib.import_module(_GRAPHVIZ)
    except ImportError:
        return False
    return True


def why_no_graphs() -> str:
    """The reason, for a document or a message that says that the graphs are left out."""
    return f"Laying them out needs pygraphviz, which was not installed. {_WHERE_NO_GRAPHVIZ}"


def likely_cause(then: Origin, now: Origin, stale: Collection[str]) -> list[str]:
    """The lines that say which change of tools made these files stale, and how to undo it.

    There are none if the spec has changed, or if the changed tools cannot account for every file.
    """
    if not stale or then.spec != now.spec:
        return []
    suspects = _suspects(then, now, stale)
    lines = []
    if then.tracespec != now.tracespec:  # which can change any file
        lines.append(_difference("tracespec", then.tracespec, now.tracespec))
    elif not _account_for(suspects, stale):
        return []

    lines += [_difference(name, then.tools.get(name), now.tools.get(name)) for name in suspects]
    # tracespec is never among these: on an index, that name may be a stranger's.
    pins = [f"{name}=={then.tools[name]}" for name in suspects if name in then.tools]
    if pins:
        lines.append(f"To use the same tools, run: {install_command(pins)}")
    if _GRAPHVIZ in suspects and _GRAPHVIZ not in now.tools:
        lines.append(f"{_WHERE_NO_GRAPHVIZ} From there, check and generate on another system.")
    return lines


def _suspects(then: Origin, now: Origin, stale: Collection[str]) -> list[str]:
    """The tools that have changed, and that can have changed a stale file."""
    certain = []
    if (_GRAPHVIZ in then.tools) != (_GRAPHVIZ in now.tools):
        certain = [_GRAPHVIZ]
        stale = [file for file in stale if not _account_for(certain, [file])]
    in_both = [name for name in _TOOLS if name in then.tools and name in now.tools]
    changed = [name for name in in_both if then.tools[name] != now.tools[name]]
    likely = [name for name in changed if _any_matches(stale, _TOOLS[name].shows_in)]
    possible = [name for name in changed if _any_matches(stale, _TOOLS[name].may_change)]
    return certain + (likely if _account_for(likely, stale) else possible)


def _account_for(tools: Iterable[str], files: Iterable[str]) -> bool:
    """Whether these tools, between them, may have changed every one of the files."""
    patterns = [pattern for name in tools for pattern in _TOOLS[name].may_change]
    return all(_any_matches([file], patterns) for file in files)


def _difference(name: str, then: str | None, now: str | None) -> str:
    if then is None:
        return f"The SRS was made without {name}, and so without graphs. You have {name} {now}."
    if now is None:
        return f"The SRS was made with {name} {then}. You have none, so yours would have no graphs."
    return f"The files were made with {name} {then}, and you have {now}."


def _installed_version(name: str) -> str:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:  # a copy on the path, which no installer recorded
        return getattr(importlib.import_module(name), "__version__", "0")


def _is_version(text: object) -> bool:
    return isinstance(text, str) and re.fullmatch(r"[0-9][0-9A-Za-z.+]*", text) is not None


def _any_matches(files: Iterable[str], patterns: Collection[str]) -> bool:
    return any(fnmatchcase(file, pattern) for file in files for pattern in patterns)

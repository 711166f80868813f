"""Open what the user named, and find out whether it is one case or a table."""

from __future__ import annotations

import re
import sys
from collections.abc import Collection
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from ..errors import InputError
from ..schema import Program
from ..support.text import decode
from . import case, limits, syntax

if TYPE_CHECKING:
    from .schedule import Schedule

Contents: TypeAlias = "case.Case | Schedule"


def read(
    program: Program, name: str, supplied: Collection[str] = (), sheet: str | None = None
) -> case.Case | Schedule:
    """Read a file, or standard input for `-`. The inputs `supplied` need no column."""
    source = "standard input" if name == "-" else name
    return from_bytes(program, _bytes(name, source), source, supplied, sheet)


def _bytes(name: str, source: str) -> bytes:
    try:
        if name == "-":
            data = sys.stdin.buffer.read(limits.FILE_BYTES + 1) if sys.stdin else b""
        elif Path(name).is_dir():
            raise InputError(f"{name} is a folder. Name a file.")
        else:
            size = Path(name).stat().st_size
            limits.enforce(source, size, limits.FILE_BYTES, "bytes")
            with Path(name).open("rb") as stream:
                data = stream.read(size or limits.FILE_BYTES + 1)  # a pipe has no size
    except FileNotFoundError:
        raise InputError(f"{name}: there is no such file. Give a file, or NAME=VALUE.") from None
    except OSError as error:
        raise InputError(f"{source} cannot be read: {error.strerror}.") from None
    limits.enforce(source, len(data), limits.FILE_BYTES, "bytes")
    return data


def from_bytes(
    program: Program,
    data: bytes,
    source: str,
    supplied: Collection[str] = (),
    sheet: str | None = None,
) -> case.Case | Schedule:
    """The extension of `source` gives the format. Without a known one, the content does."""
    suffix = Path(source).suffix.lower()
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{source} is an old or password-protected workbook. Save it as XLSX.")
    if data.startswith(b"PK\x03\x04") or (data and suffix in (".xlsx", ".xlsm")):
        from . import schedule, workbook

        return schedule.from_sheets(program, workbook.sheets(data, source, sheet), supplied)
    if sheet is not None:
        raise InputError(f"{source} is not a workbook. Leave out --sheet.")
    text = decode(data, source)
    del data
    if suffix not in (".toml", ".json", ".csv", ".tsv"):
        suffix = _sniffed(program, text, source)
    if suffix == ".toml":
        return case.from_record(
            program, syntax.from_toml(text, source), source, text, results=False
        )
    if suffix == ".dat":
        return case.from_legacy(program, text, source)
    value = syntax.from_json(text, source) if suffix == ".json" else None
    if isinstance(value, dict):
        return case.from_record(program, value, source, text, results=True)

    from . import grids, schedule

    if suffix != ".json":
        return schedule.Schedule(program, grids.delimited(program, text, source), supplied)
    if not isinstance(value, list):
        raise InputError(f"{source} must hold an object for one case, or a list of them.")
    plain = text.isascii() and "\\u" not in text
    return schedule.Schedule(program, grids.listed(program, value, source, plain), supplied)


def _sniffed(program: Program, text: str, source: str) -> str:
    start = text[:20_000]
    if re.match(r"\s*(\{|\[\s*[{\]])", start):
        return ".json"
    bare = re.sub(r"(?m)^[^\S\n]*#(?![,;\t]).*\n", "", start).lstrip()
    toml = re.match(r"(?!\"?sep=)(\[\[?\w+\]|(\w+|\"[^\"\n]*\")[^\S\n]*=)", bare)
    legacy = program.legacy_fields or program.legacy_reader
    if not toml and (not legacy or re.search(r"(?m)[^\W\d].*[,;|\t]", bare[:2000])):
        from . import grids

        found = grids.header(program, grids.delimited(program, bare, source))[1]
        if len(found) > bool(legacy):
            return ".csv"
    return ".dat" if legacy and not toml else ".toml"

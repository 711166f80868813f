"""What tracespec says of the libraries that it needs. `pyproject.toml` is the one source."""

from __future__ import annotations

import re
from functools import cache
from importlib import metadata


def normalised(name: str) -> str:
    """A distribution's name as an index compares it: `xlsxwriter` for `XlsxWriter`."""
    return re.sub(r"[-_.]+", "-", name).lower()


def name_in(requirement: str) -> str:
    """`numpy` for `numpy>=2.0`."""
    return normalised(re.split(r"[^\w.-]", requirement)[0])


@cache
def of_tracespec() -> dict[str, str]:
    """By name, each library of tracespec or its extras, with the versions that it admits."""
    requirements: dict[str, str] = {}
    for line in metadata.requires("tracespec") or []:
        requirement = line.partition(";")[0].strip()
        requirements.setdefault(name_in(requirement), requirement)
    return requirements


def requirement(library: str) -> str:
    """`numpy>=2.0` for `numpy`. A library on which tracespec sets no limit keeps its bare name."""
    return of_tracespec().get(normalised(library), library)

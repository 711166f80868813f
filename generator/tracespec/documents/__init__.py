"""Make a model's documents."""

from __future__ import annotations

from ..package import Files
from ..pipeline import Build


def render(built: Build, *, pdf: bool) -> Files:
    return {}

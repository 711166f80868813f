"""Warn of a method that seems to read a file, since a wheel has only the methods' Python."""

from __future__ import annotations

import ast
import os
from collections.abc import Iterator
from pathlib import Path

from ..findings import Place, SpecWarning
from ..model.fingerprint import python_files, read_text
from ..model.forms.method import method_folders
from ..model.spec import Spec

_REMEDY = (
    "If the method needs that file, it will fail where the wheel is installed. Put the values in a "
    "Python file in methods, or in a table or a catalogue of the spec."
)


def warnings(spec: Spec) -> list[SpecWarning]:
    """At most one for each line. Every file of methods must be valid Python."""
    doubts = {
        Place(file, line): doubt
        for folder in method_folders(spec).values()
        for file in python_files(folder)
        for line, doubt in _doubts(file)
    }
    return [SpecWarning(place, doubts[place], _REMEDY) for place in sorted(doubts)]


def _doubts(file: Path) -> Iterator[tuple[int, str]]:
    for node in ast.walk(ast.parse(read_text(file))):
        match node:
            case ast.Name("__file__"):
                yield node.lineno, "This looks for a file beside the method, which no wheel has."
            case ast.Constant(str(text)) if _is_a_data_file(text, file.parent):
                yield node.lineno, f"This names the file {text}, which the wheel does not have."


def _is_a_data_file(text: str, folder: Path) -> bool:
    """Whether it names one here, from the method's folder or from the working folder."""
    if Path(text).suffix in ("", ".py"):  # a plain word may be a file's name by chance
        return False
    # Unlike `Path.is_file`, this raises nothing for a text that is too long to be a path.
    return os.path.isfile(folder / text) or os.path.isfile(text)  # noqa: PTH113

"""The name and version of a wheel, and what else goes by that name."""

from __future__ import annotations

import re
from contextlib import suppress
from functools import cache
from importlib import metadata

from ..findings import Finding, SpecError, SpecWarning
from ..model.spec import Spec
from ..requirements import name_in, normalised
from ..runtime.support.extras import LIBRARIES
from ..traversal import post_order


def distribution(spec: Spec) -> str:
    """The name that pip shows. Unlike a module's, it cannot end in an underscore."""
    return spec.name.strip("_")


def version(spec: Spec) -> str:
    """The model's version as pip writes it: `2026.1` for `2026.01`.

    `check` has refused any that is not whole numbers with points between them.
    """
    return ".".join(str(int(number)) for number in spec.version.split("."))


def stem(spec: Spec) -> str:
    """How the names of the wheel and of its `.dist-info` start."""
    return f"{normalised(distribution(spec)).replace('-', '_')}-{version(spec)}"


@cache
def providers() -> dict[str, list[str]]:
    """By top-level module, the installed distributions that have it."""
    return {
        module: sorted(set(map(normalised, owners)))
        for module, owners in metadata.packages_distributions().items()
    }


def is_a_model(name: str) -> bool:
    """Whether an installed distribution is one generated package, from a wheel or a folder."""
    files = metadata.files(name) or []
    return name != "tracespec" and any(file.parts[1:] == ("_program.py",) for file in files)


def clashes(spec: Spec, requirements: list[str]) -> list[SpecWarning]:
    """Warn of whatever is installed here and would be overwritten by the wheel.

    Raises `SpecError` if the wheel itself needs that, for then it could work nowhere.
    """
    name = normalised(distribution(spec))
    rivals = set()
    for module, owners in providers().items():
        if module.lower() == spec.name.lower():  # as Windows and macOS compare folders
            rivals.update(owners)
        if name in owners:
            rivals.add(name)

    direct = [*map(name_in, requirements), *(one for many in LIBRARIES.values() for one in many)]
    for needed in post_order(direct, _requirements_of):
        if needed == name or needed in rivals:
            text = (
                f"The model's name {spec.name!r} is taken by {needed}, which the wheel needs. "
                "Choose another, such as 'my_model'."
            )
            raise SpecError([Finding(spec.place, text)])
    return [_warning(spec, rival) for rival in sorted(rivals) if not is_a_model(rival)]


def _requirements_of(library: str) -> list[str]:
    """What pip installs with a library, as far as this Python can tell."""
    with suppress(metadata.PackageNotFoundError):
        lines = metadata.requires(library) or []
        return [name_in(line) for line in lines if not re.search(r";.*\bextra\b", line)]
    return []


def _warning(spec: Spec, rival: str) -> SpecWarning:
    doubt = (
        f"{rival}, which is installed here, has the name {spec.name} too. Where both are "
        "installed, the later one overwrites the other."
    )
    remedy = f"Install the wheel where {rival} is not, or give the model another name."
    return SpecWarning(spec.place, doubt, remedy)

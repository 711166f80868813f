"""Start a model."""

from __future__ import annotations

import contextlib
from pathlib import Path

from .. import templating
from ..checks.identifiers import package_fault
from ..findings import WrongCall
from ..runtime.errors import InputError
from ..runtime.files.saving import save


def new(name: str) -> str:
    """Write `spec/NAME/model.py`, and say what to do next."""
    if fault := package_fault(name):
        raise WrongCall(fault)
    folder = Path("spec", name)
    for taken in (folder, folder.with_suffix(".py")):
        if taken.exists():
            raise WrongCall(f"{taken} exists already, and is left alone. Choose another name.")
    try:
        folder.mkdir(parents=True)
        save(folder / "model.py", templating.render("new/model.py", name=name).encode())
    except (OSError, InputError) as error:
        with contextlib.suppress(OSError):
            folder.rmdir()
        raise WrongCall(f"{folder} cannot be written: {error}") from None
    return (
        f"Wrote {folder / 'model.py'}. Next:\n"
        f"  tracespec generate spec/{name}\n"
        f"  tracespec verify spec/{name}\n"
        f"  python generated/{name} F=20kN d=12 f_y=275"
    )

"""Write a small model for an author to start from."""

from __future__ import annotations

import contextlib
from pathlib import Path

from .. import templating
from ..checks.identifiers import package_fault
from ..findings import WrongCall
from ..runtime.errors import InputError
from ..runtime.files.saving import save
from ..runtime.support.stopping import uninterrupted


def new(name: str) -> str:
    """Write `spec/NAME/model.py`, and return a message that says what to do next."""
    fault = package_fault(name)
    if fault:
        raise WrongCall(fault)
    folder = Path("spec", name)
    for spec_path in (folder, folder.with_suffix(".py")):  # a spec is a folder or one file
        if spec_path.exists():
            raise WrongCall(f"{spec_path} exists already, and is left alone. Choose another name.")
    try:
        with uninterrupted():
            folder.mkdir(parents=True)
            save(folder / "model.py", templating.render("new/model.py", name=name).encode())
    except (OSError, InputError) as error:
        with contextlib.suppress(OSError):
            folder.rmdir()  # an empty folder would make the next attempt fail
        raise WrongCall(f"{folder} cannot be written: {error}") from None
    return (
        f"Wrote {folder / 'model.py'}. Next:\n"
        f"  tracespec generate spec/{name}\n"
        f"  tracespec verify spec/{name}\n"
        f"  python generated/{name} F=20kN d=12 f_y=275"
    )

"""One seed for a model whose input `seed` seeds its search: it seeds the samples too."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ...errors import Fault, InputError, coded_fault
from ...inputs.fields import read_fields
from ...schema import Program


def with_seed(program: Program, given: Mapping[str, object], seed: object) -> dict[str, Any]:
    """The inputs with the samples' seed among them, if there is one and the model has that input.

    Raises `InputError` if the inputs have another seed.
    """
    if seed is None or not program.has_seed_input:
        return dict(given)
    if given.get("seed") is None:
        return {**given, "seed": seed}

    spec = [spec for spec in program.inputs if spec.name == "seed"]
    faults: list[Fault] = []
    of_search = read_fields(spec, given, faults).get("seed")
    of_samples = read_fields(spec, {"seed": seed}, faults).get("seed")
    if not faults and of_search != of_samples:
        text = (
            f"seed = {of_search} is an input, but the samples were given the seed {of_samples}. "
            "The search and the samples have one seed, so give it once."
        )
        faults.append(coded_fault("unreadable", text, "seed"))
    if faults:
        raise InputError(faults)
    return dict(given)

"""Test a generated package, as it stands on disk, against its spec. Start reading at `running`."""

# These two are imported for their effect: they register each kind of expression with `scope`.
from . import expressions, forms
from .running import run
from .sampling import sample_inputs

__all__ = ["expressions", "forms", "run", "sample_inputs"]

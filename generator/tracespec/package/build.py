"""What the stages up to a running package leave for the documents and the tools."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

from ..model.spec import Spec
from ..plan.plan import Plan
from ..plan.trace import Trace
from ..runtime.schema import Program
from ..runtime.solve.result import Result


@dataclass(frozen=True)
class Build:
    """A sound spec, and its package, imported from a temporary folder."""

    spec: Spec
    trace: Trace
    plan: Plan
    folder: Path
    package: ModuleType
    typical: Result
    """The result at the typical values."""

    @property
    def program(self) -> Program:
        return self.package._program.PROGRAM

"""Put a changed spec to its evidence: only the examples that it can affect, the quickest first."""

from __future__ import annotations

import warnings
from collections import defaultdict
from collections.abc import Callable, Sequence
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

import numpy as np
from hypothesis.errors import HypothesisException
from mpmath import mp

from ...checks import check
from ...checks.typical import solve_typical
from ...findings import Finding, SpecError
from ...model.core import Item, Variable
from ...model.declarations.properties import Property, ReferenceCase
from ...model.items import Constraint
from ...model.load import load
from ...runtime.errors import InputError
from ...runtime.inputs.cases import read_cases
from ...runtime.numerics.bounds import ends
from ...runtime.numerics.values import Choice, SiValues
from ...verify.arithmetic import BITS
from ...verify.failures import Discard, Failure, blaming
from ...verify.running import default_examples
from .changes import Change, changes_to
from .patching import Patched, Patcher, Swap, Unsound
from .reach import Flow, Reach
from .recording import Example, Recorder, Solve


class Fate(Enum):
    """What became of a change."""

    NOTICED = auto()
    SURVIVED = auto()
    UNSOUND = auto()
    """`check` would refuse it, so it is not counted."""


class Settings(NamedTuple):
    """All that is needed to set the trials of a spec up, in this process or another."""

    path: Path
    folder: Path
    """For temporary files."""
    seed: int = 0
    examples: int | None = None


class Trials:
    """A sound spec with its package and its evidence. Raises `SpecError`."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.spec = load(settings.path)
        graph = check(self.spec).graph
        self.flow = Flow(graph)
        self.patcher = Patcher(self.flow, settings.folder)
        examples = settings.examples or default_examples(graph)
        self.recorder = Recorder(graph, self.patcher.package, settings.seed, examples)
        self._changes: dict[Item, list[Change]] = {}
        self._noticers: dict[Item, list[Example]] = defaultdict(list)
        """The examples that noticed earlier changes to an item, and so may notice the next."""

    def __reduce__(self) -> tuple[Callable[[Settings], Trials], tuple[Settings]]:
        """A process that cannot inherit the trials sets them up for itself."""
        return _recorded_trials, (self.settings,)

    def changes_to(self, item: Item) -> list[Change]:
        if item not in self._changes:
            self._changes[item] = changes_to(item, self.flow.graph)
        return self._changes[item]

    def record(self, progress: Callable[[int, int], None] = lambda done, total: None) -> None:
        """Run the evidence on the spec as it is. Raises `SpecError` if any of it fails."""
        evidence: list[ReferenceCase | Property] = [*self.spec.of(ReferenceCase)]
        evidence += self.spec.of(Property)
        if not evidence:  # otherwise the evidence shows that the package runs
            solve_typical(self.spec, self.patcher.package)
        findings = []
        for done, item in enumerate(evidence):
            progress(done, len(evidence))
            try:
                with mp.workprec(BITS), blaming(item):
                    self.recorder.record(item)
            except Failure as failure:
                text = f"{failure.item or item} {failure} Mend that first: see tracespec verify."
                findings.append(Finding(failure.place or item.place, text))
        if findings:
            raise SpecError(findings)
        self.recorder.recorded.sort(key=_turn(self.recorder.recorded))

    @property
    def seconds(self) -> float:
        """How long all the evidence takes."""
        return sum(example.seconds for example in self.recorder.recorded)

    def fate_of(self, change: Change) -> Fate:
        item = change.item
        reach = self.flow.reach(item)
        noticers = self._noticers[item]
        try:
            with self.patcher.patched(change) as patched:
                self.recorder.use(patched.package)
                for example in dict.fromkeys([*noticers, *self.recorder.recorded]):
                    if _can_notice(example, item, reach, patched) and _fails(example):
                        if example not in noticers:
                            noticers.append(example)
                        return Fate.NOTICED
        except Unsound:
            return Fate.UNSOUND
        return Fate.SURVIVED


def _recorded_trials(settings: Settings) -> Trials:
    trials = Trials(settings)
    trials.record()
    return trials


def _turn(examples: Sequence[Example]) -> Callable[[Example], float]:
    """Order examples so that each property and each reference case gets the same time."""
    spent: dict[Item, float] = defaultdict(float)
    done_by = {}
    for example in examples:
        spent[example.item] += example.seconds
        done_by[example] = spent[example.item]
    return done_by.__getitem__


def _fails(example: Example) -> bool:
    try:
        # A wrong spec may overflow, and hypothesis warns of an `assume` that it does not run.
        with warnings.catch_warnings(action="ignore"), mp.workprec(BITS), blaming():
            example.run()
    except Failure:
        return True
    except (Discard, HypothesisException):
        return False
    return False


# Whether an example needs to be run


def _can_notice(example: Example, item: Item, reach: Reach, patched: Patched) -> bool:
    if not example.calls.isdisjoint(reach.always if patched.swaps is None else [item]):
        return True
    return any(_can_alter(solve, example, item, reach, patched) for solve in example.solves)


def _can_alter(solve: Solve, example: Example, item: Item, reach: Reach, patched: Patched) -> bool:
    """Whether a change can alter what an example saw of one solve."""
    swaps = patched.swaps
    if swaps is not None and all(swap.is_on_input for swap in swaps):
        # A property passes over a case that is refused.
        if solve.is_refused or not isinstance(example.item, ReferenceCase):
            return solve.is_refused
        return not solve.has_searched or _is_refused(solve, patched)
    if solve.has_searched and reach.in_search != reach.always:
        return True
    if solve.computed is None:
        reaches_a_rule = any(isinstance(user, Constraint) for user in reach.always)
        return reaches_a_rule or not example.reads.isdisjoint(reach.always)
    # A reference case also fails if any value at all becomes undefined.
    is_quick_reference = isinstance(example.item, ReferenceCase) and not solve.has_searched
    if example.reads.isdisjoint(reach.always) and not (is_quick_reference and reach.always):
        return False
    return swaps is None or any(_differs(swap, solve.computed) for swap in swaps)


def _is_refused(solve: Solve, patched: Patched) -> bool:
    try:
        read_cases(patched.package._program.PROGRAM, solve.inputs)
    except InputError:
        return True
    return False


def _differs(swap: Swap, computed: SiValues) -> bool:
    """Whether a changed function may give another value for a case's arguments."""

    def value(function: Callable[..., object], takes: tuple[Variable, ...]) -> list[np.ndarray]:
        result = function(*(computed[variable.name] for variable in takes))
        parts = [result.codes] if isinstance(result, Choice) else ends(result)
        return [np.asarray(part, dtype=float) for part in parts]

    try:
        with np.errstate(all="ignore"):
            old, new = value(swap.old, swap.old_takes), value(swap.new, swap.new_takes)
        pairs = zip(old, new, strict=True)
        return not all(np.array_equal(*pair, equal_nan=True) for pair in pairs)
    except Exception:  # it is no array, as a function of position is not, or the new one fails
        return True

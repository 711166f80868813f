"""The least value of an input that is shown to pass the verdict.

Every candidate is tried, so nothing rests on the verdict improving with the value.
"""

from __future__ import annotations

import dataclasses
import math
from collections.abc import Iterable, Mapping
from fractions import Fraction
from types import SimpleNamespace
from typing import Any

import numpy as np

from ...errors import InputError, ValidityError
from ...inputs.cases import Cases
from ...numerics.values import Choice, number_text, parameters
from ...schema import Findable, Input, Program, Verdict
from ...support.progress import Progress
from ..outcome import Outcome
from ..run import read_arguments
from ..solving import solve
from .trials import evaluate_trials

_AT_ONCE = 2**17


def find(
    program: Program,
    name: str,
    given: Mapping[str, Any],
    *,
    charts: Any = None,
    notes: Iterable[str] = (),
) -> Any:
    """The result with the least passing value of the input `name`, for each case."""
    sought = next((each for each in program.findable if each.name == name), None)
    if sought is None or program.verdict is None:
        names = " or ".join(each.name for each in program.findable) or "nothing"
        raise InputError(f"{name!r} cannot be found. {program.name} can find {names}.")
    spec = next(each for each in program.inputs if each.name == name)
    others = {key: value for key, value in given.items() if key != name}
    cases, own_charts = _read_without(program, name, others, charts)
    search = _Search(program, program.verdict, spec, sought)
    picks, said, passed = search.over(cases, own_charts)
    chosen = search.candidates[picks].reshape(cases.shape)
    if not cases.shape and said[0] and not passed[0]:
        raise ValidityError(said[0])
    try:
        result = solve(program, others | {name: chosen[()]}, charts=charts, notes=notes)
    except InputError as error:
        lead = f"No value of {name} keeps the constraints. With {search.stated(0)}: "
        raise InputError(f._replace(text=lead + f.text) for f in error.faults) from None
    return _amended(result, name, said, passed)


def _read_without(
    program: Program, name: str, given: Mapping[str, Any], charts: Any
) -> tuple[Cases, Any]:
    """Read and check the other inputs, against every rule that does not need this one."""
    rest = dataclasses.replace(
        program,
        result=SimpleNamespace(),  # type: ignore[arg-type]  # the real one keeps its program
        inputs=tuple(each for each in program.inputs if each.name != name),
        others=(*program.others, program.quantities[name]),
        checks=tuple(each for each in program.checks if name not in parameters(each)),
    )
    cases, charts_in_use = read_arguments(rest, given, charts)
    return cases, charts_in_use.by_name


class _Search:
    """The candidates for one input, and what is said of them."""

    def __init__(self, program: Program, words: Verdict, spec: Input, sought: Findable) -> None:
        self.program, self.words, self.spec = program, words, spec
        if spec.kind == "choice":
            self.candidates = np.array(spec.options)
            if self.candidates.dtype.kind in "if":
                self.candidates = np.sort(self.candidates)
            codes = [spec.options.index(each) for each in self.candidates.tolist()]
            self.si: Any = Choice(np.array(codes), spec.options)
            return
        low, high, step = (Fraction(f"{v:.15g}") for v in (sought.low, sought.high, sought.step))
        multiples = np.arange(math.ceil(low / step), math.floor(high / step) + 1, dtype=float)
        self.candidates = multiples * step.numerator / step.denominator  # 0.3, not 3 * 0.1
        self.si = self.candidates * spec.scale

    def over(self, cases: Cases, charts: Any) -> tuple[np.ndarray, list[str], np.ndarray]:
        """For each case: its candidate, its note or its reason, and whether one passed."""
        count, width = math.prod(cases.shape), len(self.candidates)
        picks, passed, said = np.zeros(count, int), np.zeros(count, bool), [""] * count
        size, texts = max(1, _AT_ONCE // width), dict[bytes, str]()
        with Progress(f"Finding {self.spec.name}") as progress:
            for start in range(0, count, size):
                progress(start, count)
                rows = np.arange(start, min(start + size, count))
                codes = self._verdicts(cases, rows, charts)
                holds = codes == Outcome.HOLDS
                passed[rows] = holds.any(axis=1)
                picks[rows] = np.where(
                    passed[rows], holds.argmax(1), (codes != Outcome.OUT_OF_RANGE).argmax(1)
                )
                later = np.arange(width) > picks[rows, np.newaxis]
                odd = np.where(later, codes != Outcome.HOLDS, codes != Outcome.FAILS) & (
                    codes != Outcome.OUT_OF_RANGE
                )
                for row in np.flatnonzero((odd.sum(axis=1) != 1) | ~passed[rows]).tolist():
                    if (key := codes[row].tobytes()) not in texts:
                        texts[key] = self._remark(codes[row], picks[start + row])
                    said[start + row] = texts[key]
        return picks, said, passed

    def _verdicts(self, cases: Cases, rows: np.ndarray, charts: Any) -> np.ndarray:
        """A code for each of these cases and each candidate."""
        width = len(self.candidates)
        varying = {name: cases.si[name][rows.repeat(width)] for name in cases.varying}
        varying[self.spec.name] = self.si[np.tile(np.arange(width), len(rows))]
        codes = np.empty(len(rows) * width, np.int8)
        tried = [self.spec.name]
        for block, _ in evaluate_trials(self.program, charts, cases.si, varying, len(codes), tried):
            codes[block.inputs.place] = block.outcomes
        return codes.reshape(len(rows), width)

    def _remark(self, codes: np.ndarray, pick: int) -> str:
        """Empty if no candidate keeps the constraints, which `solve` then says."""
        words, name, places = self.words, self.spec.name, np.arange(len(codes))
        doubts = {Outcome.UNKNOWN: f"is {words.unknown}", Outcome.NO_ANSWER: "has no answer"}

        def listed(where: Any, kinds: dict[Outcome, str]) -> str:
            found = ((np.flatnonzero(where & (codes == code)), say) for code, say in kinds.items())
            return "; ".join(
                f"the case {say} at {self.stated(*at)}" for at, say in found if len(at)
            )

        if codes[pick] == Outcome.OUT_OF_RANGE:
            return ""
        every = {Outcome.FAILS: f"is {words.fails}", **doubts}
        if codes[pick] != Outcome.HOLDS:
            return f"No value of {name} gives the verdict {words.holds}: {listed(True, every)}."
        said = []
        if smaller := listed(places < pick, doubts):
            said.append(f"A smaller {name} may be enough, but that is not shown: {smaller}.")
        if greater := listed(places > pick, every):
            said.append(f"Not every greater {name} gives the verdict {words.holds}: {greater}.")
        return " ".join(said)

    def stated(self, *places: int) -> str:
        """Candidates in rising order, with neighbours as a range: `t = 3 to 6, 10 mm`."""
        runs = np.split(np.array(places), np.flatnonzero(np.diff(places) > 1) + 1)
        edges = (dict.fromkeys(self.candidates[run[[0, -1]]].tolist()) for run in runs[:5])
        texts = [
            " to ".join(v if isinstance(v, str) else number_text(v, digits=12) for v in edge)
            for edge in edges
        ]
        more = " and others" * (len(runs) > 5)
        return f"{self.spec.name} = {', '.join(texts)} {self.spec.unit}".rstrip() + more


def _amended(result: Any, name: str, said: list[str], passed: np.ndarray) -> Any:
    """The result with the search's notes, and with nothing but a reason where nothing passed."""
    program, shape = result._program, result._shape
    values = result._values | {"_sought": name}
    if not shape:
        values["notes"] = (*result.notes, *filter(None, said))
    elif any(said):
        notes = np.array(result.notes).ravel()
        errors = np.full(len(said), "", dtype=object)
        for case, text in enumerate(said):
            if not passed[case]:
                notes[case], errors[case] = (), text
            elif text:
                notes[case] += (text,)
        values |= {"notes": notes.reshape(shape), "error": errors.reshape(shape)}
    if not passed.all():

        def blanked(value: np.ndarray) -> np.ndarray:
            blank: Any = {"b": False, "U": ""}.get(value.dtype.kind, np.nan)
            kept = passed.reshape(shape + (1,) * (value.ndim - len(shape)))
            return np.where(kept, value, blank)

        inputs = {each.name for each in program.inputs}
        computed = (q for q in (*program.known, *program.outputs) if q.fixed is None)
        for key in (name, *(q.name for q in computed if q.name not in inputs)):
            values[key] = blanked(getattr(result, key))
        values["_verdict"] = values["_verdict"] * passed.reshape(shape)
        bounds = {key: tuple(map(blanked, pair)) for key, pair in result.bounds.items()}
        values["bounds"] = {key: pair for key, pair in bounds.items() if np.less(*pair).any()}
    return result._from(shape, values, result._run)

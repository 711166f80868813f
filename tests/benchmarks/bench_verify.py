"""The share of small changes to our programs' generated code that `verify` catches.

A change that it lets pass counts as missed, unless the changed package behaves exactly as the
unchanged one in `differential.py`. Run this file with a number to use that seed.
"""

import sys
import tempfile
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from changed_code import Program, changes_to
from differential import behaviour
from harness import Row, at_least
from small import ROOT

from tracespec.runtime.support.garbage import rare_garbage_collection
from tracespec.verify import sample_inputs

SEED = 2027
CHANGES = {"glassbr": 100, "beambending": 100, "slopestability": 100}
OTHER_CASES = 150
"""How many cases the differential run draws. `verify` is given none of their draws."""


def outcomes_of(name, count, seed, out):
    """How many changes were caught, missed, or without effect. The last two are printed."""
    program = Program(ROOT / "spec" / name, out)
    assert program.first_failure() is None, f"{name} fails before it is changed."
    outcomes = Counter()
    survivors = []
    for change in changes_to(program.folder, seed):
        with program.changed(change):
            if not program.can_be_run():
                continue  # any test would catch it, so it would only flatter the share
            if program.first_failure() is None:
                survivors.append(change)
            else:
                outcomes["caught"] += 1
        if outcomes.total() + len(survivors) == count:
            break
    if survivors:
        outcomes.update(effects_of(program, survivors))
    return outcomes


def effects_of(program, survivors):
    spec = program.graph.spec
    cases = sample_inputs(program.graph, OTHER_CASES, seed=1)
    unchanged = list(behaviour(program.folder, cases, spec.typical))
    for change in survivors:
        with program.changed(change):
            pairs = zip(unchanged, behaviour(program.folder, cases, spec.typical), strict=True)
            outcome = "without effect" if all(old == new for old, new in pairs) else "missed"
        print(f"    {outcome}: {spec.name}/{change}", flush=True)
        yield outcome


def run(seed=SEED):
    total = Counter()
    with tempfile.TemporaryDirectory() as out, rare_garbage_collection():
        for name, count in CHANGES.items():
            outcomes = outcomes_of(name, count, seed, Path(out))
            total += outcomes
            yield Row(f"{count} changes to {name}", listed(outcomes), "see the share", True)
    share = 100 * total["caught"] / (total["caught"] + total["missed"])
    yield at_least("changes of behaviour that verify catches", share, 98, "%", f"({listed(total)})")


def listed(outcomes):
    return ", ".join(f"{outcomes[name]} {name}" for name in ("caught", "missed", "without effect"))


if __name__ == "__main__":
    for row in run(int(sys.argv[1])):
        print(f"{row.work}: {row.measured}", flush=True)

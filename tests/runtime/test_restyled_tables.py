"""However a table is laid out, it gives the clean result or a refusal, and never another number."""

import os
import random

import pytest
from runtime import books
from runtime.command import run, saved
from runtime.restyling import BEAMS, MARKS, PANES, restyled

from beambending._program import PROGRAM as BEAMBENDING
from glassbr._program import PROGRAM as GLASSBR

SEEDS = int(os.environ.get("TRACESPEC_RESTYLINGS", "40"))
TABLES = {"panes": (GLASSBR, PANES, "q"), "beams": (BEAMBENDING, BEAMS, "y_max")}


@pytest.mark.parametrize("kind", ["csv", *books.KINDS])
@pytest.mark.parametrize("table", TABLES)
def test_a_restyled_table_gives_the_clean_result_or_a_refusal(tmp_path, table, kind):
    program, groups, output = TABLES[table]
    inputs = [spec for group in groups for spec in group.inputs]
    lines = zip(*([spec.symbol, *map(str, spec.values)] for spec in inputs), strict=True)
    clean_file = saved(tmp_path, "clean.csv", "\n".join(map(",".join, lines)))
    clean = run(clean_file, "--json", program=program).json
    names = [spec.symbol for spec in inputs] + [output]

    read_in_full = 0
    for seed in range(SEEDS):
        data = restyled(random.Random(f"{table} {kind} {seed}"), groups, kind)
        ran = run(saved(tmp_path, f"{seed}.{kind}", data), "--json", program=program)
        if not ran.out:
            assert ran.status == 2, seed
            assert any(place in ran.err for place in ("cell ", "column ", "row ")), ran.err
            continue
        assert [record["Mark"] for record in ran.json] == list(MARKS), seed
        for record, expected in zip(ran.json, clean, strict=True):
            if record["error"]:
                assert (ran.status, record[output]) == (2, None), seed
                continue
            for name in names:
                value = expected[name]
                close = value if isinstance(value, str) else pytest.approx(value, rel=1e-9)
                assert record[name] == close, (seed, name)
        read_in_full += ran.status == 0
    print(f"{table} as {kind}: {read_in_full} of {SEEDS} were read in full")
    assert read_in_full >= 0.7 * SEEDS

"""How long `tracespec mutate` takes on GlassBR."""

import subprocess
import sys
import time
from pathlib import Path

from harness import at_most

GLASSBR = Path(__file__).parents[2] / "spec" / "glassbr"


def run():
    command = [sys.executable, "-m", "tracespec", "mutate", str(GLASSBR)]
    start = time.perf_counter()
    process = subprocess.run(command, check=True, capture_output=True, text=True)
    elapsed = time.perf_counter() - start
    summary = process.stdout.splitlines()[-1]
    yield at_most("mutate glassbr", elapsed, 60, "s", detail=f"({summary})")

"""Run the benchmarks, or those named, and print each figure beside its target."""

import importlib
import sys
from pathlib import Path


def main(names):
    every = sorted(p.stem.removeprefix("bench_") for p in Path(__file__).parent.glob("bench_*.py"))
    missed = 0
    for name in names or every:
        print(f"\n{name}")
        for row in importlib.import_module(f"bench_{name}").run():
            missed += not row.met
            status = "met" if row.met else "MISSED"
            print(f"  {status:6} {row.work}: {row.measured.strip()}; {row.target}", flush=True)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

"""What every benchmark measures with."""

import subprocess
import sys
import time
import tracemalloc
from typing import NamedTuple


class Row(NamedTuple):
    work: str
    measured: str
    target: str
    met: bool


def at_most(work, value, limit, unit="x", detail=""):
    return Row(work, f"{value:.3g} {unit} {detail}", f"<= {limit:g} {unit}", value <= limit)


def at_least(work, value, limit, unit="x", detail=""):
    return Row(work, f"{value:.3g} {unit} {detail}", f">= {limit:g} {unit}", value >= limit)


def seconds(*calls, repeat=5, number=1):
    """The least time of each call. They take turns, so that a busy machine slows all alike."""
    best = [float("inf")] * len(calls)
    for _ in range(repeat):
        for index, call in enumerate(calls):
            start = time.perf_counter()
            for _ in range(number):
                call()
            best[index] = min(best[index], (time.perf_counter() - start) / number)
    return best


def peak_megabytes(call):
    """The most memory that Python and numpy allocate during the call."""
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def python(*arguments):
    """A call that runs a new interpreter."""
    return lambda: subprocess.run([sys.executable, *arguments], check=True, capture_output=True)

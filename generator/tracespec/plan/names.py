"""Names for what a plan adds to a spec's own."""

from __future__ import annotations

from collections.abc import Iterable


class FreshNames:
    """Hands out names that clash with none that is taken, and with none that it gave before."""

    def __init__(self, taken: Iterable[str]) -> None:
        self._taken = set(taken)

    def claim(self, wanted: str) -> str:
        """The wanted name, with as many underscores after it as make it new."""
        while wanted in self._taken:
            wanted += "_"
        self._taken.add(wanted)
        return wanted

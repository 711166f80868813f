"""The two ways in which an example ends early: it fails, or it shows nothing."""

from __future__ import annotations

import traceback
from collections.abc import Iterator
from contextlib import contextmanager

from hypothesis.errors import HypothesisException

from ..findings import Place
from ..model.core import Item
from .cases import Case


class Discard(Exception):
    """This example shows nothing, so it does not count."""


class Failure(Exception):
    """The code does not do what an item says or, with no item, what the spec as a whole says.

    `text` is the rest of a sentence that starts with the item's label.
    """

    def __init__(self, item: Item | None, text: str, case: Case | None = None) -> None:
        super().__init__(text)
        self.item = item
        self.case = case
        self.place: Place | None = item.place if item else None


@contextmanager
def blaming(item: Item | None = None, case: Case | None = None) -> Iterator[None]:
    """Give this case to a failure that has none, and turn any error into a failure of the item."""
    try:
        yield
    except Failure as failure:
        if not failure.case:
            failure.case = case
        raise
    except (Discard, HypothesisException):
        raise
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        text = f"ends in {type(error).__name__} ({frame.filename}:{frame.lineno}): {error}"
        raise Failure(item, text, case) from error

"""Compare what a package declares with what the spec does, and say where they first differ."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import zip_longest

from ..findings import Place
from ..model.core import Item
from .failures import Failure


class _Nothing:
    """Stands for an entry that one side lacks."""

    def __repr__(self) -> str:
        return "nothing"


NOTHING = _Nothing()


def assert_same(source: Item | Place, what: str, in_spec: object, in_package: object) -> None:
    """Raise a `Failure` of the item, or at the place, unless the two plain values are equal.

    Of lists and mappings, the message shows only the first entry that differs.
    """
    if isinstance(in_spec, Mapping) and isinstance(in_package, Mapping):
        for key in {**in_spec, **in_package}:
            entries = in_spec.get(key, NOTHING), in_package.get(key, NOTHING)
            assert_same(source, f"{what}[{key!r}]", *entries)
    elif isinstance(in_spec, list | tuple) and isinstance(in_package, list | tuple):
        for position, entries in enumerate(zip_longest(in_spec, in_package, fillvalue=NOTHING)):
            assert_same(source, f"{what}[{position}]", *entries)
    elif in_spec != in_package:
        raise failure_of(source, f"has {what} = {in_spec!r}, but the package has {in_package!r}.")


def assert_fields(source: Item | Place, declared: object, of: str = "", **in_spec: object) -> None:
    """Compare the named attributes of one of the package's objects. `of` names that object."""
    for name, value in in_spec.items():
        assert_same(source, f"{of}.{name}" if of else name, value, getattr(declared, name))


def failure_of(source: Item | Place, text: str) -> Failure:
    """A failure of an item, or of a declaration that has only a place."""
    if isinstance(source, Item):
        return Failure(source, text)
    failure = Failure(None, text)
    failure.place = source
    return failure

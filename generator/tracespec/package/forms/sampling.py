"""The code of a sampling: the runtime's `Sampling`, in the package's `Program`."""

from __future__ import annotations

from ...model import prose
from ...model.forms.sampling import Sampling
from ...model.spec import Spec
from ..source import Code, call


def sampling(spec: Spec) -> Code | None:
    item = next(iter(spec.of(Sampling)), None)
    if item is None:
        return None
    return call(
        "v1.Sampling",
        varied=tuple(records.name for records in item.varied) or None,
        held=item.held.name if item.held else None,
        limits={output.name: value for output, value in item.limits.items()} or None,
        note=prose.plain(item.note) or None,
    )

"""What a wheel says of itself: its metadata, its command and its licences."""

from __future__ import annotations

import re
from importlib import metadata
from pathlib import Path

from .. import __version__, templating
from ..findings import Finding, Place, SpecError, WrongCall
from ..model import prose
from ..model.reuse.items import Use
from ..model.spec import Spec
from ..package import Files
from ..requirements import requirement
from ..runtime.support.extras import LIBRARIES
from . import archive, names

_LICENCE_NAME = re.compile(r"(LICEN[CS]E|COPYING|NOTICE)([-_][\w-]+)?(\.(txt|md|rst))?", re.I)
_FONT_LICENCE = "show/fonts/LICENSE.txt"


def files(spec: Spec, requirements: list[str], runtime_files: Files) -> Files:
    """The folder `.dist-info`, apart from `RECORD`."""
    licences = _licences_beside(spec.path)
    for use in spec.of(Use):
        for name, text in _licences_beside(use.spec_path).items():
            licences[f"models/{use.model}/{name}"] = text
    licences["tracespec/LICENSE"] = _own_licence()
    licences["font/LICENSE.txt"] = runtime_files[_FONT_LICENCE]

    extras = {str(extra): sorted(libraries) for extra, libraries in LIBRARIES.items()}
    extras["all"] = sorted({name for libraries in LIBRARIES.values() for name in libraries})
    return {
        "METADATA": render(
            "METADATA",
            spec,
            name=names.distribution(spec),
            version=names.version(spec),
            summary=" ".join(prose.plain(spec.purpose).split()),
            licences=list(licences),
            requirements=requirements,
            extras={extra: list(map(requirement, listed)) for extra, listed in extras.items()},
        ),
        "WHEEL": render("WHEEL", spec, tag=archive.TAG),
        "entry_points.txt": render("entry_points.txt", spec),
        **{f"licenses/{name}": text for name, text in licences.items()},
    }


def render(template: str, spec: Spec, **context: object) -> bytes:
    """Fill in a template of `templates/wheel`."""
    return templating.render(
        f"wheel/{template}", spec=spec, release=__version__, **context
    ).encode()


def _licences_beside(spec_path: Path) -> Files:
    """Those in a spec's folder or, if the spec is one file, in the folder that holds it."""
    folder = spec_path if spec_path.is_dir() else spec_path.parent
    candidates = sorted(folder.iterdir(), key=lambda file: file.name)
    return {
        file.name: _utf8(file)
        for file in candidates
        if _LICENCE_NAME.fullmatch(file.name) and file.is_file()
    }


def _utf8(file: Path) -> bytes:
    """A licence with Unix line ends. The wheel format allows it no other encoding."""
    try:
        return file.read_text("utf-8-sig").encode()
    except UnicodeError:
        text = "A wheel's licence must be UTF-8 text. Save this file as that."
        raise SpecError([Finding(Place(file), text)]) from None


def _own_licence() -> bytes:
    # In a checkout, an `.egg-info` folder without the licence may come first.
    for distribution in metadata.distributions(name="tracespec"):
        if text := distribution.read_text("licenses/LICENSE"):
            return text.encode()
    raise WrongCall("This installation lacks its licence, which a wheel must carry. Reinstall it.")

"""Build wheels of small specs, and install them where nothing else is."""

import email
import io
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from importlib import metadata
from pathlib import Path
from textwrap import dedent

from packaging.requirements import Requirement
from small import HEAD

from tracespec import package, wheel
from tracespec.checks import check
from tracespec.model.load import load
from tracespec.plan.lower import lower

WITH_A_METHOD = """
from .methods.work import doubled
d = model.symbol("d", "m", name="double length")
model.method(doubled, gives=d)
model.report(outputs=[v, d])
"""
DOUBLED = '''
def doubled(a):
    """Double the length."""
    return 2 * a
'''


def write_spec(folder, text="", methods=None, head=HEAD):
    """A spec in a folder of its own. `methods` has the text of each file in its folder methods."""
    spec = folder / "spec"
    spec.mkdir(parents=True)
    (spec / "model.py").write_text(head + dedent(text), "utf-8")
    for name, source in (methods or {}).items():
        (spec / "methods" / name).parent.mkdir(parents=True, exist_ok=True)
        (spec / "methods" / name).write_text(dedent(source).lstrip("\n"), "utf-8")
    return spec


def build(path):
    """The wheel of a spec, without the documents, which are slow to make."""
    spec = load(path)
    return wheel.build(spec, package.render(lower(check(spec).graph)))


def members(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def metadata_of(content):
    (text,) = [text for name, text in members(content).items() if name.endswith("/METADATA")]
    return email.message_from_bytes(text)


class Venv:
    """A new environment that sees nothing of the one that runs the tests."""

    def __init__(self, folder):
        venv.create(folder, symlinks=os.name != "nt")
        paths = sysconfig.get_paths("venv", {"base": folder, "platbase": folder})
        self.folder = folder
        self.site, self.scripts = Path(paths["purelib"]), Path(paths["scripts"])

    def install(self, *wheels):
        """Install with pip and no index. Only what the wheels require is linked in from here."""
        pip = [sys.executable, "-m", "pip", "--python", self.program("python"), "install"]
        options = ["--quiet", "--no-index", "--no-deps", "--no-compile"]
        subprocess.run([*pip, *options, *wheels], check=True, env=_environment())
        for file in wheels:
            self._link(metadata_of(file.read_bytes()).get_all("Requires-Dist"))

    def _link(self, requirements):
        for requirement in map(Requirement, requirements):
            if requirement.marker and not requirement.marker.evaluate({"extra": ""}):
                continue
            library = metadata.distribution(requirement.name)
            assert requirement.specifier.contains(library.version, prereleases=True)
            for name in {file.parts[0] for file in library.files} - {"..", "__pycache__"}:
                if not (self.site / name).exists():
                    _link_or_copy(Path(library.locate_file(name)), self.site / name)
            self._link(library.requires or [])

    def program(self, name):
        return shutil.which(name, path=self.scripts)

    def run(self, name, *arguments, cwd=None, status=0):
        """What one of its programs prints on both streams."""
        done = subprocess.run(
            [self.program(name), *arguments],
            cwd=cwd or self.folder,
            env=_environment(),
            capture_output=True,
            encoding="utf-8",
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout + done.stderr


def _environment():
    kept = {name: text for name, text in os.environ.items() if not name.startswith("PYTHON")}
    return kept | {"PYTHONUTF8": "1", "PIP_DISABLE_PIP_VERSION_CHECK": "1"}


def _link_or_copy(source, target):
    try:
        target.symlink_to(source, target_is_directory=source.is_dir())
    except OSError:  # Windows allows links only to some users
        (shutil.copytree if source.is_dir() else shutil.copy)(source, target)

"""The wheel holds the five packages and all their data, and works away from the checkout."""

import json
import os
import shutil
import subprocess
import sys
import zipfile
from importlib import metadata

import pytest
from small import ROOT

PROGRAMS = {"glassbr", "glazing", "beambending", "slopestability"}


def test_the_wheel_runs_each_program_and_generates_a_spec_from_anywhere(tmp_path):
    source, site, work = (tmp_path / name for name in ("source", "site", "work"))
    for folder in ("generator", "generated", "templates", "data", "spec"):
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("*.egg-info"))
    for file in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / file, source)
    shutil.copytree(ROOT / "spec" / "glassbr", work / "mine")

    def python(*arguments):
        env = os.environ | {"PYTHONPATH": str(site)}
        done = subprocess.run([sys.executable, *arguments], cwd=work, env=env, capture_output=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout.decode()

    python("-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, source)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(site)
    shutil.rmtree(source)
    packages = {each.name for each in site.iterdir() if not each.name.endswith(".dist-info")}
    assert packages == {"tracespec", *PROGRAMS}
    assert not list(site.rglob("*.pyc"))
    (distribution,) = metadata.distributions(path=[str(site)])
    commands = {entry.name: entry.value for entry in distribution.entry_points}
    mains = {name: f"{name}.__main__:main" for name in PROGRAMS}
    assert commands == {"tracespec": "tracespec.cli:main", **mains}

    def solve(program, *arguments):
        return json.loads(python("-m", program, *arguments, "--json"))

    where = "import tracespec.data as d, tracespec.templates as t; print(d.__file__, t.__file__)"
    assert python("-c", where).count(site.name) >= 2
    data = site / "tracespec" / "data"
    assert solve("glassbr", data / "glassbr" / "pane.toml")["verdict"] == "safe"
    assert solve("glazing", data / "glazing" / "pane.toml")["LR"] > 0
    assert solve("slopestability", data / "slopestability" / "circle.toml")["FS"] > 0
    beam = solve("beambending", "L=2", "E=2e11", "I=1e-4", "a_0=1000")
    assert beam["R_A"] == pytest.approx(1000)
    python("-m", "tracespec", "generate", "mine", "--check", "--out", site)

    shutil.copy(ROOT / "docs" / "examples" / "mullion.py", work)
    assert "no findings" in python("-m", "tracespec", "check", "mullion.py")
    python("-m", "tracespec", "new", "rod")
    assert "Wrote" in python("-m", "tracespec", "generate")
    python("-m", "tracespec", "verify", "--examples", "2")

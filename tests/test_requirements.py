"""What `pyproject.toml` asks pip for."""

import tomllib

import pytest
from packaging.requirements import Requirement
from small import ROOT

PYPROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
PROJECT = PYPROJECT["project"]


@pytest.mark.parametrize(
    ("platform", "machine", "left_out"),
    [
        ("win32", "ARM64", {"pygraphviz", "typst"}),
        ("win32", "AMD64", set()),
        ("darwin", "arm64", set()),
        ("linux", "aarch64", set()),
        ("linux", "x86_64", set()),
    ],
)
def test_only_windows_on_arm_goes_without_what_has_no_wheel(platform, machine, left_out):
    system = {"sys_platform": platform, "platform_machine": machine}
    lines = [*PROJECT["dependencies"], *PROJECT["optional-dependencies"]["dev"]]
    marked = [requirement for requirement in map(Requirement, lines) if requirement.marker]
    assert {library.name for library in marked if not library.marker.evaluate(system)} == left_out

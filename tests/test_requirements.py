"""What `pyproject.toml` asks pip for."""

import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version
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


def versions(lines, operator):
    """For each library, the version that its requirement has after an operator, or `None`."""
    by_name = {}
    for requirement in map(Requirement, lines):
        clauses = {clause.operator: Version(clause.version) for clause in requirement.specifier}
        by_name[canonicalize_name(requirement.name)] = clauses.get(operator)
    return by_name


def test_every_library_has_a_floor_and_it_is_the_version_that_the_lowest_run_pins():
    extras = PROJECT["optional-dependencies"]
    for_users = [line for name in extras.keys() - {"dev", "bench"} for line in extras[name]]
    required = [*PYPROJECT["build-system"]["requires"], *PROJECT["dependencies"], *for_users]
    lines = (ROOT / "constraints-lowest.txt").read_text("utf-8").splitlines()
    pinned = versions([line for line in lines if not line.startswith("#")], "==")
    assert versions(required, ">=") == pinned, "Mend constraints-lowest.txt; run make test-lowest."

"""`generate --check` names a tool whose version is the likely cause, and blames no other."""

import json
import shutil
import sys
from importlib import metadata

import pytest
from small import write

from tracespec import __version__, output, package
from tracespec.cli import main
from tracespec.toolchain import Origin, likely_cause

THEN = {"ruff": "1", "latex2mathml": "1", "pygraphviz": "1", "sympy": "1", "numpy": "1"}


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("original")
    assert main(["generate", str(write(folder, "")), "--out", str(folder / "generated")]) == 0
    return folder


@pytest.fixture
def made(original, tmp_path, monkeypatch):
    shutil.copytree(original, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path / "generated" / "toy"


def record_version(folder, tool, version):
    manifest = json.loads((folder / output.MANIFEST).read_bytes())
    manifest["origin"]["tools"][tool] = version
    (folder / output.MANIFEST).write_text(json.dumps(manifest, indent=1) + "\n", newline="\n")


def check(capsys):
    capsys.readouterr()
    return main(["generate", "toy.py", "--check"]), capsys.readouterr().out


def test_another_formatter_is_named_with_both_versions_and_the_command(made, monkeypatch, capsys):
    record_version(made, "ruff", "0.1.2")
    record_version(made, "numpy", "1.0")
    tidy = package.tidy

    def tidy_differently(folder):
        tidy(folder)
        with (folder / "constants.py").open("a") as file:
            file.write("\n")

    monkeypatch.setattr(package, "tidy", tidy_differently)
    status, text = check(capsys)
    assert status == 1
    assert f"made with ruff 0.1.2, and you have {metadata.version('ruff')}." in text
    assert " ruff==0.1.2\n" in text
    assert "numpy" not in text
    assert text.endswith("To mend it, run: tracespec generate toy.py\n")

    assert main(["generate", "toy.py"]) == 0
    assert output.recorded_origin(made).tools["ruff"] == metadata.version("ruff")


def test_another_version_that_gives_the_same_bytes_changes_nothing(made, capsys):
    record_version(made, "ruff", "0.1.2")
    before = output.read(made)
    assert check(capsys)[0] == 0
    assert main(["generate", "toy.py"]) == 0
    assert output.read(made) == before


def test_a_changed_spec_is_not_blamed_on_a_tool(made, tmp_path, capsys):
    record_version(made, "sympy", "1.0")
    write(tmp_path, 'model.constant("c", 1, name="spare")')
    status, text = check(capsys)
    assert status == 1
    assert "is stale" in text and "sympy" not in text


def test_an_edit_by_hand_is_not_blamed_on_a_tool(made, capsys):
    record_version(made, "ruff", "0.1.2")
    (made / "constants.py").write_text("edited")
    status, text = check(capsys)
    assert status == 1
    assert "edited by hand" in text and "ruff" not in text


def test_a_manifest_with_no_origin_is_sound_and_gains_one(made, capsys):
    manifest = json.loads((made / output.MANIFEST).read_bytes())
    del manifest["origin"]
    (made / output.MANIFEST).write_text(json.dumps(manifest))
    assert check(capsys)[0] == 0
    assert main(["generate", "toy.py"]) == 0
    assert output.recorded_origin(made).tracespec == __version__


@pytest.mark.parametrize("version", [None, 3, "", "1.0 another-library", "1.0; echo"])
def test_a_record_that_holds_no_version_is_not_used(made, version):
    record_version(made, "ruff", version)
    assert output.recorded_origin(made) is None
    output.require_replaceable(made)


def test_the_absence_of_graphviz_is_named_either_way(made, monkeypatch, capsys):
    pytest.importorskip("pygraphviz")
    version = metadata.version("pygraphviz")
    record_version(made, "numpy", "1.0")
    with monkeypatch.context() as without:
        without.setitem(sys.modules, "pygraphviz", None)
        status, text = check(capsys)
        assert status == 1
        assert f"made with pygraphviz {version}. You have none" in text
        assert f" pygraphviz=={version}\n" in text and "Windows on ARM" in text
        assert "numpy" not in text
        assert main(["generate", "toy.py"]) == 0
        assert "The SRS has no graphs" in capsys.readouterr().out
    status, text = check(capsys)
    assert status == 1
    assert "made without pygraphviz" in text and "pip install" not in text


@pytest.mark.parametrize(
    ("changed", "stale", "blamed"),
    [
        ("ruff latex2mathml numpy", "calculations.py", "ruff"),
        ("ruff latex2mathml numpy sympy", "docs/srs.html data/steps.json", "latex2mathml"),
        ("latex2mathml pygraphviz", "docs/srs.html", "latex2mathml pygraphviz"),
        ("ruff numpy", "docs/srs.html docs/srs.md", "numpy"),
        ("ruff sympy", "calculations.py docs/srs.md", "ruff sympy"),
        ("ruff sympy", "docs/verification.html", "sympy"),
        ("ruff", "calculations.py docs/srs.md", ""),
        ("numpy", "calculations.py", ""),
        ("", "calculations.py", ""),
    ],
)
def test_only_tools_that_can_account_for_the_stale_files_are_named(changed, stale, blamed):
    now = THEN | dict.fromkeys(changed.split(), "2")
    text = " ".join(likely_cause(Origin("f", "1", THEN), Origin("f", "1", now), stale.split()))
    assert [name for name in THEN if f"{name}==1" in text] == blamed.split()
    assert bool(text) == bool(blamed)


def test_another_tracespec_is_named_but_never_asked_of_an_index():
    then, now = Origin("f", "0.1", THEN), Origin("f", "0.2", THEN | {"ruff": "2"})
    cause, _, command = likely_cause(then, now, ["calculations.py", "docs/srs.md"])
    assert "tracespec 0.1, and you have 0.2" in cause
    assert command.endswith(" ruff==1") and "tracespec=" not in command

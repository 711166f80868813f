"""Regenerating is safe, and gives the same bytes every time."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from small import ROOT, write

from tracespec import output
from tracespec.cli import main


@pytest.fixture
def made(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path, "")
    assert main(["generate", "toy.py"]) == 0
    return tmp_path / "generated" / "toy"


def test_check_names_each_stale_or_edited_file_and_the_command(made, tmp_path, capsys):
    assert main(["generate", "toy.py", "--check"]) == 0
    write(tmp_path, 'model.constant("c", 1, name="spare")')
    (made / "calculations.py").write_text("edited")
    (made / "py.typed").unlink()
    (made / "mine.txt").write_text("mine")
    before = output.read(made)
    assert main(["generate", "toy.py", "--check"]) == 1
    said = capsys.readouterr().out
    for line in ("constants.py is stale", "calculations.py was edited by hand", "typed is missing"):
        assert line in said
    assert "mine.txt was not made by tracespec" in said
    assert "__main__.py" not in said
    assert said.endswith("run: tracespec generate toy.py\n")
    assert output.read(made) == before


def test_files_that_are_no_longer_made_go_and_a_persons_work_is_kept_aside(made, capsys):
    output.replace(made, output.read(made) | {"old.py": b"old"})
    (made / "mine.txt").write_text("mine")
    assert main(["generate", "toy.py"]) == 0
    assert not (made / "old.py").exists()
    assert not (made / "mine.txt").exists()
    kept = Path(re.search(r"Copies are in (.*)\.\n", capsys.readouterr().out)[1])
    assert output.read(kept) == {"mine.txt": b"mine"}


def test_a_folder_that_it_did_not_make_is_refused(tmp_path, capsys):
    (tmp_path / "toy").mkdir()
    (tmp_path / "toy" / "thesis.tex").write_text("years of work")
    assert main(["generate", str(write(tmp_path, "")), "--out", str(tmp_path)]) == 2
    assert "was not made by tracespec" in capsys.readouterr().err
    assert output.read(tmp_path / "toy") == {"thesis.tex": b"years of work"}


@pytest.mark.parametrize("step", ["write_bytes", "rename"])
@pytest.mark.parametrize(
    ("error", "status"), [(OSError(28, "No space"), 2), (KeyboardInterrupt, 130)]
)
def test_a_failure_midway_leaves_the_earlier_output_whole(
    made, tmp_path, monkeypatch, step, error, status
):
    before, real = output.read(made), getattr(Path, step)
    write(tmp_path, 'model.constant("c", 1, name="spare")')

    def failing(path, *arguments):
        if "generated" in path.parts and path.name in ("new", "constants.py"):
            raise error
        return real(path, *arguments)

    monkeypatch.setattr(Path, step, failing)
    assert main(["generate", "toy.py"]) == status
    assert output.read(made) == before
    assert [each.name for each in made.parent.iterdir()] == ["toy"]


def test_the_committed_packages_are_what_another_process_makes_elsewhere(tmp_path):
    command = [
        sys.executable,
        "-m",
        "tracespec",
        "generate",
        "--check",
        "--out",
        ROOT / "generated",
    ]
    done = subprocess.run(
        [*command, *sorted((ROOT / "spec").iterdir())],
        cwd=tmp_path,
        env=os.environ | {"PYTHONHASHSEED": "12345"},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stdout + done.stderr


def test_a_missing_ruff_is_named_with_the_command_that_installs_it(made, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "ruff.__main__", None)
    assert main(["generate", "toy.py"]) == 2
    assert "-m pip install --force-reinstall ruff" in capsys.readouterr().err

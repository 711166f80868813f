"""A full disk, a closed pipe, a loop of links or a signal: no traceback, and nothing left over."""

import os
import signal
import subprocess
import sys
import tempfile
import time

import pytest
from runtime.command import run, saved
from small import write

from tracespec import output, package
from tracespec.cli import main
from tracespec.runtime.files.batches import Batch

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it needs /dev/full and SIGHUP")

SHELVES = "a,b,wood,t,share\n" + "1.2,0.4,OAK,19,0.008\n" * 3
PANE = ["a=1.5", "b=1.2", "g=HS", "t=6", "w=42", "TNT=1", "SD_y=0", "SD_z=0", "P_btol=0.008"]


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """The folder for temporary files, which must be empty when the test ends."""
    folder = tmp_path / "scratch"
    folder.mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    yield folder
    assert not list(folder.iterdir())


@pytest.fixture
def spec(tmp_path):
    return write(tmp_path, "model.report(outputs=[v])")


@pytest.fixture
def loop(tmp_path):
    """Give a link of some name that leads to itself."""

    def make(name):
        (tmp_path / name).symlink_to(name)
        return tmp_path / name

    return make


def signal_during(monkeypatch, owner, name, *numbers):
    """Have this process get the signals whenever a function is called."""
    function = getattr(owner, name)

    def signalled(*arguments):
        for number in numbers:
            signal.raise_signal(number)
        return function(*arguments)

    monkeypatch.setattr(owner, name, signalled)


def test_a_hangup_leaves_the_earlier_workbook_and_nothing_else(tmp_path, scratch):
    source = saved(tmp_path, "panes.csv", "SD_x\n" + "45\n" * 200_000)
    out = saved(tmp_path, "out.xlsx", "earlier")
    words = [sys.executable, "-m", "glassbr", source, *PANE, "--out", out]
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as process:
        while process.poll() is None and not list(scratch.glob("*/*")):
            time.sleep(0.01)
        process.send_signal(signal.SIGHUP)
        process.send_signal(signal.SIGTERM)
        assert process.communicate()[1] == "Interrupted.\n"
    assert process.returncode == 130
    assert out.read_text() == "earlier"
    assert sorted(os.listdir(tmp_path)) == ["out.xlsx", "panes.csv", "scratch"]  # noqa: PTH208


def test_a_hangup_that_is_ignored_stays_so(tmp_path, monkeypatch):
    signal_during(monkeypatch, Batch, "_read_columns", signal.SIGHUP)
    earlier = signal.signal(signal.SIGHUP, signal.SIG_IGN)
    try:
        assert run(saved(tmp_path, "t.csv", SHELVES), "--out", tmp_path / "out.csv").status == 0
    finally:
        signal.signal(signal.SIGHUP, earlier)


@pytest.mark.parametrize("name", ["SIGHUP", "SIGTERM"])
def test_a_signal_to_generate_leaves_no_temporary_folder(spec, scratch, monkeypatch, name):
    signal_during(monkeypatch, package, "tidy", getattr(signal, name))
    assert main(["generate", str(spec), "--out", str(spec.parent / "out")]) == 130
    assert not (spec.parent / "out").exists()


def test_a_signal_waits_until_a_package_is_in_place(tmp_path, monkeypatch, request):
    # A shell starts a job in the background with this signal ignored.
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, handler))
    output.replace(tmp_path / "toy", {"a.py": b"old"})
    signal_during(monkeypatch, output, "write", signal.SIGINT)
    with pytest.raises(KeyboardInterrupt):
        output.replace(tmp_path / "toy", {"a.py": b"new"})
    assert list(tmp_path.iterdir()) == [tmp_path / "toy"]
    assert output.differences(tmp_path / "toy", {"a.py": b"new"}) == {}


def test_generate_on_a_full_disk(spec, scratch, monkeypatch, capsys):
    def fill(folder, files):
        with open("/dev/full", "wb") as full:  # noqa: PTH123
            full.write(b"x")

    monkeypatch.setattr(output, "write", fill)
    assert main(["generate", str(spec), "--out", str(spec.parent / "out")]) == 2
    assert "No space left on device. Make room" in capsys.readouterr().err


@pytest.mark.parametrize(
    "words", [["tracespec", "--help"], ["tracespec", "impact", "SPEC", "a"], ["glassbr", "--help"]]
)
def test_output_to_a_full_device(spec, words):
    words = [spec if word == "SPEC" else word for word in words]
    environment = os.environ | {"PYTHONUNBUFFERED": ""}
    with open("/dev/full", "wb") as full:  # noqa: PTH123
        command = [sys.executable, "-m", *words]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, env=environment)
    assert done.returncode == 2
    (line,) = done.stderr.decode().splitlines()
    assert "The output is incomplete" in line


def test_output_to_a_closed_pipe_or_to_nothing():
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "tracespec", "--help"]
    assert subprocess.run(command, stdout=writing, stderr=subprocess.PIPE).stderr == b""
    os.close(writing)
    command = ["sh", "-c", '"$@" >&-', "sh", sys.executable, "-m", "glassbr", *PANE, "SD_x=45"]
    assert subprocess.run(command, stderr=subprocess.PIPE).stderr == b""


@pytest.mark.parametrize(("flag", "name"), [("--out", "r.csv"), ("--report", "r.html")])
def test_a_program_refuses_a_loop_of_links(tmp_path, loop, flag, name):
    source = saved(tmp_path, "t.csv", SHELVES)
    for path in (loop(name), loop("folder") / name):
        ran = run(source, flag, path)
        assert (ran.status, "leads into a loop of links" in ran.err) == (2, True)
    assert "cannot be read" in run(tmp_path / name).err


def test_tracespec_refuses_a_loop_of_links(spec, loop, scratch):
    looped = str(loop("looped"))
    assert main(["generate", str(spec), "--out", looped]) == 2
    assert main(["verify", str(spec), "--out", looped]) == 1
    assert main(["check", looped]) == 2
    assert main(["diff", f"HEAD:{looped}", str(spec)]) == 2

"""Packaged models, installed by pip into an environment that has no tracespec."""

import json
import pickle
import shutil
import sys
import zipfile
from pathlib import Path
from textwrap import dedent

import pytest
from small import ROOT
from wheels import WITH_A_METHOD, Venv, members, metadata_of, write_spec

from tracespec import output, pipeline, private_runtime, wheel
from tracespec.cli import main
from tracespec.model.importing import import_afresh
from tracespec.model.load import load
from tracespec.runtime import v1

RELEASED = ROOT / "tests" / "released" / "0.1"
METHODS = {
    "work.py": '''
        import math, tracespec.runtime.v1
        import tracespec as whole
        import tracespec.runtime.v1 as renamed
        from importlib import import_module as load
        from tracespec import runtime
        from tracespec.runtime.errors import InputError
        from tracespec.runtime.v1 import (
            amount,  # tracespec
        )

        from .inner.deep import v1 as deep


        def doubled(a):
            """Double the length."""
            é = "tracespec"; from tracespec.runtime import v1
            loaded = load(
                "tracespec.runtime.v1"
            )
            others = tracespec.runtime.v1, whole.runtime.v1, renamed, runtime.v1, deep, loaded
            assert all(other is v1 for other in others) and InputError is v1.InputError
            assert é == "trace" "spec" and amount is v1.amount
            return math.sqrt(4) * a
    ''',
    "inner/deep.py": "import \\\n    tracespec.runtime.v1 as v1\n",
}


@pytest.fixture(scope="module")
def spec(tmp_path_factory):
    return write_spec(tmp_path_factory.mktemp("toy"), WITH_A_METHOD, METHODS)


@pytest.fixture(scope="module")
def toy(spec):
    """The wheel, from the command."""
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(spec.parent)
        assert main(["package", "spec"]) == 0
    (file,) = (spec.parent / "dist").iterdir()
    return file


@pytest.fixture(scope="module")
def desk(toy):
    """A colleague's environment, with the wheels of the toy and of GlassBR."""
    built = wheel.build(load(ROOT / "spec/glassbr"), output.read(ROOT / "generated/glassbr"))
    glassbr = toy.parents[1] / built.file_name
    glassbr.write_bytes(built.content)
    environment = Venv(toy.parents[1] / "venv with spaces")
    environment.install(toy, glassbr)
    return environment


def test_the_command_runs_with_numpy_and_pint_alone(desk):
    names = "tracespec", "sympy", "scipy", "jinja2", "mpmath", "pytest"
    look = f"from importlib.util import find_spec; print(list(filter(find_spec, {names})))"
    assert desk.run("python", "-c", look).strip() == "[]"
    result = json.loads(desk.run("toy", "a=300 cm", "T=2", "--json"))
    assert (result["v"], result["d"]) == (1.5, 6)
    srs = Path(desk.run("toy", "--srs").strip())
    assert srs.is_relative_to(desk.site) and "speed" in srs.read_text("utf-8")
    assert srs.with_name("design.html").is_file() and srs.with_name("verification.html").is_file()


def test_a_schedule_needs_no_extra(desk, tmp_path):
    (tmp_path / "in.csv").write_text("a,T\n3,2\n4,1\n")
    desk.run("python", "-m", "toy", "in.csv", "--out", "out.csv", cwd=tmp_path)
    assert "1.5" in (tmp_path / "out.csv").read_text("utf-8")


def test_each_missing_extra_is_named_before_anything_is_written(desk, tmp_path):
    files = ["--out", "a.xlsx", "--report", "a.html", "--plot", "a.png"]
    printed = desk.run("glassbr", RELEASED / "glassbr.xlsx", *files, cwd=tmp_path, status=2)
    for start in ("Reading", "--out a.xlsx", "--report a.html", "--plot a.png"):
        (line,) = [line for line in printed.splitlines() if line.startswith(start)]
        assert " needs " in line and "venv with spaces" in line
    assert " jinja2 matplotlib mpmath\n" in printed
    assert "Traceback" not in printed and not list(tmp_path.iterdir())


def test_packages_work_side_by_side_and_their_results_pickle(desk, tmp_path):
    import glassbr

    pane = {"a": 1.5, "b": 1.2, "g": "AN", "t": 6, "w": 42, "TNT": 1, "SD_y": 0, "SD_z": 0}
    pane["P_btol"] = 0.008
    from_folder = glassbr.solve(**pane, SD_x=[45, 120])
    (tmp_path / "folder.pkl").write_bytes(pickle.dumps(from_folder))
    spread = glassbr.uncertainty(**pane, SD_x=45, samples=20)
    (tmp_path / "spread.pkl").write_bytes(pickle.dumps(spread))
    script = f"""
        import pickle, sys
        from pathlib import Path
        import glassbr, toy

        assert toy.InputError is not glassbr.InputError
        assert not [name for name in sys.modules if name.startswith("tracespec")]
        result = glassbr.solve(**{pane}, SD_x=[45, 120])
        assert pickle.loads(Path("folder.pkl").read_bytes()) == result
        Path("wheel.pkl").write_bytes(pickle.dumps(result))
        spread = glassbr.uncertainty(**{pane}, SD_x=45, samples=20)
        assert pickle.loads(Path("spread.pkl").read_bytes()) == spread
        Path("spread.pkl").write_bytes(pickle.dumps(spread))
        for name in "glassbr.pickle", "found.pkl", "array_with_bounds.pkl":
            assert pickle.loads(Path({str(RELEASED)!r}, name).read_bytes()).to_dict()["LR"]

        assert toy.solve(a=result.a[0], T="1 min").v == 0.025
        bounded = glassbr.v1.Bounded(1.0, 2.0)
        for value in result, result.q[1], bounded, [bounded], glassbr.v1.Choice(0, (1.0, 2.0)):
            try:
                print("It took", toy.solve(a=value, T=1).a)
            except toy.InputError:
                pass
        try:
            result.to_frame()
        except ImportError as error:
            print(error)
    """
    printed = desk.run("python", "-c", dedent(script), cwd=tmp_path)
    assert printed.startswith("to_frame needs pandas. Run: ") and printed.endswith(" pandas\n")
    assert pickle.loads((tmp_path / "wheel.pkl").read_bytes()) == from_folder
    assert pickle.loads((tmp_path / "spread.pkl").read_bytes()) == spread


def test_a_wheel_and_tracespec_may_overwrite_each_other_but_not_silently(desk, tmp_path, recwarn):
    def install(source):
        shutil.copytree(source, folder, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*.pyc"))

    folder, of_wheel, of_tracespec = tmp_path / "glassbr", desk.site, ROOT / "generated"
    install(of_tracespec / "glassbr")
    install(of_wheel / "glassbr")
    assert import_afresh(folder).v1 is not v1 and private_runtime.is_in(folder)
    assert not recwarn

    install(of_tracespec / "glassbr")
    assert import_afresh(folder).v1 is v1 and not private_runtime.is_in(folder)
    (warning,) = recwarn
    assert "was installed over a wheel of glassbr" in str(warning.message)
    assert Path(warning.filename).name == "_program.py"


def test_a_file_that_the_program_lacks_is_named(desk, monkeypatch, capsys):
    toy = import_afresh(desk.site / "toy")
    monkeypatch.setattr(toy._methods.work, "doubled", lambda a: Path("nowhere.csv").read_text())
    assert toy.v1.run_command(toy._program.PROGRAM, ["a=1", "T=1"]) == 2
    assert capsys.readouterr().err.startswith("toy cannot use nowhere.csv: No such file")


def test_a_packaged_model_works_beside_tracespec_and_under_another_name(desk):
    toy = import_afresh(desk.site / "toy")
    assert toy.solve(a=3, T=2).d == 6 and toy.v1 is not v1
    with pytest.raises(toy.InputError):
        toy.solve(a=v1.Bounded(1.0, 2.0), T=2)


def test_verify_tests_the_installed_package_on_its_own_runtime(desk, spec, monkeypatch, capfd):
    monkeypatch.syspath_prepend(desk.site)
    monkeypatch.delitem(sys.modules, "toy", raising=False)
    assert main(["verify", str(spec), "--installed", "--examples", "2"]) == 0
    printed = capfd.readouterr().out
    assert f"own runtime, in {desk.site.resolve() / 'toy' / '_tracespec' / 'runtime'}" in printed
    assert "ok      files" in printed and "toy: all held." in printed
    assert "differs from this tracespec's" not in printed


def test_verify_catches_a_fault_in_the_private_runtime(toy, spec, tmp_path, capfd):
    zipfile.ZipFile(toy).extractall(tmp_path)
    file = tmp_path / "toy/_tracespec/runtime/inputs/scalars.py"
    sound = file.read_text("utf-8")
    file.write_text(sound.replace("np.float64(value)", "np.float64(1.01 * value)"), "utf-8")
    arguments = ["verify", str(spec), "--out", str(tmp_path), "--examples", "2"]
    assert main([*arguments, "--skip", "parts", "constraints"]) == 1
    printed = capfd.readouterr().out
    assert "differs from its wheel in toy/_tracespec/runtime/inputs/scalars.py" in printed
    assert "FAILED  equations" in printed and "with 2 tests skipped" in printed
    assert "differs from this tracespec's" in printed

    (tmp_path / "toy/_tracespec/runtime/support/streams.py").unlink()  # as in another release
    assert main(arguments) == 1
    assert "with the tracespec that built it" in capfd.readouterr().err


def test_verify_says_if_the_package_is_not_installed(spec, monkeypatch, capsys):
    monkeypatch.delitem(sys.modules, "toy", raising=False)
    assert main(["verify", str(spec), "--installed"]) == 2
    assert "toy is not installed for" in capsys.readouterr().err


def test_the_same_spec_gives_the_same_bytes_and_another_gets_a_remark(toy, spec, tmp_path, capsys):
    copy = shutil.copytree(spec, tmp_path / "elsewhere")
    (tmp_path / toy.name).write_bytes(b"an earlier wheel")
    assert main(["package", str(copy), "--out", str(tmp_path)]) == 0
    assert (tmp_path / toy.name).read_bytes() == toy.read_bytes()
    assert "raise the model's version" in capsys.readouterr().out


def test_no_file_asks_an_index_for_tracespec(toy):
    content = toy.read_bytes()
    assert not [line for line in metadata_of(content).get_all("Requires-Dist") if "trace" in line]
    for name, text in members(content).items():
        assert b"install tracespec" not in text and not name.endswith("pyproject.toml")


def test_a_generated_folder_says_that_it_needs_tracespec(spec, tmp_path):
    folder = tmp_path / "toy"
    output.write(folder, pipeline.generate(spec).files)
    assert "\ndependencies = []\n" in (folder / "pyproject.toml").read_text("utf-8")
    script = tmp_path / "bin" / "toy"  # as pip writes it
    script.parent.mkdir()
    script.write_text("from toy.__main__ import main\nmain()\n")
    bare = Venv(tmp_path / "venv")
    (bare.site / "toy.pth").write_text(str(tmp_path))
    for start in (["-m", "toy"], [folder], [folder / "__main__.py"], [script]):
        printed = bare.run("python", *start, "--help", status=2)
        assert printed.startswith("toy needs tracespec") and "Traceback" not in printed
    printed = bare.run("python", "-c", "import toy", status=1)
    assert "ModuleNotFoundError: toy needs tracespec" in printed

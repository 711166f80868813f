"""What a wheel holds and requires, and what keeps one from being built."""

import base64
import csv
import hashlib
import shlex
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.metadata import Metadata
from packaging.utils import parse_wheel_filename
from small import HEAD, ROOT
from wheels import DOUBLED, WITH_A_METHOD, build, members, write_spec

from tracespec import output, runtime
from tracespec.findings import SpecError, WrongCall
from tracespec.private_runtime.relocating import relocated
from tracespec.requirements import name_in
from tracespec.runtime.errors import InputError
from tracespec.runtime.support import extras
from tracespec.wheel import names
from tracespec.wheel.runtime_needs import RUNTIME, V1, RuntimeImports

RUNTIME_FILES = output.read(Path(runtime.__file__).parent)


def needs(built):
    return sorted(map(name_in, built.requirements))


def with_helper(folder, source, text=WITH_A_METHOD):
    """A spec with a file in `methods` that nothing imports until it is needed."""
    return write_spec(folder, text, {"work.py": DOUBLED, "helper.py": source})


def test_the_wheel_keeps_to_the_format_and_has_the_whole_runtime_and_the_licences(tmp_path):
    head = HEAD.replace('"toy"', '"My__Toy_", version="2026.01"')
    spec = write_spec(tmp_path, head=head)
    (spec / "LICENCE.md").write_bytes(b"Ours.\r\n")
    built = build(spec)
    assert built.file_name == "my_toy-2026.1-py3-none-any.whl"
    files, info = members(built.content), "my_toy-2026.1.dist-info"
    declared = Metadata.from_email(files[f"{info}/METADATA"], validate=True)
    assert (declared.name, declared.version) == (
        "My__Toy",
        parse_wheel_filename(built.file_name)[1],
    )
    assert declared.provides_extra == ["workbooks", "plots", "reports", "pdf", "page", "all"]
    assert needs(built) == ["numpy", "pint"] and not built.warnings

    licences = {name: files[f"{info}/licenses/{name}"] for name in declared.license_files}
    assert licences["LICENCE.md"] == b"Ours.\n"
    assert licences["tracespec/LICENSE"].decode() == (ROOT / "LICENSE").read_text("utf-8")
    assert licences["font/LICENSE.txt"] == RUNTIME_FILES["show/fonts/LICENSE.txt"]
    for path, content in RUNTIME_FILES.items():
        assert files[f"My__Toy_/_tracespec/runtime/{path}"] == content

    *rows, last = csv.reader(files[f"{info}/RECORD"].decode().splitlines())
    assert [row[0] for row in (*rows, last)] == list(files) and last[1:] == ["", ""]
    for path, digest, size in rows:
        recorded = base64.urlsafe_b64decode(digest.removeprefix("sha256=") + "=")
        assert (recorded, int(size)) == (hashlib.sha256(files[path]).digest(), len(files[path]))


def test_the_licence_of_a_used_model_comes_too(tmp_path):
    (write_spec(tmp_path / "used") / "LICENSE").write_text("Theirs.")
    head = HEAD.replace('"toy"', '"user"')
    text = """
        w = model.uses("../../used/spec", names="{}_2", a=a, T=T).v
        model.report(outputs=[v, w])
    """
    files = members(build(write_spec(tmp_path / "user", text, head=head)).content)
    assert files["user-1.0.dist-info/licenses/models/toy/LICENSE"] == b"Theirs."


@pytest.mark.parametrize(
    ("example", "needs_scipy"),
    [
        ("channel.py", True),
        ("pdcontroller.py", True),
        ("winkler.py", True),
        ("projectile.py", False),
    ],
)
def test_scipy_is_required_where_a_solver_needs_it(example, needs_scipy):
    assert ("scipy" in needs(build(ROOT / "docs" / "examples" / example))) == needs_scipy


def test_the_runtime_imports_only_what_a_wheel_declares():
    """So no feature of the command needs scipy, and each library has limits in pyproject.toml."""
    imports = RuntimeImports(RUNTIME_FILES)
    declared = {"numpy", "pint", *(name for extra in extras.LIBRARIES.values() for name in extra)}
    modules = {name.replace("-", "_") for name in declared} | {"markupsafe", "werkzeug"}
    features = [name for name in imports.paths if not name.startswith(f"{RUNTIME}.numerics")]
    assert imports.libraries(features) <= modules
    assert imports.libraries(imports.paths) - modules == {"scipy"}
    assert imports.libraries([f"{RUNTIME}.show.plots"]) <= {"numpy", "pint", "matplotlib"}

    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    listed = [*project["dependencies"], *project["optional-dependencies"]["pdf"]]
    assert declared <= set(map(name_in, listed))
    floors = {name_in(line): line.partition(">=")[2] for line in listed}
    assert extras.LOWEST_VERSIONS == {name: floors[name] for name in declared - {"numpy", "pint"}}
    assert project["requires-python"] in (ROOT / "templates/wheel/METADATA.j2").read_text("utf-8")


def test_the_runtime_never_names_itself():
    """A copy has another name, and would reach for the original."""
    for path, content in RUNTIME_FILES.items():
        assert not path.endswith(".py") or relocated(path, content) == content
        assert b'"tracespec.' not in content, path


def test_the_libraries_of_methods_are_declared(tmp_path):
    source = """
        import os, typing
        import sympy
        from tracespec.runtime.v1 import Equation
        if typing.TYPE_CHECKING:
            import matplotlib, tracespec.model
        try:
            import no_such_accelerator
        except (OSError, ImportError):
            pass
        def later():
            import importlib
            from markupsafe import escape
            importlib.import_module("pandas.io")
    """
    built = build(with_helper(tmp_path, source))
    assert needs(built) == ["markupsafe", "numpy", "pandas", "pint", "scipy", "sympy"]
    assert all(">=" in line for line in built.requirements)


@pytest.mark.parametrize(("top", "is_required"), [("", False), ("import matplotlib\n", True)])
def test_matplotlib_stays_an_extra_if_only_the_drawing_imports_it(tmp_path, top, is_required):
    drawing = f'{top}def draw(axes, result):\n    """Draw."""\n    import matplotlib.patches\n'
    text = 'from .methods.picture import draw\nmodel.method(draw, "draw")\n'
    built = build(write_spec(tmp_path, text, {"picture.py": drawing}))
    assert ("matplotlib" in needs(built)) == is_required


def test_the_drawing_of_a_used_model_requires_nothing(tmp_path):
    drawing = 'def draw(axes, result):\n    """Draw."""\n    import matplotlib.patches\n'
    text = WITH_A_METHOD + 'from .methods.work import draw\nmodel.method(draw, "draw")\n'
    write_spec(tmp_path / "used", text, {"work.py": DOUBLED + drawing})
    text = 'model.report(outputs=[v, model.uses("../../used/spec", names="{}_2", a=a, T=T).d])'
    built = build(write_spec(tmp_path / "user", text, head=HEAD.replace('"toy"', '"user"')))
    assert "user/_methods/_of_toy/work.py" in members(built.content)
    assert needs(built) == ["numpy", "pint"]


def test_a_method_that_reads_a_file_gets_a_warning(tmp_path, monkeypatch):
    source = f"""
        open(Path(__file__).with_name(name))
        pkgutil.get_data(__package__, "beside.csv")
        open("here.csv")
        open({str(tmp_path / "here.csv")!r})
        print("work.py", "spec", "missing.csv", "\\0.csv", "{"long " * 100}.csv")
    """
    spec = with_helper(tmp_path, source)
    (spec / "methods" / "beside.csv").touch()
    (tmp_path / "here.csv").touch()
    monkeypatch.chdir(tmp_path)
    warnings = build(spec).warnings
    assert [warning.place.line for warning in warnings] == [1, 2, 3, 4]
    assert str(warnings[1]).count("helper.py:2: warning: This names the file beside.csv") == 1


def test_syntax_that_python_3_11_lacks_is_a_finding(tmp_path):
    with pytest.raises(SpecError, match=r"helper\.py:1: This is not valid in Python 3\.11"):
        build(with_helper(tmp_path, "type Length = float"))


def test_each_import_that_would_fail_elsewhere_is_a_finding_on_its_line(tmp_path):
    lines = {
        "from tracespec.model import Model": "imports tracespec.model, but a wheel has only",
        "from tracespec import runtime, units": "imports tracespec.units",
        "import tracespec as t; t.model": "uses t.model",
        "import no_such_helper": "which no installed library provides",
        "from ..model import a": "imports ..model, which is not in methods",
        "from .. import constants, model": "imports ..model, which is not in methods",
        "from ... import a": "which is not in methods",
        f"__import__('{V1}')": "cannot redirect",
        "importlib.import_module(name)": "whose name is computed",
        "import glassbr": "imports ",
    }
    with pytest.raises(SpecError) as raised:
        build(with_helper(tmp_path, "\n".join(lines)))
    for line, (finding, text) in enumerate(zip(raised.value.findings, lines.values(), strict=True)):
        assert finding.place == (tmp_path.resolve() / "spec/methods/helper.py", line + 1)
        assert text in finding.text


def test_a_private_library_is_never_asked_of_an_index(tmp_path, monkeypatch):
    info = tmp_path / "site" / "ours-1.0.dist-info"
    files = {
        "METADATA": b"Name: ours\nVersion: 1.0\n",
        "top_level.txt": b"ours\n",
        "direct_url.json": b"{}",
    }
    output.write(info, files)
    monkeypatch.syspath_prepend(info.parent)
    monkeypatch.setattr(names, "providers", lambda: {"numpy": ["numpy"], "ours": ["ours"]})
    with pytest.raises(SpecError, match="ours was installed from a file or an address"):
        build(with_helper(tmp_path, "import ours"))


def test_redirected_imports_keep_the_numbers_of_lines():
    source = b"import \\\n tracespec.runtime\nimport_module(\n'tracespec'\n)\nlast = 1\n"
    lines = relocated("_methods/a.py", source).splitlines()
    assert len(lines) == 6 and lines[-1] == b"last = 1"


@pytest.mark.parametrize("name", ["flexparser", "PIL", "pillow", "Werkzeug"])
def test_a_name_that_the_wheel_needs_is_a_finding(tmp_path, name):
    with pytest.raises(SpecError, match="which the wheel needs"):
        build(write_spec(tmp_path, head=HEAD.replace("toy", name)))


def test_a_name_that_something_else_has_is_a_warning(tmp_path):
    (warning,) = build(write_spec(tmp_path, head=HEAD.replace("toy", "pluggy"))).warnings
    assert "the later one overwrites the other" in warning.doubt


def test_a_version_that_pip_would_refuse_is_a_finding(tmp_path):
    with pytest.raises(SpecError, match=r"'rev B' is not of the form 1\.0"):
        build(write_spec(tmp_path, head=HEAD.replace('"toy"', '"toy", version="rev B"')))


def test_a_failed_write_leaves_the_earlier_wheel(tmp_path, monkeypatch):
    def fail(_):
        raise OSError("no room")

    (tmp_path / "a.whl").write_bytes(b"earlier")
    monkeypatch.setattr("os.fsync", fail)
    with pytest.raises(WrongCall, match="was not written"):
        output.replace_file(tmp_path / "a.whl", b"later")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"earlier"]
    with pytest.raises(WrongCall, match="is a file"):
        output.replace_file(tmp_path / "a.whl" / "b.whl", b"later")


def test_a_library_of_an_extra_that_is_too_old_is_named(monkeypatch):
    versions = {"python-calamine": "0.10.0rc1", "xlrd": "2", "xlsxwriter": "3.0.9"}
    monkeypatch.setattr("importlib.metadata.version", versions.get)
    with pytest.raises(InputError) as raised:
        extras.require("workbooks", "This")
    command = extras.install_command(['"xlsxwriter>=3.1"'])
    text = f"This needs xlsxwriter 3.1 or later, from the extra workbooks. Run: {command}"
    assert str(raised.value) == text


@pytest.mark.skipif(sys.platform == "win32", reason="its shells quote in another way")
def test_the_command_to_install_suits_the_python_that_runs(monkeypatch):
    def lines():
        return [shlex.split(line) for line in extras.install_command(["xlrd"]).splitlines()]

    python = "/my env/bin/python"
    monkeypatch.setattr(sys, "executable", python)
    with_pip = [python, "-m", "pip", "install", "xlrd"]
    assert lines() == [with_pip]
    monkeypatch.setitem(sys.modules, "pip", None)
    monkeypatch.setattr("shutil.which", lambda name: name)
    assert lines() == [["uv", "pip", "install", "--python", python, "xlrd"]]
    monkeypatch.setattr("shutil.which", lambda name: None)
    assert lines() == [[python, "-m", "ensurepip"], with_pip]

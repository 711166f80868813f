"""`docs/public-names.md` lists what is public, so nothing goes, or is added, by accident."""

import dataclasses
import importlib
import inspect
import re
from types import ModuleType

import pytest
from small import ROOT

from tracespec.cli import main
from tracespec.model.forms.chart import Chart
from tracespec.model.forms.definition import Details
from tracespec.model.forms.interpolation import NamedTable
from tracespec.model.register import Links

PROGRAMS = ("glassbr", "glazing", "beambending", "slopestability")
COMMANDS = ("generate", "package", "check", "verify", "mutate", "impact", "diff", "new")
FOR_THE_RUNTIME = {
    "Curve": "coefficients end impulse_groups knots of_impulses",
    "NumericalCurve": """cell_edges ends faults first_time inexact is_faulty is_undecided landmarks
        of_source read_table shape source where_table_is_left""",
    "System": "lacks_value of_cases on_curves stops",
}
"""The members that only other parts of the runtime use. No package does, so they may change."""


def called(name, thing):
    """A name, with its parameters if it is a function or a record."""
    if not (inspect.isfunction(thing) or dataclasses.is_dataclass(thing)):
        return name
    parameters = inspect.signature(thing).parameters.values()
    shown = [
        each.name + "=" * (each.kind is each.KEYWORD_ONLY)
        for each in parameters
        if each.name != "self" and each.kind is not each.VAR_KEYWORD
    ]
    return f"{name}({', '.join(shown)})"


def members(name, thing):
    yield called(name, thing)
    if inspect.isclass(thing) and not dataclasses.is_dataclass(thing):
        owners = (each for each in thing.__mro__ if each.__module__.startswith("tracespec"))
        own = {key: value for owner in owners for key, value in vars(owner).items()}
        for key, value in sorted(own.items()):
            if key == "__init__" and name in ("Model", "Chart"):
                yield called(name, value)
            elif not key.startswith("_") and key not in FOR_THE_RUNTIME.get(name, "").split():
                yield called(f"{name}.{key}", getattr(value, "__func__", value))


def flags(command, arguments, capsys):
    try:
        command([*arguments, "--help"])
    except SystemExit as stop:
        assert not stop.code
    options = re.findall(r"(?m)^ +(?:-\w, )?(--[a-z-]+)", capsys.readouterr().out)
    return sorted(set(options) - {"--help"})


def surface(name, capsys):
    if name == "tracespec":
        return [f"{each}({', '.join(flags(main, [each], capsys))})" for each in COMMANDS]
    module = importlib.import_module(name)
    found = []
    for key in module.__all__:
        thing = getattr(module, key)
        if isinstance(thing, ModuleType):
            own = [
                k for k, v in vars(thing).items() if getattr(v, "__module__", "") == thing.__name__
            ]
            own = [member for member in own if member != "__annotate__"]  # which Python 3.14 adds
            own += getattr(thing, "__annotations__", [])
            found += [called(f"{key}.{each}", getattr(thing, each)) for each in own]
        elif name in PROGRAMS and key == "Result":
            found.append(f"Result({', '.join(thing.__annotations__)})")
        else:
            found += [called(key, thing)] if name in PROGRAMS else members(key, thing)
    if name in PROGRAMS:
        command = importlib.import_module(f"{name}.__main__").main
        found.append(f"command({', '.join(flags(command, [], capsys))})")
    if name == "tracespec.model":
        readings = ("read", "parameter", "is_continued")
        found += [called(f"chart.{each}", getattr(Chart, each)) for each in readings]
        found += [
            called(f"table.{each}", getattr(NamedTable, each)) for each in ("read", "inverse")
        ]
        for key, keywords in (("links", Links), ("details", Details)):
            found.append(f"{key}({', '.join(f'{each}=' for each in keywords.__annotations__)})")
    return [each for each in found if not any(other.startswith(f"{each}(") for other in found)]


@pytest.mark.parametrize(
    "name", ["tracespec", "tracespec.model", "tracespec.runtime.v1", *PROGRAMS]
)
def test_the_public_names_are_those_that_the_manual_lists(name, capsys):
    page = (ROOT / "docs" / "public-names.md").read_text("utf-8")
    block = re.search(rf"(?s)## `{name}`\n.*?```text\n(.*?)```", page)[1]
    listed = set(re.sub(r"\n +", " ", block).splitlines())
    found = set(surface(name, capsys))
    assert not listed - found, "These are gone or changed, which breaks those who use them."
    assert not found - listed, "List these in docs/public-names.md, or make them private."

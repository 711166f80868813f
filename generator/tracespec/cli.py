"""The `tracespec` command. It exits 0 when all is well, 1 on a finding and 2 on a wrong call.

Each subcommand imports what it needs when it runs, so that `--help` does not wait for sympy.
"""

from __future__ import annotations

import argparse
import errno
import json
import shlex
import sys
from collections.abc import Callable, Sequence
from enum import IntEnum
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from . import __version__
from .findings import Finding, SpecError, SpecWarning, WrongCall
from .runtime.support import streams
from .runtime.support.garbage import rare_garbage_collection
from .runtime.support.stopping import signals_as_interrupt

if TYPE_CHECKING:
    from .model.spec import Spec
    from .pipeline import Generated

T = TypeVar("T")

_DEFAULT_OUT = Path("generated")


class Status(IntEnum):
    """The exit status."""

    OK = 0
    FINDING = 1
    WRONG_CALL = 2
    INTERRUPTED = 130


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    streams.prepare()
    with rare_garbage_collection():  # sympy makes very many objects
        return int(_run(argv))


def _run(argv: Sequence[str] | None) -> Status:
    try:
        with signals_as_interrupt(), streams.flushed():
            arguments = _parser().parse_args(argv)
            return arguments.run(arguments)
    except SpecError as error:
        streams.last_words(error)
        return Status.FINDING
    except WrongCall as error:
        streams.last_words(f"tracespec: {error}")
        return Status.WRONG_CALL
    except KeyboardInterrupt:
        streams.last_words()
        return Status.INTERRUPTED
    except BrokenPipeError:  # the reader has had enough, as `head` does
        streams.last_words()
        return Status.FINDING  # 1, as Python itself exits on a broken pipe
    except OSError as error:
        streams.last_words(f"tracespec: {_explain(error)}")
        return Status.WRONG_CALL


def _explain(error: OSError) -> str:
    """The message for a file or a stream that failed."""
    place = f"{error.filename}: " if error.filename else "The output is incomplete: "
    message = f"{place}{error.strerror or error}."
    if error.errno == errno.ENOSPC:
        message += " Make room, both for the output and in the folder for temporary files."
    return message


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tracespec",
        description="Make a calculation package and its documents from a scientific model.",
        epilog="Exit status: 0 all is well, 1 a finding, 2 a wrong call.",
    )
    parser.add_argument("--version", action="version", version=f"tracespec {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def add_command(
        name: str, run: Callable[[argparse.Namespace], Status]
    ) -> argparse.ArgumentParser:
        """Its help is the function's docstring."""
        command = commands.add_parser(name, help=run.__doc__, description=run.__doc__)
        command.set_defaults(run=run)
        return command

    generate = add_command("generate", _generate)
    _add_specs(generate)
    _add_out(generate)
    generate.add_argument(
        "--check", action="store_true", help="write nothing; fail if DIR is stale"
    )
    generate.add_argument("--pdf", action="store_true", help="also write docs/srs.pdf")

    package = add_command("package", _package)
    package.add_argument("spec", type=Path, metavar="SPEC", help="a spec's file or folder")
    package.add_argument(
        "--out",
        type=Path,
        default=Path("dist"),
        metavar="DIR",
        help="the folder for the wheel (default: dist)",
    )

    _add_specs(add_command("check", _check))

    verify = add_command("verify", _verify)
    _add_specs(verify)
    place = verify.add_mutually_exclusive_group()
    _add_out(place)
    place.add_argument(
        "--installed", action="store_true", help="test the package that this Python has installed"
    )
    _add_drawing(verify)
    verify.add_argument(
        "--skip",
        action="extend",
        nargs="+",
        default=[],
        metavar="TEST",
        help="leave out the tests with these labels, in which * stands for any text",
    )

    mutate = add_command("mutate", _mutate)
    _add_specs(mutate)
    _add_drawing(mutate)
    mutate.add_argument(
        "--only",
        action="extend",
        nargs="+",
        default=[],
        metavar="ITEM",
        help="change only these items, each named by its label or its symbol",
    )

    impact = add_command("impact", _impact)
    impact.add_argument("spec", type=Path, metavar="SPEC")
    impact.add_argument("item", metavar="ITEM", help="a symbol, or a label such as A:name")
    impact.add_argument("--json", action="store_true", help="print JSON")

    diff = add_command("diff", _diff)
    for side in ("old", "new"):
        diff.add_argument(side, metavar=side.upper(), help="a spec's path, or REV:PATH in git")

    new = add_command("new", _new)
    new.add_argument("name", metavar="NAME", help="the name of the model and of its package")
    return parser


def _add_specs(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "specs",
        nargs="*",
        type=Path,
        metavar="SPEC",
        help="a spec's file or folder (default: every model under spec/)",
    )


def _add_out(command: argparse._ActionsContainer) -> None:
    command.add_argument(
        "--out",
        type=Path,
        default=_DEFAULT_OUT,
        metavar="DIR",
        help="the folder that holds the packages (default: generated)",
    )


def _add_drawing(command: argparse.ArgumentParser) -> None:
    command.add_argument("--seed", type=int, default=0, help="draw other examples (default: 0)")
    command.add_argument(
        "--examples",
        type=int,
        metavar="N",
        help="how many to draw for each test (default: 100, or 25 with indices or positions)",
    )


def _require_examples(arguments: argparse.Namespace) -> None:
    if arguments.examples is not None and arguments.examples < 1:
        raise WrongCall(f"--examples is {arguments.examples}. Give 1 or more.")


def _spec_paths(named: Sequence[Path]) -> list[Path]:
    """The specs that the user named, or else every model under `spec/`."""
    for path in named:
        if not path.exists():
            raise WrongCall(f"{path} does not exist. A spec is a Python file, or a folder of them.")
    if named:
        return list(dict.fromkeys(named))
    entries = sorted(Path("spec").glob("[!_.]*"))
    paths = [path for path in entries if path.suffix == ".py" or any(path.glob("*.py"))]
    if not paths:
        raise WrongCall("There is no model under spec/. Name one, or start one: tracespec new NAME")
    return paths


def _for_every_spec(named: Sequence[Path], work: Callable[[Path], T]) -> list[T]:
    """Do the work for every spec, and report the findings of all of them at once."""
    results = []
    findings = []
    for path in _spec_paths(named):
        try:
            results.append(work(path))
        except SpecError as error:
            findings += error.findings
    if findings:
        raise SpecError(findings)
    return results


def _check(arguments: argparse.Namespace) -> Status:
    """Check units, names, cycles, typical values and the trace."""
    from .pipeline import generate

    def check(path: Path) -> None:
        spec, _, warnings = generate(path)  # in memory, to find whatever would stop `generate`
        summary = f"{spec.name}: {len(spec.items)} items, no findings"
        warned = _print_warnings(warnings)
        if warned:
            summary += ", 1 warning" if warned == 1 else f", {warned} warnings"
        print(f"{summary}.")

    _for_every_spec(arguments.specs, check)
    return Status.OK


def _print_warnings(warnings: list[SpecWarning]) -> int:
    """Print the warnings of a sound spec where findings go, and return their count."""
    for warning in warnings:
        print(warning, file=sys.stderr)
    return len(warnings)


def _generate(arguments: argparse.Namespace) -> Status:
    """Check each spec, and write its package and documents to DIR/NAME."""
    from . import output, pipeline, toolchain

    generated = _for_every_spec(
        arguments.specs, lambda path: pipeline.generate(path, pdf=arguments.pdf)
    )
    _require_different_folders([spec for spec, _, _ in generated])
    for _, _, warnings in generated:
        _print_warnings(warnings)
    packages = {arguments.out / package.spec.name: package for package in generated}
    if arguments.check:
        return _report_staleness(packages, arguments)
    output.require_replaceable(*packages)
    for folder, package in packages.items():
        for remark in output.replace(folder, package.files, package.origin):
            print(remark)
        print(f"Wrote {folder}.")
    if not toolchain.can_draw_graphs():
        print(f"The SRS has no graphs. {toolchain.why_no_graphs()}")
    return Status.OK


def _require_different_folders(specs: list[Spec]) -> None:
    folders = [Path(spec.name) for spec in specs]  # as paths, which on Windows ignore case
    twins = [spec for spec in specs if folders.count(Path(spec.name)) > 1]
    if twins:
        raise SpecError(
            Finding(spec.place, f"Another model is called {spec.name}.") for spec in twins
        )


def _report_staleness(packages: dict[Path, Generated], arguments: argparse.Namespace) -> Status:
    from .tools import staleness

    faults = staleness.report(packages)
    if not faults:
        for folder in packages:
            print(f"{folder} is up to date.")
        return Status.OK
    words = ["tracespec", "generate", *(path.as_posix() for path in arguments.specs)]
    if arguments.out != _DEFAULT_OUT:
        words += ["--out", arguments.out.as_posix()]
    if arguments.pdf:
        words.append("--pdf")
    print(*faults, f"To mend it, run: {shlex.join(words)}", sep="\n")
    return Status.FINDING


def _package(arguments: argparse.Namespace) -> Status:
    """Check a spec, and build a wheel of it that runs without tracespec."""
    from . import output, pipeline, wheel

    (path,) = _spec_paths([arguments.spec])
    spec, files, warnings = pipeline.generate(path)
    built = wheel.build(spec, files)
    _print_warnings([*warnings, *built.warnings])
    file = arguments.out / built.file_name
    is_changed = file.is_file() and file.read_bytes() != built.content
    output.replace_file(file, built.content)
    print(f"Wrote {file}. It needs {', '.join(built.requirements)}.")
    if is_changed:
        print(
            "It replaces a different wheel of the same version. If that was handed on, raise the "
            "model's version: pip does not install a version that it already has."
        )
    return Status.OK


def _verify(arguments: argparse.Namespace) -> Status:
    """Property-test the code in DIR against the spec."""
    from . import verify

    _require_examples(arguments)

    def passes(path: Path) -> bool:
        return verify.run(
            path,
            None if arguments.installed else arguments.out,
            seed=arguments.seed,
            examples=arguments.examples,
            skip=arguments.skip,
        )

    return Status.OK if all(_for_every_spec(arguments.specs, passes)) else Status.FINDING


def _mutate(arguments: argparse.Namespace) -> Status:
    """Make the spec wrong in small ways, and list what no reference case or property notices."""
    from .tools import mutation

    _require_examples(arguments)

    def is_pinned(path: Path) -> bool:
        return mutation.run(
            path, only=arguments.only, seed=arguments.seed, examples=arguments.examples
        )

    return Status.OK if all(_for_every_spec(arguments.specs, is_pinned)) else Status.FINDING


def _impact(arguments: argparse.Namespace) -> Status:
    """List everything that rests on a symbol or a label."""
    from .checks import check
    from .model.load import load
    from .tools import impact

    (path,) = _spec_paths([arguments.spec])
    affected = impact.impact(check(load(path)), arguments.item)
    print(json.dumps(affected, indent=1) if arguments.json else impact.text(affected))
    return Status.OK


def _diff(arguments: argparse.Namespace) -> Status:
    """Show what changed between two specs, in the SRS's terms and in the results."""
    from .tools.diff import diff

    for part in diff(arguments.old, arguments.new):
        print(part, flush=True)
    return Status.OK


def _new(arguments: argparse.Namespace) -> Status:
    """Write spec/NAME/, a small model to start from."""
    from .tools.new import new

    print(new(arguments.name))
    return Status.OK

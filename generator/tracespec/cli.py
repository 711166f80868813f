"""The `tracespec` command. It exits 0 when all is well, 1 on a finding and 2 on a wrong call."""

from __future__ import annotations

import argparse
import json
import os
import shlex
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from . import __version__
from .findings import Finding, SpecError, WrongCall

T = TypeVar("T")


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        getattr(stream, "reconfigure", dict)(errors="backslashreplace")
    arguments = _parser().parse_args(argv)
    try:
        return int(arguments.run(arguments))
    except SpecError as error:
        print(error, file=sys.stderr)
        return 1
    except WrongCall as error:
        print(f"tracespec: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:  # the reader has had enough, as `head` does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tracespec",
        description="Make a calculation package and its documents from a scientific model.",
        epilog="Exit status: 0 all is well, 1 a finding, 2 a wrong call.",
    )
    parser.add_argument("--version", action="version", version=f"tracespec {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(run: Callable[[argparse.Namespace], int], many: bool) -> argparse.ArgumentParser:
        sub = commands.add_parser(run.__name__[1:], help=run.__doc__, description=run.__doc__)
        sub.set_defaults(run=run)
        if many:
            said = "a spec's file or folder (default: every model under spec/)"
            sub.add_argument("specs", nargs="*", type=Path, metavar="SPEC", help=said)
        return sub

    generate, _, verify = (command(run, True) for run in (_generate, _check, _verify))
    for sub in (generate, verify):
        said = "the folder that holds the packages (default: generated)"
        sub.add_argument("--out", type=Path, default=Path("generated"), metavar="DIR", help=said)
    generate.add_argument(
        "--check", action="store_true", help="write nothing; fail if DIR is stale"
    )
    generate.add_argument("--pdf", action="store_true", help="also write docs/srs.pdf")
    verify.add_argument("--seed", type=int, default=0, help="draw other examples (default: 0)")
    said = "how many to draw for each test (default: 100, or 25 with indices or positions)"
    verify.add_argument("--examples", type=int, metavar="N", help=said)
    impact, diff, new = (command(run, False) for run in (_impact, _diff, _new))
    impact.add_argument("spec", type=Path, metavar="SPEC")
    impact.add_argument("item", metavar="ITEM", help="a symbol, or a label such as A:name")
    impact.add_argument("--json", action="store_true", help="print JSON")
    for side in ("old", "new"):
        diff.add_argument(side, metavar=side.upper(), help="a spec's path, or REV:PATH in git")
    new.add_argument("name", metavar="NAME", help="the name of the model and of its package")
    return parser


def _specs(given: Sequence[Path]) -> list[Path]:
    for path in given:
        if not path.exists():
            raise WrongCall(f"{path} does not exist. A spec is a Python file, or a folder of them.")
    if given:
        return list(dict.fromkeys(given))
    every = sorted(Path("spec").glob("[!_.]*"))
    if found := [path for path in every if path.suffix == ".py" or any(path.glob("*.py"))]:
        return found
    raise WrongCall("There is no model under spec/. Name one, or start one: tracespec new NAME")


def _each(specs: Sequence[Path], work: Callable[[Path], T]) -> list[T]:
    """Do the work for every spec, and report the findings of all of them at once."""
    done, findings = [], []
    for path in _specs(specs):
        try:
            done.append(work(path))
        except SpecError as error:
            findings += error.findings
    if findings:
        raise SpecError(findings)
    return done


def _check(arguments: argparse.Namespace) -> int:
    """Check units, names, cycles, typical values and the trace."""
    from .pipeline import generate

    def check(path: Path) -> None:
        spec, _ = generate(path)  # in memory, so that whatever would stop `generate` is found
        print(f"{spec.name}: {len(spec.items)} items, no findings.")

    _each(arguments.specs, check)
    return 0


def _generate(arguments: argparse.Namespace) -> int:
    """Check each spec, and write its package and documents to DIR/NAME."""
    from . import output, pipeline

    made = _each(arguments.specs, lambda path: pipeline.generate(path, pdf=arguments.pdf))
    packages = {arguments.out / spec.name: files for spec, files in made}
    if len(packages) < len(made):
        names = [spec.name.lower() for spec, _ in made]
        twins = [spec for spec, _ in made if names.count(spec.name.lower()) > 1]
        raise SpecError(Finding(s.place, f"Another model is called {s.name}.") for s in twins)
    if arguments.check:
        faults = [
            f"{folder / name} {fault}."
            for folder, files in packages.items()
            for name, fault in output.differences(folder, files).items()
        ]
        print("\n".join(faults or (f"{folder} is up to date." for folder in packages)))
        if faults:
            print(f"To mend it, run: {_again(arguments)}")
        return bool(faults)
    if refusals := [reason for folder in packages if (reason := output.refusal(folder))]:
        raise WrongCall("\n".join(refusals))
    for folder, files in packages.items():
        print(*output.replace(folder, files), f"Wrote {folder}.", sep="\n")
    return 0


def _again(arguments: argparse.Namespace) -> str:
    out = ["--out", arguments.out.as_posix()] if arguments.out != Path("generated") else []
    specs = [path.as_posix() for path in arguments.specs]
    return shlex.join(["tracespec", "generate", *specs, *out, *["--pdf"] * arguments.pdf])


def _verify(arguments: argparse.Namespace) -> int:
    """Property-test the code in DIR against the spec."""
    from . import verify

    if arguments.examples is not None and arguments.examples < 1:
        raise WrongCall(f"--examples is {arguments.examples}. Give 1 or more.")
    settings = {"seed": arguments.seed, "examples": arguments.examples}
    return not all(_each(arguments.specs, lambda path: verify.run(path, arguments.out, **settings)))


def _impact(arguments: argparse.Namespace) -> int:
    """List everything that rests on a symbol or a label."""
    from .checks import check
    from .model.load import load
    from .tools import impact

    (trace,) = _each([arguments.spec], lambda path: check(load(path)))
    found = impact.impact(trace, arguments.item)
    print(json.dumps(found, indent=1) if arguments.json else impact.text(found))
    return 0


def _diff(arguments: argparse.Namespace) -> int:
    """Show what changed between two specs, in the SRS's terms and in the results."""
    from .tools.diff import diff

    for part in diff(arguments.old, arguments.new):
        print(part, flush=True)
    return 0


def _new(arguments: argparse.Namespace) -> int:
    """Write spec/NAME/, a small model to start from."""
    from .tools.new import new

    print(new(arguments.name))
    return 0

"""The command that every generated program has."""

from __future__ import annotations

import argparse
import contextlib
import os
import signal
import sys
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..errors import Fault, InputError, ValidityError
from ..files import sources, syntax
from ..files.case import Case, from_words
from ..inputs.cases import read_cases
from ..schema import Program
from ..solve import display
from ..solve.solving import charts_of, solve

_SUFFIXES = {
    "out": (".csv", ".xlsx", ".json"),
    "report": (".html", ".htm"),
    "plot": (".png", ".svg", ".pdf"),
}
_STATUS = "exit status: 0 answered, 2 bad input, 3 no answer within the model"


def main(program: Program, argv: Sequence[str] | None = None) -> int:
    """Run the command, and give its exit status."""
    with contextlib.suppress(AttributeError):  # a console's code page may lack a character
        sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    try:
        with _interruptible():
            status = _run(program, sys.argv[1:] if argv is None else argv)
            sys.stdout.flush()
        return status
    except SystemExit as stop:  # how argparse reports a wrong call
        return int(stop.code or 0)
    except (InputError, ValidityError) as error:
        print(error, file=sys.stderr)
        return 2 if isinstance(error, InputError) else 3
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return 130
    except MemoryError:
        print("There is not enough memory for this input. Split it up.", file=sys.stderr)
        return 2
    except OSError as error:
        if not isinstance(error, BrokenPipeError):
            print(f"The output is incomplete: {error}.", file=sys.stderr)
        with contextlib.suppress(OSError):  # or Python tries again as it ends, and complains
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141 if isinstance(error, BrokenPipeError) else 2


@contextlib.contextmanager
def _interruptible() -> Iterator[None]:
    """Treat a request to terminate like ctrl-C, so that no part of a file is left behind."""
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(ValueError):  # only the main thread has signals
            before = signal.signal(signal.SIGTERM, signal.default_int_handler)
            stack.callback(signal.signal, signal.SIGTERM, before or signal.SIG_DFL)
        yield


def _parser(program: Program) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog=program.name,
        usage="%(prog)s [FILE] [NAME=VALUE ...] [options]",
        add_help=False,
        allow_abbrev=False,
    )
    parser.set_defaults(
        plot=None, find=None, uncertainty=False, samples=None, seed=None, charts=None
    )
    legacy = ", the legacy format" * bool(program.legacy_fields or program.legacy_reader)
    add = parser.add_argument
    add(
        "words",
        nargs="*",
        metavar="FILE NAME=VALUE",
        help=f"FILE is one case (TOML, JSON{legacy}) or a table (CSV, TSV, XLSX, a JSON list), "
        "and - is standard input. NAME=VALUE supplies or overrides an input",
    )
    add("--json", action="store_true", help="print the result as JSON")
    add("--out", type=Path, metavar="FILE", help="write the results: .csv, .xlsx or .json")
    add("--report", type=Path, metavar="FILE", help="write a calculation report: .html")
    if program.panels or program.sketch or program.charts:
        add("--plot", type=Path, metavar="FILE", help="draw one case: .png, .svg or .pdf")
    add("--units", choices=("si", "us"), default="si", help="of what is printed, reported or drawn")
    add("--sheet", metavar="NAME", help="the sheet to read, if several hold a table")
    if names := [each.name for each in program.findable]:
        add("--find", choices=names, help="find the least value of this input that passes")
    if program.broadcasts and any(q.uncertainty for q in program.quantities.values()):
        add("--uncertainty", action="store_true", help="vary the inputs within their uncertainty")
        add("--samples", type=int, metavar="N", help="how many samples to draw (default: 10000)")
        add("--seed", type=int, metavar="N", help="which samples to draw (default: 0)")
    if program.charts:
        add("--charts", metavar="DIR", help="read the charts from your own files in this folder")
    add("--example", action="store_true", help="print a commented input file")
    add("--srs", action="store_true", help="print the path of the requirements document")
    add("--version", action="store_true", help="print the version and the spec's fingerprint")
    add("-h", "--help", action="store_true", help="print this text")
    return parser


def _about(program: Program, parser: argparse.ArgumentParser, options: Any) -> str:
    from . import usage

    if options.help:
        parser.description = f"{program.title}. {program.purpose}"
        return f"{parser.format_help()}\n{usage.inputs(program)}\n\n{_STATUS}"
    if options.example:
        return usage.example(program)
    if options.srs:
        return str(program.folder / "docs" / "srs.html")
    return f"{program.name} {program.version}, spec {program.fingerprint}"


def _run(program: Program, argv: Sequence[str]) -> int:
    parser = _parser(program)
    options, unknown = parser.parse_known_intermixed_args(argv)
    if unknown:
        name = unknown[0].lstrip("-").partition("=")[0]
        is_input = any(spec.name == name for spec in program.inputs)
        hint = f". {name} is an input: write {name}=VALUE" * is_input
        parser.error(f"unrecognized arguments: {' '.join(unknown)}{hint}")
    if options.help or options.example or options.srs or options.version:
        print(_about(program, parser, options))
        return 0
    files = [word for word in options.words if "=" not in word or os.path.isfile(word)]  # noqa: PTH113
    if not options.words:
        parser.error("give a FILE or NAME=VALUE. Try --example for a file, or --help.")
    if len(files) > 1:
        parser.error(
            f"give one FILE, not {' and '.join(map(repr, files))}. NAME=VALUE has no spaces "
            'unless it is in quotes: "a=1200 mm".'
        )
    if not options.uncertainty and (options.samples, options.seed) != (None, None):
        parser.error("--samples and --seed go with --uncertainty.")
    if options.sheet is not None and not files:
        parser.error("--sheet goes with a workbook.")
    words = from_words(program, [word for word in options.words if word not in files])
    words.faults += _obstacles(options, files)

    def answer(given: Mapping[str, Any], notes: Sequence[str] = ()) -> Any:
        if not options.find:
            return solve(program, given, charts=options.charts, notes=notes)
        from ..solve.design import find

        return find(program, options.find, given, charts=options.charts, notes=notes)

    supplied = {*words.given, *(fault.name for fault in words.faults), options.find}
    try:
        found = sources.read(program, files[0], supplied, options.sheet) if files else Case()
    except InputError as error:
        raise words.error(error.faults) from None
    if isinstance(found, Case):
        found.override(words)
        return _one_case(program, found, answer, options)
    from . import schedule

    _check_shared(program, words, options)
    return schedule.run(found, words.given, answer, options)


def _obstacles(options: Any, files: list[str]) -> Iterator[Fault]:
    """What would stop an output file from being written."""
    for flag, suffixes in _SUFFIXES.items():
        if (path := getattr(options, flag)) is None:
            continue
        from ..files.saving import obstacle

        if text := obstacle(path, ["/dev/stdin" if name == "-" else name for name in files]):
            yield Fault(text, f"--{flag}")
        elif path.suffix.lower() not in suffixes:
            yield Fault(f"--{flag} {path}: end the name in {' or '.join(suffixes)}.", f"--{flag}")


def _check_shared(program: Program, words: Case, options: Any) -> None:
    """Refuse at once what would make every row of a table bad."""
    later = [
        Fault(f"--{flag} takes one case, not a table. Give that case by itself.")
        for flag in ("plot", "uncertainty")
        if getattr(options, flag)
    ]
    try:
        read_cases(program, words.given)
    except InputError as error:
        later += [fault for fault in error.faults if fault.name in words.given]
    try:
        charts_of(program, options.charts)
    except InputError as error:
        later += error.faults
    if words.faults or later:
        raise words.error(later)


def _one_case(program: Program, case: Case, answer: Any, options: Any) -> int:
    try:
        if case.faults:  # find the other faults too, without starting the work
            read_cases(program, case.given)
            raise InputError([])
        result = answer(case.given, case.notes)
    except InputError as error:
        sought = options.find if case.faults else None
        raise case.error(fault for fault in error.faults if fault.name != sought) from None
    spread = None
    if options.uncertainty:
        from ..solve.design import uncertainty

        given = case.given | {name: getattr(result, name) for name in filter(None, [options.find])}
        samples = 10_000 if options.samples is None else options.samples
        spread = uncertainty(
            program, given, samples=samples, seed=options.seed or 0, charts=options.charts
        )

    def as_json() -> str:
        more = {"uncertainty": spread.to_dict()} if spread else {}
        return syntax.to_json(result.to_dict() | more, spread=True)

    if options.out or options.report or options.plot:
        from . import single

        single.save(result, case.given, spread, as_json, options)
        if spread and options.out and options.out.suffix.lower() != ".json":
            print(
                f"{options.out} holds the case alone. JSON holds its spread too.", file=sys.stderr
            )
    if options.json:
        print(as_json(), end="")
    else:
        print(display.text(result, options.units))
        if spread:
            print(f"\n{spread.text(options.units)}")
    return 3 if program.verdict and result.verdict == program.verdict.unknown else 0

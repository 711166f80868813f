"""Read the command line."""

from __future__ import annotations

import argparse
import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Literal, NamedTuple

from ..files import title_block
from ..schema import Program

_LAST_PORT = 65_535


class Options(NamedTuple):
    """What the command line asks for. An option that a program does not offer has its default."""

    file: str | None
    """The input file, or `-` for standard input."""
    assignments: list[str]
    """The words of the form `NAME=VALUE`."""

    json: bool = False
    out: Path | None = None
    out_units: Literal["si", "us"] | None = None
    """With None, `--out` is in the SRS's units, and only a workbook's headings give them."""
    report: Path | None = None
    meta: Sequence[str] = ()
    """What follows each `--meta`."""
    plot: Path | None = None
    units: Literal["si", "us"] = "si"
    sheet: str | None = None
    find: str | None = None
    uncertainty: bool = False
    samples: int | None = None
    seed: int | None = None
    charts: str | None = None

    serve: bool = False
    port: int | None = None
    no_browser: bool = False

    example: bool = False
    srs: bool = False
    version: bool = False
    help: bool = False

    @property
    def asks_about_program(self) -> bool:
        """Whether to describe the program, and solve nothing."""
        return self.help or self.example or self.srs or self.version

    @property
    def wants_pdf(self) -> bool:
        """Whether `--report` names a PDF."""
        return self.report is not None and self.report.suffix.lower() == ".pdf"

    @property
    def out_suffix(self) -> str:
        """The extension of `--out` in lower case, such as `.csv`. Empty without that option."""
        return self.out.suffix.lower() if self.out else ""


def parse(program: Program, argv: Sequence[str]) -> Options:
    """Return the options. For a wrong call, print the reason and raise `SystemExit`."""
    parser = _make_parser(program)
    namespace, unknown = parser.parse_known_intermixed_args(argv)
    if unknown:
        parser.error(_explain_unknown(program, unknown))

    flags = vars(namespace)
    words = flags.pop("words")
    files = [word for word in words if _names_file(word)]
    assignments = [word for word in words if word not in files]
    options = Options(files[0] if files else None, assignments, **flags)
    if options.asks_about_program:
        return options

    if options.serve:
        _check_for_page(parser, options)
    elif options.port is not None or options.no_browser:
        parser.error("--port and --no-browser go with --serve.")
    elif not words:
        parser.error("give a FILE or NAME=VALUE. Try --example for a file, --serve, or --help.")
    if len(files) > 1:
        parser.error(
            f"give one FILE, not {' and '.join(map(repr, files))}. NAME=VALUE has no spaces "
            'unless it is in quotes: "a=1200 mm".'
        )
    if not options.uncertainty and (options.samples is not None or options.seed is not None):
        message = "--samples and --seed go with --uncertainty."
        if options.seed is not None and program.has_seed_input:
            message += f" To seed the search alone, write seed={options.seed}."
        parser.error(message)
    if options.out_units and not options.out:
        parser.error("--out-units goes with --out FILE. For what is printed, use --units.")
    if options.meta and not options.report and not options.serve:
        parser.error("--meta fills the title block of a report. Add --report FILE.")
    if options.sheet is not None and not files:
        parser.error("--sheet goes with a workbook.")
    return options


def _check_for_page(parser: argparse.ArgumentParser, options: Options) -> None:
    """Refuse a port that cannot be, and the options whose work the page's buttons do."""
    if options.port is not None and not 0 <= options.port <= _LAST_PORT:
        parser.error(f"--port is {options.port}. Give 1 to {_LAST_PORT}, or 0 for any free port.")
    for name in ("json", "out", "out_units", "report", "plot", "sheet", "find", "uncertainty"):
        if getattr(options, name):
            flag = "--" + name.replace("_", "-")
            parser.error(f"{flag} does not go with --serve. Leave it out, and use the page.")


def _names_file(word: str) -> bool:
    # `Path.is_file` raises for a word that is too long to be a path, as a list of points may be.
    return "=" not in word or os.path.isfile(word)  # noqa: PTH113


def _explain_unknown(program: Program, unknown: list[str]) -> str:
    """Return the message for unknown options, with a hint if the first is the name of an input."""
    message = f"unrecognized arguments: {' '.join(unknown)}"
    name = unknown[0].lstrip("-").partition("=")[0]
    if any(spec.name == name for spec in program.inputs):
        message += f". {name} is an input: write {name}=VALUE"
    return message


def options_help(program: Program) -> str:
    """Return the part of `--help` that lists the options, wrapped to the terminal's width."""
    parser = _make_parser(program)
    parser.formatter_class = argparse.HelpFormatter
    return parser.format_help()


def _make_parser(program: Program) -> argparse.ArgumentParser:
    """Return a parser with those options that apply to this program."""
    parser = argparse.ArgumentParser(
        prog=program.name,
        usage="%(prog)s [FILE] [NAME=VALUE ...] [options]",
        description=f"{program.title}. {program.purpose}",
        add_help=False,
        allow_abbrev=False,
        # Given no width, argparse imports `shutil` to ask the terminal, which slows every start.
        formatter_class=partial(argparse.HelpFormatter, width=80),
    )
    add = parser.add_argument

    case_formats = "TOML, JSON"
    if program.legacy_fields or program.legacy_reader:
        case_formats += ", the legacy format"
    add(
        "words",
        nargs="*",
        metavar="FILE NAME=VALUE",
        help=f"FILE is one case ({case_formats}) or a table (CSV, XLSX, ODS, XLS, a JSON list), "
        "and - is standard input. NAME=VALUE supplies or overrides an input",
    )

    add("--json", action="store_true", help="print the result as JSON")
    add("--out", type=Path, metavar="FILE", help="write the results: .csv, .xlsx or .json")
    add("--out-units", choices=("si", "us"), help="of the --out file; its headings then give them")
    add("--report", type=Path, metavar="FILE", help="write a calculation report: .html or .pdf")
    meta_help = f"fill the report's title block: {', '.join(title_block.KEYS)}"
    add("--meta", action="append", default=[], metavar="KEY=VALUE", help=meta_help)
    if program.has_plot:
        add("--plot", type=Path, metavar="FILE", help="draw one case: .png, .svg or .pdf")
    add("--units", choices=("si", "us"), default="si", help="of what is printed, reported or drawn")
    add("--sheet", metavar="NAME", help="the sheet to read, if several hold a table")

    if program.findable:
        names = [findable.name for findable in program.findable]
        add("--find", choices=names, help="find the least value of this input that passes")
    if program.can_be_sampled:
        add("--uncertainty", action="store_true", help="vary the inputs within their uncertainty")
        add("--samples", type=int, metavar="N", help="how many samples to draw (default: 10000)")
        seed_help = "which samples to draw (default: 0)"
        if program.has_seed_input:
            seed_help = "the same as seed=N: it seeds both the search and the samples"
        add("--seed", type=int, metavar="N", help=seed_help)
    if program.charts:
        add("--charts", metavar="DIR", help="read the charts from your own files in this folder")

    add("--serve", action="store_true", help="open a form of the inputs in your browser")
    add("--port", type=int, metavar="N", help="the port of that page (default: any free one)")
    add("--no-browser", action="store_true", help="only print the page's address")

    add("--example", action="store_true", help="print a commented input file")
    add("--srs", action="store_true", help="print the path of the requirements document")
    add("--version", action="store_true", help="print the version and the spec's fingerprint")
    add("-h", "--help", action="store_true", help="print this text")
    return parser

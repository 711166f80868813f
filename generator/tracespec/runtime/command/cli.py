"""The command that every generated program has.

Modules that only some calls need are imported where they are used, so that the command starts fast.
"""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path

from ..errors import Fault, InputError, ValidityError, reason_of
from ..files import sources, title_block
from ..files.case import Case, from_assignments
from ..inputs.cases import read_cases
from ..inputs.charts import read_charts
from ..schema import Program
from ..support import extras, streams
from ..support.messages import in_units
from ..support.stopping import signals_as_interrupt
from . import one_case, status
from .options import Options, parse


def main(program: Program, argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status. A failure is a message, never a traceback."""
    if argv is None:
        argv = sys.argv[1:]
    streams.prepare()
    units = "si"
    try:
        with signals_as_interrupt(), streams.flushed():
            options = parse(program, argv)
            units = options.units
            return _run(program, options)
    except SystemExit as stop:  # how argparse reports a wrong call
        streams.last_words()
        return int(stop.code or 0)
    except InputError as error:
        faults = [in_units(str(fault), units) for fault in error.faults]
        streams.last_words(InputError(faults))
        return status.BAD_INPUT
    except ValidityError as error:
        streams.last_words(in_units(reason_of(error), units))
        return status.NO_ANSWER
    except KeyboardInterrupt:
        streams.last_words("Interrupted.")
        return status.INTERRUPTED
    except MemoryError:
        streams.last_words("There is not enough memory for this input. Split it up.")
        return status.BAD_INPUT
    except BrokenPipeError:
        streams.last_words()
        return status.BROKEN_PIPE
    except OSError as error:
        if error.filename:  # a file of the package, or one that a method opens
            streams.last_words(f"{program.name} cannot use {error.filename}: {error.strerror}.")
        else:
            streams.last_words(f"The output is incomplete: {error}.")
        return status.BAD_INPUT


def _run(program: Program, options: Options) -> int:
    """Read the input, and pass it to the mode for one case or to that for a schedule."""
    if options.asks_about_program:
        from . import usage

        print(usage.about(program, options))
        return status.ANSWERED

    if options.serve:
        extras.require("page", "--serve")

    command_line = from_assignments(program, options.assignments)
    command_line.add_title_block(title_block.from_options(options.meta))
    command_line.faults += _output_faults(options)
    command_line.faults += _missing_extras(options)
    try:
        if options.file is None:
            contents: sources.Contents = Case()
        else:
            supplied = _supplied_names(command_line, options)
            contents = sources.read(program, options.file, supplied, options.sheet)
    except InputError as error:
        raise command_line.error(error.faults) from None

    if options.serve:
        return _serve(program, contents, command_line, options)
    if isinstance(contents, Case):
        contents.override(command_line)
        return one_case.run(program, contents, options)

    from . import schedule

    _check_for_schedule(program, command_line, options)
    answer = partial(one_case.answer, program, options)
    return schedule.run(contents, command_line, answer, options)


def _serve(
    program: Program, contents: sources.Contents, command_line: Case, options: Options
) -> int:
    """Open the page with the file's case or else the typical one, and the command line's values."""
    from .page import opening, serving

    if not isinstance(contents, Case):
        raise InputError(
            f"{contents.source} is a table of cases, and the form holds one. "
            f"Run {program.name} --serve, and drop the file on the page."
        )
    if options.file is None:
        form = opening.typical_form(program, command_line)
    else:
        contents.override(command_line)
        form = opening.form_of(program, contents)
    read_charts(program, options.charts)  # so that a wrong folder is refused now
    serving.serve(program, options, form)
    return status.ANSWERED


def _supplied_names(command_line: Case, options: Options) -> set[str]:
    """Return the inputs that need no column: those on the command line, and the one to find."""
    names = set(command_line.inputs)
    names.update(fault.name for fault in command_line.faults)
    if options.find:
        names.add(options.find)
    return names


def _output_faults(options: Options) -> Iterator[Fault]:
    """Yield what would stop each output file from being written."""
    input_files = []
    if options.file == "-":
        input_files.append("/dev/stdin")
    elif options.file is not None:
        input_files.append(options.file)

    outputs = (
        ("--out", options.out, (".csv", ".xlsx", ".json")),
        ("--report", options.report, (".html", ".htm", ".pdf")),
        ("--plot", options.plot, (".png", ".svg", ".pdf")),
    )
    for flag, path, suffixes in outputs:
        if path is None:
            continue
        from ..files.saving import why_unwritable

        reason = why_unwritable(path, input_files)
        if reason:
            yield Fault(reason, flag)
        elif path.suffix.lower() not in suffixes:
            yield Fault(f"{flag} {path}: end the name in {' or '.join(suffixes)}.", flag)
    if options.report and options.plot and options.report.resolve() == options.plot.resolve():
        yield Fault(f"--report and --plot both name {options.plot}. Give each its own.", "--plot")


def _missing_extras(options: Options) -> Iterator[Fault]:
    """Yield a fault for each output file whose libraries are not installed."""
    needs: list[tuple[str, Path, extras.Extra]] = []
    if options.out and options.out_suffix == ".xlsx":
        needs.append(("--out", options.out, "workbooks"))
    if options.report:
        needs.append(("--report", options.report, "pdf" if options.wants_pdf else "reports"))
    if options.plot:
        needs.append(("--plot", options.plot, "plots"))
    for flag, path, extra in needs:
        try:
            extras.require(extra, f"{flag} {path}")
        except InputError as error:
            yield Fault(str(error), flag)


def _depends_on_row(fault: Fault) -> bool:
    """Return whether a fault is that an input does not apply, which a row's cells may change."""
    return fault.code == "not_applicable" and fault.subject == fault.name


def _check_for_schedule(program: Program, command_line: Case, options: Options) -> None:
    """Refuse, before any row is solved, a command line that would make every row bad."""
    faults = []
    for flag, is_set in (("--plot", options.plot), ("--uncertainty", options.uncertainty)):
        if is_set:
            faults.append(Fault(f"{flag} takes one case, not a table. Give that case by itself."))
    try:
        read_cases(program, command_line.inputs)
    except InputError as error:
        # The other inputs are missing here only because they come from the file.
        # So are those that decide whether a conditional input applies.
        faults += [
            fault
            for fault in error.faults
            if fault.name in command_line.inputs and not _depends_on_row(fault)
        ]
    try:
        read_charts(program, options.charts)
    except InputError as error:
        faults += error.faults
    if command_line.faults or faults:
        raise command_line.error(faults)

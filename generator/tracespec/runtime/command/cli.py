"""The command that every generated program has.

Modules that only some calls need are imported where they are used, so that the command starts fast.
"""

from __future__ import annotations

import contextlib
import os
import signal
import sys
from collections.abc import Iterator, Sequence
from functools import partial

from ..errors import Fault, InputError, ValidityError, reason_of
from ..files import sources
from ..files.case import Case, from_assignments
from ..inputs.cases import read_cases
from ..inputs.charts import read_charts
from ..schema import Program
from ..support.messages import in_units
from . import one_case, status
from .options import Options, parse


def main(program: Program, argv: Sequence[str] | None = None) -> int:
    """Run the command and return its exit status. A failure is a message, never a traceback."""
    if argv is None:
        argv = sys.argv[1:]
    if hasattr(sys.stdout, "reconfigure"):  # a console's code page may lack a character
        sys.stdout.reconfigure(errors="backslashreplace")
    units = "si"
    try:
        with _terminate_as_interrupt():
            options = parse(program, argv)
            units = options.units
            exit_status = _run(program, options)
            sys.stdout.flush()
        return exit_status
    except SystemExit as stop:  # how argparse reports a wrong call
        return int(stop.code or 0)
    except InputError as error:
        faults = [in_units(str(fault), units) for fault in error.faults]
        print(InputError(faults), file=sys.stderr)
        return status.BAD_INPUT
    except ValidityError as error:
        print(in_units(reason_of(error), units), file=sys.stderr)
        return status.NO_ANSWER
    except KeyboardInterrupt:
        print("Interrupted.", file=sys.stderr)
        return status.INTERRUPTED
    except MemoryError:
        print("There is not enough memory for this input. Split it up.", file=sys.stderr)
        return status.BAD_INPUT
    except BrokenPipeError:
        _discard_output()
        return status.BROKEN_PIPE
    except OSError as error:
        print(f"The output is incomplete: {error}.", file=sys.stderr)
        _discard_output()
        return status.BAD_INPUT


@contextlib.contextmanager
def _terminate_as_interrupt() -> Iterator[None]:
    """Treat a request to terminate like ctrl-C, so that no part of a file is left behind."""
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(ValueError):  # only the main thread has signals
            handler = signal.signal(signal.SIGTERM, signal.default_int_handler)
            if handler is None:  # one that was not set from Python cannot be put back
                handler = signal.SIG_DFL
            stack.callback(signal.signal, signal.SIGTERM, handler)
        yield


def _discard_output() -> None:
    """Drop what standard output still holds. Python would try to write it at exit, and complain."""
    with contextlib.suppress(OSError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _run(program: Program, options: Options) -> int:
    """Read the input, and pass it to the mode for one case or to that for a schedule."""
    if options.asks_about_program:
        from . import usage

        print(usage.about(program, options))
        return status.ANSWERED

    command_line = from_assignments(program, options.assignments)
    command_line.faults += _output_faults(options)
    try:
        if options.file is None:
            contents: sources.Contents = Case()
        else:
            supplied = _supplied_names(command_line, options)
            contents = sources.read(program, options.file, supplied, options.sheet)
    except InputError as error:
        raise command_line.error(error.faults) from None

    if isinstance(contents, Case):
        contents.override(command_line)
        return one_case.run(program, contents, options)

    from . import schedule

    _check_for_schedule(program, command_line, options)
    answer = partial(one_case.answer, program, options)
    return schedule.run(contents, command_line.inputs, answer, options)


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
        ("--report", options.report, (".html", ".htm")),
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
        faults += [fault for fault in error.faults if fault.name in command_line.inputs]
    try:
        read_charts(program, options.charts)
    except InputError as error:
        faults += error.faults
    if command_line.faults or faults:
        raise command_line.error(faults)

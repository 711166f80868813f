"""Turn a report's HTML into the file that `--report` names."""

from __future__ import annotations

import sys

from ..schema import Program
from .options import Options

_MOST_CHARACTERS_NAMED = 5


def contents(page: str, program: Program, options: Options) -> bytes:
    """Return the bytes of the file. Warn if it is a PDF that cannot show some character."""
    if not options.wants_pdf:
        return page.encode("utf-8", "replace")
    data, warning = as_pdf(page, program, options.units)
    if warning:
        advice = "To show them, write --report FILE.html and print that."
        print(f"{options.report}: {warning} {advice}", file=sys.stderr)
    return data


def as_pdf(page: str, program: Program, units: str) -> tuple[bytes, str]:
    """Return a report as a PDF, and a sentence on any characters that it cannot show."""
    from ..show.report import pdf

    footer = f"{program.name}, spec {program.fingerprint}"
    report = pdf.from_html(page, footer, paper="us-letter" if units == "us" else "a4")
    missing = report.missing_characters
    if not missing:
        return report.data, ""
    names = [f"U+{ord(character):04X}" for character in missing[:_MOST_CHARACTERS_NAMED]]
    if len(missing) > len(names):
        names.append("...")
    warning = f"the PDF's fonts lack some characters ({', '.join(names)}), so it gives their codes."
    return report.data, warning

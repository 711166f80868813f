"""How much a file may hold. Each limit is well above real use."""

from __future__ import annotations

from ..errors import InputError

FILE_BYTES = 1_000_000_000
JSON_CHARACTERS = 250_000_000
CASE_CHARACTERS = 10_000_000
"""For one case in TOML or a legacy format."""
UNPACKED_BYTES = 500_000_000
SHEET_CELLS = 20_000_000
"""In the rectangle from A1 to a sheet's last value."""
ROWS = 2_000_000
TITLE_ROWS = 100
"""The headings must be within so many rows of the top. A limit on rows leaves room for these."""
HEADING_ROWS = 100
"""How far the block of headings is followed below the row that names the most inputs."""
MERGED_RANGE_CELLS = 1_000_000
MERGED_CELLS = 5_000_000
"""In all the merged ranges of a sheet."""
COLUMNS = 1_000
NESTING = 20
REPORT_ROWS = 100_000
WORKBOOK_ROWS = 1_048_575
"""Excel's own limit, less the heading."""


def enforce(source: str, count: int, limit: int, what: str) -> None:
    """Raise `InputError` if `count` is above `limit`. `what` names the things counted."""
    if count > limit:
        raise InputError(f"{source} has more than {limit:,} {what}, the limit. Make it smaller.")

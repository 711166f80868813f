"""Begin an XLSX workbook, and pack it into its archive at the end."""

from __future__ import annotations

import contextlib
import io
import traceback
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from ..schema import Program
from ..support.progress import Progress
from ..support.stopping import temporary_folder

_SAMPLE_BYTES = 250_000


@contextlib.contextmanager
def open_workbook(stream: BinaryIO, program: Program) -> Iterator[Workbook]:
    """Give a workbook whose rows go to disk as they come, and into the stream at the end."""
    with temporary_folder() as folder:
        # The archive is made in memory. If a write to the stream failed half way, the unfinished
        # `ZipFile` would try again when it is garbage collected, and print a traceback.
        archive = _Archive()
        book = Workbook(archive, {"constant_memory": True, "tmpdir": str(folder)})
        book.use_zip64()
        about = f"{program.name} {program.version}, spec {program.fingerprint}"
        book.set_properties({"title": program.title, "comments": about})
        try:
            yield book
            archive.expected_size = sum(map(_packed_size, folder.iterdir()))
            with archive.progress:
                book.close()
            stream.write(archive.getbuffer())
        except FileCreateError as error:
            os_error = error.args[0]
            traceback.clear_frames(os_error.__traceback__)  # they hold the unfinished archive
            raise os_error from None
        finally:
            for sheet in book.worksheets():
                with contextlib.suppress(OSError):
                    sheet.row_data_fh.close()  # the temporary file of its rows


class _Archive(io.BytesIO):
    """Shows progress as it grows, since XlsxWriter tells nothing while it packs a workbook."""

    def __init__(self) -> None:
        super().__init__()
        self.progress = Progress("Packing the workbook")
        self.expected_size = 0.0

    def write(self, data: Any) -> int:
        self.progress(self.tell(), self.expected_size)
        return super().write(data)


def _packed_size(rows_file: Path) -> float:
    """Estimate what a sheet's rows will take in the archive, from how well the first ones pack."""
    with rows_file.open("rb") as rows:
        sample = rows.read(_SAMPLE_BYTES)
    return rows_file.stat().st_size * len(zlib.compress(sample)) / max(len(sample), 1)

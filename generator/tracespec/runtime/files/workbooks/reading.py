"""Tell a workbook's format by its content, and read it or say why that cannot be done."""

from __future__ import annotations

import io
import zipfile

from ...errors import InputError
from ...support import extras
from .. import limits
from ..grids import Grid
from .containers import Container, identify
from .sheets import password_error

_OPEN_DOCUMENT = b"urn:oasis:names:tc:opendocument:xmlns:office"
_SAMPLE_BYTES = 10_000


def read_grids(data: bytes, file: str, sheet_name: str | None) -> list[Grid]:
    """Return the sheet of that name or, with no name, every visible sheet."""
    try:
        return _read_grids(data, file, sheet_name)
    except (InputError, ImportError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # a panic in calamine is no Exception
        raise _damage_error(file) from None


def _read_grids(data: bytes, file: str, sheet_name: str | None) -> list[Grid]:
    container = identify(data)
    if container is Container.ZIP:
        return _read_archive(_open_archive(data, file), data, file, sheet_name)
    if container is Container.COMPOUND:
        extras.require("workbooks", f"Reading {file}")
        from . import xls

        return xls.read_grids(data, file, sheet_name)
    if container is None:
        raise _damage_error(file)
    if _OPEN_DOCUMENT not in data[:_SAMPLE_BYTES]:
        raise InputError(
            f"{file} is a web page or an XML file, not a workbook. Open it in a spreadsheet "
            "program, and save it as XLSX, ODS or CSV."
        )
    from . import ods

    limits.enforce(file, len(data), limits.UNPACKED_BYTES, "bytes")
    return ods.read_grids([io.BytesIO(data)], file, sheet_name)


def _read_archive(
    archive: zipfile.ZipFile, data: bytes, file: str, sheet_name: str | None
) -> list[Grid]:
    parts = archive.namelist()
    if "xl/workbook.bin" in parts:
        raise InputError(f"{file} is a binary workbook (XLSB). Save it as XLSX, ODS or CSV.")
    manifest = "META-INF/manifest.xml"
    if manifest in parts and b"encryption-data" in archive.read(manifest):
        raise password_error(file)
    if "content.xml" in parts:
        from . import ods

        names = [name for name in ("meta.xml", "styles.xml", "content.xml") if name in parts]
        return ods.read_grids(map(archive.open, names), file, sheet_name)
    extras.require("workbooks", f"Reading {file}")
    from . import xlsx

    return xlsx.read_grids(archive, data, file, sheet_name)


def _open_archive(data: bytes, file: str) -> zipfile.ZipFile:
    """Open the archive, and refuse one that is damaged or too large when unpacked."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.enforce(file, unpacked, limits.UNPACKED_BYTES, "bytes when unpacked")
    if archive.testzip():  # this also finds a size that is misstated
        raise _damage_error(file)
    return archive


def _damage_error(file: str) -> InputError:
    return InputError(
        f"{file} is not an XLSX workbook, nor an ODS or XLS one, or is damaged. "
        "Save it again as XLSX or CSV."
    )

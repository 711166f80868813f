"""The wheel format: a zip file with a list of digests. The same files give the same bytes."""

from __future__ import annotations

import base64
import csv
import hashlib
import io
import stat
import zipfile

from ..package import Files

TAG = "py3-none-any"

_EARLIEST_DATE = (1980, 1, 1, 0, 0, 0)
_UNIX = 3
_FILE_MODE = stat.S_IFREG | 0o644


def pack(package: Files, dist_info: str, metadata: Files) -> bytes:
    """`metadata` has the files of the folder `dist_info`, apart from `RECORD`."""
    files = dict(sorted(package.items()))
    files |= {f"{dist_info}/{path}": metadata[path] for path in sorted(metadata)}
    files[f"{dist_info}/RECORD"] = _record(files, f"{dist_info}/RECORD")

    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for path, content in files.items():
            member = zipfile.ZipInfo(path, _EARLIEST_DATE)
            member.create_system = _UNIX  # on Windows too
            member.external_attr = _FILE_MODE << 16
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def _record(files: Files, own_path: str) -> bytes:
    text = io.StringIO()
    rows = csv.writer(text, lineterminator="\n")
    for path, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=")
        rows.writerow([path, f"sha256={digest.decode()}", len(content)])
    rows.writerow([own_path, "", ""])
    return text.getvalue().encode()

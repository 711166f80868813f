"""Find and read the XML files inside an XLSX workbook."""

from __future__ import annotations

import posixpath
import zipfile
from xml.etree import ElementTree
from xml.etree.ElementTree import Element


def read_part(archive: zipfile.ZipFile, path: str) -> Element:
    return ElementTree.fromstring(archive.read(path))


def links(archive: zipfile.ZipFile, path: str, kind: str) -> dict[str, str]:
    """Return the paths of the parts of one kind to which a part links, by the links' ids."""
    folder, name = posixpath.split(path)
    list_path = f"{folder}/_rels/{name}.rels"
    if list_path not in archive.namelist():
        return {}
    targets = {}
    for link in read_part(archive, list_path):
        if link.attrib["Type"].endswith(f"/{kind}"):
            target = posixpath.join("/", folder, link.attrib["Target"])
            targets[link.attrib["Id"]] = posixpath.normpath(target).lstrip("/")
    return targets

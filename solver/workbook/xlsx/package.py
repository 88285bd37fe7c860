"""A workbook file as what it is: a zip of XML parts. Parts that we do not touch are kept byte for byte.

openpyxl drops stored formula values and some drawings when it saves, so it writes only new templates and chart XML, and
results are grafted into the study's own zip. XML with a document type is refused, and entities are never resolved.
"""

import io
import posixpath
import zipfile
import zlib
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import TypeAlias
from urllib.parse import unquote

from lxml import etree

from solver.errors import StudyError, refusal
from solver.files import read_shared
from solver.tables import limits

Element: TypeAlias = etree._Element

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
RELATIONS = "http://schemas.openxmlformats.org/package/2006/relationships"
DRAWING = "http://schemas.openxmlformats.org/drawingml/2006"
DRAWING_TYPE = "application/vnd.openxmlformats-officedocument.drawing+xml"
TYPES = "[Content_Types].xml"
OLD_OFFICE = b"\xd0\xcf\x11\xe0"  # how an .xls, or any password-protected workbook, begins
_RESAVE = "Open it in Excel or LibreOffice and save it as an Excel workbook (.xlsx)."


def damaged(what: str) -> StudyError:
    """The error for a workbook that cannot be read, with what is wrong."""
    return refusal(f"The workbook is damaged: {what}. Try a backup, or let Excel repair it.")


def _too_large(what: str, limit: int) -> StudyError:
    return refusal(
        f"{what} is above the limit of {limit // limits.MEGABYTE} MB. Move large sheets and pictures of your own "
        "to another file."
    )


def file_bytes(path: Path) -> bytes:
    """The content of a workbook file. One that is missing or too large is refused."""
    try:
        if path.stat().st_size > limits.FILE_BYTES:
            raise _too_large(f'The size of "{path.name}"', limits.FILE_BYTES)
        if not path.is_file():
            raise refusal(f'"{path}" is a folder or a device, not a file.')
        return read_shared(path)
    except FileNotFoundError:
        raise refusal(f'There is no file "{path}".') from None
    except OSError as error:
        raise refusal(f'"{path}" cannot be read: {error.strerror}.') from None


def _opened(content: bytes) -> zipfile.ZipFile:
    """The zip, or a refusal that says what the file is instead."""
    if content.startswith(OLD_OFFICE):
        if "EncryptedPackage".encode("utf-16-le") in content or "EncryptionInfo".encode("utf-16-le") in content:
            raise refusal("The workbook is password-protected. Save a copy without the password, and open that.")
        raise refusal(f"This is an old Excel file (.xls), or another old Office file. {_RESAVE}")
    if not content.startswith(b"PK"):
        kind = "empty" if not content else "a PDF" if content.startswith(b"%PDF") else "text or some other kind of file"
        raise refusal(f"This is not an Excel workbook: the file is {kind}. A study is an .xlsx file.")
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise refusal(
            "The workbook is cut short or damaged, as after a copy or download that did not finish."
        ) from None
    names = archive.namelist()
    if "content.xml" in names and "mimetype" in names:
        raise refusal(f"This is an OpenDocument file (.ods). {_RESAVE}")
    if "xl/workbook.bin" in names:
        raise refusal(f"This is a binary workbook (.xlsb). {_RESAVE}")
    if len(names) > limits.PARTS:
        raise refusal(f"The workbook has more than {limits.PARTS:,} parts, which is the limit.")
    if sum(entry.file_size for entry in archive.infolist()) > limits.UNPACKED_BYTES:
        raise _too_large("The workbook's unpacked size", limits.UNPACKED_BYTES)
    return archive


def refuse_doctype(tree: "etree._ElementTree") -> None:
    """Refuse XML with a document type, which no spreadsheet program writes."""
    if tree.docinfo.doctype:
        raise damaged("it holds XML with a document type, which no spreadsheet program writes")


@dataclass(frozen=True)
class Relation:
    """A link from one part of the zip to another."""

    id: str
    kind: str  # the last word of its type
    part: str


class Package:
    """An .xlsx file as the zip of parts that it is. Edits stay in memory until `to_bytes`."""

    def __init__(self, content: bytes) -> None:
        self.content, self._archive = content, _opened(content)
        self._stored = {
            entry.filename.replace("\\", "/").lstrip("/"): entry
            for entry in self._archive.infolist()
            if not entry.is_dir()
        }
        self._edited: dict[str, bytes | Element] = {}
        self._links: dict[str, list[tuple[str, str, str]]] = {}  # each part's, as last parsed
        main = next((each.part for each in self.relations("") if each.kind == "officeDocument"), "")
        if main not in self or etree.QName(self.parsed(main)).localname != "workbook":
            raise refusal("This is not an Excel workbook, but a zip archive or another kind of Office file.")
        self.workbook, self.comment = main, self._archive.comment

    def __contains__(self, part: str) -> bool:
        return part in self._stored or part in self._edited

    def read(self, part: str, limit: int = limits.UNPACKED_BYTES, *, first: int = -1) -> bytes:
        """A part's bytes, with any edits. With `first`, only so many bytes of an unedited part are unpacked."""
        if isinstance(edited := self._edited.get(part), bytes):
            return edited
        if edited is not None:
            return etree.tostring(edited, xml_declaration=True, encoding="UTF-8", standalone=True)
        if part not in self._stored:
            raise damaged(f"its part {part} is missing")
        entry = self._stored[part]
        if entry.file_size > limit:
            raise _too_large(f"The unpacked size of its part {part}", limit)
        try:
            with self._archive.open(entry) as stream:
                return stream.read(entry.file_size + 1 if first < 0 else first)
        except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError, OSError):
            raise damaged(f"its part {part} cannot be unpacked") from None

    def parsed(self, part: str, limit: int = limits.INDEX_PART_BYTES) -> Element:
        """A part's XML, to read. Use `edit` to change it."""
        if isinstance(edited := self._edited.get(part), etree._Element):
            return edited
        try:
            root = etree.fromstring(self.read(part, limit), etree.XMLParser(resolve_entities=False, no_network=True))
        except etree.XMLSyntaxError:
            raise damaged(f"its part {part} is not readable XML") from None
        refuse_doctype(root.getroottree())
        return root

    def edit(self, part: str) -> Element:
        """The part as a tree whose changes will be saved."""
        root = self._edited[part] = self.parsed(part, limits.UNPACKED_BYTES)
        return root

    def replace(self, part: str, content: bytes) -> None:
        """Give a part new content."""
        self._edited[part] = content

    def relations(self, part: str) -> list[Relation]:
        """A part's links to other parts of this file."""
        if (name := _relations_of(part)) not in self:
            return []
        if name in self._edited or part not in self._links:
            self._links[part] = [
                (each.get("Id", ""), each.get("Type", "").rpartition("/")[2], _target(part, each.get("Target", "")))
                for each in self.parsed(name).iter("{*}Relationship")
                if each.get("TargetMode") != "External"
            ]
        return [Relation(key, kind, to if to in self else unquote(to)) for key, kind, to in self._links[part]]

    def related(self, kind: str) -> str | None:
        """The workbook's part of this kind: styles, sharedStrings and so on."""
        return next(
            (each.part for each in self.relations(self.workbook) if each.kind == kind and each.part in self), None
        )

    def sheets(self) -> dict[str, str]:
        """The part of each sheet, by name, in order."""
        parts = {each.id: each.part for each in self.relations(self.workbook)}
        return {
            each.get("name", ""): parts.get(relation_id(each), "")
            for each in self.parsed(self.workbook).iterfind("{*}sheets/{*}sheet")
        }

    def add(self, stem: str, content_type: str, content: bytes | Element) -> str:
        """Add a part under a name that is still free."""
        taken = {name.lower() for name in (*self._stored, *self._edited)}
        part = next(name for n in range(1, len(taken) + 2) if (name := f"{stem}{n}.xml").lower() not in taken)
        self._edited[part] = content
        self.set_type(part, content_type)
        return part

    def set_type(self, part: str, content_type: str) -> None:
        """Declare what kind of content a part has."""
        types = self.edit(TYPES)
        own = next((each for each in types if each.get("PartName") == f"/{part}"), None)
        if own is None:
            own = etree.SubElement(types, f"{{{etree.QName(types).namespace}}}Override", PartName=f"/{part}")
        own.set("ContentType", content_type)

    def copy_drawings(self, other: "Package", theirs: str, ours: str) -> None:
        """Give a part the drawings and charts that its original has in another package."""
        types = {each.get("PartName"): each.get("ContentType", "") for each in other.parsed(TYPES)}
        for each in other.relations(theirs):
            if each.kind in ("drawing", "chart"):
                copy = self.add(f"xl/{each.kind}s/{each.kind}", types.get(f"/{each.part}", ""), other.read(each.part))
                self.relate(ours, each.kind, copy, each.id)
                if each.kind == "drawing" and "/drawings/" not in ours:
                    self.copy_drawings(other, each.part, copy)

    def relate(self, part: str, kind: str, target: str, wanted_id: str = "") -> str:
        """Link a part to another, and return the link's id."""
        name = _relations_of(part)
        if name not in self:
            self._edited[name] = etree.fromstring(f'<Relationships xmlns="{RELATIONS}"/>')
        root = self.edit(name)
        taken = {each.get("Id") for each in root}
        new = wanted_id or next(f"rId{n}" for n in range(1, len(taken) + 2) if f"rId{n}" not in taken)
        path = posixpath.relpath(f"/{target}", f"/{posixpath.dirname(part)}")
        etree.SubElement(root, f"{{{RELATIONS}}}Relationship", Id=new, Type=f"{OFFICE}/{kind}", Target=path)
        return new

    def drop(self, part: str) -> None:
        """Take a part out of the workbook, with the parts that only it uses."""
        before = self._reachable()
        doomed = {each.id for each in self.relations(self.workbook) if each.part == part}
        root = self.edit(_relations_of(self.workbook))
        root[:] = [each for each in root if each.get("Id") not in doomed]
        gone = before - self._reachable()
        for name in (name for each in gone for name in (each, _relations_of(each))):
            self._stored.pop(name, None)
            self._edited.pop(name, None)
        types = self.edit(TYPES)
        types[:] = [each for each in types if each.get("PartName", "")[1:] not in gone]

    def _reachable(self) -> set[str]:
        found, waiting = set[str](), [""]
        while waiting:
            new = {each.part for each in self.relations(waiting.pop())} - found
            found |= new
            waiting += new
        return found

    def to_bytes(self, comment: bytes) -> bytes:
        """The whole file, with the edits."""
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
            archive.comment = comment
            for part in sorted(dict.fromkeys([*self._stored, *self._edited]), key=lambda name: name != TYPES):
                archive.writestr(part, self.read(part))
        return buffer.getvalue()


@lru_cache(maxsize=4096)
def _target(part: str, path: str) -> str:
    return posixpath.normpath(posixpath.join("/", posixpath.dirname(part), path))[1:]


@lru_cache(maxsize=4096)
def _relations_of(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def relation_id(element: Element) -> str:
    """The id of the link that an element refers to, or an empty text."""
    return next((str(value) for name, value in element.attrib.items() if str(name).endswith("}id")), "")

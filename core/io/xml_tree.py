"""A small XML reader that expands no entities and opens no other file."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NoReturn
from xml.parsers import expat

from ..base.language import input_error
from ..errors import InputError
from .text import decode, encodings

MAX_XML_BYTES = 32 * 2**20
MAX_ELEMENTS = 500_000
MAX_DEPTH = 40

# What exporters leave unescaped in free text: "A&B", "N<5", control characters.
_STRAY = re.compile(r"&(?!#?\w{1,20};)|<(?=[\s\d=.])|[\x00-\x08\x0b\x0c\x0e-\x1f]")


@dataclass
class Element:
    tag: str
    attributes: dict[str, str]
    text: str = ""
    children: list[Element] = field(default_factory=list)

    def walk(self) -> Iterator[Element]:
        """Every element below this one, in the file's order."""
        stack = self.children[::-1]
        while stack:
            element = stack.pop()
            yield element
            stack += element.children[::-1]

    def all(self, tag: str) -> list[Element]:
        return [element for element in self.walk() if element.tag == tag]

    def fields(self) -> dict[str, str]:
        """The first text under each tag below, without this element's tag as a prefix."""
        texts: dict[str, str] = {}
        for element in self.walk():
            if element.text:
                texts.setdefault(element.tag.removeprefix(self.tag + "_"), element.text)
        return texts


class _OtherRootError(Exception):
    """Stops the parser at the top of a document that is not wanted."""


def parse_xml(data: bytes, name: str, roots: Collection[str]) -> Element:
    """The document's root. Unless its tag is in `roots`, it is returned empty and unchecked."""
    # The declaration often names an encoding that the file has since been converted from.
    text = re.sub(r"\A\s*<\?xml[^>]*>", lambda m: "\n" * m[0].count("\n"), _text(data, name))
    if not text.strip():
        raise input_error("{file}: the file is empty", file=name)
    try:
        try:
            return _Builder(name, roots).build(text)
        except expat.ExpatError:
            escaped = _STRAY.sub(lambda m: {"&": "&amp;", "<": "&lt;"}.get(m[0], " "), text)
            return _Builder(name, roots).build(escaped)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise input_error(
            "{file}, line {number}: the XML is broken or cut short ({cause})",
            file=name,
            number=error.lineno,
            cause=cause,
        ) from None


def _text(data: bytes, name: str) -> str:
    try:
        return decode(data, name)
    except InputError:
        # Exporters cut long fields in the middle of a character; that need not lose the log.
        texts = [data.decode(encoding, "replace") for encoding in encodings(data)]
        text = min(texts, key=lambda candidate: candidate.count("\ufffd")).lstrip("\ufeff")
        if text.count("\ufffd") > 20 or not text.lstrip().startswith("<"):
            raise
        return text


class _Builder:
    def __init__(self, name: str, roots: Collection[str]) -> None:
        self.name = name
        self.roots = roots
        self.count = 0
        self.document = Element("", {})
        self.open: list[tuple[Element, list[str]]] = [(self.document, [])]

    def build(self, text: str) -> Element:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self.start
        parser.EndElementHandler = self.end
        parser.CharacterDataHandler = self.characters
        parser.EntityDeclHandler = self.refuse_entity
        with suppress(_OtherRootError):
            parser.Parse(text, True)
        return self.document.children[0]

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self.count += 1
        if self.count > MAX_ELEMENTS or len(self.open) > MAX_DEPTH:
            raise input_error(
                "{file}: the XML is past the limit of {count:,} elements, {depth} deep",
                file=self.name,
                count=MAX_ELEMENTS,
                depth=MAX_DEPTH,
            )
        element = Element(tag, attributes)
        self.open[-1][0].children.append(element)
        self.open.append((element, []))
        if self.count == 1 and tag not in self.roots:
            raise _OtherRootError

    def end(self, _tag: str) -> None:
        element, pieces = self.open.pop()
        element.text = "".join(pieces).strip()

    def characters(self, text: str) -> None:
        self.open[-1][1].append(text)

    def refuse_entity(self, *_declaration: object) -> NoReturn:
        raise input_error(
            "{file}: the XML declares entities, which are never expanded", file=self.name
        )

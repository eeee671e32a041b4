"""Reading an XML part with the place of each element, so that an edit leaves every other byte alone."""

import codecs
import html
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import NamedTuple
from xml.parsers import expat

_START_TAG = re.compile(rb"""<([^\s/>]+)((?:[^>"'/]++|"[^"]*+"|'[^']*+')*+)(/?)>""")
_ENCODING = re.compile(rb"""(?:\xef\xbb\xbf)?<\?xml[^>]*?encoding\s*=\s*["']([\w-]+)""")
_ESCAPED = re.compile("_x([0-9A-Fa-f]{4})_")
_NEEDS_ESCAPE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")

# Start, end, and what takes the place of the bytes between them.
Edit = tuple[int, int, bytes]


@dataclass(slots=True)
class Element:
    """`name` has no namespace prefix. `offset` is where its start tag begins."""

    name: str
    attributes: dict[str, str]
    offset: int
    parent: "Element | None" = None
    text: str = ""

    @property
    def relationship(self) -> str:
        return next((value for key, value in self.attributes.items() if key.endswith(":id")), "")


class Span(NamedTuple):
    """An element as it is written."""

    start: int
    end: int
    tag: bytes
    attributes: bytes
    content: bytes

    @property
    def prefix(self) -> bytes:
        return self.tag[: self.tag.find(b":") + 1]

    def removed(self) -> Edit:
        return self.start, self.end, b""

    def changed(self, content: bytes | None = None, **attributes: str | None) -> Edit:
        """With new content or attributes. An attribute that is None goes."""
        written = self.attributes
        for name, value in attributes.items():
            written = re.sub(rb"""\s+%b\s*=\s*("[^"]*"|'[^']*')""" % name.encode(), b"", written)
            if value is not None:
                written = b'%b %b="%b"' % (written.rstrip(), name.encode(), quoted(value))
        content = self.content if content is None else content
        ending = b">%b</%b>" % (content, self.tag) if content else b"/>"
        return self.start, self.end, b"<%b%b%b" % (self.tag, written, ending)


def span_at(part: bytes, offset: int) -> Span:
    """The element that starts there. It must hold no element of its own name."""
    start = _START_TAG.match(part, offset)
    if start is None:
        raise ValueError("no element starts here")
    tag, attributes, is_empty = start.groups()
    if is_empty:
        return Span(offset, start.end(), tag, attributes, b"")
    close = part.index(b"</" + tag, start.end())
    while part[close + 2 + len(tag)] not in b"> \t\r\n":
        close = part.index(b"</" + tag, close + 1)
    return Span(offset, part.index(b">", close) + 1, tag, attributes, part[start.end() : close])


def spliced(part: bytes, edits: Iterable[Edit]) -> bytes:
    pieces = list[bytes]()
    done = 0
    for start, end, new in sorted(edits, key=lambda edit: edit[:2]):
        if start < done:
            raise ValueError("one element stands inside another")
        pieces += (part[done:start], new)
        done = end
    return b"".join([*pieces, part[done:]])


def escaped(text: str) -> bytes:
    return html.escape(text, quote=False).encode()


def quoted(text: str) -> bytes:
    return escaped(text).replace(b'"', b"&quot;")


def cell_text(text: str) -> bytes:
    """Text for a cell, with Excel's own escape for the characters that XML cannot hold."""
    return escaped(_NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text))


def read_cell_text(text: str) -> str:
    return _ESCAPED.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def in_utf8(part: bytes) -> bytes:
    """The same object, unless the part is in another encoding."""
    declared = _ENCODING.match(part)
    encoding = declared[1].decode().lower() if declared else "utf-8"
    if part.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    if encoding == "utf-8":
        return part
    return re.sub(r"^<\?xml[^>]*>", '<?xml version="1.0" encoding="UTF-8"?>', part.decode(encoding)).encode()


def new_parser(
    start: Callable[[str, dict[str, str]], None], end: Callable[[str], None], text: Callable[[str], None]
) -> "expat.XMLParserType":
    def refuse(*_: object) -> None:
        raise ValueError("a document type, whose entities could expand without limit")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = text
    parser.StartDoctypeDeclHandler = refuse
    return parser


def elements(part: bytes, *names: str) -> list[Element]:
    """The elements of those names, in the order in which they start."""
    found: list[Element] = []
    open_elements: list[Element] = []
    pieces: list[str] = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        parent = open_elements[-1] if open_elements else None
        element = Element(tag.rpartition(":")[2], attributes, parser.CurrentByteIndex, parent)
        open_elements.append(element)
        pieces.clear()
        if element.name in names:
            found.append(element)

    def end(_: str) -> None:
        open_elements.pop().text = "".join(pieces)
        pieces.clear()

    parser = new_parser(start, end, pieces.append)
    parser.Parse(part, True)
    return found

"""Python text and names as VBA source."""

import re
from collections.abc import Iterable

# VBA refuses a line of more than 1,023 characters, and a statement of more than 25 lines.
_LONGEST_PIECE = 200
_LONGEST_LINE = 600
_CONTINUED = " & _\n        "
_PART = re.compile(r'"((?:[^"]|"")*)"|ChrW\((\d+)\)')
_PROCEDURE = re.compile(
    r"(?:^|:)[ \t]*(?:(?:Public|Private|Friend|Static|Declare|PtrSafe)[ \t]+)*"
    r"(?:Sub|Function|Property[ \t]+[GLS]et)[ \t]+(\w+)",
    re.IGNORECASE | re.MULTILINE,
)

# The reserved identifiers of [MS-VBAL] 3.3.5.2, and Error, which the editor also refuses.
_RESERVED = frozenset(
    """abs addressof and any array as attribute boolean byref byte byval call case cbool cbyte ccur cdate cdbl
    cdec cdecl cint circle clng clnglng clngptr close const csng cstr currency cvar cverr date debug decimal
    declare defbool defbyte defcur defdate defdbl defdec defint deflng deflnglng deflngptr defobj defsng
    defstr defvar dim do doevents double each else elseif empty end endif enum eqv erase error event exit
    false fix for friend function get global gosub goto if imp implements in input inputb int integer is
    lbound len lenb let like lineinput local lock long longlong longptr loop lset me mod new next not nothing
    null on open option optional or paramarray preserve print private pset public put raiseevent redim rem
    resume return rset scale seek select set sgn shared single spc static stop string sub tab then to true
    type typeof ubound unlock until variant wend while with withevents write xor""".split()  # noqa: SIM905
)


def literal(text: str) -> str:
    """An expression for any text, in ASCII, since a module is stored in one machine's code page."""
    parts = []
    for plain, other in re.findall(rf"([ -~]{{1,{_LONGEST_PIECE}}})|(.)", text, re.DOTALL):
        if plain:
            parts.append('"' + plain.replace('"', '""') + '"')
        else:
            units = other.encode("utf-16-be", "surrogatepass")
            parts += [f"ChrW({int.from_bytes(units[at : at + 2])})" for at in range(0, len(units), 2)]
    lines = [parts[0] if parts else '""']
    for part in parts[1:]:
        if len(lines[-1]) < _LONGEST_LINE - _LONGEST_PIECE:
            lines[-1] += f" & {part}"
        else:
            lines.append(part)
    return _CONTINUED.join(lines)


def text_function(name: str, text: str) -> str:
    """A function that gives the text. A constant could not hold ChrW."""
    return f"Public Function {name}() As String\n    {name} = {literal(text)}\nEnd Function\n"


def read_text_function(name: str, source: str) -> str | None:
    """The text of a `text_function`, or None if the source has none of that name."""
    found = re.search(rf"^ +{name} = (.*?)^End Function", source, re.DOTALL | re.MULTILINE)
    if found is None:
        return None
    parts = (chr(int(code)) if code else plain.replace('""', '"') for plain, code in _PART.findall(found[1]))
    return "".join(parts).encode("utf-16-be", "surrogatepass").decode("utf-16-be", "surrogatepass")


def procedures(source: str) -> set[str]:
    """The names, in capitals, of the procedures that a module defines or declares."""
    code = re.sub(r""""[^"\n]*"|'.*""", "", re.sub(r" _\r?\n", " ", source))
    return {name.upper() for name in _PROCEDURE.findall(code)}


def argument_names(wanted: Iterable[str], taken: Iterable[str]) -> list[str]:
    """Names that VBA accepts and tells apart, though it ignores case: `type` becomes `type_`."""
    used = {*_RESERVED, *(name.lower() for name in taken)}
    names = []
    for name in wanted:
        name = re.sub(r"[^A-Za-z0-9_]", "_", name)
        name = name if name[0].isalpha() else f"arg{name}"
        while name.lower() in used:
            name += "_"
        used.add(name.lower())
        names.append(name)
    return names

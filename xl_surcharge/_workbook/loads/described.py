"""Each load's size and place, in words for the pages."""

from typing import Any

from ..._core.loads import Load, LoadType
from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join, sentence
from ..book import Book
from .choice import placeholder
from .rows import LoadRows

_LENGTH = Dimension.LENGTH


def describe_loads(book: Book, loads: LoadRows) -> None:
    """Adds the columns size, place (with the type), and description, which leaves out no input."""
    rows = loads.table
    size = loads.by_type("size", lambda load: _size(book, load))
    across = loads.by_type("across", lambda load: _across(book, load))
    along = loads.by_type("along", lambda load: _along(book, load))

    level = rows.here("Depth")
    is_lateral = loads.attribute("is_lateral") == 1
    raised = join(", ", book.as_given(-level, _LENGTH), " above the wall")
    buried = call(
        "IF",
        is_lateral,
        join(", from depth ", book.as_given(level, _LENGTH)),
        join(", ", book.as_given(level, _LENGTH), " deep"),
    )
    down = join(
        call("IF", level < 0, raised, call("IF", level > 0, buried, "")),
        call("IF", rows.here("To") > 0, join(", down to ", book.as_given(rows.here("To"), _LENGTH)), ""),
    )
    word = loads.of_type("noun", _noun, "")
    place = rows.add("place", call("IF", word == "", "", join(word, ", ", across, along, down)))

    def mention(label: str, name: str, usual: float) -> Expr:
        return call("IF", rows.here(name) == usual, "", join(f", {label} ", _short(rows.here(name))))

    more = join(
        join(", ", size),
        mention("ν =", "Nu", 0.5),
        mention("Factor", "Factor", 1),
        call("IF", rows.here("traffic") == 1, ", traffic", ""),
    )
    rows.add("description", call("IF", word == "", "", join(place, more)))


def _noun(kind: LoadType) -> str:
    if kind.is_truck:
        return "truck backed up" if kind.direction == "perpendicular" else "truck"
    return "track" if kind.is_rail else kind.word


def _short(value: Expr) -> Expr:
    return call("ROUND", value, call("IF", value < 100, 3, 1))


def _size(book: Book, load: Load) -> Any:
    kind = load.kind
    if "Q" not in kind.needs:
        return "Cooper E80" if kind.is_rail else "HS-20"
    size = _short(load.Q)
    if "Q2" in kind.columns:
        size = join(size, call("IF", load.Q2 == load.Q, "", join(" to ", _short(load.Q2))))
    size = join(size, f" {book.units.label(kind.Q_dimension)}")
    return join(size, ", K = ", _short(load.K)) if "K" in kind.needs else size


def _across(book: Book, load: Load) -> Any:
    kind = load.kind
    near, far = (book.as_given(each, _LENGTH) for each in (load.L1, load.L2))
    if kind.is_rail:
        return sentence("centerline at {}, {} ties", near, book.as_given(load.Tie, _LENGTH))
    if kind.is_truck:
        return join("nearest wheels at ", near)
    if "Phi" in kind.needs:
        return sentence("far edge at {}, φ = {}°", far, _short(load.Phi))
    if "L1" not in kind.needs:
        return "on the wall" if kind.is_lateral else "everywhere"
    return join(call("ROUND", load.L1, 3), " to ", far) if "L2" in kind.needs else join("at ", near)


def _along(book: Book, load: Load) -> Any:
    if not load.kind.varies_along_wall:
        return None
    center = join(", Y = ", book.as_given(placeholder("Y"), _LENGTH))
    return (
        join(", ", book.as_given(load.Length, _LENGTH), " long", center)
        if "Length" in load.kind.needs
        else center
    )

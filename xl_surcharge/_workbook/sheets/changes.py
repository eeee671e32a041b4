"""The page that lists what differs from an earlier revision."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from ..._core.job import Job
from ..._core.units import Dimension
from ..._formulas.expression import Expr, call, join
from .. import facts, names, styles
from ..book import Book
from ..facts import Facts, WallFacts
from ..page import LINE, Page, lines_of
from ..stored.calculation import Calculation
from ..watch import Watched, are_unchanged
from .title_block import entry_as_text

TITLE = "Changes"
OUT_OF_DATE = (
    "Inputs were changed after the page Changes was written, so it is out of date. "
    "Write the workbook again with --since."
)
_WIDTHS = (33, 25, 25, 10)
_TEXT = styles.PARAGRAPH._replace(border="rule", align="left", vertical="center", indent=1)
_FIGURE = _TEXT._replace(wrap=False, shrink=True)
_HEADER = _TEXT._replace(bold=True, fill=styles.HEADER_FILL)
_NONE = "(none)"
# A package and its final form sum over different depths, and so differ in their last digits.
_UNNOTICED = 0.0005
_KEY = (
    "Every input that differs is listed, except for the notes. So is each main result, in bold, that differs "
    f"by more than {100 * _UNNOTICED:g} %. An earlier result is as the earlier file shows it."
)


def add_changes(book: Book, was: Facts, walls: Mapping[int, tuple[Job, Calculation]]) -> None:
    """Compare the walls, by number, with what `was`. Results are live; the inputs say when they are stale."""
    page = Page(book, TITLE, _WIDTHS)
    page.start()
    _keep(page, was)
    untold = (*names.SHARED, names.WALL_NAME)
    watched = [each for each in book.inputs() if each.text not in untold and not each.text.endswith("Notes")]
    holds = book.name(names.CHANGES_HOLD, are_unchanged(book, page.side, list(map(Watched, watched))))
    page.put_head(TITLE, page.side.add("Problem", call("IF", holds, "", OUT_OF_DATE)))
    head = page.take(LINE + 3)
    page.sheet.put_across(head, 1, ["", "Was", "Now", "Change"], _HEADER)
    page.repeat(1, head)
    title_block = was.get(facts.WORKBOOK, {}).get(facts.TITLE_BLOCK, {})
    _put_row(page, facts.FILE, title_block.get(facts.FILE, ""), "this one", "")
    for label in (label for label in names.TITLE_BLOCK if label in title_block):
        entry = entry_as_text(page, label)
        shown = call("IFERROR", call("IF", entry == "", facts.BLANK, join(entry, "")), "")
        _put_row(page, label, title_block[label], shown, "")

    earlier = {name.casefold(): (name, wall) for name, wall in was.items() if name != facts.WORKBOOK}
    for number, (job, calculated) in walls.items():
        name = facts.name_of(job) if number else facts.ONLY_WALL
        _, before = earlier.pop(name.casefold(), (name, {}))
        now = facts.inputs_of(job) | {facts.RESULTS: _results(book, number, job, calculated)}
        page.heading(
            f"{number}  {name}" if number else "Inputs and results", note=None if before else "added"
        )
        _put_wall(page, before, now, number)
    for name, before in earlier.values():
        page.heading(name, note="removed")
        _put_wall(page, before, {}, 0)
    page.take(6)
    page.paragraph(_KEY, style=styles.PARAGRAPH._replace(color=styles.MUTED))
    page.finish()


def _results(book: Book, number: int, job: Job, calculated: Calculation) -> dict[str, Any]:
    def value_of(name: Expr) -> Any:
        return calculated.value_of(name.text) if book.has(names.of_wall(number, name)) else None

    return facts.results_of(job, value_of)


def _put_wall(page: Page, was: WallFacts, now: WallFacts, number: int) -> None:
    first = page.row
    for row in _changed_inputs(was, now):
        _put_row(page, *row)
    _put_results(page, was.get(facts.RESULTS, {}), now.get(facts.RESULTS, {}), number)
    if page.row == first:
        page.paragraph("Nothing has changed.")


def _keep(page: Page, was: Facts) -> None:
    """Store the earlier revision, so that `check` can write the page again and compare it."""
    rows = [
        (wall, subject, item, value)
        for wall, subjects in was.items()
        for subject, items in subjects.items()
        for item, value in items.items()
    ]
    table = page.side.table("The earlier revision", len(rows))
    for label, column in zip(("wall", "subject", "item", "value"), zip(*rows, strict=True), strict=True):
        table.add_values(label, column)
    page.book.name(names.EARLIER_FACTS, table.block("wall", "value"))


def _changed_inputs(was: WallFacts, now: WallFacts) -> Iterator[tuple[str, str, str, str]]:
    """A row for each input that changed, and one for each load or layer that was added or removed."""
    for subject in (subject for subject in now | was if subject != facts.RESULTS):
        old, new = was.get(subject, {}), now.get(subject, {})
        if (old and new) or subject == facts.SOIL:
            for item in (item for item in new | old if old.get(item) != new.get(item)):
                label = item if subject == facts.WALL else f"{subject}: {item}"
                yield label, old.get(item, facts.BLANK), new.get(item, facts.BLANK), "changed"
        else:
            whole = "; ".join(f"{item} {text}" for item, text in (old or new).items())
            yield (subject, whole, _NONE, "removed") if old else (subject, _NONE, whole, "added")


def _put_row(page: Page, *texts: str | Expr) -> None:
    lines = [
        lines_of(text, width - 2) for text, width in zip(texts, _WIDTHS, strict=False) if type(text) is str
    ]
    page.sheet.put_across(page.take(max(lines) * LINE + 0.75), 1, texts, _TEXT)


def _put_results(page: Page, was: dict[str, Any], now: dict[str, Any], wall: int) -> None:
    book = page.book
    sheet = page.sheet
    for name, (label, dimension, _) in facts.RESULT_NAMES.items():
        old, new = was.get(name, _NONE), now.get(name, _NONE)
        are_numbers = not isinstance(old, str) and not isinstance(new, str)
        last_digit = 10.0 ** -styles.decimals(dimension, book.units)
        if old == new or (are_numbers and math.isclose(old, new, rel_tol=_UNNOTICED, abs_tol=last_digit / 2)):
            continue
        unit = book.units.label(dimension)
        if name == names.PILE_MOMENT.text:
            unit += f"-{book.units.label(Dimension.LENGTH)}"
        row = page.take(LINE + 0.75)
        sheet.put(row, 1, f"{label} ({unit})" if unit else label, _TEXT._replace(bold=True))
        shown = [old, names.of_wall(wall, name) if name in now else _NONE]
        before, after = sheet.put_across(row, 2, shown, book.number(dimension, _FIGURE))
        has_share = are_numbers and dimension is not Dimension.LENGTH and old > 0
        share = after / before - 1 if has_share else None
        sheet.put(row, 4, share, _FIGURE.showing("+0.0%;-0.0%;0.0%"))

"""What `check` found, and how it is told."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from ..._tables.cells import printable
from ..xlsx.values import Error, Scalar, agree, shown

_SHOWN_LETTERS = 60
_LISTED = 10


@dataclass
class Findings:
    """The counts and the lines of a report. Each line starts with its place in the workbook.

    `passed_over` fails nothing, and counts in `other_formulas`.
    """

    agreed: int = 0
    other_formulas: int = 0
    differences: list[str] = field(default_factory=list)
    unverified: list[str] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    not_examined: str = "number formats, hidden cells and charts"

    @property
    def is_verified(self) -> bool:
        return self.agreed > 0 and not self.differences and not self.unverified

    def lines(self, label: str) -> Iterator[str]:
        for heading, entries in (
            ("Differences", self.differences),
            ("Could not evaluate or compare", self.unverified),
            ("Other formulas that could not be compared", self.passed_over),
            ("Warnings", self.warnings),
            ("Notes", self.notes),
        ):
            if entries:
                yield f"{heading}:"
                yield from (f"  {entry}" for entry in entries)
        if self.agreed:
            yield f"Not examined: {self.not_examined}."
        counts = f"{_count(self.agreed, 'cell')} right, {_count(len(self.differences), 'difference')}"
        scope = (
            f"{_count(self.other_formulas, 'other formula')} not compared; typed numbers are taken as given."
        )
        if self.is_verified:
            yield f"{label} is verified: {counts}. {scope}"
        elif self.differences or self.unverified:
            unchecked = f"{label} is NOT verified: {counts}, {len(self.unverified):,} not checked."
            yield f"{unchecked} {scope}" if self.agreed or self.other_formulas else unchecked
        else:
            yield (
                f"{label} is NOT verified: there is nothing to check. It is not a calc package, and "
                "no formula in it calls an xl-surcharge function or is recognizably one that submit wrote."
            )


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def first_few(lines: list[str]) -> list[str]:
    """The first lines and a count of the rest, since one fault may spoil thousands of cells."""
    rest = len(lines) - _LISTED
    return lines if rest < 2 else [*lines[:_LISTED], f"{rest:,} more cells differ in the same way"]


def excerpt(text: str, unlike: str) -> str:
    """One line of the text, from a little before it starts to differ from the other."""
    same = next((at for at, (a, b) in enumerate(zip(text, unlike, strict=False)) if a != b), len(unlike))
    start = max(min(same - _SHOWN_LETTERS // 3, len(text) - _SHOWN_LETTERS), 0)
    part = printable(text[start : start + _SHOWN_LETTERS])
    before = "..." if start > 0 else ""
    after = "..." if start + _SHOWN_LETTERS < len(text) else ""
    return before + part + after


def difference(stored: Scalar, right: Scalar, safe_direction: float, verb: str = "stored") -> str:
    """A wrong value beside the right one, in words, and whether it errs on the safe side.

    `safe_direction` is above 0 where more is safer, below 0 where less is, and 0 if that is not known.
    """
    if isinstance(stored, str) and isinstance(right, str):
        return f'{verb} "{excerpt(stored, right)}", right "{excerpt(right, stored)}"'
    told = f"{verb} {shown(stored)}, right {shown(right)}"
    if not isinstance(stored, float) or agree(stored, right):
        return told
    if isinstance(right, Error):
        return f"{told}: UNSAFE, a number where there is no right one"
    if not isinstance(right, float):
        return told
    side = "too low" if stored < right else "too high"
    if not safe_direction:
        return f"{told}: {side}, and which side is safe depends on its use"
    if (right - stored) * safe_direction > 0:
        return f"{told}: UNSAFE, {side}"
    return f"{told}: {side}, on the safe side"

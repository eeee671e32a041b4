"""The kinds of argument that a worksheet function takes, and how each is checked."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .._core import site
from .._core.algebra import Value
from .._core.elastic import WALL_WORDS
from .._core.errors import InputError
from .._core.excel import LAST_ROW
from .._core.limits import MAX_GRID_CELLS, MAX_MAGNITUDE
from .._core.quantity import Quantity
from .._core.units import UNIT_WORDS, US, Constant, Units
from .._tables import cells


class Number:
    """A number or a range of them. `words` are names that may stand for a number.

    Its value reaches the equation as a numpy scalar or array. A blank takes the default, if any.
    """

    def __init__(
        self, quantity: Quantity, *, words: dict[str, float] | None = None, single: bool = False
    ) -> None:
        self.quantity = quantity
        self.words = words or {}
        self.single = single
        self.name = quantity.name
        self.help = quantity.help
        self.is_required = quantity.default is None
        self.allowed = cells.either([*(f'"{word}"' for word in self.words), quantity.allowed])

    def default(self, units: Units) -> Value:
        default = self.quantity.default
        return units.constant(default) if isinstance(default, Constant) else default

    @property
    def default_may_be_typed(self) -> bool:
        """False where the default only stands for "not given", and so lies outside the allowed range."""
        default = self.default(US)
        return default is None or bool(self.quantity.accepts(default))

    def words_with_blank(self, units: Units) -> dict[str, Value]:
        """Each text that stands for a number. The empty one stands for the default."""
        return self.words | ({} if self.is_required else {"": self.default(units)})

    def as_single(self) -> "Number":
        """The same argument where a range is not allowed."""
        return Number(self.quantity, words=self.words, single=True)

    def read(self, given: Any, units: Units) -> Value:
        if type(given) in (float, int) and 0 <= given <= MAX_MAGNITUDE and self.quantity.accepts(given):
            return np.float64(given + 0.0)
        if not isinstance(given, list | tuple | range) and not hasattr(given, "__array__"):
            return np.float64(self._read_cell(given, units, self.name))
        values = self._read_range(given, units)
        if self.single and values.size != 1:
            raise InputError(
                f"{self.name} must be a single number here, but it is a range of {values.size:,}."
            )
        return values.flat[0] if self.single or not values.ndim else values

    def _read_cell(self, cell: Any, units: Units, subject: str) -> float:
        if not self.is_required and cells.is_blank(cell):
            return float(self.default(units))
        number = cells.plain_number(cell)
        if number is None and isinstance(cell, str):
            number = self.words.get(cells.tidy(cell).casefold())
        if number is None or not (abs(number) <= MAX_MAGNITUDE and self.quantity.accepts(number)):
            raise cells.refusal(self.allowed, cell, subject)
        return number

    def _read_range(self, given: Any, units: Units) -> Value:
        array = self._as_array(given)
        if array.dtype == object and set(map(type, array.flat)) <= {float}:
            array = array.astype(float)
        # Excel's error codes are negative integers, so those are looked at one by one.
        if array.dtype.kind == "f" or (array.dtype.kind in "iu" and array.min() > -(2**30)):
            values = array.astype(float, copy=False)
            ends = values if self.quantity.whole else np.array([values.min(), values.max()])
            accepted = (np.abs(ends) <= MAX_MAGNITUDE) & self.quantity.accepts(ends)
            if accepted.all():
                return values + 0.0 if ends.min() <= 0 else values
            accepted = (np.abs(values) <= MAX_MAGNITUDE) & self.quantity.accepts(values)
            index = np.unravel_index(np.argmin(accepted), array.shape)
            raise cells.refusal(self.allowed, values[index], self._subject(array, index))
        values = np.empty(array.shape)
        for index, cell in np.ndenumerate(array):
            try:
                values[index] = self._read_cell(cell, units, "")
            except InputError as error:
                raise type(error)(f"{self._subject(array, index)} {error}") from None
        return values

    def _as_array(self, given: Any) -> Value:
        if hasattr(given, "mask") and isinstance(given, np.ndarray):
            # np.asarray would uncover the masked cells; a list has them as blanks.
            given = given.tolist()
        try:
            if isinstance(given, range) and len(given) > MAX_GRID_CELLS:
                raise InputError(f"{self.name} has more than {MAX_GRID_CELLS:,} cells, which is the limit.")
            # As objects, since numpy would turn a TRUE among numbers into 1.
            array = np.array(given, dtype=object) if isinstance(given, list | tuple) else np.asarray(given)
        except InputError:
            raise
        except ValueError:
            raise InputError(f"{self.name} must have rows of equal length.") from None
        if array.dtype == object and array.ndim == 2 and len(array) == LAST_ROW:
            # A whole column ends at its last filled cell.
            filled = np.flatnonzero(np.not_equal(array, np.array(None)).any(axis=1))
            array = array[: filled[-1] + 1 if filled.size else 1]
        if not 0 < array.size <= MAX_GRID_CELLS:
            raise InputError(
                f"{self.name} must have from 1 to {MAX_GRID_CELLS:,} cells, but it has {array.size:,}."
            )
        if array.dtype == object and isinstance(array.flat[0], list | tuple):
            raise InputError(f"{self.name} must have rows of equal length.")
        return array

    def _subject(self, array: Value, index: tuple[Any, ...]) -> str:
        if array.size == 1:
            return self.name
        place = f"row {index[0] + 1}, column {index[1] + 1}" if array.ndim == 2 else f"item {index[-1] + 1}"
        return f"{self.name} ({place})"


def one_cell(given: Any, demand: str) -> Any:
    """The value of an argument that may come as a range of one cell."""
    while isinstance(given, list | tuple | np.ndarray):
        if isinstance(given, np.ndarray):
            given = given.tolist()
        elif len(given) == 1:
            (given,) = given
        else:
            raise InputError(f"{demand}, but it is a range.")
    return given


class Word:
    """One of a few words. It reaches the equation as that word in lower case."""

    def __init__(self, name: str, help: str, choices: tuple[str, ...], default: str | None = None) -> None:
        self.name = name
        self.help = help
        self.choices = choices
        self.default = default
        self.is_required = default is None
        self.allowed = cells.either(f'"{choice}"' for choice in choices)

    def read(self, given: Any, units: Units) -> Value:
        given = one_cell(given, f"{self.name} must be one word, {self.allowed}")
        is_default = self.default is not None and cells.is_blank(given)
        return self.value(self.default if is_default else cells.word(given, self.choices, self.name))

    def value(self, word: Value) -> Value:
        """What the equation receives for a checked word, or for a formula that gives one."""
        return word


class UnitSystem(Word):
    """It is read before the other arguments, whose defaults and tables depend on it."""

    def value(self, word: Value) -> Units:
        return Units(word)


class TableArgument(NamedTuple):
    """A whole table. A function that takes one has no plain formula."""

    name: str
    help: str
    read: Callable[[Any, Units], Any]
    is_required: bool = True
    allowed: str = "a range"


Parameter: TypeAlias = Number | Word | TableArgument

UNITS = UnitSystem("units", "Unit system: us is lb, ft, psf, pcf; si is kN, m, kPa, kN/m³", UNIT_WORDS, "us")
WALL = Number(
    site.WALL._replace(help="Wall stiffness, as a word or a share of rigid", default_help='"rigid"'),
    words=WALL_WORDS,
)

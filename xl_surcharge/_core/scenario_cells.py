"""What a load's Scenario cell says. Each function takes text, or a formula that gives text."""

from .algebra import Value, step
from .text import concat, holds, holds_any, lower, same, split, substitute

IN_DOUBT = "Scenario must be blank for a load that is always there, and semicolons must split several names"

# What people put between several names, in place of a semicolon.
OTHER_SEPARATORS = ",/"
JOINERS = (*OTHER_SEPARATORS, "&", "+", " and ", " or ", "\n")

# What they type for a load that is in every scenario, or in those of the row above.
FOR_EVERY = ("all", "always", "any", "both", "each", "every", "*", "alltimes", "atalltimes", "throughout")
_DITTO = ('"', "''", "”", "“", "〃", "^", "ditto", "do", "same", "asabove", "sameasabove")
# They may follow those words, as in "all stages".
_NOUNS = ("scenario", "stage", "phase", "case")
# Beside a name that holds one of these, "Permanent" is a scenario like any other.
_NOT_PERMANENT = ("temp", "constr")

# A decimal point and a minus sign tell two names apart, so they are first set aside as · and ~.
_SPELLING = (
    (". ", " "),
    (".-", "~"),
    (".;", ";"),
    *((f"{digit}.", f"{digit}·") for digit in range(10)),
    (" - ", ""),
    (" -", "~"),
    ("=-", "=~"),
    (";-", ";~"),
    *((sign, "") for sign in " \n-–_.,:/#()"),
    (";;", ";"),
    (";;", ";"),
)


def listed(typed: Value) -> Value:
    """The names in a cell as ";one;two;", without case, spaces or punctuation. A blank gives ";"."""
    return substitute(concat(";", lower(typed), ";"), *_SPELLING)


def listed_loosely(typed: Value, signs: tuple[str, ...] = JOINERS) -> Value:
    """The same, if these signs split names too."""
    return listed(substitute(lower(typed), *((sign, ";") for sign in signs)))


def entry(names: Value) -> Value:
    """A cell's listed names, marked off so that the entries of a whole table can be joined into one text."""
    return concat("<", names, ">")


def acts(names: Value, chosen: Value) -> Value:
    """Whether a load with these names acts in the chosen scenario. Both are listed, and may be blank."""
    return same(names, ";") | holds(names, chosen)


def is_in_doubt(typed: Value, names: Value, chosen: Value, entries: Value) -> Value:
    """Whether the cell, taken as a name of its own, may leave its load out of a scenario that was meant.

    `names` is the cell as listed, and `chosen` the same of a scenario that is not blank. `entries` joins
    the entry of every load.
    """
    bare = step("bare", substitute(names, *((f"{noun}{end}", ";") for noun in _NOUNS for end in ("s;", ";"))))
    is_no_name = holds("".join(f";{word};" for word in (*FOR_EVERY, *_DITTO)), bare) & ~same(bare, ";")
    by_commas = step("by commas", listed_loosely(typed, tuple(OTHER_SEPARATORS)))

    others = step("others", substitute(entries, (entry(names), "")))
    # A name that someone has set among others, with semicolons, is meant as a name.
    stands_alone = same(split(split(names, ";")[1], ";")[1], "") & ~holds(others, names)
    parts = step("parts", split(step("loosely", listed_loosely(typed)), ";")[1])
    first, rest = split(parts, ";")
    second = step("second", concat(split(step("rest", rest), ";")[0], ";"))
    # The second may be cut short, as in "Stage 1 & 2".
    is_joined = holds(others, concat(";", first, ";")) & holds(others, second) & ~same(second, ";")
    is_permanent = same(names, ";permanent;") & ~holds_any(others, _NOT_PERMANENT)

    is_left_out = ~acts(names, chosen)
    return is_no_name | (
        is_left_out & (holds(by_commas, chosen) | (stands_alone & (is_joined | is_permanent)))
    )

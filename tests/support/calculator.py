"""A plan checker's calculator: it works out a printed line from the characters on the page."""

import math
import re

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")
_SIGNS = {"×": "*", "·": "*", "−": "-", "√": "sqrt", "π": "pi", "ln(": "log(", "≤": "<=", "≥": ">="}
_NUMBER = r"\(?[-−]?[\d,]+(?:\.\d+)?\)?"
_STATEMENT = re.compile(rf" = ([^=]*?[-+−×/²)][^=]*?)(?= = ({_NUMBER})(?:$|;| [a-z]))")


class _Lenient(float):
    """Dividing by 0 gives infinity, so that atan(a/0) is a right angle."""

    def __truediv__(self, other):
        return float(self) / other if other else math.copysign(math.inf, self) if self else 0.0


def work_out(text, **symbols):
    text = re.sub(r"(?<=\d),(?=\d{3})", "", text)
    text = re.sub("[⁰¹²³⁴-⁹]+", lambda power: f"**{power[0].translate(_SUPERSCRIPTS)}", text)
    text = re.sub(r"\|([^|]*)\|", r"abs(\1)", text)
    for printed, python in _SIGNS.items():
        text = text.replace(printed, python)
    text = re.sub(r"atan\(([^/]*)/", r"atan(lenient(\1)/", text) if not symbols else text
    return eval(text, vars(math) | {"lenient": _Lenient} | symbols)


def statements(line):
    """Each "= arithmetic = result" of a line: its arithmetic, its result, and half its last digit."""
    for arithmetic, result in _STATEMENT.findall(line):
        if not re.search(r"[^\d\s.,()|+×−/²³⁵√π-]", re.sub("atan|tan|sin|cos|ln|max|min", "", arithmetic)):
            yield arithmetic, work_out(result), 0.5 * 10.0 ** -len(result.rstrip(")").partition(".")[2])


def rounding_of(arithmetic):
    """How far the result can move because each number in it is rounded to five figures."""
    result = work_out(arithmetic)
    spread = 0
    for number in re.finditer(r"[0-9]+(?:,[0-9]{3})*(?:\.[0-9]+)?", arithmetic):
        moved = f"{work_out(number[0]) * (1 + 5e-5) + 5e-9:.12f}"
        spread += abs(work_out(arithmetic[: number.start()] + moved + arithmetic[number.end() :]) - result)
    return spread

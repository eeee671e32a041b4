"""The soil's printed working, read as a plan checker with a calculator would."""

import math
import re

_NOTATION = {"×": "*", "−": "-", "²": "**2", "^": "**", "√": "sqrt", "π": "pi"}
_IN_DEGREES = {
    **{
        each.__name__: lambda angle, each=each: each(math.radians(angle))
        for each in (math.sin, math.cos, math.tan)
    },
    **{each.__name__: lambda ratio, each=each: math.degrees(each(ratio)) for each in (math.asin, math.atan)},
}


def calculate(text):
    for printed, python in _NOTATION.items():
        text = text.replace(printed, python)
    return eval(re.sub(r"\|(.*?)\|", r"abs(\1)", text), vars(math) | _IN_DEGREES)


def sums(lines):
    """The symbol, the arithmetic and the printed result of each line, with those that it runs on to."""
    whole = []
    for text in lines:
        if re.match(r" +[=+−×/]", text):
            whole[-1] += text
        else:
            whole.append(text)
    for text in whole:
        text = re.sub(r"^[^:]*:  (P = .*\. (?=Mbase))?", "", text)
        symbol, *middle, result = text.split(" = ") if " = " in text else ("", "")
        is_sum = middle and not re.search(
            r"[^\d\s.,()|+×−/²^√πeE-]", re.sub(r"a?(sin|cos|tan)|m(in|ax)|exp", "", middle[-1])
        )
        if is_sum:
            yield symbol, middle[-1], re.match(r"[-\d.E]+", result)[0]

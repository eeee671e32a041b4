"""The values that a chart stores beside its ranges, so that it is drawn before anything is calculated."""

import re
from html import escape, unescape

import numpy as np

from .calculation import Calculation
from .sheet_data import without_codes

_REFERENCE = re.compile(r"<(num|str)Ref><f>([^<]+)</f>")


def with_chart_data(chart_xml: bytes, calculated: Calculation) -> bytes:
    def add_cache(reference: re.Match[str]) -> str:
        values = np.ravel(calculated.value_of(unescape(reference[2]))).tolist()
        points = "".join(
            f'<pt idx="{index}"><v>{escape(value) if isinstance(value, str) else repr(value)}</v></pt>'
            for index, value in enumerate(values)
            if value is not None
        )
        cache = f"{reference[1]}Cache"
        return f'{reference[0]}<{cache}><ptCount val="{len(values)}"/>{points}</{cache}>'

    return without_codes(_REFERENCE.sub(add_cache, chart_xml.decode())).encode()

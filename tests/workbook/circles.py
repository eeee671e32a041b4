"""Circular references as Excel finds them: by what a formula names, in which a range counts whole."""

import re
from functools import cache
from html import unescape

from openpyxl.utils import column_index_from_string
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from xl_surcharge._files.package import unpack

_CORNER = r"\$?([A-Z]{1,3})(\$?)(\d+)"
_REFERENCE = re.compile(rf"(?:'([^']+)'!|(\w+)!|(?<![\w$])){_CORNER}(?::{_CORNER})?(?![\w(])")


def _references(content):
    """Each formula's cell, and the ranges that it names, as a sheet's title and four edges."""
    parts = unpack(content)
    workbook = parts["xl/workbook.xml"].decode()
    names = dict(re.findall(r'<definedName name="(\w+)">([^<]*)', workbook))

    @cache
    def parsed(text):
        text = re.sub('"[^"]*"', "", unescape(text))
        return set(
            _REFERENCE.findall(re.sub(r"\b\w+\b(?![!'(])", lambda word: names.get(word[0], word[0]), text))
        )

    for number, title in enumerate(re.findall(r'<sheet [^>]*name="([^"]+)"', workbook), 1):
        shared = {}
        xml = parts[f"xl/worksheets/sheet{number}.xml"].decode()
        for letters, row, marks, text in re.findall(r'<c r="([A-Z]+)(\d+)"[^>]*><f([^>]*)>([^<]*)', xml):
            row = first_row = int(row)
            if group := re.search(r'si="(\d+)"', marks):
                text, first_row = shared.setdefault(group[1], (text, row))
            ranges = []
            for quoted, bare, *corners in parsed(text):
                edges = [
                    (int(at) + (0 if is_fixed else row - first_row), column_index_from_string(column))
                    for column, is_fixed, at in (corners[:3], corners[3:])
                    if column
                ]
                ranges.append((quoted or bare or title, *edges[0], *edges[-1]))
            yield (title, *(row, column_index_from_string(letters)) * 2), ranges


def cells_in_circles(content):
    needs = dict(_references(content))
    for title, top, left, bottom, right in {each for ranges in needs.values() for each in ranges}:
        if (top, left) != (bottom, right):
            cells = ((row, column) for row in range(top, bottom + 1) for column in range(left, right + 1))
            needs[title, top, left, bottom, right] = [(title, *cell, *cell) for cell in cells]
    numbers = {node: number for number, node in enumerate(needs)}
    edges = [(numbers[node], numbers[each]) for node in needs for each in needs[node] if each in numbers]
    graph = coo_array(([1] * len(edges), tuple(zip(*edges, strict=True))), shape=(len(needs),) * 2)
    _, groups = connected_components(graph, connection="strong")
    nodes, groups = list(needs), groups.tolist()
    return sorted({nodes[start][:3] for start, end in edges if groups[start] == groups[end]})
